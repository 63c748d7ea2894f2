"""Cycle types of permutations: tuples of cycle lengths, longest first."""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Iterator

CycleType = tuple[int, ...]


def cycle_types(n: int, longest: int | None = None) -> Iterator[CycleType]:
    if n == 0:
        yield ()
    for first in range(min(n, longest or n), 0, -1):
        yield from ((first, *rest) for rest in cycle_types(n - first, first))


@functools.cache
def partition_numbers(most: int) -> list[int]:
    """How many cycle types each size up to `most` has."""
    numbers = [1] + [0] * most
    for length in range(1, most + 1):
        for n in range(length, most + 1):
            numbers[n] += numbers[n - length]
    return numbers


def permutations_of_type(cycles: CycleType) -> int:
    """n!/z_σ."""
    z = math.prod(math.factorial(times) * length**times for length, times in Counter(cycles).items())
    return math.factorial(sum(cycles)) // z


def selections(cycles: CycleType) -> Iterator[tuple[CycleType, CycleType, int]]:
    """The ways to take some of the cycles: the type taken, the type left, and how many sets give them."""
    groups = Counter(cycles).items()
    for taken in itertools.product(*(range(times + 1) for _, times in groups)):
        chosen: CycleType = ()
        left: CycleType = ()
        ways = 1
        for (length, times), some in zip(groups, taken, strict=True):
            chosen, left = chosen + (length,) * some, left + (length,) * (times - some)
            ways *= math.comb(times, some)
        yield chosen, left, ways


def merged(first: CycleType, second: CycleType) -> CycleType:
    return tuple(sorted(first + second, reverse=True))

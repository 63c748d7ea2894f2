"""Random numbers as pure functions of a key and a counter (SplitMix64).

There is no generator state. A sample's key comes from the seed and the index alone, and each of its
parts derives a key of its own, so the parts can be drawn in any order, on any number of threads,
interpreted or compiled, with the same result.
"""

import secrets

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import helper, native

MAX_SEED = 2**63 - 1

_MASK = 2**64 - 1
_HALF = 2**31 - 1
_GAMMA = 0x9E3779B97F4A7C15
_FIRST = 0xBF58476D1CE4E5B9
_SECOND = 0x94D049BB133111EB


def _derive_in_machine_words(key, counter):  # type: ignore[no-untyped-def]
    z = np.uint64(key) + np.uint64(counter + 1) * np.uint64(_GAMMA)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(_FIRST)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(_SECOND)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(1))


@native(_derive_in_machine_words)
def derive(key: int, counter: int) -> int:
    """63 random bits, which also serve as a new key."""
    z = (key + (counter + 1) * _GAMMA) & _MASK
    z = ((z ^ (z >> 30)) * _FIRST) & _MASK
    z = ((z ^ (z >> 27)) * _SECOND) & _MASK
    return (z ^ (z >> 31)) >> 1


@helper
def below(key: int, counter: int, bound: int) -> int:
    """An exactly uniform integer in range(bound), for bound < 2**31 (Lemire's multiply and reject)."""
    word = derive(key, counter)
    product = (word >> 31) * bound
    while (product & 0xFFFFFFFF) < bound and (product & 0xFFFFFFFF) < 0x100000000 % bound:
        word = derive(word, 0)
        product = (word >> 31) * bound
    return product >> 32


@helper
def small_below(key: int, counter: int, bound: int) -> int:
    """An exactly uniform integer in range(bound), for bound < 2**16.

    It uses half a random word, so two consecutive counters share one call of `derive`.
    """
    product = (derive(key, counter >> 1) >> 32 * (counter & 1) & _HALF) * bound
    if (product & _HALF) < bound and (product & _HALF) < (_HALF + 1) % bound:
        return below(derive(key, -2 - counter), 0, bound)
    return product >> 31


@helper
def fill_below(key: int, size: int, out: Array) -> None:
    """out[j] = small_below(key, j, size − j) for each j < size, in a loop that vectorises."""
    least = _HALF
    for pair in range(size // 2):
        word, bound = derive(key, pair), (size - 2 * pair) & 0xFFFF
        even, odd = (word & _HALF) * bound, (word >> 32 & _HALF) * ((bound - 1) & 0xFFFF)
        out[2 * pair], out[2 * pair + 1] = even >> 31, odd >> 31
        least = min(least, min(even & _HALF, odd & _HALF))
    # If one of them may have to be rejected, do them all with care.
    for j in range(0 if least < size else size - size % 2, size):
        out[j] = small_below(key, j, size - j)


@helper
def unit(key: int, counter: int) -> float:
    """A uniform multiple of 2**-53 in [0, 1)."""
    return (derive(key, counter) >> 10) * 2.0**-53


@helper
def sample_key(seed: int, index: int) -> int:
    """The key of the sample at this index in the seed's sequence."""
    return derive(derive(seed, 0), index)


def fresh_seed() -> int:
    """A new seed, short enough to read out or to write on a board."""
    return secrets.randbelow(10**9)

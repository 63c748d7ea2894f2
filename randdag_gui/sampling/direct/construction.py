"""What the constructions of the direct method share."""

import bisect
import itertools
import math
import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, Generic, TypeVar

import gmpy2

from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost
from randdag_gui.graph.models import Model
from randdag_gui.graph.normal_form import normal_form
from randdag_gui.sampling.sampler import Edges
from randdag_gui.specs.spec import Spec

T = TypeVar("T")
S = TypeVar("S", bound=Hashable)


class Construction(ABC):
    """An exactly uniform way to build the members of one kind of family, connectivity included."""

    counts = False
    """Whether it has a `count`, which then costs about as much as a sample unless `count_cost` differs."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    @staticmethod
    @abstractmethod
    def cost(spec: Spec) -> Cost | None:
        """The cost of the tables and of one sample, or None if the family is not of this kind."""

    @classmethod
    def count_cost(cls, spec: Spec) -> Cost | None:
        """The cost of the tables and of `count`, or None if the construction does not count this family."""
        return cls.cost(spec) if cls.counts else None

    def count(self) -> int:
        raise NotImplementedError

    @abstractmethod
    def draw(self, generator: random.Random) -> Edges:
        """A uniform member."""


class Lottery(Generic[T]):
    """Draws options exactly in proportion to their weights, which are integers."""

    def __init__(self, options: Iterable[tuple[T, int]]) -> None:
        self._options, weights = zip(*options, strict=True)
        self._sums = list(itertools.accumulate(map(int, weights)))

    def draw(self, generator: random.Random) -> T:
        return self._options[bisect.bisect_right(self._sums, generator.randrange(self._sums[-1]))]


def choose(generator: random.Random, options: Iterable[tuple[T, Any]]) -> T:
    """An option, exactly in proportion to its weight, which is an integer or a fraction."""
    listed = list(options)
    if len(listed) == 1:
        return listed[0][0]
    scale = gmpy2.lcm(*(weight.denominator for _, weight in listed))
    return Lottery((option, weight * scale) for option, weight in listed).draw(generator)


def with_random_orders(model: Model, successors: list[list[int]], generator: random.Random) -> Edges:
    """The graph in normal form, with uniform orders and edge labels where the model has them."""
    heads = set(itertools.chain.from_iterable(successors))
    sources = [vertex for vertex in range(len(successors)) if vertex not in heads]
    for row in (sources, *successors):
        generator.shuffle(row)
    labels = None
    if model.labels_edges:
        m = sum(map(len, successors))
        unused = iter(generator.sample(range(1, m + 1), m))
        labels = [[next(unused) for _ in row] for row in successors]
    return Edges(*normal_form(model, successors, sources, labels, None)[:3])


def rough_product_cost(bits: float) -> Cost:
    """The cost of a number of this length that is a product of factorials, and of its digits."""
    return Cost(bits * math.log2(bits + 2) ** 2 * 2e-10, bits)


class Paths(Generic[S, T]):
    """The total weight of the paths from a state to an end, with only the states that can be reached.

    `steps` gives each way on from a state: what it adds to the graph, its weight, and the next state,
    which is None at an end. States must sort so that every step leads to a smaller one.
    """

    def __init__(self, start: S, steps: Callable[[S], Iterable[tuple[T, Any, S | None]]]) -> None:
        self._start = start
        self._steps: dict[Any, list[tuple[T, Any, S | None]]] = {}
        waiting = [start]
        while waiting:
            checkpoint("Building the counting table")
            if (state := waiting.pop()) not in self._steps:
                self._steps[state] = list(steps(state))
                waiting += [following for _, _, following in self._steps[state] if following is not None]
        self._totals: dict[S | None, Any] = {None: 1}
        for state in sorted(self._steps):
            checkpoint("Building the counting table")
            self._totals[state] = sum(weight * self._totals[rest] for _, weight, rest in self._steps[state])
        self.total = self._totals[start]

    def draw(self, generator: random.Random) -> Iterator[T]:
        """The steps of a path, which is drawn in proportion to the product of their weights."""
        state: S | None = self._start
        while state is not None:
            checkpoint()
            options = (
                ((step, rest), weight * self._totals[rest]) for step, weight, rest in self._steps[state]
            )
            step, state = choose(generator, options)
            yield step

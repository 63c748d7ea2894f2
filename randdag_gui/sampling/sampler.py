"""What every sampling method provides."""

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import ClassVar, NamedTuple

from randdag_gui.base.arrays import Array
from randdag_gui.base.streams import sample_key
from randdag_gui.base.words import superscript
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.spec import Spec

EXACT = "exact"


class Edges(NamedTuple):
    """A sample's arrays, in the normal form of its model."""

    offsets: Array
    targets: Array
    labels: Array | None = None


class Sampler(ABC):
    """Building one does the work that all the samples of a family share."""

    name: ClassVar[str]
    guarantee = EXACT
    nbytes = 1000

    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    @staticmethod
    def refusal(spec: Spec) -> str | None:
        """What the method needs, if it cannot serve this family at any size."""
        return None

    @staticmethod
    @abstractmethod
    def cost(spec: Spec) -> Cost:
        """Of the first sample."""

    @abstractmethod
    def draw(self, key: int) -> Edges:
        """The sample that this key selects."""

    def batch(self, seed: int, start: int, count: int | None) -> Iterator[Edges]:
        for index in itertools.islice(itertools.count(start), count):
            yield self.draw(sample_key(seed, index))


def up_to_rounding(distance: float) -> str:
    """The guarantee of a method that uses floats, from a bound on its total variation distance."""
    return f"uniform up to rounding, within 10{superscript(math.ceil(math.log10(distance)))}"

"""What every sampling method provides."""

import functools
import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from randdag_gui.base.arrays import Array
from randdag_gui.base.streams import sample_key
from randdag_gui.base.words import superscript
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.spec import Spec
from randdag_gui.graph.models import Model


class Edges(NamedTuple):
    """A sample's arrays, in the normal form of its model."""

    offsets: Array
    targets: Array
    labels: Array | None = None


class Sampler(ABC):
    """Building one does the work that all the samples of a family share."""

    name: str
    distance = 0.0
    """A bound on the total variation distance from the uniform law."""
    nbytes = 1000

    def __init__(self, spec: Spec) -> None:
        self.spec = spec

    @functools.cached_property
    def guarantee(self) -> str:
        return self.words_for(self.distance) if self.distance else "exact"

    def words_for(self, distance: float) -> str:
        return f"uniform up to rounding, within {power_of_ten(distance)}"

    @staticmethod
    def refusal(spec: Spec) -> str | None:
        """What the method needs, if it cannot serve this family at any size."""
        return "DOAGs, labelled and edge-labelled DAGs" if spec.model is Model.UNLABELLED else None

    @staticmethod
    def cost(spec: Spec) -> Cost:
        """Of the first sample."""
        raise NotImplementedError

    @abstractmethod
    def draw(self, key: int) -> Edges:
        """The sample that this key selects."""

    def batch(self, seed: int, start: int, count: int | None) -> Iterator[Edges]:
        for index in itertools.islice(itertools.count(start), count):
            yield self.draw(sample_key(seed, index))


def power_of_ten(distance: float) -> str:
    return f"10{superscript(math.ceil(math.log10(distance)))}"

"""What every sampling method provides."""

import functools
import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from randdag_gui.base.arrays import Array
from randdag_gui.base.phrases import superscript
from randdag_gui.base.streams import sample_key
from randdag_gui.counting.cost import Cost
from randdag_gui.graph.models import Model, unhandled
from randdag_gui.specs.spec import Spec

_ROUNDING = 1e-6
"""A method that may be further from uniform than this is called approximate."""


class Edges(NamedTuple):
    """A sample's arrays, in the normal form of its model."""

    offsets: Array
    targets: Array
    labels: Array | None = None


class Sampler(ABC):
    """A method of drawing random members of one family. Building it does the work that all samples share."""

    name: str
    """What `method=` and `--method` call it."""
    models: tuple[Model, ...]
    """The models that it serves. Building it for any other raises."""
    condition = ""
    """What `accepts` asks of a family, in words that can follow the names of the models."""
    distance = 0.0
    """A bound on the total variation distance from the uniform law."""
    is_approximate = False
    """Whether more than rounding keeps it from the uniform law, however small the distance."""
    nbytes = 1000

    def __init__(self, spec: Spec) -> None:
        if spec.model not in self.models:
            unhandled(spec.model, f"the models of {type(self).__name__}")
        self.spec = spec

    @functools.cached_property
    def guarantee(self) -> str:
        return self.words_for(self.distance) if self.distance else "exact"

    def words_for(self, distance: float) -> str:
        bound = f"10{superscript(math.ceil(math.log10(distance)))}"
        if self.is_approximate or distance > _ROUNDING:
            return f"approximate, within {bound} of uniform"
        return f"uniform up to rounding, within {bound}"

    def distance_among(self, tries: float) -> float:
        """The bound on the distance if only one sample in so many is kept, by a test of the graph."""
        return self.distance * tries

    @staticmethod
    def accepts(spec: Spec) -> bool:
        """Whether the method can keep to the constraints of this family, which is of one of its models."""
        return True

    @classmethod
    def serves(cls, spec: Spec) -> bool:
        """Whether the method can sample this family, given enough time and memory."""
        return spec.model in cls.models and cls.accepts(spec)

    @classmethod
    def refusal(cls, spec: Spec) -> str | None:
        """None if the method serves this family, and else the families that it does serve, in words."""
        if cls.serves(spec):
            return None
        *others, last = (f"{model.noun}s" for model in cls.models)
        nouns = f"{', '.join(others)} and {last}" if others else last
        return f"{nouns} {cls.condition}".strip()

    @staticmethod
    def cost(spec: Spec) -> Cost:
        """The cost of building the sampler and drawing its first sample."""
        raise NotImplementedError

    @abstractmethod
    def draw(self, key: int) -> Edges:
        """The sample that this key selects."""

    def batch(self, seed: int, start: int, count: int | None) -> Iterator[Edges]:
        for index in itertools.islice(itertools.count(start), count):
            yield self.draw(sample_key(seed, index))

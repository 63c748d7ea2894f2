"""The choices that change how a graph looks, and what in it is lit."""

from dataclasses import dataclass
from typing import NamedTuple

from randdag_gui.drawing.marking.colours import Colouring
from randdag_gui.drawing.themes import LIGHT, Theme


@dataclass(frozen=True)
class Look:
    theme: Theme = LIGHT
    colouring: Colouring = Colouring.RANK
    weight: float = 1.0
    """Thickens lines and enlarges legends and headers, for a projector."""
    legend: bool = True
    numbers: bool = True
    """Whether vertices show their numbers or names."""


class Focus(NamedTuple):
    """A vertex (with its row and column), or with a head, a pair of vertices: an edge or an empty cell."""

    vertex: int
    head: int | None = None

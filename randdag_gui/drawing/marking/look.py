"""How a graph looks, and what in it is lit."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from randdag_gui.base.lengths import pixels_of
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.drawing.placing.names import WHOLE
from randdag_gui.drawing.themes import LIGHT, THEMES, Theme
from randdag_gui.drawing.view_options import COLOURING, FONT_SIZE, LABELS, THEME, WIDTH, Colouring, Labelling
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import edge_keys, find_edge


@dataclass(frozen=True)
class Look:
    """All that the marks of a picture depend on, apart from the graph and the zoom."""

    theme: Theme = LIGHT
    settings: Settings = DEFAULTS
    """The values of the view options."""
    weight: float = 1.0
    """Thickens lines and enlarges legends and headers, for a projector."""
    numbers: bool = True
    """Whether vertices show their numbers or names."""
    header_letters: int = WHOLE
    """The most characters in a header of an exported matrix."""

    @classmethod
    def for_export(cls, settings: Settings) -> "Look":
        return cls(
            THEMES.get(settings[THEME], LIGHT), settings, numbers=settings[LABELS] is not Labelling.NONE
        )

    @property
    def font_size(self) -> float:
        """In pixels, of the type that was asked for on paper; 0 if none was."""
        return pixels_of(self.settings[FONT_SIZE]) if self.settings[WIDTH] else 0.0

    @property
    def colouring(self) -> Colouring:
        return self.settings[COLOURING]


class Focus(NamedTuple):
    """A vertex (with its row and column), or with a head, a pair of vertices: an edge or an empty cell."""

    vertex: int
    head: int | None = None
    repeat: int = 0
    """Which of the edges between the pair it is: how many of them come before it."""

    @property
    def ends(self) -> list[int]:
        """The vertex, or the two."""
        return [self.vertex] if self.head is None else [self.vertex, self.head]

    def edge_in(self, dag: Dag) -> int | None:
        """Its place in `dag.targets`; None for a vertex or an empty cell."""
        return None if self.head is None else find_edge(dag, self.vertex, self.head, self.repeat)

    @classmethod
    def of_edge(cls, dag: Dag, edge: int) -> "Focus":
        return cls(*edge_keys(dag, np.array([edge]))[0])

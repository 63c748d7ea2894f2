"""All that shapes how one graph is shown, as one value."""

from dataclasses import dataclass, replace

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.phrases import counted
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import placing_options
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.part import Part

MOST_PINS = 2


@dataclass(frozen=True)
class View:
    """The history, documents, pins, exports and the pages of lessons each keep one of these."""

    options: Settings = DEFAULTS
    """The values of the view options that each graph owns."""
    selected: Focus | None = None
    part: Part | None = None
    """The part that is lit, with the rest dimmed."""
    pins: "tuple[Pin, ...] | None" = None
    """The graphs that stand beside this one. With None, those that are there already stay."""
    animation: str | None = None
    """The name of the one in the step player, or empty if that is closed. With None it stays as it is."""
    step: int = 0
    """The animation's frame, from 0. Past the end, it means the last."""

    @property
    def placing(self) -> Settings:
        """The options that decide where the vertices go."""
        return self.options.only(placing_options())

    @property
    def is_plain(self) -> bool:
        """Whether it shows the graph alone and whole, with nothing lit."""
        return not (self.selected or self.part or self.pins or self.animation)

    def plain(self) -> "View":
        return View(self.options)

    def following(self, earlier: "View") -> "View":
        """With the earlier view's pins and animation, where this one has no word on them."""
        return replace(
            self,
            pins=earlier.pins or None if self.pins is None else self.pins,
            animation=earlier.animation or None if self.animation is None else self.animation,
        )

    def check_against(self, dag: Dag) -> None:
        """Raises InputError if it selects or lights what the graph does not have."""
        vertices = [
            *(self.selected.ends if self.selected else ()),
            *(self.part.vertices if self.part else ()),
        ]
        if max(vertices, default=-1) >= dag.n:
            raise InputError(f"There is no vertex {max(vertices) + 1:,} to select or light.")
        if self.part and self.part.edges is not None and self.part.edges.max(initial=-1) >= dag.m:
            raise InputError(f"There is no edge {self.part.edges.max() + 1:,} to light.")


@dataclass(frozen=True, eq=False)
class Pin:
    """A graph as it was when it was pinned. Later edits do not reach it."""

    scene: Scene
    view: View
    """It has no pins of its own."""
    title: str = ""
    unsaved: bool = False
    """Whether it was the user's work, and in no file."""

    @property
    def caption(self) -> str:
        subset, caption = self.scene.subset, caption_of(self.scene.dag, self.title)
        return f"{subset.shown.capitalize()} edges of: {caption}" if subset else caption


def caption_of(dag: Dag, title: str = "") -> str:
    """What tells a graph from others in a list or beside them: its title or seed, and its size."""
    name = title or (f"Seed {dag.origin.seed}" if dag.origin else dag.model.heading)
    return f"{name} · {counted(dag.n, 'vertex')} · {counted(dag.m, 'edge')}"

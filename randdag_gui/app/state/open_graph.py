"""A graph as the window holds it: with its picture, its own view, and where it came from."""

import time
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from randdag_gui.base.options import Settings
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import placing_options
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.theorem3 import InvalidMatrix


class PlaceInFile(NamedTuple):
    """Which graph this is, of a file that holds several."""

    readings: list[Reading]
    place: int
    file: Path | None


@dataclass(frozen=True, eq=False)
class OpenGraph:
    """One state of a graph in the window. It is immutable: only the `Workspace` replaces it."""

    scene: Scene
    view: Settings
    """The values of the view options that each graph owns."""
    spec: Spec | None = None
    """The family that the panel shows with it."""
    method: str | None = None
    """The sampling method that the panel shows with it; None is the automatic one."""
    outdated: bool = False
    """Whether the scene is to be laid out anew, as after a change of the layout."""
    by_hand: bool = False
    """Whether vertices have been dragged."""
    built: bool = False
    """Whether the user began it from one vertex, so that dragging adds to it."""
    edited: bool = False
    """Whether an edit has changed it since it was sampled or read."""
    typed: InvalidMatrix | None = None
    """A matrix that is being typed. The scene shows the last valid one."""
    seconds: float | None = None
    """How long the sampling took."""
    by_slider: bool = False
    """Whether it was sampled because a parameter changed."""
    path: Path | None = None
    """The document that Save writes to."""
    title: str = ""
    notice: str = ""
    """What the reader of its file had to say."""
    place_in_file: PlaceInFile | None = None
    opened_at: float = field(default_factory=time.monotonic)
    identity: object = field(default_factory=object)
    """The same through all the states of one graph: its edits, layouts and saves."""

    @property
    def dag(self) -> Dag:
        return self.scene.dag

    @property
    def is_users_own(self) -> bool:
        """Whether it was opened, saved, built or changed: only a request for another graph may replace it."""
        return bool(self.title or self.built or self.edited or self.by_hand or self.typed)

    @property
    def final_scene(self) -> Scene | None:
        """The scene, unless it only stands in for one that is still to be laid out."""
        return None if self.outdated or self.scene.provisional else self.scene

    @property
    def placing(self) -> Settings:
        """The part of the view that decides where the vertices go."""
        return self.view.only(placing_options())

    def with_view(self, view: Settings) -> "OpenGraph":
        changed = replace(self, view=view)
        return changed if changed.placing == self.placing else replace(changed, outdated=True)

    def with_content_of(self, other: "OpenGraph") -> "OpenGraph":
        """With all that Undo brings back taken from another state. The file and the colours stay."""
        return replace(
            self,
            scene=other.scene,
            view=self.view | other.placing,
            spec=other.spec,
            method=other.method,
            outdated=other.outdated,
            by_hand=other.by_hand,
            edited=other.edited,
            typed=other.typed,
        )

    def needs_saving(self, saved: "OpenGraph") -> bool:
        """Whether it has changed since that state.

        Places count only in a document: a sample has no file to differ from, and the history keeps them.
        """
        if self.dag is not saved.dag or self.typed is not saved.typed:
            return True
        rearranged = self.scene is not saved.scene and (self.by_hand or saved.final_scene is not None)
        return self.path is not None and (rearranged or self.placing != saved.placing)

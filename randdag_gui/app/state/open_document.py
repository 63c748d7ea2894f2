"""An entry of the history: a graph with its undo stack, and what its file last held."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from randdag_gui.app.state.file_version import FileVersion
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.drawing.marking.view import caption_of
from randdag_gui.formats.readers.other_readings import OtherReading
from randdag_gui.formats.readers.reading import Reading


class Source(NamedTuple):
    """All that a file or a pasted text held, and which of its graphs this one is."""

    readings: list[Reading]
    place: int
    title: str
    file: FileVersion | None
    other_readings: Sequence[OtherReading] = ()
    """Only if there was a notice."""


@dataclass(eq=False)
class OpenDocument:
    """Only the `Workspace` changes it, and only in a command's turn."""

    graph: OpenGraph
    """Its present state."""
    title: str = ""
    file: FileVersion | None = None
    """The file that it was last read from or saved to."""
    in_file: OpenGraph | None = None
    """The state in which it was last read or saved."""
    notice: str = ""
    """What the reader of its file had to say."""
    source: Source | None = None
    built: bool = False
    """Whether it began as one vertex, so that its drawing leaves room for more."""
    passing_since: float | None = None
    """If it came from a change of a parameter or a key in a formula: when, on the monotonic clock."""
    earlier: list[OpenGraph] = field(default_factory=list)
    """The states that Undo brings back, the latest last."""
    undone: list[OpenGraph] = field(default_factory=list)
    """The states that Redo brings back, the next last."""

    @property
    def is_changed(self) -> bool:
        """Whether it has been worked on since it was last read or saved, or else since it was made."""
        if self.in_file is None:
            return self.graph.edited or self.graph.by_hand
        return not self.graph.same_work(self.in_file, with_layout=bool(self.file and self.file.is_document))

    @property
    def unsaved(self) -> bool:
        """A graph with a file is saved only if it equals what that file holds now."""
        return self.is_changed or (self.file is not None and not self.file.is_current())

    @property
    def exported(self) -> OpenGraph:
        """The graph for an export. A saved one has the spacing that a command would find in its file."""
        if (
            self.in_file
            and self.file
            and self.file.is_document
            and not (self.is_changed or self.in_file.scene.provisional)
        ):
            return replace(self.graph, scene=replace(self.in_file.scene, fitted_from=None))
        return self.graph

    @property
    def caption(self) -> str:
        return caption_of(self.graph.dag, self.title)

    @property
    def nbytes(self) -> int:
        scenes = {graph.scene for graph in (self.graph, *self.earlier, *self.undone)}
        return sum(scene.nbytes for scene in scenes)

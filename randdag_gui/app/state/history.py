"""The graphs that have been shown, for going back and forward."""

import time
from dataclasses import dataclass, field
from pathlib import Path

from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.layouts import Layout
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.graph.theorem3 import InvalidMatrix

_MOST_ENTRIES = 200
_MOST_BYTES = 400e6
_FLEETING_SECONDS = 0.8


@dataclass(eq=False)
class OpenGraph:
    scene: Scene
    layout: Layout | None
    """The layout that was asked for; None while a stand-in shows."""
    spec: Spec | None = None
    """The family that the panel showed."""
    method: str | None = None
    seconds: float | None = None
    by_slider: bool = False
    by_hand: bool = False
    """Whether vertices have been dragged."""
    typed: InvalidMatrix | None = None
    path: Path | None = None
    """The document that Save writes to."""
    title: str = ""
    notice: str = ""
    view: dict[str, str] = field(default_factory=dict)
    """A document's view settings."""
    batch: tuple[list[Reading], int, Path | None] | None = None
    """The graphs of the same file, this one's place among them, and the file."""
    made: float = field(default_factory=time.monotonic)


class History:
    def __init__(self) -> None:
        self._entries: list[OpenGraph] = []
        self._place = -1

    @property
    def current(self) -> OpenGraph | None:
        return self._entries[self._place] if self._entries else None

    def add(self, entry: OpenGraph) -> None:
        """Graphs that only flashed by while a parameter was changing are not kept."""
        last = self.current
        if (
            last
            and last.by_slider
            and not (last.path or last.by_hand)
            and entry.by_slider
            and entry.made - last.made < _FLEETING_SECONDS
        ):
            self._place -= 1
        entries = [*self._entries[: self._place + 1], entry][-_MOST_ENTRIES:]
        while len(entries) > 1 and sum(kept.scene.nbytes for kept in entries) > _MOST_BYTES:
            del entries[0]
        self._entries, self._place = entries, len(entries) - 1

    def can_step(self, step: int) -> bool:
        return 0 <= self._place + step < len(self._entries)

    def step(self, step: int) -> None:
        self._place += step

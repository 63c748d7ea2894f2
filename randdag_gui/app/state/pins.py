"""The commands that pin graphs beside the open one, for comparing. The pins are part of its view."""

from dataclasses import replace

from randdag_gui.app.state.command_queue import CommandKind
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph, panel_values
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.base.errors import InputError
from randdag_gui.drawing.marking.view import MOST_PINS, Pin


def document_of(pin: Pin) -> OpenDocument:
    """A copy with no file of its own, so that saving it cannot overwrite later work on the original."""
    graph = OpenGraph(pin.scene, pin.view, *panel_values(pin.scene.dag), edited=pin.unsaved)
    return OpenDocument(graph, pin.title)


class Pins:
    """Pins, unpins and opens pinned graphs."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    @property
    def pins(self) -> tuple[Pin, ...]:
        return self._workspace.view.pins or ()

    def pin(self) -> None:
        """Pin the open graph."""

        def pin(document: OpenDocument) -> None:
            graph, view = document.graph, replace(document.graph.view, pins=None)
            if any(
                pinned.scene.natural is graph.scene.natural and pinned.view == view for pinned in self.pins
            ):
                raise InputError("This graph is pinned already.")
            if len(self.pins) >= MOST_PINS:
                raise InputError(f"At most {MOST_PINS} graphs can be pinned. Unpin one first.")
            added = Pin(graph.scene, view, document.title, document.unsaved)
            self._workspace.update(graph.with_view(pins=(*self.pins, added)))

        self._workspace.give(CommandKind.USE, pin)

    def unpin(self, pin: Pin | None = None) -> None:
        """Unpin this one, or else all."""
        self._workspace.give(
            CommandKind.VIEW,
            lambda _: self._set(tuple(other for other in self.pins if pin and other is not pin)),
        )

    def open(self, pin: Pin) -> None:
        self._workspace.open(document_of(pin))

    def note_saved(self, pin: Pin, title: str) -> None:
        """Only in a command's turn."""
        saved = replace(pin, title=title, unsaved=False)
        self._set(tuple(saved if other is pin else other for other in self.pins))

    def _set(self, pins: tuple[Pin, ...]) -> None:
        if (graph := self._workspace.graph) and pins != self.pins:
            self._workspace.update(graph.with_view(pins=pins))

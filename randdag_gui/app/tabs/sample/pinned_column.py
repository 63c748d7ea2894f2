"""Shows the pinned graphs, side by side, each with its facts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from randdag_gui.app.panel.facts_box import FactsBox
from randdag_gui.app.state.jobs import Channel, Jobs
from randdag_gui.app.state.pins import Pins
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.tabs.sample.drawing_view import DrawingView
from randdag_gui.app.widgets.controls import ElidedLabel, button, column, holding, row, rule
from randdag_gui.drawing.marking.view import MOST_PINS, Pin
from randdag_gui.drawing.placing.framing.choosing import in_pane, suits_pane
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Frame, Scene
from randdag_gui.teaching.animations.catalogue import frame_of
from randdag_gui.teaching.animations.frames import AnimationFrame


def _picture_of(pin: Pin, pane: Frame | None) -> tuple[Scene, AnimationFrame | None]:
    """Its final scene for this pane, and the step at which it was pinned."""
    scene = lay_out(pin.scene.dag, pin.view.options) if pin.scene.provisional else pin.scene
    return in_pane(scene, pane), frame_of(pin.view, scene.dag)


class PinnedPane(QWidget):
    """One pinned graph. It can be zoomed and asked questions, but not edited."""

    def __init__(self, jobs: Jobs, commands: dict[str, Callable[[Pin], None]]) -> None:
        super().__init__()
        self.pin: Pin | None = None
        self._finishing = Channel(jobs)
        self.selection = Selection(self)
        self.title, self.drawing = ElidedLabel("hint"), DrawingView(self.selection)
        self.drawing.editable = False
        self.drawing.resized.connect(self._resized)
        self.drawing.setAccessibleName("Drawing of a pinned graph")
        self.facts = FactsBox(jobs, self.selection)
        self.menu = QMenu(self)
        for title, command in commands.items():
            self.menu.addAction(title).triggered.connect(lambda _, run=command: self.pin and run(self.pin))
        self.more = button(
            "Pinned ▾", "Open, save, export or unpin this graph", self._show_menu, "Pinned graph"
        )
        top = row(self.more, self.title, margin=6, grows=self.title)
        self.setLayout(
            column(holding(top), self.drawing, rule(), holding(row(self.facts, margin=6)), spacing=0)
        )

    def _show_menu(self) -> None:
        self.menu.popup(self.more.mapToGlobal(self.more.rect().bottomLeft()))

    def show_pin(self, pin: Pin | None, preferences: Preferences) -> None:
        before, self.pin = self.pin, pin
        self.setVisible(pin is not None)
        if pin:
            self.drawing.set_look(preferences.look(pin.view.options))
        if pin is before:
            return
        self._finishing.drop()
        self.selection.select(None)
        self.facts.follow(pin.scene.dag if pin else None)
        if pin is None:
            return
        self.title.setText(pin.caption)
        self._draw((pin.scene, None))
        self.selection.show(pin.view.selected, pin.view.part)
        self._finish(pin)

    def _finish(self, pin: Pin) -> None:
        self._finishing.run(
            "Laying out", partial(_picture_of, pin, self.drawing.pane()), self._draw, lambda _: None
        )

    def _resized(self) -> None:
        scene, pane = self.drawing.scene, self.drawing.pane()
        if (
            self.pin
            and scene
            and pane
            and not self.drawing.in_use
            and (self._finishing.running or not suits_pane(scene, pane))
        ):
            self._finish(self.pin)

    def _draw(self, picture: tuple[Scene, AnimationFrame | None]) -> None:
        self.drawing.set_scene(picture[0])
        self.drawing.set_frame(picture[1])


class PinnedColumn(QSplitter):
    """Stands beside the open graph's views, and is hidden while nothing is pinned."""

    save_requested = Signal(object)
    export_requested = Signal(object)

    def __init__(self, pins: Pins, workspace: Workspace, jobs: Jobs, preferences: Preferences) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self._pins, self._preferences = pins, preferences
        commands: dict[str, Callable[[Pin], None]] = {
            "&Open": pins.open,
            "&Save as…": self.save_requested.emit,
            "&Export…": self.export_requested.emit,
            "&Unpin": pins.unpin,
        }
        self.panes = [PinnedPane(jobs, commands) for _ in range(MOST_PINS)]
        for pane in self.panes:
            self.addWidget(pane)
        workspace.shown.connect(self._follow)
        workspace.view_changed.connect(self._follow)
        preferences.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        pins = self._pins.pins
        for place, pane in enumerate(self.panes):
            pane.show_pin(pins[place] if place < len(pins) else None, self._preferences)
        self.setVisible(bool(pins))

"""The field that finds vertices by number or name, and steps through the matches."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit, QWidget

from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.controls import label, named, row
from randdag_gui.base.phrases import quoted
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import find_vertices


class Finder(QWidget):
    """Counts the matches as you type, and points at the first.

    Enter goes to the next, and Shift+Enter to the one before.
    An edit counts them again, and another graph clears the field.
    """

    found = Signal(int, int)
    """A vertex, and the number of matches."""
    pointed = Signal(object)
    """The first match of what has been typed so far, as a `Focus`; or None."""
    said = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._searched: Dag | None = None
        self._matches: list[int] = []
        self._place: int | None = None
        """That of the present match among them all."""
        tip = "Type a number or a name (Ctrl+F). Enter goes to the next match, and Shift+Enter back"
        self.field = named(QLineEdit(placeholderText="Find a vertex"), "Find a vertex", tip)
        self.field.setMaximumWidth(140)
        self.count = label("", "hint")
        self.setLayout(row(self.count, self.field))
        self.field.textChanged.connect(self._typed)
        self.field.returnPressed.connect(self._entered)
        workspace.shown.connect(self._follow)

    def start(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def step(self, step: int = 1) -> None:
        if not (text := self.field.text().strip()):
            self.start()
        elif matches := self._matches:
            self._place = (min(step, 0) if self._place is None else self._place + step) % len(matches)
            self.count.setText(f"{self._place + 1:,} of {len(matches):,}")
            self.found.emit(matches[self._place], len(matches))
        else:
            self.said.emit(f"There is no vertex {quoted(text)}.")

    def _entered(self) -> None:
        self.step(-1 if QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier else 1)

    def _typed(self) -> None:
        self._search()
        self.pointed.emit(Focus(self._matches[0]) if self._matches else None)

    def _search(self) -> None:
        graph, text = self._workspace.graph, self.field.text().strip()
        self._searched, self._place = graph.dag if graph else None, None
        self._matches = find_vertices(graph.dag, text) if graph and text else []
        self.count.setText(f"{len(self._matches):,} found" if text else "")

    def _follow(self) -> None:
        if self._workspace.document is not self._document:
            self._document = self._workspace.document
            self.field.clear()
        if (graph := self._workspace.graph) and graph.dag is not self._searched:
            self._search()

"""File › New from a formula."""

import time
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontDatabase, QTextCursor
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QTextEdit, QVBoxLayout, QWidget

from randdag_gui.app.state.command_queue import CommandKind, in_background
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.app.state.preferences import Preferences
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.controls import label
from randdag_gui.base.errors import InputError
from randdag_gui.base.text_files import clean
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.family.family import spec_like
from randdag_gui.formats.readers import safe_xml
from randdag_gui.formulas.compaction import compact
from randdag_gui.formulas.places import FormulaError

_EXAMPLE = "(a-b)*(a-b) + sqrt(a-b)/b"
_HINT = "Type arithmetic, an S-expression or XML. Equal subtrees are shared."
_SIZE = QSize(266, 420)
_FAULT_COLOUR = QColor(230, 60, 60, 130)


class FormulaDialog(QDialog):
    """A field whose formula becomes the open graph at each key. A faulty one leaves the last graph there."""

    folding_requested = Signal()

    def __init__(self, workspace: Workspace, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._preferences = workspace, preferences
        self._opened_at = time.monotonic()
        self.setWindowTitle("New from a formula")
        self.field = QPlainTextEdit(_EXAMPLE, tabChangesFocus=True)
        self.field.setAccessibleName("Formula")
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(1.2 * self.font().pointSizeF())
        self.field.setFont(font)
        self.message = label("", wrap=True)
        self.message.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.fold = buttons.addButton("&Fold the tree, step by step", QDialogButtonBox.ButtonRole.AcceptRole)
        column = QVBoxLayout(self)
        for widget in (label(_HINT, wrap=True), self.field, self.message, buttons):
            column.addWidget(widget)
        column.setStretchFactor(self.field, 1)
        buttons.setOrientation(Qt.Orientation.Vertical)
        self.resize(_SIZE)
        buttons.rejected.connect(self.reject)
        buttons.accepted.connect(self.accept)
        self.accepted.connect(self.folding_requested)
        self.field.textChanged.connect(self._compact)

    def begin(self) -> None:
        """Open with the last formula, over the panel of parameters, where it hides none of the graph."""
        self._opened_at = time.monotonic()
        if not self.isVisible() and (window := self.parentWidget()):
            self.move(window.geometry().topLeft() + QPoint(0, 40))
        self.show()
        self.activateWindow()
        self.field.setFocus()
        self.field.selectAll()
        self._compact()

    def _compact(self) -> None:
        self._workspace.queue.give(CommandKind.SAMPLE, partial(self._show, self.field.toPlainText()))

    async def _show(self, text: str) -> None:
        options = self._preferences.view_for_new_graphs

        def work() -> tuple[OpenGraph, str]:
            compaction = compact(clean(text), read_xml=safe_xml.elements)
            dag = compaction.dag
            return OpenGraph(first_picture(dag, options), View(options), spec_like(dag)), compaction.summary

        try:
            graph, summary = await in_background("Compacting", work)
        except FormulaError as error:
            self._say(error.sentence)
            self._mark(error.position)
        except InputError as error:
            self._say(str(error))
        else:
            # Like the graphs that flash by under a slider, those of one sitting share a place in the history.
            self._workspace.show(OpenDocument(graph, "Formula", passing_since=self._opened_at))
            self._say(summary, valid=True)

    def _say(self, text: str, valid: bool = False) -> None:
        self.message.setText(text if valid else f"{text} The last graph stays.")
        self.fold.setEnabled(valid)
        self.field.setExtraSelections([])

    def _mark(self, position: int) -> None:
        text, cursor = self.field.toPlainText(), self.field.textCursor()
        before = text[: min(position, len(text) - 1)]
        cursor.setPosition(len(before.encode("utf-16-le", "surrogatepass")) // 2)  # Qt counts in UTF-16
        cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
        mark = QTextEdit.ExtraSelection()
        mark.cursor = cursor
        mark.format.setBackground(_FAULT_COLOUR)
        self.field.setExtraSelections([mark])

"""Shows an unexpected error as a report that can be copied, and leaves the window usable."""

import platform
import sys
import traceback
from types import TracebackType

import PySide6
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from randdag_gui.app.widgets.controls import button, column, label, named, row
from randdag_gui.base.version import __version__


class ErrorReport(QDialog):
    """The dialog that shows an exception that nothing caught."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Unexpected error")
        self.text = named(QPlainTextEdit(readOnly=True), "Error report", "What went wrong, for a bug report")
        self.copy = button(
            "&Copy the report",
            "Copy it all",
            lambda: QGuiApplication.clipboard().setText(self.text.toPlainText()),
        )
        apology = label(
            "Something went wrong that should not have. Your graph is still there, and you can go on.",
            wrap=True,
        )
        self.setLayout(
            column(apology, self.text, row(None, self.copy, button("Close", "Go on", self.hide)), margin=12)
        )
        self.resize(680, 400)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """Fit to be `sys.excepthook`."""
        versions = (
            f"randdag-gui {__version__}, Python {platform.python_version()}, PySide6 {PySide6.__version__}"
        )
        text = (
            f"{versions}, {platform.platform()}\n\n{''.join(traceback.format_exception(kind, error, trace))}"
        )
        if text == self.text.toPlainText():  # an error in painting would come back with every frame
            return
        if sys.stderr:
            print(text, file=sys.stderr)
        self.text.setPlainText(text)
        self.show()

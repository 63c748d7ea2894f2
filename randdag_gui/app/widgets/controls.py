"""Small makers of widgets, so that every control gets its name and its tooltip."""

import html
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from randdag_gui.app.widgets.keys import with_real_keys
from randdag_gui.base.options import Option

W = TypeVar("W", bound=QWidget)
LayoutItem = QWidget | QLayout | None
"""None is a stretch."""


def plain_tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML; make it HTML that shows exactly this text."""
    wrapping = "pre-wrap" if max(map(len, text.split("\n"))) > 70 else "pre"
    return f'<p style="white-space:{wrapping}">{html.escape(text)}</p>'


def set_tip(widget: QWidget, text: str) -> None:
    """Without a description of its own, a screen reader would get the tooltip's HTML."""
    widget.setToolTip(plain_tooltip(text) if text else "")
    widget.setAccessibleDescription(text)


def named(widget: W, name: str, tip: str) -> W:
    """Give a widget its tooltip, and the name that a screen reader says."""
    widget.setAccessibleName(name)
    set_tip(widget, with_real_keys(tip))
    return widget


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setProperty("role", role)
    return made


def button(
    text: str, tip: str, action: Callable[[], object] | None = None, name: str = "", role: str = ""
) -> QPushButton:
    """Without an `action`, it is for another part to connect."""
    made = named(QPushButton(text), name or text.replace("&", "").rstrip("…"), tip)
    made.setAutoDefault(False)
    made.setProperty("role", role)
    if action:
        made.clicked.connect(lambda: action())
    return made


def rule() -> QFrame:
    """A thin horizontal line."""
    made = QFrame()
    made.setProperty("role", "rule")
    return made


def combo(name: str, tip: str, titles: Mapping[Any, str]) -> QComboBox:
    made = named(QComboBox(), name, tip)
    for value, title in titles.items():
        made.addItem(title, str(value))
    return made


def combo_for(option: Option[Any]) -> QComboBox:
    return combo(option.title, option.help, option.choices)


def choose(box: QComboBox, value: str) -> None:
    """Pick this value as the user would."""
    box.setCurrentIndex(box.findData(str(value)))


def select(box: QComboBox, value: str) -> None:
    """Show this value, with no signal."""
    with QSignalBlocker(box):
        box.setCurrentIndex(max(0, box.findData(str(value))))


def spin_box(name: str, tip: str, least: int, most: int) -> QSpinBox:
    """A box for a number, which reports a typed one only after Enter or when it is left."""
    made = named(QSpinBox(minimum=least, maximum=most), name, tip)
    made.setKeyboardTracking(False)
    return made


def set_quietly(box: QSpinBox, value: int, most: int) -> None:
    with QSignalBlocker(box):
        box.setMaximum(most)
        box.setValue(value)


class Notice(QLabel):
    """A problem or a warning, which is hidden while there is none."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", "problem")
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


class ElidedLabel(QLabel):
    """One line that never widens the window. The tooltip holds all of it."""

    def __init__(self, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def setText(self, text: str) -> None:
        super().setText(text)
        set_tip(self, text)

    def paintEvent(self, _event: QPaintEvent) -> None:
        area = self.contentsRect()
        with QPainter(self) as painter:
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, text)


def _filled(
    layout: QBoxLayout, items: tuple[LayoutItem, ...], margin: int, spacing: int, grows: LayoutItem
) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for before, item in zip((None, *items), items, strict=False):
        if isinstance(item, QComboBox):  # on Linux, a screen reader takes a list's name from its label alone
            if not isinstance(before, QLabel):
                layout.addWidget(before := label(item.accessibleName()))
                before.hide()
            before.setBuddy(item)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, int(item is grows))
        else:
            layout.addLayout(item, int(item is grows))
    return layout


def row(*items: LayoutItem, margin: int = 0, spacing: int = 6, grows: LayoutItem = None) -> QBoxLayout:
    """The item that `grows` takes all the spare room."""
    return _filled(QHBoxLayout(), items, margin, spacing, grows)


def column(*items: LayoutItem, margin: int = 0, spacing: int = 6, grows: LayoutItem = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing, grows)


def holding(layout: QLayout) -> QWidget:
    """A plain widget with this layout."""
    made = QWidget()
    made.setLayout(layout)
    return made


def warning_box(title: str, message: str, parent: QWidget | None = None) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, title, message, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box

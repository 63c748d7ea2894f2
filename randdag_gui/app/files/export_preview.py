"""Shows what an export will look like. All the work for it is done in the background."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QBrush, QColor, QFontDatabase, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit, QScrollArea, QStackedWidget, QWidget

from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.widgets.controls import named
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import PICTURE, Views
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import Format
from randdag_gui.formats.writers import png
from randdag_gui.painting.devices import render

_QUIET_MS = 120
_MOST_PIXELS, _LONGEST_SIDE = 25_000_000, 16_000
_MOST_LINES, _LONGEST_LINE, _MOST_CHARACTERS = 60, 300, 20_000
_UNITS_A_CM = png.UNITS_AN_INCH / 2.54
_MARGIN, _SQUARE = 8, 8


class PreviewArea(NamedTuple):
    """The place for a picture, in the screen's logical pixels."""

    width: int
    height: int
    pixel_ratio: float
    true_dpi: float | None
    """The screen's pixels to a real inch, if the picture is wanted at its true size."""


@dataclass(frozen=True)
class Preview:
    """A picture or the start of a text, with what there is to say about the file."""

    content: QImage | str
    caption: str
    notices: tuple[str, ...] = ()


def preview_of(export: GraphExport, file_format: Format, room: PreviewArea) -> Preview:
    """Raises the InputError with which the format would refuse this export."""
    if file_format.drawn:
        file_format.check(export)
        if not file_format.takes(PICTURE):  # a web page has both
            export = replace(export, settings=export.settings | PICTURE.set_to(Views.BOTH))
            preview = figure_preview(export.figure(), export.settings, file_format, room)
            return replace(preview, caption="In a browser, pointing at either picture lights both.")
        return figure_preview(export.figure(), export.settings, file_format, room)
    notices: list[str] = []
    chunks, text = file_format.write(export, notices.append), ""
    if file_format.binary:
        return Preview("", f"{file_format.title} is neither text nor a picture, and has no preview.")
    for chunk in chunks:
        start = chunk[: _MOST_CHARACTERS + 1]
        text += start if isinstance(start, str) else start.decode(errors="replace")
        if len(text) > _MOST_CHARACTERS or text.count("\n") > _MOST_LINES:
            break
    lines = text.splitlines()
    shown = [line[:_LONGEST_LINE] + "…" if line[_LONGEST_LINE:] else line for line in lines[:_MOST_LINES]]
    whole = shown == lines and len(text) <= _MOST_CHARACTERS
    caption = "The whole file" if whole else "The first lines of the file"
    return Preview("\n".join(shown), caption, tuple(notices))


def figure_preview(figure: Figure, settings: Settings, file_format: Format, room: PreviewArea) -> Preview:
    caption = f"{figure.width / _UNITS_A_CM:.1f} × {figure.height / _UNITS_A_CM:.1f} cm"
    if file_format.name == "tikz" and file_format.write_figure:
        next(iter(file_format.write_figure(figure, settings)))  # it refuses what TeX has no memory for
    if file_format.name == "png":
        caption += ", {:,} × {:,} pixels".format(*png.pixel_size(figure, settings))
    if room.true_dpi:
        scale = room.true_dpi / png.UNITS_AN_INCH * room.pixel_ratio
    else:
        scale = min(room.width / figure.width, room.height / figure.height, 2) * room.pixel_ratio
    most = min(
        math.sqrt(_MOST_PIXELS / (figure.width * figure.height)),
        _LONGEST_SIDE / max(figure.width, figure.height),
    )
    if scale > most:
        caption += f" (too large to show at true size; this is {most / scale:.0%})"
    image = render(figure, min(scale, most))
    image.setDevicePixelRatio(room.pixel_ratio)
    return Preview(image, caption, file_format.notices_of(figure))


class _Paper(QWidget):
    """An image over a chequerboard, which shows wherever the image is transparent."""

    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        tile = QImage(2 * _SQUARE, 2 * _SQUARE, QImage.Format.Format_RGB32)
        tile.fill(QColor("#ffffff"))
        with QPainter(tile) as painter:
            for corner in (0, _SQUARE):
                painter.fillRect(QRect(corner, corner, _SQUARE, _SQUARE), QColor("#d9d9d9"))
        self._squares = QBrush(tile)

    def show_image(self, image: QImage) -> None:
        self.image = image
        self.resize(image.deviceIndependentSize().toSize())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), self._squares)
            painter.drawImage(0, 0, self.image)


class PreviewPane(QStackedWidget):
    """Shows the latest preview that was asked for, once the choices have rested for a moment."""

    shown = Signal(object)
    """The `Preview` that is now on show."""
    refused = Signal(str)
    cancelled = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._channel = Channel(jobs, Importance.SIDE)
        self._make: Callable[[PreviewArea], Preview] | None = None
        self._true_size = False
        self.paper = _Paper()
        self.scroller = named(QScrollArea(), "Preview", "The figure as it will be exported")
        self.scroller.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.scroller.setBackgroundRole(self.palette().ColorRole.Mid)
        self.scroller.setWidget(self.paper)
        self.text = named(QPlainTextEdit(readOnly=True), "Preview of the text", "How the file begins")
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setTabChangesFocus(True)
        self.addWidget(self.scroller)
        self.addWidget(self.text)
        self.setMinimumSize(320, 240)
        self._quiet = QTimer(self, singleShot=True, interval=_QUIET_MS)
        self._quiet.timeout.connect(self._start)
        self.clear()

    def request(self, make: Callable[[PreviewArea], Preview], true_size: bool) -> None:
        """`make` runs in the background. The last preview stays until its own is ready."""
        self._make, self._true_size = make, true_size
        self._channel.drop()
        self._quiet.start()

    def stop(self) -> None:
        self._make = None
        self._quiet.stop()
        self._channel.drop()

    def clear(self) -> None:
        self.paper.show_image(QImage())
        self.setCurrentWidget(self.scroller)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._make and not self._true_size:
            self.request(self._make, False)

    def _start(self) -> None:
        make = self._make
        assert make
        room = PreviewArea(
            self.width() - 2 * _MARGIN,
            self.height() - 2 * _MARGIN,
            self.devicePixelRatioF(),
            self.screen().physicalDotsPerInchX() if self._true_size else None,
        )
        self._channel.run("Drawing the preview", lambda: make(room), self._show, self._refuse, self._cancel)

    def _show(self, preview: Preview) -> None:
        if isinstance(preview.content, str):
            self.text.setPlainText(preview.content)
            self.setCurrentWidget(self.text)
        else:
            self.paper.show_image(preview.content)
            self.setCurrentWidget(self.scroller)
        self.shown.emit(preview)

    def _refuse(self, message: str) -> None:
        self.stop()
        self.clear()
        self.refused.emit(message)

    def _cancel(self) -> None:
        self.clear()
        self.cancelled.emit()

    @property
    def busy(self) -> bool:
        return self._quiet.isActive() or self._channel.running

"""A figure as an image or as the bytes of a PDF file, and slides as a PDF file."""

import math
import os
import re
import sys
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPageSize, QPainter, QPdfWriter

from randdag_gui.base.arrays import Array
from randdag_gui.base.lengths import POINTS_A_PIXEL
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.version import __version__
from randdag_gui.drawing.marks import Figure, Rect, Viewport
from randdag_gui.painting.painter import MarkPainter

WITHOUT_DISPLAY = ("-platform", "offscreen", "-platformtheme", "")
"""Qt's arguments for painting with no display. GTK's theme would look for one, and end the process."""


def _ensure_application() -> None:
    """Fonts need an application object; one made here needs no display."""
    if QGuiApplication.instance() is None:
        # The offscreen platform finds the system's fonts only on Linux; elsewhere there is a display.
        headless = sys.platform.startswith("linux") or os.environ.get("QT_QPA_PLATFORM") == "offscreen"
        QGuiApplication(["randdag", *WITHOUT_DISPLAY] if headless else ["randdag"])


def render(figure: Figure, scale: float) -> QImage:
    """The figure as an image, with `scale` pixels to each of its units."""
    width, height = figure.pixel_size(scale)
    _ensure_application()
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(QColor(figure.background) if figure.background else Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        MarkPainter(painter, scale, figure.face).draw_all(figure.marks())
    image.setText("Description", figure.description)
    return image


def render_pixels(figure: Figure, scale: float) -> Array:
    """The figure as rows of RGBA bytes, with `scale` pixels to each of its units."""
    image = render(figure, scale)
    pixels = np.empty((image.height(), image.width(), 4), np.uint8)
    step = max(1, 1_000_000 // image.width())
    for top in range(0, image.height(), step):
        checkpoint()
        band = image.copy(0, top, image.width(), min(step, image.height() - top))
        band.convertTo(QImage.Format.Format_RGBA8888)
        pixels[top : top + step] = np.frombuffer(band.constBits(), np.uint8).reshape(-1, image.width(), 4)
    return pixels


def _pdf_writer(buffer: QBuffer, points: QSizeF, title: str) -> QPdfWriter:
    _ensure_application()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(title)
    writer.setCreator(f"randdag-gui {__version__}")
    return writer


class Slide(NamedTuple):
    """A page of 1280 × 720 with its words, and a picture that is scaled to fit a room on it."""

    page: Figure
    picture: Figure
    room: Rect


def slides_pdf(slides: Iterable[Slide], title: str) -> bytes:
    """A PDF file with a page for each slide."""
    buffer = QBuffer()
    writer = _pdf_writer(buffer, QSizeF(1280, 720) * POINTS_A_PIXEL, title)
    with QPainter(writer) as painter:
        for place, (page, picture, room) in enumerate(slides):
            checkpoint()
            if place:
                writer.newPage()
            painter.fillRect(QRectF(0, 0, page.width, page.height), QColor(page.background or "white"))
            MarkPainter(painter, face=page.face).draw_all(page.marks())
            view = Viewport.fitting(Rect(0, 0, picture.width, picture.height), room, 2.5)
            painter.save()
            painter.translate(view.x, view.y)
            painter.scale(view.scale, view.scale)
            MarkPainter(painter, face=picture.face).draw_all(picture.marks())
            painter.restore()
    return bytes(buffer.data().data())


def pdf_bytes(figure: Figure) -> bytes:
    """The figure as a PDF file of one page."""
    width, height = figure.width * POINTS_A_PIXEL, figure.height * POINTS_A_PIXEL
    # Qt's pages measure whole points. The figure goes in the bottom left corner of one, which is then cut.
    size = QSizeF(math.ceil(width), math.ceil(height))
    buffer = QBuffer()
    writer = _pdf_writer(buffer, size, figure.description)
    with QPainter(writer) as painter:
        painter.translate(0, (size.height() - height) / POINTS_A_PIXEL)
        if figure.background:
            painter.fillRect(QRectF(-1, -1, figure.width + 2, figure.height + 2), QColor(figure.background))
        MarkPainter(painter, face=figure.face).draw_all(figure.marks())
    return _cut_to(bytes(buffer.data().data()), width, height)


def _cut_to(document: bytes, width: float, height: float) -> bytes:
    """Give the page this size in points. No byte moves, since a PDF lists where its objects start."""

    def box(match: re.Match[bytes]) -> bytes:
        sides = b"%.4f %.4f" % (width, height)
        return match[1] + sides.ljust(len(match[2])) if len(sides) <= len(match[2]) else match[0]

    return re.sub(rb"(/(?:Media|Crop|Bleed|Trim|Art)Box \[0 0 )([0-9.]+ [0-9.]+)", box, document)

"""Figures as images, or as the bytes of a PDF file."""

import math
import os
import re
import sys
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPageSize, QPainter, QPdfWriter

from randdag_gui.base.arrays import Array
from randdag_gui.base.lengths import POINTS_A_PIXEL
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.version import __version__
from randdag_gui.drawing.marks import Figure
from randdag_gui.painting import png_encoding
from randdag_gui.painting.painter import MarkPainter

WITHOUT_DISPLAY = ("-platform", "offscreen", "-platformtheme", "")
"""Qt's arguments for painting with no display. GTK's theme would look for one, and end the process."""


def ensure_application() -> None:
    """Fonts need an application object; one made here needs no display."""
    if QGuiApplication.instance() is None:
        # The offscreen platform finds the system's fonts only on Linux; elsewhere there is a display.
        headless = sys.platform.startswith("linux") or os.environ.get("QT_QPA_PLATFORM") == "offscreen"
        QGuiApplication(["randdag", *WITHOUT_DISPLAY] if headless else ["randdag"])


def render(figure: Figure, scale: float) -> QImage:
    """The figure as an image, with `scale` pixels to each of its units."""
    width, height = figure.pixel_size(scale)
    ensure_application()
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
    ensure_application()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(title)
    writer.setCreator(f"randdag-gui {__version__}")
    return writer


def png_file(figures: Sequence[Figure], scale: float, dpi: float | None) -> bytes:
    """Of the one figure in the list."""
    (figure,) = figures
    return b"".join(png_encoding.encode(render_pixels(figure, scale), figure.description, dpi))


def pdf_file(pages: Sequence[Figure]) -> bytes:
    """A PDF file with a page for each of these figures, which have one size."""
    width, height = pages[0].width * POINTS_A_PIXEL, pages[0].height * POINTS_A_PIXEL
    # Qt's pages measure whole points. The figure goes in the bottom left corner of one, which is then cut.
    size = QSizeF(math.ceil(width), math.ceil(height))
    buffer = QBuffer()
    writer = _pdf_writer(buffer, size, pages[0].description)
    with QPainter(writer) as painter:
        painter.translate(0, (size.height() - height) / POINTS_A_PIXEL)
        for place, figure in enumerate(pages):
            if place:
                writer.newPage()
            if figure.background:
                painter.fillRect(
                    QRectF(-1, -1, figure.width + 2, figure.height + 2), QColor(figure.background)
                )
            MarkPainter(painter, face=figure.face).draw_all(figure.marks())
    return _cut_to(bytes(buffer.data().data()), width, height)


def _cut_to(document: bytes, width: float, height: float) -> bytes:
    """Give the page this size in points. No byte moves, since a PDF lists where its objects start."""

    def box(match: re.Match[bytes]) -> bytes:
        sides = b"%.4f %.4f" % (width, height)
        return match[1] + sides.ljust(len(match[2])) if len(sides) <= len(match[2]) else match[0]

    return re.sub(rb"(/(?:Media|Crop|Bleed|Trim|Art)Box \[0 0 )([0-9.]+ [0-9.]+)", box, document)

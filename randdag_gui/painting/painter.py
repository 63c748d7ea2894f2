"""Draws marks with a QPainter."""

import functools
import struct

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import BASELINE, Box, Line, Mark, Marks, Polygon, Raster, Text

_ELEMENT = np.dtype([("kind", ">i4"), ("point", ">f8", 2)])
_MOVE_TO, _LINE_TO, _CURVE_TO, _CURVE_DATA = range(4)  # the values of QPainterPath.ElementType
_FONT_SIZE = 64
"""Text is shaped at one size and scaled, so that it grows smoothly and is the same on every device."""
_SERIF_FAMILIES = ["Times New Roman", "Liberation Serif", "Times", "DejaVu Serif", "serif"]
_ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}


@functools.lru_cache(maxsize=1024)
def _colour(name: str, opacity: float) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour


@functools.lru_cache(maxsize=1024)
def _pen(colour: str, opacity: float, width: float, dashed: bool) -> QPen:
    pen = QPen(_colour(colour, opacity), width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashed:
        pen.setDashPattern([3, 3])
    return pen


@functools.lru_cache(maxsize=256)
def _blank_path(length: int, curved: bool) -> bytes:
    """A path in Qt's stream format, with all its points at 0."""
    elements = np.zeros(length, _ELEMENT)
    kinds = elements["kind"]
    kinds[:] = _CURVE_DATA if curved else _LINE_TO
    if curved:
        kinds[1::3] = _CURVE_TO
    kinds[0] = _MOVE_TO
    return struct.pack(">i", length) + elements.tobytes() + bytes(8)


def _path(points: Array, curved: bool) -> QPainterPath:
    """Built through Qt's stream format, which takes one call however many points there are."""
    data, path = bytearray(_blank_path(len(points), curved)), QPainterPath()
    np.frombuffer(data, _ELEMENT, len(points), offset=4)["point"] = points
    _ = QDataStream(QByteArray(data)) >> path
    return path


class MarkPainter:
    """Draws marks (lines, polygons, boxes, texts and rasters) on whatever device a QPainter has."""

    def __init__(self, painter: QPainter, pixels: float | None = None, face: str = "auto") -> None:
        """`pixels` is the number of device pixels in a unit of the marks; None for a vector device."""
        self._painter, self._pixels = painter, pixels
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
        self._base = painter.worldTransform()
        self._fonts = {}
        for bold in (False, True):
            font = QFont()
            if face == "serif":
                font.setFamilies(_SERIF_FAMILIES)
                font.setStyleHint(QFont.StyleHint.Serif)
            font.setPixelSize(_FONT_SIZE)
            font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
            font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
            font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
            self._fonts[bold] = font, QFontMetricsF(font)

    def draw_all(self, marks: Marks) -> None:
        for mark in marks:
            checkpoint()
            self.draw(mark)

    def draw(self, mark: Mark | None) -> None:
        if isinstance(mark, Line):
            self._line(mark)
        elif isinstance(mark, Polygon):
            self._painter.fillPath(_path(mark.points, False), _colour(mark.fill, mark.opacity))
        elif isinstance(mark, Box):
            self._box(mark)
        elif isinstance(mark, Text):
            self._text(mark)
        elif isinstance(mark, Raster):
            height, width, _ = mark.pixels.shape
            image = QImage(mark.pixels.data, width, height, 4 * width, QImage.Format.Format_RGBA8888)
            self._painter.drawImage(QRectF(*mark[:4]), image.copy())

    def _line(self, line: Line) -> None:
        width, opacity = line.width, line.opacity
        # Qt's hairlines are many times faster than its strokes.
        if self._pixels and width * self._pixels <= 1:
            width, opacity = 0, opacity * width * self._pixels
        pen = _pen(line.colour, opacity, width, line.dashed)
        self._painter.strokePath(_path(line.points, line.curved), pen)

    def _box(self, box: Box) -> None:
        painter, rect = self._painter, QRectF(*box[:4])
        painter.setPen(
            QPen(_colour(box.outline, box.opacity), box.outline_width) if box.outline else Qt.PenStyle.NoPen
        )
        painter.setBrush(_colour(box.fill, box.opacity) if box.fill else Qt.BrushStyle.NoBrush)
        if box.radius:
            painter.drawRoundedRect(rect, box.radius, box.radius)
        else:
            painter.drawRect(rect)

    def _text(self, text: Text) -> None:
        painter, (font, metrics) = self._painter, self._fonts[text.bold]
        painter.translate(text.x, text.y)
        if text.upwards:
            painter.rotate(-90)
        painter.scale(text.size / _FONT_SIZE, text.size / _FONT_SIZE)
        painter.setFont(font)
        painter.setPen(_colour(text.colour, text.opacity))
        x = -metrics.horizontalAdvance(text.text) * _ANCHORS[text.anchor]
        painter.drawText(QPointF(x, BASELINE * _FONT_SIZE), text.text)
        painter.setWorldTransform(self._base)

"""Marks: the few shapes that every picture is made of, in pixels of the output.

The screen, PNG, PDF, SVG and TikZ all draw the same marks, so they cannot disagree.
"""

import math
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import LimitError

LEAST_TEXT_ON_PAPER = 8.0
"""6 points."""
LEAST_LINE_ON_PAPER = 0.42
"""Just over 0.3 points."""

_MAX_PIXELS = 64e6
_MAX_SIDE = 32_000


class Line(NamedTuple):
    """A stroke: straight between its points, or a chain of curves."""

    points: Array
    """Corners; or, if `curved`, a start and then three control points for each cubic Bézier piece."""
    colour: str
    width: float
    opacity: float = 1.0
    curved: bool = False
    name: str = ""
    dashed: bool = False


class Polygon(NamedTuple):
    """A filled shape with straight sides, such as an arrowhead."""

    points: Array
    fill: str
    opacity: float = 1.0


class Box(NamedTuple):
    """A rectangle from its top left corner, with corners rounded by `radius`."""

    x: float
    y: float
    width: float
    height: float
    fill: str | None
    radius: float = 0.0
    outline: str | None = None
    outline_width: float = 1.0
    opacity: float = 1.0
    name: str = ""
    title: str = ""
    """The whole name of what it stands for, in formats that can hold one."""


class Text(NamedTuple):
    """One line of plain text."""

    x: float
    y: float
    """Half-way up the digits."""
    text: str
    size: float
    colour: str
    anchor: Literal["start", "middle", "end"] = "middle"
    bold: bool = False
    opacity: float = 1.0
    upwards: bool = False
    title: str = ""
    """The whole of a text that was shortened, in formats that can hold it."""


class Raster(NamedTuple):
    """An image, stretched over a rectangle."""

    x: float
    y: float
    width: float
    height: float
    pixels: Array
    """Rows of RGBA bytes, drawn with no smoothing."""


Mark = Line | Polygon | Box | Text | Raster
Marks = Iterator[Mark | None]
"""None draws nothing: it only lets the screen take a breath during long work."""

BASELINE = 0.36
"""How far under a text's y its baseline lies, in units of its size."""


class Rect(NamedTuple):
    """An upright rectangle."""

    left: float
    top: float
    width: float
    height: float

    @classmethod
    def around(cls, points: Array) -> "Rect":
        low, high = points.min(axis=0), points.max(axis=0)
        return cls(*low.tolist(), *(high - low).tolist())

    def inset(self, by: float) -> "Rect":
        return Rect(self.left + by, self.top + by, self.width - 2 * by, self.height - 2 * by)


class Viewport(NamedTuple):
    """A point p of a scene is at p·scale + (x, y), in an output of this width and height."""

    scale: float
    x: float
    y: float
    width: float
    height: float
    exporting: bool = False
    """An export can be enlarged later, so it keeps details that would be too small for the screen."""
    least_text: float = 9.0
    """The least legible size of text. Labels do not shrink below it: their vertices grow instead."""
    on_paper: bool = False
    """Whether this is an export at its final size, in which no text is smaller than `least_text`."""

    @classmethod
    def fitting(cls, bounds: Rect, area: Rect, largest: float, exporting: bool = False) -> "Viewport":
        scale = min(largest, max(area.width, 1) / bounds.width, max(area.height, 1) / bounds.height)
        x = area.left + area.width / 2 - (bounds.left + bounds.width / 2) * scale
        y = area.top + area.height / 2 - (bounds.top + bounds.height / 2) * scale
        return cls(scale, x, y, area.left + area.width, area.top + area.height, exporting)

    def for_paper(self) -> "Viewport":
        return self._replace(exporting=True, on_paper=True, least_text=LEAST_TEXT_ON_PAPER)

    def place(self, points: Array) -> Array:
        return points * self.scale + np.array([self.x, self.y])

    def scene_point(self, x: float, y: float) -> tuple[float, float]:
        return (x - self.x) / self.scale, (y - self.y) / self.scale

    @property
    def most_labelled(self) -> int:
        """Up to this many vertices, each gets a legible label. Past that, those that have room."""
        return 400 if self.exporting else 120

    def shows_text(self, size: float) -> bool:
        """Whether text that shrinks with the zoom, and has this size in the scene, is worth drawing."""
        return size * self.scale >= (
            self.least_text - 1e-6 if self.on_paper else 1.5 if self.exporting else 4.8
        )


@dataclass(frozen=True)
class Figure:
    """A whole picture, ready for any format."""

    width: float
    height: float
    background: str | None
    marks: Callable[[], Marks]
    description: str = ""
    """For the file's metadata."""
    notices: tuple[str, ...] = ()
    """What whoever asked for the figure should be told, such as the detail that its size had no room for."""
    face: str = "auto"
    """The typeface: sans, serif, or auto, which leaves the choice to the format."""
    lacks_room: bool = False
    """Whether some detail is left out that a larger figure would show."""

    def scaled(self, factor: float) -> "Figure":
        def marks() -> Marks:
            return (mark and _scaled(mark, factor) for mark in self.marks())

        return replace(self, width=self.width * factor, height=self.height * factor, marks=marks)

    def pixel_size(self, scale: float) -> tuple[int, int]:
        width, height = max(1, math.ceil(self.width * scale)), max(1, math.ceil(self.height * scale))
        if width * height > _MAX_PIXELS or max(width, height) > _MAX_SIDE:
            most = min(
                math.sqrt(_MAX_PIXELS / (self.width * self.height)), _MAX_SIDE / max(self.width, self.height)
            )
            raise LimitError(
                f"An image of {width:,} × {height:,} pixels is too large. "
                f"Take a scale of at most {math.floor(most * 10) / 10:g}, or SVG or PDF."
            )
        return width, height


def _scaled(mark: Mark, factor: float) -> Mark:
    lengths = {"points", "x", "y", "width", "height", "radius", "outline_width", "size"}
    return mark._replace(
        **{name: getattr(mark, name) * factor for name in lengths.intersection(mark._fields)}
    )


def moved(marks: Marks, x: float, y: float) -> Marks:
    for mark in marks:
        if isinstance(mark, Line | Polygon):
            yield mark._replace(points=mark.points + np.array([x, y]))
        else:
            yield mark and mark._replace(x=mark.x + x, y=mark.y + y)


def centred_box(x: float, y: float, width: float, height: float, fill: str | None) -> Box:
    """A box with round ends; a disc if it is square."""
    return Box(x - width / 2, y - height / 2, width, height, fill, min(width, height) / 2)


def text_width(text: str, size: float) -> float:
    """A generous guess that needs no font, so that layouts are the same on every machine."""
    if text.isdigit():
        return size * 0.62 * len(text)
    wide = sum(c in "MWmw@%" or unicodedata.east_asian_width(c) in "WF" for c in text)
    narrow = sum(c in " ,.:;·ijlrtf'!|-" for c in text)
    return size * (0.64 * len(text) + 0.38 * wide - 0.28 * narrow)


def printable(text: str) -> str:
    """The text with spaces for control characters. Joiners and tags stay: they shape letters and emoji."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or c in "\u200c\u200d" or "\U000e0020" <= c <= "\U000e007f" else " "
        for c in text
    )


def one_line(text: str, most: int) -> str:
    """A name as pictures show it: control characters become spaces, and a long one is cut."""
    text = printable(text[: most + 1])
    return text if len(text) <= most else text[: most - 1] + "…"

"""Formulas as marks. Lengths are in units of the type's size, and a piece is placed by its left middle."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from randdag_gui.drawing.marks import Box, Line, Marks, Text, text_width
from randdag_gui.drawing.themes import Theme, blend

SMALL = 0.72
"""The size of subscripts."""
_GAP = 0.14
_WIDER = {"=": 0.5, "+": 0.2, "−": 0.2, "×": 0.2, "…": 0.45, "(": -0.2, ")": -0.2}
"""How much more room these signs take than `text_width` guesses."""
ROW_HEIGHT = 2.7
"""Of a row that holds a fraction, a binomial or a sum."""


class Pen(NamedTuple):
    """The size and the colours with which a piece is written."""

    size: float
    colour: str
    theme: Theme


class Piece:
    """A part of a formula."""

    @property
    def width(self) -> float:
        raise NotImplementedError

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        raise NotImplementedError

    def centred(self, x: float, y: float, pen: Pen) -> Marks:
        return self.marks(x - self.width * pen.size / 2, y, pen)


@dataclass(frozen=True)
class Word(Piece):
    """A number, a letter or a sign. One that has cancelled is struck through."""

    text: str
    struck: bool = False

    @property
    def width(self) -> float:
        return text_width(self.text, 1) + sum(_WIDER.get(sign, 0) for sign in self.text)

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        width, rise = self.width * pen.size, 0.3 * pen.size
        yield Text(x + width / 2, y, self.text, pen.size, pen.theme.muted if self.struck else pen.colour)
        if self.struck:
            yield Line(np.array([[x, y + rise], [x + width, y - rise]]), pen.theme.staircase, pen.size / 13)


@dataclass(frozen=True)
class SideBySide(Piece):
    """Pieces side by side."""

    pieces: tuple[Piece, ...]

    @property
    def width(self) -> float:
        return sum(piece.width + _GAP for piece in self.pieces) - _GAP

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        for piece in self.pieces:
            yield from piece.marks(x, y, pen)
            x += (piece.width + _GAP) * pen.size


def row(*pieces: Piece | str) -> SideBySide:
    return SideBySide(tuple(Word(piece) if isinstance(piece, str) else piece for piece in pieces))


@dataclass(frozen=True)
class Indexed(Piece):
    """A letter with a subscript."""

    letter: str
    index: str

    @property
    def width(self) -> float:
        return 0.8 + SMALL * Word(self.index).width

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        yield Text(x + 0.76 * pen.size, y, self.letter, pen.size, pen.colour, "end")
        yield Text(x + 0.8 * pen.size, y + 0.36 * pen.size, self.index, SMALL * pen.size, pen.colour, "start")


@dataclass(frozen=True)
class Sum(Piece):
    """The sign of a sum, over its variables."""

    variables: str

    @property
    def width(self) -> float:
        return 1.5

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        corners = np.array([[1.25, -0.65], [0.25, -0.65], [0.8, -0.05], [0.25, 0.55], [1.25, 0.55]])
        yield Line(corners * pen.size + (x, y), pen.colour, pen.size / 11)
        yield Text(x + 0.75 * pen.size, y + pen.size, self.variables, SMALL * pen.size, pen.colour)


@dataclass(frozen=True)
class Ratio(Piece):
    """A stacked fraction."""

    above: Piece
    below: Piece

    @property
    def width(self) -> float:
        return max(self.above.width, self.below.width) + 0.2

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        width = self.width * pen.size
        yield from self.above.centred(x + width / 2, y - 0.65 * pen.size, pen)
        yield Line(np.array([[x, y], [x + width, y]]), pen.colour, pen.size / 16)
        yield from self.below.centred(x + width / 2, y + 0.68 * pen.size, pen)


@dataclass(frozen=True)
class Binomial(Piece):
    """A binomial coefficient, between tall brackets."""

    above: str
    below: str

    @property
    def width(self) -> float:
        return max(Word(self.above).width, Word(self.below).width) + 0.9

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        middle = x + self.width * pen.size / 2
        yield Text(middle, y - 0.56 * pen.size, self.above, pen.size, pen.colour)
        yield Text(middle, y + 0.56 * pen.size, self.below, pen.size, pen.colour)
        bracket = np.array([[0.42, -1.1], [0, -0.5], [0, 0.5], [0.42, 1.1]]) - (self.width / 2, 0)
        for side in (1, -1):
            yield Line(bracket * (side, 1) * pen.size + (middle, y), pen.colour, pen.size / 14, curved=True)


def lit_ground(left: float, top: float, width: float, height: float, pen: Pen) -> Box:
    """What lies behind the term, the factor or the line that a step is about."""
    return Box(left, top, width, height, blend(pen.theme.background, pen.theme.halo, 0.4), 0.3 * pen.size)


@dataclass(frozen=True)
class Lit(Piece):
    """A piece on a bright ground."""

    piece: Piece
    height: float = ROW_HEIGHT - 0.2

    @property
    def width(self) -> float:
        return self.piece.width + 0.4

    def marks(self, x: float, y: float, pen: Pen) -> Marks:
        height = self.height * pen.size
        yield lit_ground(x, y - height / 2, self.width * pen.size, height, pen)
        yield from self.piece.marks(x + 0.2 * pen.size, y, pen)


class FormulaLine(NamedTuple):
    """One line of a formula. A note is a line of words that says what the letters stand for."""

    piece: Piece
    height: float = ROW_HEIGHT
    is_note: bool = False


def note(text: str) -> FormulaLine:
    return FormulaLine(Word(text), 1.2, True)

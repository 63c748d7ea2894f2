"""Lengths on paper, as people write them."""

import re

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted

POINTS_A_PIXEL = 0.75
"""Figures are measured in pixels of 1/96 inch, and a point is 1/72 inch, as in PDF and CSS."""

_POINTS = {"cm": 72 / 2.54, "mm": 72 / 25.4, "in": 72.0, "pt": 1.0}
_LENGTH = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+) *(cm|mm|in|pt)")


def points_of(length: object) -> float:
    """The points in a length such as 8.5cm."""
    match = _LENGTH.fullmatch(str(length).strip().lower())
    if not match:
        raise InputError(
            f"{quoted(length)} is not a length. Give a number and cm, mm, in or pt, as in 8.5cm."
        )
    return float(match[1]) * _POINTS[match[2]]


def pixels_of(length: str) -> float:
    """The pixels in a length; 0 for an empty text, which stands for none given."""
    return points_of(length) / POINTS_A_PIXEL if length else 0.0

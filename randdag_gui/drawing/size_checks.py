"""The checks of the sizes that an export is given."""

import math
from collections.abc import Callable
from typing import Any

from randdag_gui.base.errors import InputError
from randdag_gui.base.lengths import points_of
from randdag_gui.base.phrases import quoted


def checked_scale(given: Any) -> float:
    try:
        scale = float(given)
    except (TypeError, ValueError):
        raise InputError(f"The scale must be a number, not {quoted(given)}.") from None
    if not 0.05 <= scale <= 100:
        raise InputError(f"The scale must be between 0.05 and 100, not {scale:g}.")
    return scale


def length_check(name: str, least: str, most: str) -> Callable[[object], str]:
    """What checks a length, and gives it as it was written, or nothing if none was given."""

    def checked(given: object) -> str:
        if given in ("", None):
            return ""
        if not math.floor(points_of(least)) <= points_of(given) <= math.ceil(points_of(most)):
            raise InputError(f"The {name} must be between {least} and {most}, not {quoted(given)}.")
        return str(given).lower().replace(" ", "")

    return checked


def checked_dpi(given: object) -> int:
    """0 stands for none given."""
    text = str(given).strip()
    if not (
        text.isascii() and text.isdigit() and len(text) < 6 and (int(text) == 0 or 10 <= int(text) <= 9600)
    ):
        raise InputError(f"The dpi must be a whole number from 10 to 9,600, not {quoted(given)}.")
    return int(text)

"""Integers that print at any length, with Python's limit on digits left as the user set it."""

import sys
from decimal import Decimal
from typing import Any

from randdag_gui.base.phrases import digits


class LongInteger(int):
    """An `int` that `str`, `repr` and `format` write out whole. Arithmetic on it gives plain integers."""

    __slots__ = ()

    def __repr__(self) -> str:
        return digits(int(self))

    def __format__(self, spec: str) -> str:
        if spec.endswith(("b", "o", "x", "X", "c")):
            return super().__format__(spec)
        # Decimal has no limit and reads the same specs, but for the type "d" and the separator "_".
        spec = spec.removesuffix("d")
        if spec.endswith("_"):
            return format(Decimal(repr(self)), f"{spec[:-1]},").replace(",", "_")
        return format(Decimal(repr(self)), spec)

    def __reduce__(self) -> tuple[Any, ...]:
        # The oldest protocols of pickle write integers in decimal; hexadecimal has no limit.
        return LongInteger, (hex(self), 16)


def printable(number: int) -> int:
    """The number as a plain `int` if Python would print that, else as a `LongInteger`."""
    default = sys.int_info.default_max_str_digits
    limit = min(sys.get_int_max_str_digits() or default, default)
    # Three bits make less than a digit, so most numbers are spared the power of ten.
    return number if number.bit_length() <= 3 * limit or abs(number) < 10**limit else LongInteger(number)

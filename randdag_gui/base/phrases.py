"""Numbers as people read them."""

import math

import gmpy2

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLURALS = {"vertex": "vertices", "try": "tries"}


def digits(number: int) -> str:
    """All the decimal digits. `str` refuses past 4,300 of them."""
    return str(gmpy2.mpz(number))


def parse_digits(text: str) -> int:
    """The number with these decimal digits. `int` refuses past 4,300 of them."""
    return int(gmpy2.mpz(text, 10))


def log10(number: int) -> float:
    return math.log10(int(number))


def power_form(logarithm: float, decimals: int = 1) -> str:
    """The number with this base-10 logarithm, as in 2.9·10¹⁸."""
    exponent = math.floor(logarithm)
    mantissa = round(10 ** (logarithm - exponent), decimals)
    if mantissa >= 10:
        mantissa, exponent = mantissa / 10, exponent + 1
    return f"{mantissa:.{decimals}f}·10{superscript(exponent)}"


def superscript(number: int) -> str:
    return str(number).translate(_SUPERSCRIPTS)


def short_form(number: int) -> str:
    """All the digits below 10¹², with commas; from there on, as in 2.90·10¹⁸."""
    return f"{int(number):,}" if number < 10**12 else power_form(log10(number), 2)


def counted(number: int, noun: str) -> str:
    """As in "1 vertex" and "1,200 edges"."""
    return f"{short_form(number)} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def duration(seconds: float) -> str:
    """A time in the unit that suits it, as in 40 ms or 3 hours."""
    if seconds < 1:
        return f"{max(1, round(seconds * 1000))} ms"
    if seconds < 10:
        return f"{seconds:.1f} s"
    for size, name in ((365 * 86400, "years"), (86400, "days"), (3600, "hours"), (60, "minutes")):
        if seconds >= 2 * size:
            return f"{short_form(round(seconds / size))} {name}"
    return f"{seconds:.0f} s"


def memory(size: float) -> str:
    """A number of bytes in MB or GB."""
    return f"{size / 1e6:.0f} MB" if size < 1e9 else f"{size / 1e9:,.1f} GB"


def quoted(text: object, most: int = 40) -> str:
    """A user's text inside a message: in quotes, on one line, and cut if it is long."""
    shown = "".join(c if c.isprintable() else "�" for c in str(text)[: most + 1])
    return f"“{shown[:most]}…”" if len(shown) > most else f"“{shown}”"

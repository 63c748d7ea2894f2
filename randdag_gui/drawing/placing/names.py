"""Names as pictures show them: wrapped where there is room, and elsewhere shortened but still distinct."""

import functools
import re
import unicodedata
from collections import defaultdict

from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import printable

WHOLE = 120
"""Up to this many characters, a name is drawn in full where there is room."""
IN_HEADERS = 14
"""The most characters in a header of the matrix on screen."""
FROM_AFAR = (6, 9, IN_HEADERS)
"""The lengths that the drawing chooses from when whole names would be too small to read."""
LINE, SHORT_LINE = 16, 8
"""The letters in a line of a label: as a rule, and where the width is short."""

_MOST_LINES = 4
_SKIN_TONES = "\U0001f3fb\U0001f3fc\U0001f3fd\U0001f3fe\U0001f3ff"
_WORD = re.compile(r"[^ /\\:_.,;-]*[ /\\:_.,;-]*")


def _inseparable(before: str, after: str) -> bool:
    """Whether two characters are drawn as one sign: by a joiner, or as an accent or a tone of skin."""
    return before == "\u200d" or unicodedata.category(after) in ("Mn", "Mc", "Cf") or after in _SKIN_TONES


def _both_ends(name: str, most: int) -> str:
    head = most // 2
    return name if len(name) <= most else f"{name[:head]}…{name[head + 1 - most :]}"


def _where_they_differ(names: list[str], most: int) -> list[str]:
    """Each name from a little before the first character in which these names differ."""
    first, last = min(names), max(names)
    shared = next((place for place, letter in enumerate(first) if letter != last[place]), len(first))
    start = max(0, shared - (most - 2) // 3)
    parts = [f"…{name[start:]}" if start else name for name in names]
    return [part if len(part) <= most else f"{part[: most - 1]}…" for part in parts]


def _clashes(names: tuple[str, ...], texts: list[str]) -> list[list[int]]:
    """The groups of vertices that have one text for different names."""
    groups = defaultdict(list)
    for vertex, text in enumerate(texts):
        checkpoint()
        groups[text].append(vertex)
    return [group for group in groups.values() if any(names[v] != names[group[0]] for v in group[1:])]


@functools.lru_cache(maxsize=16)
def shortened(names: tuple[str, ...], most: int) -> tuple[str, ...]:
    """Each name on one line of about `most` characters at most. Different names stay different.

    A long name keeps its two ends; failing that, the part that differs; failing that, it gets its
    vertex's number. An empty name shows the number alone.
    """
    texts = []
    for place, name in enumerate(names, 1):
        checkpoint()
        texts.append(printable(_both_ends(name or str(place), most)))
    for group in _clashes(names, texts):
        for vertex, text in zip(group, _where_they_differ([names[v] for v in group], most), strict=True):
            if len(names[vertex]) > most:
                texts[vertex] = printable(text)
    while groups := _clashes(names, texts):
        for vertex in (vertex for group in groups for vertex in group):
            number = f"#{vertex + 1}"
            texts[vertex] = printable(names[vertex][: max(1, most - len(number))]) + number
    return tuple(texts)


def wrapped(text: str, line: int = LINE) -> list[str]:
    """A few lines that spell the text when joined, broken after spaces and punctuation where possible."""
    if len(text) <= line:
        return [text]
    width = max(line, min(LINE, max(map(len, _WORD.findall(text)))), len(text) // _MOST_LINES)
    while len(lines := _filled(text, width)) > (3 if width < 1.5 * LINE else _MOST_LINES):
        width += 2
    return lines


def _filled(text: str, width: int) -> list[str]:
    lines = [""]
    for word in _WORD.findall(text):
        pieces = -(-len(word) // width)
        for place in range(pieces):
            piece = word[place * len(word) // pieces : (place + 1) * len(word) // pieces]
            while piece and lines[-1] and _inseparable(lines[-1][-1], piece[0]):
                lines[-1], piece = lines[-1] + piece[0], piece[1:]
            if piece and len(lines[-1] + piece) > width:
                lines.append("")
            lines[-1] += piece
    return lines

"""Tells the names of vertices from titles, prose, code and logs, where no header vouches for them."""

import re
from collections.abc import Iterable

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted

_SIGNS = {
    "a log": r"\b\d\d:\d\d\b|^\[?(?:INFO|DEBUG|WARN|WARNING|ERROR|TRACE|FATAL)\b",
    "an arrow among cells": r"->|<-|=>|[→←↔]",
    "source code or markup": (
        r"[={};]|\(\)|^[^(]*\)|\([^)]*$|^[^[]*\]|\[[^]]*$|\s\[|^\[|\[\D{2}|</?\w+>"
        r"|^(?:#!|#include|//|/\*|[*$]\w|[<>~&]+$)"
    ),
    "prose": r"(?:\S+\s+){8}|(?:\S+\s+){2}\S*\w{2}[.!?]$|[a-z]!$|:(?:\s|$)|,$|^[-*•–—]+$",
}
_FOREIGN = re.compile("|".join(f"({pattern})" for pattern in _SIGNS.values()))
_SYMBOL = re.compile(r"\w{1,2}|[^\W\d]*_?\d+")
_LONGEST = 300
TOTALS = {"total", "totals", "sum", "sums", "all", "grandtotal", "σ", "count", "indegree", "outdegree"}
_CAPTION_WORDS = re.compile(
    r"(?i)\b(?:edges?|arcs?|nodes?|vertex|vertices|graph|dag|adjacency|successors?|children|depends|"
    r"dependenc(?:y|ies)|prerequisites?)\b(?![ _]?\d)"
)
_TITLE = "(?:{})(?:node|vertex)?(?:id|name)?"
_TAIL = re.compile(_TITLE.format("from|source|tail|parent|src|predecessor|before|node1|cause|upstream"))
_HEAD = re.compile(
    _TITLE.format("to|target|head|child|dst|dest|destination|successor|after|node2|effect|downstream")
)


def sounds_like_caption(text: str) -> bool:
    """Whether the text has a word that titles and headers of graphs have."""
    return bool(_CAPTION_WORDS.search(text))


def letters(cell: str) -> str:
    """The cell in lower case, without spaces and punctuation."""
    return "".join(filter(str.isalnum, cell.casefold()))


def is_tail_title(cell: str) -> bool:
    return bool(_TAIL.fullmatch(letters(cell)))


def is_head_title(cell: str) -> bool:
    return bool(_HEAD.fullmatch(letters(cell)))


def foreign_kind(name: str) -> str | None:
    """What the text looks like, if not like a name."""
    if len(name) > _LONGEST:
        return "prose"
    if name.isalnum() and not name.isupper():
        return None
    found = _FOREIGN.search(name)
    return list(_SIGNS)[(found.lastindex or 1) - 1] if found else None


def not_a_graph(line: int, text: str, kind: str) -> InputError:
    return InputError(
        f"Line {line}: {quoted(text)} looks like {kind}, not like part of a graph. If the file lists "
        "edges, save it as CSV with the header from,to."
    )


def are_symbols(names: Iterable[str]) -> bool:
    """Whether all are names such as a, 12 or v3, which are not words of a text."""
    return all(map(_SYMBOL.fullmatch, names))

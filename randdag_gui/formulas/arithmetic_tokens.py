"""Cuts arithmetic into names, numbers, strings and signs."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱ"
_LOWERED = str.maketrans(_RAISED, "0123456789+-()ni")
_WORD = rf"(?:[^\W\d{_RAISED}]|\$)(?:[^\W{_RAISED}]|\$)*+"
_CELLS = r"(?:\$?[A-Z]{1,3}\$?\d*+|\$?\d++):(?:\$?[A-Z]{1,3}\$?\d*+|\$?\d++)(?![\w(])"
_SHEET = r"(?:\w++|'[^'\n]*+')!(?=[\w$])"
_TOKEN = re.compile(
    r"(?P<comment>#.*)"
    rf"|(?P<name>(?:{_SHEET})?+(?:{_CELLS}|{_WORD}(?:(?:\.|::){_WORD})*+'*+))"
    r"|(?P<value>0[xXbBoO][\da-fA-F_]++|(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d+)?"
    r"""|(?:"(?:[^"\\]|\\.)*+")++|(?:'(?:[^'\\\n]|\\.)*+')++)"""
    rf"|(?P<raised>[{_RAISED}]++)"
    r"|<[=-]>|==>|[=!]==|>>>|\*\*|//|&&|\|\||<<|>>|<>|[-=]>|[<>=!]=|\S"
)
_SPELLINGS = {"**": "^", "−": "-", "×": "*", "·": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!="}


class TokenKind(Enum):
    """What a token is."""

    NAME = auto()
    VALUE = auto()
    """A number or a string."""
    SIGN = auto()
    END = auto()


class Token(NamedTuple):
    """A piece of the text, in its plain spelling."""

    kind: TokenKind
    text: str
    position: int
    gap: str = ""
    """The spaces and comments before it."""


def tokens(text: str) -> Iterator[Token]:
    """The last is of the kind END. A superscript comes as ^ and what it holds, in brackets."""
    done = 0
    for found in _TOKEN.finditer(text):
        start = found.start()
        if found["comment"]:
            continue
        if found["raised"]:
            lowered = tokens(f"^({found[0].translate(_LOWERED)})")
            yield from (
                token._replace(position=start) for token in lowered if token.kind is not TokenKind.END
            )
        else:
            kind = TokenKind.NAME if found["name"] else TokenKind.VALUE if found["value"] else TokenKind.SIGN
            yield Token(kind, _SPELLINGS.get(found[0], found[0]), start, text[done:start])
        done = found.end()
    yield Token(TokenKind.END, "", done)

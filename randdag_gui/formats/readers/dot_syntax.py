"""The DOT language, from text to nested statements.

Graphviz itself cannot be the reader: it orders `a -> {c, b}` by declaration, not as written. A parser
generator would need this lexer all the same, as HTML labels nest, and lark's took 60 µs an edge.
"""

import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.words import quoted
from randdag_gui.formats.readers.reading import MAX_NESTING

_TOKEN = re.compile(
    r"""(?:[\s\ufeff]+ | //[^\n]* | \#[^\n]* | /\*.*?\*/)*+
    (?: (?P<sign>->|--|[{}\[\]=,;:+<])
      | (?P<word>-?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?![\w.]) | (?:\w|[^\x00-\x7f\s])+)
      | "(?P<string>(?:[^"\\]++|\\.)*+)"
      | (?P<other>.|\Z) )""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = {"graph", "digraph", "node", "edge", "strict", "subgraph"}
_ID, _END = "identifier", "end"
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ESCAPED = {'\\"': '"', "\\\n": ""}
_ANGLE = re.compile("[<>]")


class Html(str):
    """A string that was written between < and >."""


Attributes = dict[str, str]


class Subgraph(NamedTuple):
    """The statements between two braces: a whole graph, or a subgraph of one."""

    name: str | None
    body: list[Any]


class Chain(NamedTuple):
    """A statement that declares nodes (it has one end), or edges between its consecutive ends."""

    ends: list[list[str] | Subgraph]
    attributes: Attributes


class Defaults(NamedTuple):
    """A statement that sets attributes for what follows. Its kind is "graph", "node" or "edge"."""

    kind: str
    attributes: Attributes


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, min(position, len(text.rstrip()))) + 1


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """Each token's kind (a sign, a keyword, or an identifier), its text and its position."""
    position = 0
    for count in itertools.count():
        match = _TOKEN.match(text, position)
        assert match and match.lastgroup
        group, position = match.lastgroup, match.end()
        value, start = match[group], match.start(group)
        if count % 64 == 0:
            checkpoint("Reading", position / len(text))
        if group == "word":
            yield value.lower() if value.lower() in _KEYWORDS else _ID, value, start
        elif group == "string":
            yield _ID, _ESCAPE.sub(lambda m: _ESCAPED.get(m[0], m[0]), value), start
        elif value == "<":
            position = _html_end(text, start)
            yield _ID, Html(text[start + 1 : position - 1]), start
        elif group == "sign" or not value:
            yield value or _END, value, start
        else:
            if value == '"':
                cause = "a quotation mark is never closed"
            elif text.startswith("/*", start):
                cause = "a comment is never closed"
            else:
                cause = f"{quoted(value)} needs quotation marks"
            raise InputError(f"Line {_line(text, start)}: {cause}.")


def _html_end(text: str, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f"Line {_line(text, start)}: an HTML label is never closed.")


class _Parser:
    """Recursive descent, a method for each rule of the language."""

    def __init__(self, text: str) -> None:
        self._text, self._tokens = text, _tokens(text)
        self._kind, self._value, self._position = next(self._tokens)

    def _error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        return kind(f"Line {_line(self._text, self._position)}: {cause}.")

    def _skip(self, *kinds: str) -> bool:
        if self._kind not in kinds:
            return False
        self._kind, self._value, self._position = next(self._tokens)
        return True

    def _take(self, kind: str) -> str:
        value = self._value
        if self._skip(kind):
            return value
        if self._kind == _END:
            raise self._error("the file ends before the graph does")
        if self._kind == "--":
            raise self._error("“--” is an undirected edge. A DAG's edges are written ->")
        raise self._error(f"expected {'a name' if kind == _ID else quoted(kind)}, but found {quoted(value)}")

    def graphs(self) -> Iterator[Subgraph]:
        while self._kind != _END:
            self._skip("strict")
            if self._kind == "graph":
                raise self._error("the graph is undirected. A DAG starts with digraph")
            self._take("digraph")
            yield self._braces(0)
            self._skip(";")

    def _identifier(self) -> str:
        value = self._take(_ID)
        if self._kind != "+":
            return value
        parts = [value]
        while self._skip("+"):
            parts.append(self._take(_ID))
        return "".join(parts)

    def _braces(self, depth: int) -> Subgraph:
        if depth > MAX_NESTING:
            raise self._error(f"braces nest more than {MAX_NESTING} deep", LimitError)
        name = self._identifier() if self._kind == _ID else None
        self._take("{")
        body = []
        while not self._skip("}"):
            if not self._skip(";"):
                body.append(self._statement(depth))
        return Subgraph(name, body)

    def _statement(self, depth: int) -> Chain | Defaults:
        kind = self._kind
        if self._skip("graph", "node", "edge"):
            if self._kind != "[":
                raise self._error(f"“{kind}” is a keyword; as a name it needs quotation marks")
            return Defaults(kind, self._attributes())
        ends = [self._end(depth)]
        if not isinstance(ends[0], Subgraph) and self._skip("="):
            return Defaults("graph", {ends[0][0]: self._identifier()})
        while self._skip("->"):
            ends.append(self._end(depth))
        return Chain(ends, self._attributes())

    def _end(self, depth: int) -> list[str] | Subgraph:
        if self._kind == "{" or self._skip("subgraph"):
            return self._braces(depth + 1)
        nodes: list[str] = []
        while not nodes or self._skip(","):
            nodes.append(self._identifier())
            while self._skip(":"):  # a port says where an edge is drawn, not where it goes
                self._identifier()
        return nodes

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._skip("["):
            while not self._skip("]"):
                key = self._identifier()
                self._take("=")
                attributes[key] = self._identifier()
                self._skip(",", ";")
        return attributes


def parse(text: str) -> Iterator[Subgraph]:
    """Each digraph in the text, as its statements."""
    return _Parser(text).graphs()

"""The DOT language, from text to the nodes and edges that it declares.

Graphviz itself cannot be the reader: it orders `a -> {c, b}` by declaration, not as written. A parser
generator would need this lexer all the same, as HTML labels nest, and lark's took 60 µs an edge.
"""

import itertools
import re
from collections.abc import Iterator

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.dot.declarations import Attributes, DotGraph, Html, Nodes, Subgraph
from randdag_gui.formats.readers.dot.runs import read_run, string_value
from randdag_gui.formats.readers.reading import MAX_NESTING

_LETTER = r"(?:\w|[^\x00-\x7f\s])"
# Graphviz takes a no-break space for a letter. Here it is one only inside a name, since a text that was
# copied from a web page is often indented with such spaces.
_INNER_SPACE = r"[^\S\x00-\x7f]"
_TOKEN = re.compile(
    rf"""(?:[\s\ufeff]+ | //[^\n]* | \#[^\n]* | /\*.*?\*/)*+
    (?: (?P<sign>->|--|[{{}}\[\]=,;:+<])
      | (?P<word>-?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?!\.|{_INNER_SPACE}*+{_LETTER})
          | (?i:strict|digraph|subgraph)(?={_INNER_SPACE})
          | (?:\w++|{_INNER_SPACE}*+{_LETTER})++)
      | "(?P<string>(?:[^"\\]++|\\.)*+)"
      | (?P<other>.|\Z) )""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = {"graph", "digraph", "node", "edge", "strict", "subgraph"}
_ID, _END = "identifier", "end"
_ANGLE = re.compile("[<>]")
_SHORT_RUN = 200
"""In characters."""
_LONGEST_PAUSE = 64


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, min(position, len(text.rstrip()))) + 1


def _tokens(text: str, position: int = 0) -> Iterator[tuple[str, str, int]]:
    """Each token's kind (a sign, a keyword, or an identifier), its text and its position."""
    for count in itertools.count():
        match = _TOKEN.match(text, position)
        assert match
        assert match.lastgroup
        group, position = match.lastgroup, match.end()
        value, start = match[group], match.start(group)
        if count % 64 == 0:
            checkpoint("Reading", position / len(text))
        if group == "word":
            yield value.lower() if value.lower() in _KEYWORDS else _ID, value, start
        elif group == "string":
            yield _ID, string_value(value), start - 1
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
        self._graph = DotGraph("")
        self._pause = self._statements_to_wait = 0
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

    def graphs(self) -> Iterator[DotGraph]:
        while self._kind != _END:
            strict = self._skip("strict")
            if self._kind == "graph":
                raise self._error("the graph is undirected. A DAG starts with digraph")
            self._take("digraph")
            self._graph = DotGraph(self._identifier() if self._kind == _ID else "", strict)
            self._braces(0)
            yield self._graph
            self._skip(";")

    def _identifier(self) -> str:
        value = self._take(_ID)
        if self._kind != "+":
            return value
        parts = [value]
        while self._skip("+"):
            parts.append(self._take(_ID))
        return "".join(parts)

    def _braces(self, depth: int) -> None:
        if depth > MAX_NESTING:
            raise self._error(f"braces nest more than {MAX_NESTING} deep", LimitError)
        self._take("{")
        while not self._skip("}"):
            if not self._skip(";") and not (self._kind == _ID and self._plain_run()):
                self._statement(depth)

    def _plain_run(self) -> bool:
        """Read plain statements in bulk, if some start here. Where runs are short, it tries less often."""
        if self._statements_to_wait:
            self._statements_to_wait -= 1
            return False
        start, end = self._position, read_run(self._text, self._position, self._graph)
        self._pause = 0 if end - start > _SHORT_RUN else min(2 * self._pause + 1, _LONGEST_PAUSE)
        self._statements_to_wait = self._pause // 2
        if end > start:
            self._tokens = _tokens(self._text, end)
            self._kind, self._value, self._position = next(self._tokens)
        return end > start

    def _statement(self, depth: int) -> None:
        kind, graph = self._kind, self._graph
        if self._skip("graph", "node", "edge"):
            if self._kind != "[":
                raise self._error(f"“{kind}” is a keyword; as a name it needs quotation marks")
            graph.set_defaults(kind, self._attributes())
            return
        identifier = self._identifier() if kind == _ID else None
        if identifier is not None and self._skip("="):
            graph.set_defaults("graph", {identifier: self._identifier()})
            return
        ends = [self._end(depth) if identifier is None else self._nodes(identifier)]
        while self._skip("->"):
            ends.append(self._end(depth))
        attributes = self._attributes()
        if len(ends) > 1:
            graph.add_chain(ends, attributes)
        elif attributes and isinstance(ends[0], Nodes):
            for number in ends[0].numbers:
                graph.describe(number, attributes)

    def _end(self, depth: int) -> Nodes | Subgraph:
        if self._kind != "{" and not self._skip("subgraph"):
            return self._nodes(self._identifier())
        with self._graph.subgraph(self._identifier() if self._kind == _ID else None) as subgraph:
            self._braces(depth + 1)
        return subgraph

    def _nodes(self, identifier: str) -> Nodes:
        """A list of nodes, whose first identifier has been read."""
        nodes = Nodes([], [])
        while True:
            nodes.numbers.append(self._graph.node(identifier))
            nodes.ports.append(self._identifier() if self._skip(":") else "")
            while self._skip(":"):  # a compass point within the port
                self._identifier()
            if not self._skip(","):
                return nodes
            identifier = self._identifier()

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._skip("["):
            while not self._skip("]"):
                key = self._identifier()
                self._take("=")
                attributes[key] = self._identifier()
                self._skip(",", ";")
        return attributes


def parse(text: str) -> Iterator[DotGraph]:
    """Each digraph in the text."""
    return _Parser(text).graphs()

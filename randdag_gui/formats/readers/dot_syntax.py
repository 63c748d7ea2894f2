"""The DOT language, from text to nested statements.

Graphviz itself cannot be the reader: it orders `a -> {c, b}` by declaration, not as written.
"""

import functools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import lark

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.words import quoted
from randdag_gui.formats.readers.reading import MAX_NESTING

_GRAMMAR = """
start: graph+
graph: _STRICT? DIGRAPH [id] body _SEMICOLON?
body: _OPEN (statement _SEMICOLON? )* _CLOSE
?statement: chain | defaults | setting
defaults: (GRAPH | NODE | EDGE) attributes
setting: id _EQUALS id
chain: end (ARROW end)* [attributes]
?end: nodes | subgraph
nodes: node (_COMMA node)*
node: id (_COLON id (_COLON id)?)?
subgraph: [_SUBGRAPH id] body | _SUBGRAPH body
attributes: (_LEFT (setting (_COMMA | _SEMICOLON)?)* _RIGHT)+
id: ID (_PLUS ID)*
%declare ID ARROW GRAPH DIGRAPH NODE EDGE _STRICT _SUBGRAPH
%declare _OPEN _CLOSE _LEFT _RIGHT _EQUALS _COMMA _SEMICOLON _COLON _PLUS
"""

_TOKEN = re.compile(
    r"""(?:[\s\ufeff]+ | //[^\n]* | \#[^\n]* | /\*.*?\*/)*+
    (?: (?P<sign>->|--|[{}\[\]=,;:+<])
      | (?P<word>-?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?![\w.]) | (?:\w|[^\x00-\x7f\s])+)
      | "(?P<string>(?:[^"\\]++|\\.)*+)"
      | (?P<other>.|\Z) )""",
    re.VERBOSE | re.DOTALL,
)
_SIGNS = {"->": "ARROW", "--": "ARROW", "{": "_OPEN", "}": "_CLOSE", "[": "_LEFT", "]": "_RIGHT"}
_SIGNS |= {"=": "_EQUALS", ",": "_COMMA", ";": "_SEMICOLON", ":": "_COLON", "+": "_PLUS"}
_KEYWORDS = {word: word.upper() for word in ("graph", "digraph", "node", "edge")}
_KEYWORDS |= {"strict": "_STRICT", "subgraph": "_SUBGRAPH"}
_ANGLE = re.compile("[<>]")


class Html(str):
    """A string that was written between < and >."""


Attributes = dict[str, str]


class Subgraph(NamedTuple):
    name: str | None
    body: list[Any]


class Chain(NamedTuple):
    """Nodes, or edges between consecutive ends."""

    ends: list[list[str] | Subgraph]
    attributes: Attributes


class Defaults(NamedTuple):
    kind: str
    attributes: Attributes


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, min(position, len(text.rstrip()))) + 1


def _tokens(text: str) -> Iterator[lark.Token]:
    position = depth = count = 0
    while True:
        match = _TOKEN.match(text, position)
        assert match and match.lastgroup
        kind, position = match.lastgroup, match.end()
        value, start = match[kind], match.start(kind)
        if (count := count + 1) % 64 == 0:
            checkpoint("Reading", position / len(text))
        if kind == "word":
            kind = _KEYWORDS.get(value.lower(), "ID")
        elif kind == "string":
            kind = "ID"
            value = (
                re.sub(r"\\.", lambda m: {'\\"': '"', "\\\n": ""}.get(m[0], m[0]), value, flags=re.DOTALL)
                if "\\" in value
                else value
            )
        elif value == "<":
            position = _html_end(text, start)
            kind, value = "ID", Html(text[start + 1 : position - 1])
        elif kind == "sign":
            kind, depth = _SIGNS[value], depth + (value == "{") - (value == "}")
            if depth > MAX_NESTING:
                raise LimitError(f"Line {_line(text, start)}: braces nest more than {MAX_NESTING} deep.")
            if value == "--":
                raise InputError(
                    f"Line {_line(text, start)}: “--” is an undirected edge. A DAG's edges are written ->."
                )
        elif not value:
            return
        else:
            opened = {'"': "a quotation mark", "/": "a comment" * text.startswith("/*", start)}.get(value)
            cause = (
                f"{opened} is never closed"
                if opened
                else f"{quoted(value)} cannot stand outside quotation marks"
            )
            raise InputError(f"Line {_line(text, start)}: {cause}.")
        if (kind, depth) == ("GRAPH", 0):
            raise InputError(
                f"Line {_line(text, start)}: the graph is undirected. A DAG starts with digraph."
            )
        yield lark.Token(kind, value, start)


def _html_end(text: str, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise InputError(f"Line {_line(text, start)}: an HTML label is never closed.")


class _Lexer(lark.lexer.Lexer):
    """Our own, since HTML labels nest, which no regular expression can follow."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, text: str) -> Iterator[lark.Token]:  # type: ignore[override]
        return _tokens(text)


class _Statements(lark.Transformer):
    def start(self, graphs: list[Subgraph]) -> list[Subgraph]:
        return graphs

    body = nodes = start

    def graph(self, parts: list[Any]) -> Subgraph:
        return Subgraph(*parts[-2:])

    def subgraph(self, parts: list[Any]) -> Subgraph:
        return Subgraph(parts[0] if len(parts) > 1 else None, parts[-1])

    def defaults(self, parts: list[Any]) -> Defaults:
        return Defaults(parts[0].type.lower(), parts[1])

    def setting(self, parts: list[str]) -> Defaults:
        return Defaults("graph", {parts[0]: parts[1]})

    def attributes(self, settings: list[Defaults]) -> Attributes:
        return {key: value for setting in settings for key, value in setting.attributes.items()}

    def chain(self, parts: list[Any]) -> Chain:
        return Chain(parts[:-1:2], parts[-1] or {})

    def node(self, parts: list[str]) -> str:
        return parts[0]

    def id(self, parts: list[lark.Token]) -> str:
        return parts[0].value if len(parts) == 1 else "".join(parts)


@functools.cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer=_Lexer, transformer=_Statements())


def parse(text: str) -> list[Subgraph]:
    try:
        return _parser().parse(text)  # type: ignore[return-value]
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            raise InputError(f"Line {_line(text, len(text))}: the file ends before the graph does.") from None
        raise InputError(
            f"Line {_line(text, error.token.start_pos)}: {quoted(error.token)} is not expected here."
        ) from None

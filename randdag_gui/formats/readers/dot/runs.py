"""Reads runs of plain DOT statements in bulk. Large files consist of little else.

A plain statement is one node, one edge or a fan such as `a -> {b c}`, with at most one list of attributes,
and with no comment, HTML or joined strings in it. The result is exactly that of the general parser, which
reads all the rest.
"""

import itertools
import re
from collections.abc import Iterator, Sequence

from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.dot.declarations import Attributes, DotGraph, is_invisible

_SPACE = r"[ \t\n]*+"
_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_WORD = r"(?!(?i:node|edge|graph|digraph|subgraph|strict)\b)\w++"
_NAME = rf"(?:[0-9]\w*+|{_STRING}|{_WORD}|-[0-9]++)"
_VALUE = rf"(?:{_STRING}|(?:-?[0-9]*+\.[0-9]++|{_NAME})(?![\w.]))"
_PAIR = re.compile(rf"({_NAME}){_SPACE}={_SPACE}({_VALUE})", re.DOTALL)
_FAN = rf"\{{{_SPACE}{_NAME}(?:(?:{_SPACE}[,;]{_SPACE}|[ \t\n]++){_NAME})*+{_SPACE};?+{_SPACE}\}}"
_NAME_IN_FAN = re.compile(_NAME, re.DOTALL)
_STATEMENT = re.compile(
    rf"""{_SPACE} ({_NAME}) (?: :({_NAME}) (?::{_NAME})?+ )?+
    (?: {_SPACE} -> {_SPACE} ({_NAME}|{_FAN}) (?:(?<!\}}):{_NAME})*+ )?+
    (?: {_SPACE} \[ ((?:{_SPACE} {_NAME} {_SPACE} = {_SPACE} {_VALUE} {_SPACE} [,;]?+)*+) {_SPACE} \] )?+
    (?: {_SPACE} ; | [ \t\n]++ (?=[\w"}}]|-[0-9]) )
    | (.+)  # what follows the run, so that findall skips nothing
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ESCAPED = {'\\"': '"', "\\\n": ""}
_FIRST_WINDOW, _LARGEST_WINDOW = 512, 1 << 16
"""In characters. The window grows while the run lasts, so that a short run costs little."""


def string_value(content: str) -> str:
    """What the text between two quotation marks stands for."""
    return (
        _ESCAPE.sub(lambda match: _ESCAPED.get(match[0], match[0]), content) if "\\" in content else content
    )


def _value(token: str) -> str:
    return string_value(token[1:-1]) if token[:1] == '"' else token


def _values(tokens: Sequence[str]) -> Sequence[str]:
    joined = "".join(tokens)
    if "\\" in joined:
        return list(map(_value, tokens))
    return [token.strip('"') for token in tokens] if '"' in joined else tokens


def _attributes(text: str) -> Attributes:
    return {_value(key): _value(value) for key, value in _PAIR.findall(text)}


def read_run(text: str, position: int, graph: DotGraph) -> int:
    """Add the plain statements that start at this position to the graph, and return where they end."""
    window = _FIRST_WINDOW
    while True:
        end = min(position + window, len(text))
        rows = _STATEMENT.findall(text, position, end)
        rest = len(rows.pop()[-1]) if rows and rows[-1][-1] else 0
        if not rows:
            return position
        for are_edges, group in itertools.groupby(rows, lambda row: row[2] != ""):
            (_add_edges if are_edges else _add_nodes)(graph, list(group))
        position, window = end - rest, min(2 * window, _LARGEST_WINDOW)
        checkpoint("Reading", position / len(text))


def _add_nodes(graph: DotGraph, rows: list[tuple[str, ...]]) -> None:
    names, _, _, lists, _ = zip(*rows, strict=True)
    parsed = {text: _attributes(text) for text in set(lists)}
    for number, text in zip(graph.nodes(_values(names)), lists, strict=True):
        if text:
            graph.describe(number, parsed[text])


def _without_fans(rows: list[tuple[str, ...]]) -> Iterator[tuple[str, ...]]:
    """A row for each edge. A node that a fan names twice, however it is spelled, gets one edge."""
    for tail, port, heads, attributes, rest in rows:
        tokens = _NAME_IN_FAN.findall(heads)
        for head in dict(zip(_values(tokens), tokens, strict=True)).values():
            yield tail, port, head, attributes, rest


def _add_edges(graph: DotGraph, rows: list[tuple[str, ...]]) -> None:
    if any(row[2][0] == "{" for row in rows):
        rows = list(_without_fans(rows))
    tails, ports, heads, lists, _ = zip(*rows, strict=True)
    ends = [""] * (2 * len(rows))
    ends[::2], ends[1::2] = tails, heads
    numbers = graph.nodes(_values(ends))
    styles = {text: graph.defaults["edge"] | _attributes(text) for text in set(lists)}
    columns = [numbers[::2], _values(ports), numbers[1::2], list(map(styles.__getitem__, lists))]
    if any(map(is_invisible, styles.values())):
        visible = [not is_invisible(styles[text]) for text in lists]
        columns = [list(itertools.compress(column, visible)) for column in columns]
    graph.add_edges(*columns)  # type: ignore[arg-type]

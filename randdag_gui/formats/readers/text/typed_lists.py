"""Graphs as people type them: arrows between names, or each vertex with a colon and its successors."""

import itertools
import re
from collections.abc import Iterator

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.formats.readers.reading import Builder, Reading, check_size
from randdag_gui.formats.readers.text.grid import lines_of, number
from randdag_gui.formats.readers.text.names import (
    are_symbols,
    foreign_kind,
    is_head_title,
    is_tail_title,
    not_a_graph,
    sounds_like_caption,
)
from randdag_gui.graph.models import DEFAULT_MODEL

_RIGHT, _LEFT = "→⟶⇒⟹➔➜➝➞↦", "←⟵⇐⟸"
_ARROW = re.compile(
    rf"(<[-=–—]++>?|(?<![-=–—])[-=–—]++>|[{_RIGHT}{_LEFT}↔⟷⇔⇄]|(?<=\s)(?:o-[o>]|--++)(?=\s++\S))"
)
_QUOTED = re.compile(r""""((?:[^"]|"")*+)"|“([^”]*)”|(?<![\w'])'([^']+)'(?![\w'])""")
_COMMA = re.compile(r",(?![^(]{0,200}\))")
_BULLET = re.compile(r"(?:[-*•+]|\d+[.)])\s+(?![-=<→←])")
_TABLE_START = re.compile(r'(?i)"?(?:sep=|(?:from|source|)"?[,;\t])')
_SUCCESSORS = re.compile(r"([^:,\t]+?)\s*:(.*)")
_ADJLIST = re.compile(r"#.*\n# GMT ")
"""The comments of NetworkX's write_adjlist."""
_HIDDEN = "\0"  # no text holds it, so it can stand for a quoted name while a line is cut up
_PLACEHOLDER = re.compile(rf"{_HIDDEN}(\d+){_HIDDEN}")


def _content(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines, without comments and empty lines."""
    for line, raw in enumerate(map(str.strip, lines_of(text)), 1):
        if "#" in raw or "//" in raw:
            if raw.startswith("//") or (raw[0] == "#" and (raw[1:2] in "# " or not _ARROW.search(raw))):
                continue
            if '"' not in raw:
                raw = raw.partition(" # ")[0].partition(" // ")[0].rstrip()
        if raw:
            yield line, raw


def read(text: str, kind: str, header: bool | None, is_chosen: bool) -> Reading:
    """The graph of "arrows" or of "successors". If the user has chosen the kind, any text may be a name."""
    if header:  # the other lines keep their numbers
        line = next((line for line, _ in _content(text)), 0)
        text = "\n" * line + "".join(itertools.islice(lines_of(text), line, None))
    names = _Names(trusted=is_chosen)
    if kind == "arrows":
        return _read_arrows(text, names, may_have_title=header is None)
    if _is_printed_by_boost(text):
        text = text.replace(" -->", ":")
    elif _ADJLIST.match(text) or not any(":" in raw for _, raw in itertools.islice(_content(text), 200)):
        text = re.sub(r"(?m)^[ \t]*+([^#\s,;]++)[,;]?", r"\1: ", text)  # each line's first cell is its vertex
    return _read_successors(text, names, may_have_title=header is None)


def _is_printed_by_boost(text: str) -> bool:
    """Its print_graph gives each vertex a line, and a sink an arrow to nothing."""
    return bool(re.match(r"\s*+\S+ -->", text) and re.search(r"(?m)^\S+ -->[ \t]*$", text))


def kind_of(text: str) -> str | None:
    """Whether the text is made of "arrows" or of lists of "successors"; None if of neither."""
    if _is_printed_by_boost(text):
        return "successors"
    start = text[:50_000]
    sample = [raw for _, raw in itertools.islice(_content(start), 200)]
    if not sample or _TABLE_START.match(sample[0]):
        return None
    bare = [_QUOTED.sub("x", raw) for raw in sample]
    arrows = sum(bool(_ARROW.search(raw)) for raw in bare)
    if arrows and arrows >= sum(
        bool(re.search(r"[\s,;]", raw)) and not _ARROW.search(raw) for raw in bare[1:]
    ):
        return "arrows"
    if _ADJLIST.match(start) and "{" not in start:
        return "successors"
    spaced = sum(bool(re.match(r"[^:,{\t]+:(?:\s|$)", raw)) for raw in bare)
    if spaced * 2 > len(bare) or all(re.fullmatch(r"\w+:[\w, ]*", raw) for raw in bare):
        return "successors"
    return None


class _Names:
    """Turns the typed pieces of lines into names, and refuses those that are something else."""

    def __init__(self, trusted: bool) -> None:
        self.trusted = trusted
        self.lines: dict[str, int] = {}
        """The line where each name without quotation marks first stands."""
        self._quoted: list[str] = []

    def hide_quoted(self, raw: str) -> str:
        def hide(found: re.Match[str]) -> str:
            self._quoted.append(found[found.lastindex or 1].replace('""', '"'))
            return f"{_HIDDEN}{len(self._quoted) - 1}{_HIDDEN}"

        return _QUOTED.sub(hide, raw) if '"' in raw or "'" in raw or "“" in raw else raw

    def one(self, piece: str, line: int) -> str:
        name = piece.strip()
        if name in self.lines:
            return name
        if (hidden := _PLACEHOLDER.fullmatch(name)) and (name := self._quoted[int(hidden[1])]):
            return name
        if not name:
            raise InputError(f"Line {line}: a name is missing.")
        kind = None if self.trusted else foreign_kind(name)
        if _HIDDEN in name or '"' in name:
            kind = "source code or prose"
        if kind:
            shown = _PLACEHOLDER.sub('"…"', name)
            raise InputError(
                f"Line {line}: {quoted(shown)} looks like {kind}. If it is a name, put it in quotation marks."
            )
        self.lines[name] = line
        return name

    def several(self, piece: str, line: int, at_spaces: bool = False) -> list[str]:
        piece = piece.strip()
        if piece in self.lines:
            return [piece]
        if piece[:1] + piece[-1:] in ("{}", "[]"):
            piece, at_spaces = piece[1:-1], True
        parts = _COMMA.split(piece) if "," in piece else piece.split() if at_spaces else [piece]
        return [self.one(part, line) for part in parts]

    def refuse_run_together(self) -> None:
        """Refuse a name such as `2 3` or `b 0.5`, which is more likely two things than one."""
        for name, line in () if self.trusted else self.lines.items():
            words = name.split()
            if len(words) > 1 and (
                all(word in self.lines or number(word) is not None for word in words)
                or all(len(word) == 1 for word in words)
                or words[-1].startswith("-")
                or (words[0] in self.lines and re.fullmatch(r"\([\d.]+\)", words[1]))
                or re.fullmatch(r"\(?-?\d*\.\d+\)?|[-–—]", words[1])
            ):
                raise InputError(
                    f"Line {line}: {quoted(name)} may be one name or several things. Put commas between "
                    "names, or quotation marks around one."
                )


def _points_right(arrow: str, line: int) -> bool:
    right, left = arrow[-1] in ">" + _RIGHT, arrow[0] in "<" + _LEFT
    if right == left or arrow[0] == "o":
        kind = "two-headed" if right == left and arrow[0] not in "-o" else "undirected or partly directed"
        raise InputError(f"Line {line}: the arrow {quoted(arrow)} is {kind}, but a DAG's edges go one way.")
    return right


def _chains(raw: str, line: int, notices: dict[str, str]) -> Iterator[list[str]]:
    """The chains on a line, each as names and arrows in turn."""
    for statement in raw.split(";"):
        pieces, start = _ARROW.split(statement), 0
        for place in range(2, len(pieces) - 1, 2):
            piece = pieces[place]
            if "," in piece and piece.strip()[0] not in "{[" and len(parts := _COMMA.split(piece)) > 1:
                if len(parts) > 2:
                    raise InputError(f"Line {line}: it is unclear which comma ends an edge. Use semicolons.")
                notices.setdefault("comma", f"On line {line}, a comma between arrows starts a new edge.")
                yield [*pieces[start:place], parts[0]]
                pieces[place], start = parts[1], place
        if statement.strip():
            yield pieces[start:]


def _read_arrows(text: str, names: _Names, may_have_title: bool) -> Reading:
    check_size(0, sum(map(text.count, ("->", "=>", "<-", *_RIGHT, *_LEFT))))
    if text.lstrip()[:1] + text.rstrip()[-1:] in ("{}", "[]") and sum(map(text.count, "{[")) == 1:
        text = re.sub(r"[][{}]", "", text)  # Mathematica's list of rules
    builder, notices = Builder(), dict[str, str]()
    lone: dict[str, int] = {}
    linked: set[str] = set()
    for place, (line, typed) in enumerate(_content(text)):
        raw, is_top = names.hide_quoted(typed).rstrip(","), may_have_title and place == 0
        raw = raw[bullet.end() :] if (bullet := _BULLET.match(raw)) else raw
        for pieces in _chains(raw, line, notices):
            if len(pieces) == 1:
                if (
                    is_top
                    and re.fullmatch(r"[^=(){}\0,]*(?: [^=(){}\0]*|:)", raw)
                    and raw not in text[text.index(typed) + len(typed) :]
                ):
                    notices["title"] = f"Line {line}, {quoted(typed)}, is taken for a title."
                else:
                    builder.vertex(name := names.one(pieces[0], line))
                    lone.setdefault(name, line)
                continue
            if is_top and len(pieces) == 3 and _is_header(pieces[0].strip(), pieces[2].strip(), text):
                notices["title"] = f"Line {line}, {quoted(typed)}, is taken for a header."
                continue
            directions = [arrow == "->" or _points_right(arrow, line) for arrow in pieces[1::2]]
            if "(" in raw and {"<-", "=>"}.intersection(pieces) and re.search(r"\w\(|^\(", raw):
                raise not_a_graph(line, typed, "source code")
            before = names.several(pieces[0], line)
            linked.update(before)
            for right, piece in zip(directions, pieces[2::2], strict=True):
                after = names.several(piece, line)
                linked.update(after)
                if (
                    len(after) == 2
                    and number(after[0]) is None
                    and after[1] in names.lines
                    and number(after[1]) is not None
                ):
                    raise InputError(
                        f"Line {line}: {quoted(after[1])} may be a weight. A name needs quotation marks."
                    )
                for tail, head in itertools.product(*((before, after) if right else (after, before))):
                    builder.edge(tail, head)
                before = after
    for name, line in lone.items():
        if name not in linked:
            if name in names.lines and re.search(r"[\s,]|--", name):
                raise InputError(f"Line {line} has no arrow. If it is a name, put it in quotation marks.")
            notices.setdefault("lone", f"Line {line} has no arrow, so it only names {quoted(name)}.")
    names.refuse_run_together()
    return builder.finish_typed(DEFAULT_MODEL, list(notices.values()))


def _is_header(tail: str, head: str, text: str) -> bool:
    return (
        is_tail_title(tail)
        and is_head_title(head)
        and text.strip().count("\n") > 0
        and all(len(re.findall(rf"\b{re.escape(word)}\b", text)) == 1 for word in (tail, head))
    )


def _is_caption(key: str, rest: str, text: str) -> bool:
    """Whether a first line is one such as `Edges:` or `node: successors`, with more lines under it."""
    words = [key, rest] if rest else [key]
    return text.count(":") > 1 and all(sounds_like_caption(word) and text.count(word) == 1 for word in words)


def _read_successors(text: str, names: _Names, may_have_title: bool) -> Reading:
    commas = "," in text
    check_size(text.count(":"), 0)
    check_size(
        0,
        text.count(",")
        if commas
        else sum(len(raw.split()) - 1 for _, raw in _content(text)) - text.count(" :"),
    )
    builder, notices = Builder(), list[str]()
    lists: dict[str, tuple[int, str]] = {}
    for place, (line, typed) in enumerate(_content(text)):
        found = _SUCCESSORS.fullmatch(names.hide_quoted(typed).rstrip(";,"))
        is_top = may_have_title and place == 0
        if not found and is_top and foreign_kind(typed) in (None, "prose"):
            notices.append(f"Line {line}, {quoted(typed)}, is taken for a title.")
            continue
        if not found:
            raise InputError(f"Line {line} is not a vertex, a colon and its successors, as other lines are.")
        if is_top and _is_caption(found[1], found[2].strip(), text):
            notices.append(f"Line {line}, {quoted(typed)}, is taken for a title or a header.")
            continue
        if (tail := names.one(found[1], line)) in lists:
            raise not_a_graph(line, typed, f"a log ({quoted(tail)} starts line {lists[tail][0]} too)")
        lists[tail] = line, found[2].strip()
    if not lists:
        raise InputError("It has a title, but no graph.")
    at_spaces = not any(" " in tail for tail in lists if tail in names.lines)
    rows = {}
    for tail, (line, rest) in lists.items():
        empty = rest in ("", "-", "∅", "none", "None") and rest not in lists
        rows[tail] = [] if empty else names.several(rest, line, at_spaces and not commas)
    heads = [head for row in rows.values() for head in row]
    named = set(heads)
    first, (line, rest) = next(iter(lists.items()))
    if (
        not names.trusted
        and named.isdisjoint(rows)
        and len(named) == len(heads)
        and not are_symbols([*rows, *heads])
    ):
        raise not_a_graph(line, f"{first}: {rest}", "settings or prose in which no name occurs twice")
    if (
        may_have_title
        and first not in named
        and not are_symbols([first])
        and all(head not in rows and heads.count(head) == 1 for head in rows[first][:5])
    ):
        notices.append(f"Line {line} is read as part of the graph. If it is a header, use --header yes.")
    for tail, row in rows.items():
        builder.vertex(tail)
        for head in row:
            builder.edge(tail, head)
    names.refuse_run_together()
    return builder.finish_typed(DEFAULT_MODEL, notices)

"""Tables as programs print them: in brackets, between Markdown's bars, or with R's and Python's marks."""

import re

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.reading import check_size
from randdag_gui.formats.readers.text.grid import EntryCounter, Grid, Row, check_row_length, lines_of
from randdag_gui.formats.readers.text.names import not_a_graph

_RULE = re.compile(r"(?m)^(?=.*[|+])(?=.*--|.*\|.*-)[-|+:= \t]+$")
_OPENING = re.compile(
    r"""(?mx)^[ \t]*+ (?:Out\[\d+\][=:]\s*+)? (?:\w++[ \t]*+=\s*+)? (?:[\w.]++\((?:\w++,\s*+)?)?
    (?=[\[{]\s*+(?:[\[{]|[-+]?[\d.][\d./eE+-]*+[\s,;\]]|True|False))"""
)
_GROUP = re.compile(r"[\[{]([^][{}]*+)[\]}]")
_PUNCTUATION = re.compile(r"(?:[][{}(),;\s]|dtype=[\w.]+|shape=\([\d, ]*\)|//\s*MatrixForm|\#.*)*+")
_CELL = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,]+)""")
_FRACTION = re.compile(r"(-?\d{1,15})/([1-9]\d{0,15})")
_ELLIPSES = {"...", "..", "…", "⋮", "⋯"}


def _abridged(line: int) -> InputError:
    return InputError(
        f"Line {line}: the table was printed with rows or columns left out. Save all of it, as with "
        "numpy.savetxt, to_csv or write.csv."
    )


def refuse_abridged(grid: Grid) -> None:
    """Refuse a printed table in which dots stand for rows or columns."""
    if grid.delimiter == " " and grid.model is None:
        for row in grid.rows[:100]:
            if not _ELLIPSES.isdisjoint(row.cells):
                raise _abridged(row.line)


def markdown_table(text: str) -> Grid | None:
    """The cells of a table whose header is ruled off, or None if the text has no such rule."""
    start = text[:5000]
    has_rule = any(map(_RULE.match, start.split("\n")[:20]))
    if not (has_rule and re.search(r"(?m)^.*\|.*\n[-|+:= \t]+$", start)):
        return None
    check_size(0, text.count("\n") - 20)
    rows: list[Row] = []
    header = width = 0
    for line, raw in enumerate(map(str.strip, lines_of(text)), 1):
        checkpoint()
        if _RULE.fullmatch(raw):
            if rows and not header:
                header, width = rows[-1].line, len(rows[-1].cells)
        elif raw and not raw.startswith("#"):
            inner = raw[1:].removesuffix("|") if raw.startswith("|") else raw
            cells = [_plain_markdown(cell) for cell in re.split(r"(?<!\\)\|", inner)]
            if header and ("|" not in raw or len(cells) != width):
                raise InputError(f"Line {line} does not have the {width} cells of the Markdown table.")
            rows.append(Row(line, cells))
    return Grid(rows, None, "|", header)


def _plain_markdown(cell: str) -> str:
    cell = cell.strip().replace("\\|", "|").replace("\\_", "_")
    marked = re.fullmatch(r"(\*\*?|`)(.+)\1", cell)
    return marked[2] if marked else cell


def bracketed_rows(text: str) -> Grid | None:
    """The rows as NumPy, Sage, Mathematica or MATLAB bracket them, or None if the text is not so."""
    opening = _OPENING.search(text[:5000])
    above = text[: opening.start()].split("\n") if opening else []
    titles = [Row(j, [raw.strip()]) for j, raw in enumerate(above, 1) if raw.strip()[:1] not in ("", "#")]
    if not opening or len(titles) > 3:
        return None
    check_size(0, text.count("[") + text.count("{") - 2)
    rows, done, entries = list[Row](), opening.end(), EntryCounter(text)
    line = text.count("\n", 0, done) + 1
    alone = text.count("[") + text.count("{") == 1

    def refuse_leftover(end: int) -> None:
        found = _PUNCTUATION.match(text, done, end)
        if found and found.end() < end:
            place, rest = text.count("\n", 0, found.end()) + 1, text[found.end() : end].partition("\n")[0]
            if rest.startswith("..."):
                raise _abridged(place)
            raise not_a_graph(place, rest, "source code or a log")

    for group in _GROUP.finditer(text, done):
        checkpoint()
        refuse_leftover(group.start())
        line += text.count("\n", done, group.start())
        # MATLAB has one pair of brackets for all rows; NumPy wraps one long row over several lines.
        for offset, part in enumerate(group[1].split("\n") if alone else [group[1]]):
            pieces = part.split(";") if alone else [part]
            for piece in filter(str.strip, pieces):
                check_row_length(line + offset, piece)
                rows.append(Row(line + offset, _cells(piece)))
                entries.add(rows[-1].cells)
        line += group[1].count("\n")
        done = group.end()
    refuse_leftover(len(text))
    return Grid(titles + rows, None, " ")


def _cells(text: str) -> list[str]:
    if '"' in text or "'" in text:
        return ["".join(parts) for parts in _CELL.findall(text)]
    if "/" in text:
        text = _FRACTION.sub(lambda found: str(int(found[1]) / int(found[2])), text)
    return text.replace(",", " ").split()


def without_decoration(text: str) -> str:
    """The text without what R, pandas and Python print around the cells."""
    start = text[:10_000]
    if wrapped := re.search(r"(?m)^ *Columns \d+ (?:through|and) \d+", start):
        line = start.count("\n", 0, wrapped.start()) + 1
        raise InputError(f"Line {line}: the matrix was printed in several blocks. Save it as CSV.")
    if re.search(r"(?m)^ *\[1,\] |\[,1\]", start):  # R's numbers of rows and columns
        text = re.sub(r"(?m)^ *\[(\d+),\]", r"\1", text)
        text = re.sub(r"\[,(\d+)\]", r" \1", text)
    if re.match(r"\s*\d+ x \d+ sparse Matrix", start):  # R prints its zeros as dots
        text = re.sub(r"(?<= )\.(?!\S)", "0", re.sub(r".*sparse Matrix.*", "", text, count=1))
    if cut := re.search(r"\[ reached ", text[-300:]):
        raise _abridged(text.count("\n", 0, len(text) - len(cut.string) + cut.start()) + 1)
    if footer := re.search(r"\n\[\d+ rows x \d+ columns\]\s*$", text[-100:]):
        text = text.removesuffix(footer[0])
    if re.match(r"\s*\[?\s*\([^(),\n]+,[^()\n]+\)", start):  # pairs as Python prints them
        check_size(0, text.count("("))
        text = re.sub(r"\)[ \t,]*(?=\()", "\n", text)
        text = re.sub(r"[][()']|(?<=\)),", "", text)
    if re.match(r"(?:#.*\n)*+\S+ \S+ \{(?:\}|'.*\})", start):  # NetworkX's attributes
        text = re.sub(r"(?m) \{.*\}$", "", text)
    return text

"""Text as rows of cells, whatever separates them."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.spreadsheet import unguard_formula
from randdag_gui.graph.models import Model

_DELIMITERS = "\t;,→| "
_SNIFFED_ROWS = 200
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_COMMENT = re.compile(r'\s*(?:"# |#(?![A-Z/0]+[!?]|N/A))')  # but not a spreadsheet's #DIV/0!
_TRUTHS = {"true": 1.0, "false": 0.0}


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass
class Grid:
    rows: list[Row]
    """Without empty lines and comments. A row of empty cells stays: it may be a row of zeros."""
    model: Model | None
    """As the comment of one of our own exports names it."""


def number(cell: str) -> float | None:
    if cell.isascii() and cell.isdigit():
        return float(cell)
    cell = cell.replace("−", "-")
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else _TRUTHS.get(cell.lower())


def split(text: str) -> Grid:
    ours = re.search(rf"^\W*#\s*(?:randdag sample|model) ({'|'.join(Model)})\b", text[:2000], re.MULTILINE)
    if re.match(r"\s*(?:(?:np\.)?array\()?\[\s*\[", text):  # a matrix as Python or NumPy prints it
        text = re.sub(r"\][ \t,]*(?=\[)", "\n", text)
        text = re.sub(r"(?:np\.)?array\(|dtype=\w+|[][(),]", " ", text)
    stated = re.match(r'"?sep=(.)"?[^\w\n]*\n', text)
    if stated:
        text = text[stated.end() - 1 :]
    arrows = text.replace("->", "→")
    delimiter = (
        stated[1] if stated else max(_DELIMITERS, key=lambda d: _evenness(arrows if d == "→" else text, d))
    )
    return Grid(list(_rows(arrows if delimiter == "→" else text, delimiter)), ours and Model(ours[1]))


def _evenness(text: str, delimiter: str) -> float:
    """How many of the first rows this delimiter cuts into the same number of cells, two or more."""
    try:
        widths = Counter(
            len(row.cells) for row in itertools.islice(_rows(text[:1_000_000], delimiter), _SNIFFED_ROWS)
        )
    except InputError:
        return 0.1 * (delimiter in text[:10_000] and delimiter != " ")
    even = max((times for width, times in widths.items() if width > 1), default=0)
    return even * (0.45 if delimiter == " " else 1)  # names and titles hold spaces too


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = io.StringIO(text.replace("\t", " ").replace("\xa0", " ") if delimiter == " " else text)
    # Comments become empty lines, so that the others keep their numbers.
    kept = ("\n" if _COMMENT.match(line) else line for line in lines)
    reader = csv.reader(kept, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            checkpoint()
            cells = [unguard_formula(cell.strip()) for cell in cells]
            if reader.line_num > line + 20:
                raise InputError(f"Line {line}: a quotation mark is never closed.")
            cells = [cell for cell in cells if cell] if delimiter == " " else cells
            if len(cells) > 1 or any(cells):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Line {line}: a cell is too long; perhaps a quotation mark is never closed."
        ) from None

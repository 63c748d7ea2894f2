"""Text as rows of cells, whatever separates them."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.reading import MAX_READ_EDGES, check_size
from randdag_gui.formats.writers.spreadsheet import unguard_formula
from randdag_gui.graph.models import Model

_DELIMITERS = "\t;,| "
_SNIFFED_ROWS = 200
_LONGEST_ROW = 2_000_000
_WIDE = 100
_NUMBER = re.compile(r"[+-]?(?:[0-9]++[.,]?+[0-9]*+|[.,][0-9]++)(?:[eE][+-]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"[-−]?[1-9][0-9]{0,2}[.,]000")
_END = "\uffff"
_TRUTHS = {"true": 1.0, "false": 0.0}


class Row(NamedTuple):
    """The cells of one row, and the number of the line where it starts in the text."""

    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def notice(self, fate: str) -> str:
        """A sentence that quotes the row, and says what became of it."""
        return f"Line {self.line}, {quoted(' '.join(self.filled))}, {fate}."


@dataclass
class Grid:
    """A text cut into rows of cells, before it is known to be a matrix or a list of edges."""

    rows: list[Row]
    """Without empty lines and comments. A row of empty cells stays: it may be a row of zeros."""
    model: Model | None
    """The model that the first comment names, if the text is one of our own exports."""
    delimiter: str
    header_line: int = 0
    """The line that the notation itself marks as the header, or 0."""
    text: str = ""

    def is_set_off(self, line: int) -> bool:
        """Whether the line starts with a space or a quotation mark, as R's and pandas's headers do."""
        return next(itertools.islice(lines_of(self.text), line - 1, None), "").startswith((" ", '"'))


def without_first_column(rows: list[Row]) -> list[Row]:
    return [Row(row.line, row.cells[1:]) for row in rows]


def has_cells_past(rows: list[Row], column: int) -> bool:
    return any(any(row.cells[column + 1 :]) for row in rows)


def number(cell: str) -> float | None:
    """The value of a cell as a spreadsheet may write it (1,5 or 2e+00 or TRUE), or None if it is a word."""
    if cell.isascii() and cell.isdigit():
        return float(cell)
    cell = cell.replace("−", "-")
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else _TRUTHS.get(cell.lower())


def are_numbers(cells: list[str]) -> bool:
    return all(number(cell) is not None for cell in cells)


def whole_number_text(cell: str) -> str | None:
    """The plain digits of a whole number in any spelling, such as 2.0 or 2e+00; but not of TRUE or FALSE."""
    value = number(cell)
    if value is None or cell.isalpha() or not value.is_integer():
        return None
    if abs(value) < 2**53:
        return str(int(value))
    exact = Decimal(cell.replace("−", "-").replace(",", "."))  # a float would merge 64-bit identifiers
    return str(int(exact)) if exact == int(exact) else None


def with_plain_integers(rows: list[Row]) -> list[Row]:
    """If every cell is a whole number, 2, 2.0 and 2e+00 are one vertex.

    But among plain numbers, 2,000 or 2.000 is more likely two thousand, and the names stay as written.
    """
    values = {}
    for row in rows:
        checkpoint()
        for cell in row.cells:
            if cell and not (cell.isascii() and cell.isdigit()):
                if (text := whole_number_text(cell)) is None:
                    return rows
                values[cell] = text
    if any(map(_THOUSANDS.fullmatch, values)) and any(cell.isdigit() for row in rows for cell in row.cells):
        return rows
    return [Row(row.line, [values.get(cell, cell) for cell in row.cells]) for row in rows] if values else rows


def lines_of(text: str) -> Iterator[str]:
    """The lines with their ends, cut a block at a time so that a long text is not copied whole."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 100_000) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


class EntryCounter:
    """Counts the non-zero entries of a matrix row by row, to refuse too many before all rows are kept."""

    def __init__(self, text: str) -> None:
        self.needed = len(text) > 2 * MAX_READ_EDGES and sum(map(text.count, "123456789Tt")) > MAX_READ_EDGES
        self._entries = 0

    def add(self, cells: list[str]) -> None:
        if self.needed and len(cells) > _WIDE:
            spellings = Counter(cells)
            self._entries += sum(times for cell, times in spellings.items() if number(cell)) - 1
            check_size(0, self._entries - len(cells))  # a header and an index may be numbers too


def check_row_length(line: int, row: str) -> None:
    """Refuse a row whose cells alone could fill the memory."""
    if len(row) > _LONGEST_ROW:
        raise LimitError(
            f"Line {line} has more than {_LONGEST_ROW:,} characters, the most that a row can have."
        )


def stated_model(text: str) -> Model | None:
    """The model that the first comment names, if the text is one of our own exports."""
    ours = re.search(rf"^\W*#\s*(?:randdag sample|model) ({'|'.join(Model)})\b", text[:2000], re.MULTILINE)
    return Model(ours[1]) if ours else None


def find_delimiter(text: str) -> tuple[str, str]:
    """The text without a line that states its delimiter; and that delimiter, or else the best fit."""
    if stated := re.match(r'"?sep=(.)"?[^\w\n]*\n', text):
        return text[stated.end() - 1 :], stated[1]
    # Our first cell is never a name, so what follows it is the delimiter, whatever the names hold.
    if stated_model(text) and (stated := re.match(r'(?:"?#.*\n)++"?(?:from|[0-9]*)"?([,;\t])', text)):
        return text, stated[1]
    if stated := re.match(r"from([,;\t])to\b", text):
        return text, stated[1]
    return text, max(_DELIMITERS, key=lambda choice: _evenness(text, choice))


def split(text: str, delimiter: str) -> Grid:
    """Cut the text into cells."""
    model = stated_model(text)
    return Grid(list(_rows(text, delimiter, end_comments=not model)), model, delimiter, text=text)


def _evenness(text: str, delimiter: str) -> float:
    """How many of the first rows this delimiter cuts into the same number of cells, two or more."""
    try:
        widths = Counter(
            len(row.cells) for row in itertools.islice(_rows(text[:1_000_000], delimiter), _SNIFFED_ROWS)
        )
    except InputError:
        # A quotation mark is left open. If this delimiter wins all the same, the user gets that error.
        return 0.5 if delimiter != " " and delimiter in text[:10_000] else 0
    even = max((times for width, times in widths.items() if width > 1), default=0)
    return even * (0.45 if delimiter == " " else 1)  # names and titles hold spaces too


def _is_comment(line: str, delimiter: str) -> bool:
    """Whether the line is a comment. A row that starts with #7, or with a spreadsheet's #DIV/0!, is not."""
    if re.match(r'\s*(?:"# |#[\s#])', line):
        return True
    return line.lstrip().startswith("#") and (
        line.count("#") == 1 if delimiter == " " else delimiter not in line
    )


def _rows(text: str, delimiter: str, end_comments: bool = False) -> Iterator[Row]:
    """The rows that are neither empty nor comments. With `end_comments`, a comment may also end a row."""
    line, guarded, entries = 1, "'" in text, EntryCounter(text)
    if delimiter == " ":
        text = text.replace("\t", " ").replace("\xa0", " ")

    def lines() -> Iterator[str]:
        # Comments become empty lines, so that the others keep their numbers.
        for place, raw in enumerate(lines_of(text), 1):
            check_row_length(place, raw)
            if "#" in raw and place == line:  # else it is inside a quoted cell
                if _is_comment(raw, delimiter):
                    raw = "\n"
                elif end_comments and '"' not in raw:
                    raw = raw.partition(" # ")[0]
            yield raw
        yield _END

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            checkpoint()
            if cells == [_END]:
                return
            cells = list(map(str.strip, cells))
            cells = list(map(unguard_formula, cells)) if guarded else cells
            cells = [cell for cell in cells if cell] if delimiter == " " else cells
            if cells and cells[-1].endswith(_END):
                break
            if len(cells) > 1 or any(cells):
                entries.add(cells)
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:  # a cell of over 128 kB
        pass
    raise InputError(f"Line {line}: a quotation mark is never closed, or a cell is too long.")

"""Tables of numbers as CSV or LaTeX, with every text kept a text."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from randdag_gui.base.number_table import NumberTable, TableValue, cell_text
from randdag_gui.family.provenance import ascii_text
from randdag_gui.formats.writers.tex_text import tex_text

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'", "#")
# A spreadsheet that splits on semicolons or tabs ignores our quotation marks, and starts a cell there.
_SPLIT = r"(?<=[;\t\n\r])"
_THEN_FORMULA = r"""(?=(?:[^\S\t\n\r]|["'])*+[=+@-])"""


def _starts_like_formula(text: str) -> bool:
    return text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(_FORMULA_STARTS)


def guard_formula(text: str) -> str:
    """The text, with an apostrophe before whatever could be taken for a formula or for a comment."""
    text = re.sub(_SPLIT + _THEN_FORMULA, "'", text)
    return f"'{text}" if _starts_like_formula(text) else text


def unguard_formula(text: str) -> str:
    """The text that `guard_formula` was given."""
    if "'" not in text:
        return text
    if text.startswith("'") and _starts_like_formula(text[1:]):
        text = text[1:]
    return re.sub(f"{_SPLIT}'{_THEN_FORMULA}", "", text)


def csv_line(cells: Sequence[TableValue]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(
        guard_formula(c) if isinstance(c, str) else cell_text(c) for c in cells
    )
    return line.getvalue()[:-2] + "\n"


def write_csv(table: NumberTable) -> Iterator[str]:
    return map(csv_line, (table.header, *table.rows))


def write_latex(table: NumberTable) -> Iterator[str]:
    yield f"% {ascii_text(table.title)}\n\\begin{{tabular}}{{r|{'r' * (len(table.header) - 1)}}}\n"
    yield " & ".join(map(tex_text, table.header)) + " \\\\\n\\hline\n"
    yield from (" & ".join(tex_text(cell_text(cell)) for cell in row) + " \\\\\n" for row in table.rows)
    yield "\\end{tabular}\n"

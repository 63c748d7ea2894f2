"""Tables of numbers as CSV or LaTeX, with every text kept a text."""

import csv
import io
from collections.abc import Iterator, Sequence

from randdag_gui.base.number_table import NumberTable, TableValue, cell_text

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'", "#")
_TEX = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "-": "{-}",
    "…": r"\dots{}",
    "[": "{[}",
    "*": "{*}",
}


def guard_formula(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text.

    So it does for one that starts like a comment.
    """
    return (
        f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(_FORMULA_STARTS) else text
    )


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and guard_formula(text[1:]) == text else text


def csv_line(cells: Sequence[TableValue]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(
        guard_formula(c) if isinstance(c, str) else cell_text(c) for c in cells
    )
    return line.getvalue()[:-2] + "\n"


def tex_text(text: str) -> str:
    """Letters that pdflatex cannot set are written as their code, so that the file always compiles."""
    return "".join(
        _TEX.get(c, c if " " <= c <= "~" or "¡" <= c <= "ÿ" else f"{{[}}U+{ord(c):04X}]") for c in text
    )


def write_csv(table: NumberTable) -> Iterator[str]:
    return map(csv_line, (table.header, *table.rows))


def write_latex(table: NumberTable) -> Iterator[str]:
    yield f"% {table.title}\n\\begin{{tabular}}{{r|{'r' * (len(table.header) - 1)}}}\n"
    yield " & ".join(map(tex_text, table.header)) + " \\\\\n\\hline\n"
    yield from (" & ".join(tex_text(cell_text(cell)) for cell in row) + " \\\\\n" for row in table.rows)
    yield "\\end{tabular}\n"

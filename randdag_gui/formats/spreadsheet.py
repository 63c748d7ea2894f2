"""Tables of numbers as CSV or LaTeX, with every text kept a text."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from randdag_gui.base.words import digits

Cell = int | float | str | None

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


@dataclass(frozen=True)
class Sheet:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def cell_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return f"{cell:.9g}" if isinstance(cell, float) else digits(cell)


def guard_formula(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text.

    So it does for one that starts like a comment.
    """
    return (
        f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(_FORMULA_STARTS) else text
    )


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and guard_formula(text[1:]) == text else text


def csv_line(cells: Sequence[Cell]) -> str:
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


def write_csv(sheet: Sheet) -> Iterator[str]:
    return map(csv_line, (sheet.header, *sheet.rows))


def write_latex(sheet: Sheet) -> Iterator[str]:
    yield f"% {sheet.title}\n\\begin{{tabular}}{{r|{'r' * (len(sheet.header) - 1)}}}\n"
    yield " & ".join(map(tex_text, sheet.header)) + " \\\\\n\\hline\n"
    yield from (" & ".join(tex_text(cell_text(cell)) for cell in row) + " \\\\\n" for row in sheet.rows)
    yield "\\end{tabular}\n"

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
    # A document in TeX's default font encoding lacks these signs.
    **{
        sign: f"\\UseTextSymbol{{T1}}{{\\{name}}}"
        for sign, name in zip(
            '"«»ÐðÞþ',
            ("textquotedbl", "guillemotleft", "guillemotright", "DH", "dh", "TH", "th"),
            strict=True,
        )
    },
    "-": "{-}",
    "…": r"\dots{}",
    "[": "{[}",
    "*": "{*}",
}


def guard_formula(text: str) -> str:
    """The text, behind an apostrophe if it could be taken for a spreadsheet's formula or for a comment."""
    return (
        f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(_FORMULA_STARTS) else text
    )


def unguard_formula(text: str) -> str:
    """The text that `guard_formula` was given."""
    return text[1:] if text.startswith("'") and guard_formula(text[1:]) == text else text


def csv_line(cells: Sequence[TableValue]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\r\n").writerow(
        guard_formula(c) if isinstance(c, str) else cell_text(c) for c in cells
    )
    return line.getvalue()[:-2] + "\n"


def tex_text(text: str) -> str:
    """The text, escaped for TeX. A letter that pdflatex cannot set is written as its code, as in [U+03BB]."""
    return "".join(map(_tex_character, text))


def _tex_character(character: str) -> str:
    if character in _TEX:
        return _TEX[character]
    if " " <= character <= "~" or "¡" <= character <= "ÿ":
        return character
    return f"{{[}}U+{ord(character):04X}]"


def write_csv(table: NumberTable) -> Iterator[str]:
    return map(csv_line, (table.header, *table.rows))


def write_latex(table: NumberTable) -> Iterator[str]:
    yield f"% {table.title}\n\\begin{{tabular}}{{r|{'r' * (len(table.header) - 1)}}}\n"
    yield " & ".join(map(tex_text, table.header)) + " \\\\\n\\hline\n"
    yield from (" & ".join(tex_text(cell_text(cell)) for cell in row) + " \\\\\n" for row in table.rows)
    yield "\\end{tabular}\n"

"""The matrix as a LaTeX array that can be edited."""

from collections.abc import Iterator

from randdag_gui.base.errors import LimitError
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.drawing.view_options import FRAGMENT, THEME
from randdag_gui.family.provenance import description
from randdag_gui.formats.export import GraphExport, out_edges
from randdag_gui.formats.writers.tex_text import tex_text, unset_notice
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.staircase import Staircase

MAX_ARRAY_VERTICES = 100
_LONGEST_HEADER = 500
"""Characters. Much longer names would pass the largest length that TeX can hold."""

FONTS = (
    "\\usepackage{iftex}\n\\IfFileExists{lmodern.sty}"
    "{\\ifPDFTeX\\usepackage[T1]{fontenc}\\fi\\usepackage{lmodern}}{}\n"
)
"""Without Latin Modern the default encoding stays, since T1 would then mean bitmap fonts."""
_PACKAGES = r"\usepackage{graphicx,xcolor,colortbl}"
# colortbl sets the colour of rules globally, which would reach the document's later tables.
_KEEP_RULE_COLOUR = r"\expandafter\let\expandafter\randdagrule\csname CT@arc@\endcsname"
_RESTORE_RULE_COLOUR = r"\global\expandafter\let\csname CT@arc@\endcsname\randdagrule"


def write_matrix(export: GraphExport) -> Iterator[str]:
    if not 0 < export.dag.n <= MAX_ARRAY_VERTICES:
        raise LimitError(f"A LaTeX matrix takes 1 to {MAX_ARRAY_VERTICES} vertices. Include a PDF instead.")
    return _file(export)


def notice(dag: Dag) -> str | None:
    return unset_notice(dag.names or ())


def _file(export: GraphExport) -> Iterator[str]:
    fragment = export.settings[FRAGMENT]
    yield f"% {description(export.dag)}\n"
    if fragment:
        yield f"% Needs {_PACKAGES}.\n"
    else:
        yield f"\\documentclass[border=4pt]{{standalone}}\n{FONTS}{_PACKAGES}\n\\begin{{document}}\n"
    colour = "black" if export.settings[THEME] == "print" else "red"
    yield f"\\begingroup{_KEEP_RULE_COLOUR}\n"
    yield f"\\arrayrulecolor{{{colour}}}\\setlength{{\\arrayrulewidth}}{{1.2pt}}%\n"
    yield from _array(export.dag, export.staircase())
    yield f"{_RESTORE_RULE_COLOUR}\\endgroup\n"
    if not fragment:
        yield "\\end{document}\n"


def _array(dag: Dag, staircase: Staircase) -> Iterator[str]:
    order, lowest = staircase.order.tolist(), staircase.lowest.tolist()
    names = [label_of(dag, vertex, _LONGEST_HEADER) for vertex in order]
    headers = tops = [f"\\scriptsize\\color{{gray}}{tex_text(name)}" for name in names]
    if dag.names and max(map(len, names)) > 4:
        tops = [f"\\rotatebox{{90}}{{{header}}}" for header in headers]

    def step(row: int) -> str:
        columns = [j + 2 for j, b in enumerate(lowest) if b == row]
        return f" \\cline{{{columns[0]}-{columns[-1]}}}\n" if columns else "\n"

    yield f"\\begin{{tabular}}{{r*{{{dag.n}}}{{c}}}}\n & {' & '.join(tops)} \\\\{step(0)}"
    for row, tail in enumerate(order):
        entries: list[list[str]] = [[] for _ in order]
        for head, entry in out_edges(dag, tail):
            entries[head].append(str(entry))
        cells = [",".join(entries[head]) for head in order]
        if row < lowest[-1]:  # the staircase comes down after the last column that ends above this row
            j = sum(b <= row for b in lowest) - 1
            cells[j] = f"\\multicolumn{{1}}{{c|}}{{{cells[j]}}}"
        yield f"{headers[row]} & {' & '.join(cells)} \\\\{step(row + 1)}"
    yield "\\end{tabular}%\n"

"""Standalone LaTeX files: any figure as TikZ, and the matrix as an array that can be edited."""

from collections.abc import Iterator
from dataclasses import replace

from randdag_gui.base.errors import LimitError
from randdag_gui.drawing.marks import BASELINE, Box, Figure, Line, Mark, Polygon, Text
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.drawing.themes import channels
from randdag_gui.drawing.view_options import PICTURE, Views
from randdag_gui.family.provenance import description
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.spreadsheet import tex_text
from randdag_gui.graph.dag import Dag, entries_by_head
from randdag_gui.graph.staircase import Staircase

MAX_TIKZ_ITEMS = 2500
_MAX_TIKZ_POINTS = 25_000
MAX_ARRAY_VERTICES = 100
_LONGEST_HEADER = 500
"""Characters. Much longer names would pass the largest length that TeX can hold."""

_POINTS = 0.75
"""TeX's big points in a pixel."""
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_FONTS = (
    "\\usepackage{iftex}\n\\ifPDFTeX\\usepackage[T1]{fontenc}\\fi\n"
    "\\IfFileExists{lmodern.sty}{\\usepackage{lmodern}}{\\RequirePackage{fix-cm}}\n"
)


def write_tikz(export: GraphExport) -> Iterator[str]:
    """Refuses at once, before any line is asked for."""
    items, points = export.dag.m, 0
    if export.settings[PICTURE] is Views.GRAPH and export.dag.n <= MAX_TIKZ_ITEMS:
        export = replace(export, ready_scene=export.scene())
        items, points = len(export.scene().routes.edges), len(export.scene().routes.points)
    if export.dag.n + items > MAX_TIKZ_ITEMS or points > _MAX_TIKZ_POINTS:
        raise LimitError("This picture is too large for TeX's memory. Include a PDF instead.")
    return _tikz(export.figure())


def _tikz(figure: Figure) -> Iterator[str]:
    yield f"% {figure.description}\n\\documentclass[tikz]{{standalone}}\n{_FONTS}\\begin{{document}}\n"
    yield (
        f"\\begin{{tikzpicture}}[x={_POINTS}bp, y=-{_POINTS}bp, line cap=round, line join=round, inner "
        "sep=0]\n"
    )
    yield f"\\useasboundingbox (0,0) rectangle ({figure.width:.1f},{figure.height:.1f});\n"
    defined: set[str] = set()
    background = [Box(0, 0, figure.width, figure.height, figure.background)] if figure.background else []
    for marks in (background, figure.marks()):
        for mark in marks:
            if mark is None:
                continue
            for colour in filter(None, (getattr(mark, role, None) for role in ("colour", "fill", "outline"))):
                if colour not in defined:
                    defined.add(colour)
                    yield f"\\definecolor{{c{colour[1:]}}}{{RGB}}{{{','.join(map(str, channels(colour)))}}}\n"
            yield _command(mark)
    yield "\\end{tikzpicture}\n\\end{document}\n"


def _options(opacity: float, *options: str | bool | None) -> str:
    return ", ".join(
        option for option in (*options, opacity < 1 and f"opacity={opacity:.2f}") if isinstance(option, str)
    )


def _command(mark: Mark) -> str:
    if isinstance(mark, Line | Polygon):
        points = [f"({x:.1f},{y:.1f})" for x, y in mark.points.tolist()]
        if isinstance(mark, Polygon):
            return f"\\fill[{_options(mark.opacity, 'c' + mark.fill[1:])}] {' -- '.join(points)} -- cycle;\n"
        pieces = (
            f"\n  .. controls {a} and {b} .. {c}"
            for a, b, c in zip(points[1::3], points[2::3], points[3::3], strict=False)
        )
        path = points[0] + "".join(pieces) if mark.curved else " -- ".join(points)
        options = _options(
            mark.opacity,
            "c" + mark.colour[1:],
            f"line width={mark.width * _POINTS:.2f}bp",
            mark.dashed and "dashed",
        )
        comment = f" % {mark.name}" if mark.name else ""
        return f"\\draw[{options}] {path};{comment}\n"
    if isinstance(mark, Box):
        options = _options(
            mark.opacity,
            mark.fill and f"fill=c{mark.fill[1:]}",
            mark.outline and f"draw=c{mark.outline[1:]}, line width={mark.outline_width * _POINTS:.2f}bp",
            mark.radius > 0 and f"rounded corners={0.98 * mark.radius * _POINTS:.2f}bp",
        )
        return (
            f"\\path[{options}] ({mark.x:.2f},{mark.y:.2f}) rectangle "
            f"++({mark.width:.2f},{mark.height:.2f});\n"
        )
    assert isinstance(mark, Text), "a figure within the limit holds no image"
    size, drop = f"{mark.size * _POINTS:.1f}", BASELINE * mark.size
    font = f"font=\\fontsize{{{size}}}{{{size}}}\\sffamily" + ("\\bfseries" if mark.bold else "")
    options = _options(
        mark.opacity,
        f"text=c{mark.colour[1:]}",
        f"anchor={_ANCHORS[mark.anchor]}",
        font,
        mark.upwards and "rotate=90",
    )
    x, y = (mark.x + drop, mark.y) if mark.upwards else (mark.x, mark.y + drop)
    return f"\\node[{options}] at ({x:.1f},{y:.1f}) {{{tex_text(mark.text)}}};\n"


def write_matrix(export: GraphExport) -> Iterator[str]:
    if not 0 < export.dag.n <= MAX_ARRAY_VERTICES:
        raise LimitError(f"A LaTeX matrix takes 1 to {MAX_ARRAY_VERTICES} vertices. Include a PDF instead.")
    return _array(export.dag, export.staircase())


def _array(dag: Dag, staircase: Staircase) -> Iterator[str]:
    order, lowest = staircase.order.tolist(), staircase.lowest.tolist()
    names = [label_of(dag, vertex, _LONGEST_HEADER) for vertex in order]
    headers = tops = [f"\\scriptsize\\color{{gray}}{tex_text(name)}" for name in names]
    if dag.names and max(map(len, names)) > 4:
        tops = [f"\\rotatebox{{90}}{{{header}}}" for header in headers]

    def step(row: int) -> str:
        columns = [j + 2 for j, b in enumerate(lowest) if b == row]
        return f" \\cline{{{columns[0]}-{columns[-1]}}}\n" if columns else "\n"

    yield (
        f"% {description(dag)}\n\\documentclass[border=4pt]{{standalone}}\n"
        f"{_FONTS}\\usepackage{{graphicx,xcolor,colortbl}}\n"
    )
    yield "\\begin{document}\n\\arrayrulecolor{red}\\setlength{\\arrayrulewidth}{1.2pt}\n"
    yield f"\\begin{{tabular}}{{r*{{{dag.n}}}{{c}}}}\n & {' & '.join(tops)} \\\\{step(0)}"
    for row, tail in enumerate(order):
        entries = entries_by_head(dag, tail)
        cells = [str(entries.get(head, "")) for head in order]
        if row < lowest[-1]:  # the staircase comes down after the last column that ends above this row
            j = sum(b <= row for b in lowest) - 1
            cells[j] = f"\\multicolumn{{1}}{{c|}}{{{cells[j]}}}"
        yield f"{headers[row]} & {' & '.join(cells)} \\\\{step(row + 1)}"
    yield "\\end{tabular}\n\\end{document}\n"

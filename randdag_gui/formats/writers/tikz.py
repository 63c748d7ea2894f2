"""Any figure as TikZ, in the document's font, with styles and colours that an author can override."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import LimitError
from randdag_gui.base.lengths import POINTS_A_PIXEL
from randdag_gui.base.options import Settings
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import BASELINE, Box, Figure, Line, Polygon, Raster, Text
from randdag_gui.drawing.placing.scene import bezier_points, pieces_of
from randdag_gui.drawing.themes import Theme, channels
from randdag_gui.drawing.view_options import FRAGMENT, PICTURE, Views
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.writers.svg import rounded_up
from randdag_gui.formats.writers.tex import FONTS
from randdag_gui.formats.writers.tex_text import tex_text, unset_notice

Vector = Line | Polygon | Box | Text

MAX_ITEMS = 2500
"""Vertices and edges."""
_MAX_MARKS = 4 * MAX_ITEMS
_MAX_POINTS = 40_000
_TOO_LARGE = "This picture is too large for TeX's memory. Include a PDF instead."
_TOLERANCES = (0.05, 0.12, 0.3)
"""How far, in units of the figure, a simplified curve may stray. The first that fits is taken."""
_FEW_POINTS = 13
_TIMES = np.linspace(0, 1, 17)[1:]
_DESIGN_SIZE = 8
"""Text is set at this size, which every font has, and scaled. TeX would replace a size that a font lacks."""
_TEX_POINTS_A_PIXEL = 72.27 / 96
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_FAMILIES = {"sans": "\\sffamily", "serif": "\\rmfamily"}


def check_size(export: GraphExport) -> None:
    """Refuses, before any layout, a graph that cannot fit. A dense one's drawing may leave out edges."""
    cells = 0 if export.settings[PICTURE] is Views.GRAPH else export.dag.m
    if export.dag.n + cells > MAX_ITEMS:
        raise LimitError(_TOO_LARGE)


def notice(figure: Figure) -> str | None:
    return unset_notice(mark.text for mark in figure.marks() if isinstance(mark, Text))


def write_figure(figure: Figure, settings: Settings) -> Iterator[str]:
    """Refuses at once, before any line is asked for."""
    marks = _fitting_marks(figure)
    theme = Look.for_export(settings).theme
    styles = _Styles(theme, figure.face)
    commands = []
    if figure.background:
        ground = Box(0, 0, figure.width, figure.height, figure.background)
        commands.append(_command(ground, styles.name_for(ground, "background")))
    for mark, role in zip(marks, _roles(marks, theme), strict=True):
        checkpoint()
        commands.append(_command(mark, styles.name_for(mark, role)))
    picture = [
        "% To restyle it, define for example \\tikzset{randdag vertex/.style={fill=yellow}} beforehand.\n",
        f"\\begin{{tikzpicture}}[x={POINTS_A_PIXEL}bp, y=-{POINTS_A_PIXEL}bp, "
        "line cap=round, line join=round, inner sep=0, outer sep=0]\n",
        *styles.definitions(),
        f"\\useasboundingbox (0,0) rectangle ({figure.width:.3f},{figure.height:.3f});\n",
        *commands,
        "\\end{tikzpicture}%\n",
    ]
    if settings[FRAGMENT]:
        return iter([f"% {figure.description}\n% Needs \\usepackage{{tikz}}.\n", *picture])
    preamble = f"% {figure.description}\n\\documentclass[tikz]{{standalone}}\n{FONTS}\\begin{{document}}\n"
    return iter([preamble, *picture, "\\end{document}\n"])


def _fitting_marks(figure: Figure) -> list[Vector]:
    """The marks, with their curves simplified as little as TeX's memory allows."""
    marks: list[Vector] = []
    for mark in filter(None, figure.marks()):
        checkpoint()
        if isinstance(mark, Raster) or len(marks) == _MAX_MARKS:
            raise LimitError(_TOO_LARGE)
        marks.append(mark)
    for tolerance in _TOLERANCES:
        simpler, points = [], 0
        for mark in marks:
            checkpoint()
            simpler.append(simplified(mark, tolerance) if isinstance(mark, Line) else mark)
            points += len(getattr(simpler[-1], "points", ()))
            if points > _MAX_POINTS:
                break
        else:
            return simpler
    raise LimitError(_TOO_LARGE)


def simplified(line: Line, tolerance: float) -> Line:
    """A long chain of curves as straight pieces within the tolerance, if that takes fewer points."""
    if not line.curved or len(line.points) <= _FEW_POINTS:
        return line
    course = np.vstack([line.points[:1], bezier_points(pieces_of(line.points), _TIMES).reshape(-1, 2)])
    corners = _corners(course, tolerance)
    return line._replace(points=corners, curved=False) if len(corners) < len(line.points) else line


def _corners(course: Array, tolerance: float) -> Array:
    """Douglas and Peucker's simplification, which here splits all the stretches of a round at once."""
    points = course[:, 0] + 1j * course[:, 1]
    kept = np.array([0, len(points) - 1])
    while True:
        stretch = np.repeat(np.arange(len(kept) - 1), np.diff(kept))
        offset, chord = points[:-1] - points[kept[stretch]], np.diff(points[kept])[stretch]
        along = np.clip((offset * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-12), 0, 1)
        distance = np.abs(offset - along * chord)
        furthest = np.maximum.reduceat(distance, kept[:-1])[stretch]
        splits = np.flatnonzero((distance == furthest) & (distance > tolerance))
        if not len(splits):
            return course[kept]
        kept = np.union1d(kept, splits)


def _named(mark: Vector) -> tuple[str, tuple[str, str]]:
    """The kind that a mark's name gives it, and its vertex (an edge's head).

    A vertex is its number with whatever stands before the kind, which tells the drawings of a sheet apart.
    """
    match = re.fullmatch(r"(.*)(edge|vertex|staircase)(?:-([0-9]+))*", getattr(mark, "name", ""))
    return (match[2], (match[1], match[3])) if match else ("", ("", ""))


def _roles(marks: list[Vector], theme: Theme) -> Iterator[str]:
    """What each mark stands for, by its name, its kind, and the marks that come just before it."""
    heads = {vertex for kind, vertex in map(_named, marks) if kind == "edge"}
    role = holder = ""
    for mark in marks:
        kind, vertex = _named(mark)
        if isinstance(mark, Text):
            role = f"{role} label" if role in ("port", "badge", "cell") else "label"
        elif kind:
            holder, role = kind, "source" if kind == "vertex" and vertex not in heads else kind
        elif isinstance(mark, Polygon):
            role = "arrow"
        elif isinstance(mark, Line):
            role = "grid" if mark.colour == theme.grid else "line"
        else:
            role = _role_of_box(mark, holder == "vertex", theme)
        yield role


def _role_of_box(box: Box, after_vertex: bool, theme: Theme) -> str:
    is_round = box.radius >= 0.499 * box.height
    if is_round and after_vertex and box.outline:
        return "port"
    if is_round and after_vertex and box.fill == theme.ink and not box.outline:
        return "badge"
    is_square = abs(box.width - box.height) < 1e-6
    return "cell" if is_square and box.radius and not is_round and box.fill != theme.background else "box"


class _Styles:
    """One TikZ style for each look that marks share. It ends by trying the author's style for their role."""

    def __init__(self, theme: Theme, face: str) -> None:
        self._family = _FAMILIES.get(face, "")
        self._known = {theme.background: "background", theme.ink: "ink"}
        for rank, colour in enumerate(theme.palette, 1):
            self._known.setdefault(colour, f"rank-{rank}")
        for name in ("muted", "grid", "vertex", "edge", "staircase"):
            self._known.setdefault(getattr(theme, name), name)
        self._colours: dict[str, str] = {}
        self._styles: dict[str, str] = {}
        self._counts: Counter[str] = Counter()

    def name_for(self, mark: Vector, role: str) -> str:
        options = list(self._options(mark))
        if mark.opacity < 1:
            options.append(f"opacity={mark.opacity:.2f}")
        general = ["vertex"] if role == "source" else []
        body = ", ".join([*options, *(f"randdag {name}/.try" for name in (*general, role))])
        if body not in self._styles:
            self._counts[role] += 1
            self._styles[body] = f"{role} {self._counts[role]}"
        return self._styles[body]

    def definitions(self) -> Iterator[str]:
        """They stand inside the picture, so they end with it, and yield to a colour defined before."""
        for colour, name in self._colours.items():
            yield f"\\providecolor{{{name}}}{{RGB}}{{{','.join(map(str, channels(colour)))}}}\n"
        for body, name in self._styles.items():
            yield f"\\tikzset{{{name}/.style={{{body}}}}}\n"

    def _colour(self, colour: str) -> str:
        return self._colours.setdefault(colour, f"randdag-{self._known.get(colour, colour[1:])}")

    def _options(self, mark: Vector) -> Iterator[str]:
        if isinstance(mark, Line):
            width = rounded_up(mark.width * POINTS_A_PIXEL)
            yield f"draw={self._colour(mark.colour)}, line width={width}bp"
            if mark.dashed:
                yield f"dash pattern=on {3 * width:.2f}bp off {3 * width:.2f}bp"
        elif isinstance(mark, Text):
            font = self._family + ("\\bfseries" if mark.bold else "")
            scale = rounded_up(10 * mark.size * _TEX_POINTS_A_PIXEL / _DESIGN_SIZE) / 10
            yield f"text={self._colour(mark.colour)}, anchor={_ANCHORS[mark.anchor]}"
            yield f"node font=\\fontsize{{{_DESIGN_SIZE}}}{{{_DESIGN_SIZE}}}\\selectfont{font}"
            yield f"scale={scale:.3f}"
            if mark.upwards:
                yield "rotate=90"
        elif mark.fill:
            yield f"fill={self._colour(mark.fill)}"
        if isinstance(mark, Box):
            if mark.outline:
                width = rounded_up(mark.outline_width * POINTS_A_PIXEL)
                yield f"draw={self._colour(mark.outline)}, line width={width}bp"
            if mark.radius > 0:
                yield f"rounded corners={0.98 * mark.radius * POINTS_A_PIXEL:.2f}bp"


def _command(mark: Vector, style: str) -> str:
    if isinstance(mark, Text):
        drop = BASELINE * mark.size
        x, y = (mark.x + drop, mark.y) if mark.upwards else (mark.x, mark.y + drop)
        return f"\\node[{style}] at ({x:.2f},{y:.2f}) {{{tex_text(mark.text)}}};\n"
    if isinstance(mark, Box):
        path = f"({mark.x:.2f},{mark.y:.2f}) rectangle ++({mark.width:.2f},{mark.height:.2f})"
    else:
        points = [f"({x:.2f},{y:.2f})" for x, y in mark.points.tolist()]
        if isinstance(mark, Polygon):
            return f"\\fill[{style}] {' -- '.join(points)} -- cycle;\n"
        pieces = (
            f"\n  .. controls {a} and {b} .. {c}"
            for a, b, c in zip(points[1::3], points[2::3], points[3::3], strict=False)
        )
        path = points[0] + "".join(pieces) if mark.curved else " -- ".join(points)
    comment = f" % {mark.name}" if mark.name else ""
    return f"\\{'draw' if isinstance(mark, Line) else 'path'}[{style}] {path};{comment}\n"

"""One graph's drawing, its matrix or both, as the parts that figures are made of.

A panel is a figure with no margin and no legend. Given room on paper, it is set for that size, and its
notices say what had to be left out.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from randdag_gui.drawing.marking.graph_marks import GraphMarks, wants_badges
from randdag_gui.drawing.marking.labels import headroom, least_width
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marking.matrix_marks import CELL, MatrixMarks, header_room
from randdag_gui.drawing.marking.paper_marks import PaperMarks
from randdag_gui.drawing.marks import LEAST_TEXT_ON_PAPER, Figure, Marks, Rect, Viewport, moved
from randdag_gui.drawing.placing.framing.choosing import Framed, on_paper, whole_on_paper
from randdag_gui.drawing.placing.names import FROM_AFAR, WHOLE
from randdag_gui.drawing.placing.scene import Frame, Scene
from randdag_gui.drawing.placing.subsets import Subset
from randdag_gui.drawing.view_options import LABELS, PICTURE, Labelling, Views
from randdag_gui.graph.dag import Dag, relabelled
from randdag_gui.graph.part import Part
from randdag_gui.graph.staircase import Staircase

_LONGEST_SIDE = 2000.0
_LONGEST_SIDE_WITH_NAMES = 2800.0
"""Names are drawn whole, and shrink with the picture."""
_NARROW = 450.0
"""About 12 cm. In less, the drawing may stand over the matrix."""
_LARGEST_CELL = 0.75
"""The matrix's greatest scale on paper, as a share of the drawing's, which gives both the same type."""
_STAIRCASE_ROOM = 2.0
"""The staircase reaches this far out of the matrix."""
_HALO_ROOM = 1.5
"""On paper, what is lit reaches this far out of a drawing's bounds."""
_STACKED = "The drawing stands over the matrix, since this width is too small to hold them side by side."


class PaperShare(NamedTuple):
    """The most that a panel may take of the paper."""

    width: float
    height: float
    all_or_nothing: bool = False
    """If so, a drawing that would have to leave something out is not made at all."""


def as_labelled(dag: Dag, look: Look) -> Dag:
    """The graph without its names, if they are not to be shown."""
    hidden = dag.names and look.settings[LABELS] in (Labelling.NUMBERS, Labelling.NONE)
    return relabelled(dag, names=None) if hidden else dag


class StepMarks(NamedTuple):
    """What draws one step of an animation, in the place of the whole graph."""

    in_matrix: Callable[[MatrixMarks], Marks]
    in_drawing: Callable[[GraphMarks], Marks] = GraphMarks.whole
    bounds: Rect | None = None
    """What a drawing of natural size shows, if that is more than its scene, so that the steps line up."""


@dataclass(frozen=True)
class Depicted:
    """A graph in a figure, and what in it is lit."""

    dag: Dag
    staircase: Staircase
    scene: Scene | None = None
    """None if only the matrix is shown."""
    part: Part | None = None
    selected: Focus | None = None
    step: StepMarks | None = None
    subset: Subset | None = None

    @classmethod
    def of_scene(
        cls, scene: Scene, look: Look, part: Part | None = None, selected: Focus | None = None
    ) -> "Depicted":
        scene = scene.natural
        dag = as_labelled(scene.dag, look)
        if dag is not scene.dag:
            scene = replace(scene, dag=dag)
        return cls(dag, scene.staircase, scene, part, selected, subset=scene.subset)

    def size(self, look: Look) -> tuple[float, float]:
        """Roughly that of its panel at a scale of 1."""
        side = (self.dag.n + 1) * CELL
        if self.scene is None or look.settings[PICTURE] is Views.MATRIX:
            return side, side
        *_, width, height = self.scene.bounds
        return (width + side, max(height, side)) if look.settings[PICTURE] is Views.BOTH else (width, height)


def panel(graph: Depicted, look: Look, room: PaperShare | None, largest: float) -> Figure:
    """The pictures that the look asks for, at a scale of at most `largest`."""
    if graph.scene is None or look.settings[PICTURE] is Views.MATRIX:
        return _matrix(graph, look, room, largest)
    if look.settings[PICTURE] is Views.GRAPH:
        return _drawing(graph, graph.scene, look, room, largest)
    return _both(graph, graph.scene, look, room, largest)


def joined(panels: Sequence[Figure], gap: float, across: bool) -> Figure:
    """Panels side by side or one above the other, centred on one line."""
    sizes, axis = np.array([(part.width, part.height) for part in panels]), 0 if across else 1
    whole = sizes.max(axis=0)
    corners = (whole - sizes) / 2
    ends = np.cumsum(sizes[:, axis] + gap) - gap
    corners[:, axis], whole[axis] = ends - sizes[:, axis], ends[-1]

    def marks() -> Marks:
        for part, (x, y) in zip(panels, corners.tolist(), strict=True):
            yield from moved(part.marks(), x, y)

    notices = tuple(dict.fromkeys(notice for part in panels for notice in part.notices))
    lacks_room = any(part.lacks_room for part in panels)
    return Figure(float(whole[0]), float(whole[1]), None, marks, notices=notices, lacks_room=lacks_room)


def _both(graph: Depicted, scene: Scene, look: Look, room: PaperShare | None, largest: float) -> Figure:
    if room is None:
        drawing = _drawing(graph, scene, look, None, largest)
        # A matrix far larger than the drawing would dwarf it.
        share = max(drawing.width, drawing.height, 500 * largest) / (graph.dag.n * CELL)
        return joined([drawing, _matrix(graph, look, None, min(largest, share))], 32 * largest, True)
    gap, (*_, width, height) = min(12, room.width / 20), scene.bounds
    free = PaperShare(room.width - gap, room.height - gap)
    beside = room._replace(width=free.width * min(0.58, max(0.35, width / (width + height))))
    above = room._replace(height=free.height - min(room.width, 0.45 * free.height))

    def scales(drawing: PaperShare, matrix_side: float) -> float:
        cells = min(_LARGEST_CELL * largest, matrix_side / ((graph.dag.n + 1) * CELL))
        return min(largest, drawing.width / width, drawing.height / height) * cells

    stacked = scales(above, free.height - above.height)
    across = room.width > _NARROW or stacked < 1.2 * scales(
        beside, min(free.width - beside.width, room.height)
    )
    drawing = _drawing(graph, scene, look, beside if across else above, largest)
    rest = (
        PaperShare(free.width - drawing.width, room.height)
        if across
        else PaperShare(room.width, free.height - drawing.height)
    )
    both = joined([drawing, _matrix(graph, look, rest, largest)], gap, across)
    return both if across else replace(both, notices=(_STACKED, *both.notices))


def _natural_scale(dag: Dag, side: float, largest: float) -> float:
    return min(largest, (_LONGEST_SIDE_WITH_NAMES if dag.names else _LONGEST_SIDE) / side)


def _drawing(graph: Depicted, scene: Scene, look: Look, room: PaperShare | None, largest: float) -> Figure:
    if room is None:
        view = _natural(scene, (graph.step and graph.step.bounds) or scene.bounds, look, largest)
    elif framed := _framed(scene, look, room, largest):
        scene, view = framed.scene, _on_paper(graph, framed, look, room)
    else:
        return Figure(0, 0, None, lambda: iter(()), lacks_room=True)

    def marks() -> Marks:
        drawing = (PaperMarks if room else GraphMarks)(scene, look, view)
        yield from graph.step.in_drawing(drawing) if graph.step else drawing.whole(graph.part)
        if graph.selected:
            yield from drawing.selection(graph.selected, graph.part)

    left_out = tuple(PaperMarks(scene, look, view).left_out()) if room else ()
    cut = room and look.numbers and not left_out and max(map(len, scene.dag.names or [""])) > WHOLE
    notices = ("Some names are shortened in the drawing.",) if cut else left_out
    return Figure(view.width, view.height, None, marks, notices=notices, lacks_room=bool(left_out))


def _framed(scene: Scene, look: Look, room: PaperShare, largest: float) -> Framed | None:
    width, height = (max(length - 2 * _HALO_ROOM, 1) for length in (room.width, room.height))
    frame = Frame(width, height, LEAST_TEXT_ON_PAPER, largest, look.font_size, on_paper=True)
    return whole_on_paper(scene, frame) if room.all_or_nothing else on_paper(scene, frame, look.numbers)


def _on_paper(graph: Depicted, framed: Framed, look: Look, room: PaperShare) -> Viewport:
    """Lit dots have their labels beside them, which a narrow picture must leave room for."""
    bounds = framed.scene.bounds_with(badges=bool(graph.step) or wants_badges(framed.scene, look))
    scale, lit = framed.scale, bool(graph.part or graph.selected)
    view = Viewport(scale, 0, 0, 0, 0).for_paper()
    width = max(bounds.width * scale + 2 * _HALO_ROOM, lit * min(room.width, least_width(framed.scene, view)))
    return Viewport.fitting(
        bounds, Rect(0, 0, width, bounds.height * scale + 2 * _HALO_ROOM), scale
    ).for_paper()


def _natural(scene: Scene, bounds: Rect, look: Look, largest: float) -> Viewport:
    scale = _natural_scale(scene.dag, max(bounds.width, bounds.height), largest)
    view = Viewport(scale, 0, 0, 0, 0, exporting=True)
    area = Rect(
        0,
        headroom(scene, look, view),
        max(bounds.width * scale, least_width(scene, view)),
        bounds.height * scale,
    )
    return Viewport.fitting(bounds, area, scale, exporting=True)


def _matrix(graph: Depicted, look: Look, room: PaperShare | None, largest: float) -> Figure:
    dag, side = graph.dag, graph.dag.n * CELL
    if room is None:
        left, top = header_room(dag, look, exporting=True)
        scale = _natural_scale(dag, side, largest)
        view = Viewport(scale, left, top, left + side * scale, top + side * scale, exporting=True)
    else:
        least = min(room.width, room.height)
        for letters in (WHOLE, 40, 24, *reversed(FROM_AFAR)):
            look = replace(look, header_letters=letters)
            if header_room(dag, look, exporting=True)[0] <= max(0.35 * least, least - 12 * dag.n):
                break
        else:
            look = replace(
                look, numbers=look.numbers and header_room(dag, look, exporting=True)[0] <= least / 2
            )
        left, top = (max(length, _STAIRCASE_ROOM) for length in header_room(dag, look, exporting=True))
        # The last column's number may be wider than its cell.
        spare = _STAIRCASE_ROOM if dag.names or least > 16 * dag.n else max(_STAIRCASE_ROOM, left / 2 - 5)
        free = max(1, min(room.width - left, room.height - top) - spare)
        scale = min(_LARGEST_CELL * largest, free / side)
        view = Viewport(scale, left, top, left + side * scale + spare, top + side * scale + spare).for_paper()
    matrix = MatrixMarks(dag, graph.staircase, look, view)

    def marks() -> Marks:
        yield from graph.step.in_matrix(matrix) if graph.step else matrix.whole(graph.part, graph.subset)
        if graph.selected:
            yield from matrix.lit(graph.selected, graph.staircase.lowest)
        if look.numbers:
            yield from matrix.headers([graph.selected] if graph.selected else [], graph.part)

    left_out = tuple(matrix.left_out()) if room else ()
    return Figure(view.width, view.height, None, marks, notices=left_out, lacks_room=bool(left_out))

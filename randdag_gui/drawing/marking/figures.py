"""The drawing and the matrix as whole figures, with their legend, for export."""

from collections.abc import Callable

from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.labels import headroom, least_width
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.matrix_marks import MatrixMarks, header_room, matrix_bounds
from randdag_gui.drawing.marks import Figure, Marks, Rect, Text, Viewport, text_width
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import LEGEND
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.staircase import Staircase

MARGIN = 16.0
_LONGEST_SIDE = 2000.0
_LONGEST_SIDE_WITH_NAMES = 2800.0
"""Names are drawn whole, and shrink with the picture."""


def graph_figure(scene: Scene, look: Look) -> Figure:
    def marks(view: Viewport) -> Marks:
        return GraphMarks(scene, look, view).whole()

    dag, bounds = scene.dag, scene.bounds
    view = Viewport(_scale(dag, bounds), 0, 0, 0, 0, exporting=True)
    width = max(bounds.width, least_width(scene, view) / view.scale)
    bounds = bounds._replace(left=bounds.left - (width - bounds.width) / 2, width=width)
    above = headroom(scene, look, view)
    return _figure(dag, bounds, (0, above), look, scene.notice, marks, not dag.model.orders_sources)


def matrix_figure(dag: Dag, staircase: Staircase, look: Look) -> Figure:
    def marks(view: Viewport) -> Marks:
        matrix = MatrixMarks(dag, staircase, look, view)
        yield from matrix.whole()
        yield from matrix.headers()

    return _figure(dag, matrix_bounds(dag.n), header_room(dag, look, exporting=True), look, "", marks)


def _scale(dag: Dag, bounds: Rect) -> float:
    side = _LONGEST_SIDE_WITH_NAMES if dag.names else _LONGEST_SIDE
    return min(1, side / max(bounds.width, bounds.height))


def _figure(
    dag: Dag,
    bounds: Rect,
    headers: tuple[float, float],
    look: Look,
    notice: str,
    body: Callable[[Viewport], Marks],
    marks_sources: bool = False,
) -> Figure:
    scale = _scale(dag, bounds)
    colours = Colours(dag, look.colouring, look.theme)
    size = max(13, min(bounds.width, bounds.height) * scale / 70)
    keys = Legend(colours, marks_sources)
    legend = keys.width(size) if look.settings[LEGEND] else 0
    width = max(bounds.width * scale + headers[0], legend, text_width(notice, size)) + 2 * MARGIN
    area = Rect(
        MARGIN + headers[0], MARGIN + headers[1], width - 2 * MARGIN - headers[0], bounds.height * scale
    )
    bottom = area.top + area.height
    height = bottom + MARGIN + 2.4 * size * (bool(legend) + bool(notice))
    view = Viewport.fitting(bounds, area, scale, exporting=True)._replace(width=width, height=height)

    def marks() -> Marks:
        yield from body(view)
        if legend:
            yield from keys.marks((width - legend) / 2, bottom + 1.7 * size, size)
        if notice:
            yield Text(width / 2, height - MARGIN - 0.7 * size, notice, size, look.theme.muted)

    return Figure(width, height, look.theme.background, marks)

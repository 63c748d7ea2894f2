"""The choice of a layout, and the budget of edges."""

import math
from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing import arcs, dot_layout
from randdag_gui.drawing.placing.engine import EngineError
from randdag_gui.drawing.placing.layered import arranging, search
from randdag_gui.drawing.placing.scene import Routes, Scene
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.drawing.placing.subsets import EDGE_BUDGET, Subset, staircase_edges, subset_of
from randdag_gui.drawing.placing.wires.routing import Wiring, can_settle_at_once
from randdag_gui.drawing.view_options import DIRECTION, EDGES_SHOWN, LAYOUT, Direction, EdgesShown, Layout
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import repeated_edges, tails_of
from randdag_gui.graph.staircase import Staircase

LANE_BUDGET = 500_000
"""The most crossings of a row by an edge that the layered layout takes on."""
GRAPHVIZ_BUDGET = 600
"""The most vertices and edges, together, that Graphviz is asked to lay out."""

_QUICK_GRAPHVIZ = 60
"""Up to so many vertices and edges, nothing needs to stand in for Graphviz."""
_QUICK_EFFORT = 22_000_000
"""A search of up to this much work takes a tenth of a second, and needs nothing to stand in for it."""
_QUICK_ITEMS = 60_000
_THUMBNAIL_EFFORT = 8_000_000
_SEARCHED_THUMBNAIL = 800
"""The most vertices and edges, together, of a thumbnail that is searched at all."""


def _lanes(dag: Dag, staircase: Staircase) -> float:
    if dag.m > EDGE_BUDGET:
        return np.inf
    depths = staircase.depths()
    return int((depths[dag.targets] - depths[tails_of(dag)] - 1).sum())


def is_dense(dag: Dag, edges_a_vertex: float = 0) -> bool:
    """Whether a large share of its pairs of vertices have an edge, and it has more than so many a vertex."""
    if dag.m > EDGE_BUDGET:
        return True
    pairs = dag.m - len(repeated_edges(dag))  # repeats run side by side, and tangle nothing
    share = 0.36 if dag.n < 16 else 0.16 if dag.n < 60 else 0.06
    return dag.n > 6 and pairs > dag.n * max((dag.n - 1) * share, edges_a_vertex)


def resolve(layout: Layout, dag: Dag, staircase: Staircase) -> Layout:
    """Automatic takes arcs only where single edges could not be followed anyway.

    They have about twice the crossings, but show a dense graph's order. Ports add crossings to both layouts.
    """
    if layout is not Layout.AUTO:
        return layout
    dense = is_dense(dag, 6.5 if dag.model.orders_edges else 8)
    return Layout.ARCS if dense or _lanes(dag, staircase) > LANE_BUDGET else Layout.LAYERED


def lay_out(
    dag: Dag, view: Settings = DEFAULTS, staircase: Staircase | None = None, most_effort: float = math.inf
) -> Scene:
    """The graph's picture, which depends on nothing but the graph and the view.

    If `most_effort` cuts the search short, the scene is provisional. It never fails for want of Graphviz:
    the layered layout takes its place, and the scene says so.
    """
    if not dag.n:
        raise InputError("The graph has no vertex, so there is nothing to draw.")
    checkpoint("Laying out")
    staircase = staircase or Staircase.of(dag)
    subset, lines, order, view = what_is_drawn(dag, staircase, view)
    return _finished(_lay_out_lines(lines, order, view, most_effort).as_subset(dag, staircase, subset))


def what_is_drawn(
    dag: Dag, staircase: Staircase, view: Settings
) -> tuple[Subset | None, Dag, Staircase, Settings]:
    """The subset that the view asks for; and the graph, the staircase and the view to lay out for it.

    Missing pairs mean most along the order of the vertices, so they always take arcs.
    """
    if (subset := subset_of(dag, staircase, view[EDGES_SHOWN])) is None:
        return None, dag, staircase, view
    if subset.are_missing:
        view = view | LAYOUT.set_to(Layout.ARCS)
    return subset, subset.lines, subset.staircase, view


def _lay_out_lines(dag: Dag, staircase: Staircase, view: Settings, most_effort: float) -> Scene:
    layout, turned = resolve(view[LAYOUT], dag, staircase), view[DIRECTION] is Direction.RIGHT
    if layout is Layout.ARCS:
        return _with_arcs(dag, staircase, turned, directed=view[EDGES_SHOWN] is not EdgesShown.MISSING)
    if layout is Layout.GRAPHVIZ:
        return _with_graphviz(dag, staircase, turned, most_effort)
    return _layered(dag, staircase, turned, most_effort)


def _finished(scene: Scene) -> Scene:
    _ = scene.bounds  # worked out here, off the window's thread
    return scene


def first_picture(dag: Dag, view: Settings) -> Scene:
    """The graph's picture if that is quick to make, and else a provisional one that is."""
    if not dag.n:
        return lay_out(dag)  # which refuses it
    staircase = Staircase.of(dag)
    subset, lines, order, view = what_is_drawn(dag, staircase, view)
    if view[LAYOUT] is Layout.GRAPHVIZ and _QUICK_GRAPHVIZ < lines.n + lines.m <= GRAPHVIZ_BUDGET:
        scene = _lay_out_lines(lines, order, view | LAYOUT.set_to(Layout.LAYERED), 0)
        scene = replace(scene, provisional=True)
    else:
        effort = search.effort_for(lines, order)
        quick = (
            effort <= _QUICK_EFFORT
            and search.can_run_at_once(effort)
            and (resolve(view[LAYOUT], lines, order) is Layout.ARCS or _wires_are_quick(lines, order))
        )
        scene = _lay_out_lines(lines, order, view, math.inf if quick else 0)
    return _finished(scene.as_subset(dag, staircase, subset))


def thumbnail(dag: Dag, view: Settings) -> Scene:
    """A small graph's true picture, or a provisional one from a short search."""
    return lay_out(dag, view, most_effort=_THUMBNAIL_EFFORT if dag.n + dag.m <= _SEARCHED_THUMBNAIL else 0)


def _with_graphviz(dag: Dag, staircase: Staircase, turned: bool, most_effort: float) -> Scene:
    try:
        if dag.n + dag.m > GRAPHVIZ_BUDGET:
            raise EngineError("would be too slow for this graph")
        shapes = Shapes.of(dag, turned=turned)
        centres, routes, wire_gap = dot_layout.place(dag, shapes)
        return Scene.of_upright(dag, staircase, Layout.GRAPHVIZ, shapes, centres, routes, wire_gap=wire_gap)
    except EngineError as error:
        scene = _layered(dag, staircase, turned, most_effort)
        return replace(
            scene, notice=f"Graphviz {error}, so this is the layered layout. {scene.notice}".strip()
        )


def drawn_edges(dag: Dag, staircase: Staircase, layout: Layout) -> tuple[Array, str]:
    """The edges that are drawn, and the notice that is due if they are not all."""
    if dag.m <= EDGE_BUDGET and (layout is Layout.ARCS or _lanes(dag, staircase) <= LANE_BUDGET):
        return np.arange(dag.m), ""
    edges = staircase_edges(dag, staircase)
    return edges, f"Only the {len(edges):,} edges on the staircase are drawn, of {dag.m:,}."


def _with_arcs(dag: Dag, staircase: Staircase, turned: bool, directed: bool) -> Scene:
    edges, notice = drawn_edges(dag, staircase, Layout.ARCS)
    shapes = arcs.shapes_for(dag, turned=turned)
    centres = arcs.place(dag, staircase, shapes)
    routes = arcs.route(dag, shapes, centres, edges, directed=directed)
    return Scene.of_upright(dag, staircase, Layout.ARCS, shapes, centres, routes, notice)


def _layered(dag: Dag, staircase: Staircase, turned: bool, most_effort: float) -> Scene:
    edges, notice = drawn_edges(dag, staircase, Layout.LAYERED)
    shapes = Shapes.of(dag, turned=turned)
    effort = search.effort_for(dag, staircase) if len(edges) == dag.m else 0
    rigid = not _wires_are_quick(dag, staircase) and most_effort < math.inf
    centres, routes, wire_gap = arranging.arrange(
        dag, staircase, shapes, edges, int(min(effort, most_effort)), rigid
    )
    scene = Scene.of_upright(dag, staircase, Layout.LAYERED, shapes, centres, routes, notice, wire_gap)
    return replace(scene, provisional=rigid or most_effort < effort)


def _wires_are_quick(dag: Dag, staircase: Staircase) -> bool:
    """Whether they settle in about half a second. If their compiler is needed, it starts."""
    lanes = _lanes(dag, staircase) if dag.m <= EDGE_BUDGET else 0
    return can_settle_at_once(dag.n + lanes) and 3 * dag.n + lanes <= _QUICK_ITEMS


def direct_routes(scene: Scene, edges: Array) -> Routes:
    """Curves for edges that the layout had no room for. Those that the user has hidden get none."""
    if scene.subset:
        return Routes.empty()
    dag, shapes, centres = scene.dag, scene.shapes, scene.upright_centres
    if scene.layout == Layout.ARCS:
        return arcs.route(dag, shapes, centres, edges, scene.arcs_width).turned(shapes)
    return Wiring(dag, shapes, edges).direct(centres).turned(shapes)

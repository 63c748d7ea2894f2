"""The choice of a layout, and the budget of edges."""

from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing import arcs, dot_layout, lanes, layered
from randdag_gui.drawing.placing.engine import EngineError
from randdag_gui.drawing.placing.layering import Layering
from randdag_gui.drawing.placing.scene import Routes, Scene
from randdag_gui.drawing.placing.shapes import ARROW, HEIGHT, Shapes
from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import find_edge, tails_of
from randdag_gui.graph.staircase import Staircase

EDGE_BUDGET = 50_000
LANE_BUDGET = 500_000
"""The most crossings of a row by an edge that the layered layout takes on."""
GRAPHVIZ_BUDGET = 600
"""The most vertices and edges, together, that Graphviz is asked to lay out."""

_AUTOMATIC_GRAPHVIZ = 130


def _lanes(dag: Dag, staircase: Staircase) -> float:
    if dag.m > EDGE_BUDGET:
        return np.inf
    depths = staircase.depths()
    return int((depths[dag.targets] - depths[tails_of(dag)] - 1).sum())


def resolve(layout: Layout, dag: Dag, staircase: Staircase) -> Layout:
    if layout is not Layout.AUTO:
        return layout
    dense = dag.n > 6 and dag.m > dag.n * (dag.n - 1) * (0.36 if dag.n < 16 else 0.16 if dag.n < 60 else 0.06)
    if dense or _lanes(dag, staircase) > LANE_BUDGET:
        return Layout.ARCS
    return Layout.GRAPHVIZ if dag.n + dag.m <= _AUTOMATIC_GRAPHVIZ else Layout.LAYERED


def stand_in(dag: Dag, view: Settings, staircase: Staircase) -> Scene | None:
    """A quick scene to show while a slow layout is being worked out. Small graphs need none."""
    slow = resolve(view[LAYOUT], dag, staircase) is Layout.GRAPHVIZ and 60 < dag.n + dag.m <= GRAPHVIZ_BUDGET
    return lay_out(dag, LAYOUT.set_to(Layout.LAYERED), staircase) if slow else None


def lay_out(dag: Dag, view: Settings = DEFAULTS, staircase: Staircase | None = None) -> Scene:
    """Never fails for want of Graphviz: the layered layout stands in, and the scene says so."""
    if not dag.n:
        raise InputError("The graph has no vertex, so there is nothing to draw.")
    checkpoint("Laying out")
    staircase = staircase or Staircase.of(dag)
    layout = resolve(view[LAYOUT], dag, staircase)
    scene = (
        _with_graphviz(dag, staircase) if layout is Layout.GRAPHVIZ else _on_our_own(dag, staircase, layout)
    )
    _ = scene.bounds  # worked out here, off the window's thread
    return scene


def _with_graphviz(dag: Dag, staircase: Staircase) -> Scene:
    try:
        if dag.n + dag.m > GRAPHVIZ_BUDGET:
            raise EngineError("would be too slow for this graph")
        shapes = Shapes.of(dag)
        return Scene(dag, staircase, Layout.GRAPHVIZ, shapes, *lanes.route(*dot_layout.place(dag, shapes)))
    except EngineError as error:
        scene = _on_our_own(dag, staircase, Layout.LAYERED)
        return replace(
            scene, notice=f"Graphviz {error}, so this is the layered layout. {scene.notice}".strip()
        )


def _on_our_own(dag: Dag, staircase: Staircase, layout: Layout) -> Scene:
    whole = dag.m <= EDGE_BUDGET and (layout is Layout.ARCS or _lanes(dag, staircase) <= LANE_BUDGET)
    edges = np.arange(dag.m) if whole else _staircase_edges(dag, staircase)
    notice = "" if whole else f"Only the {len(edges):,} edges on the staircase are drawn, of {dag.m:,}."
    if layout is Layout.ARCS:
        shapes = arcs.shapes_for(dag)
        centres = arcs.place(dag, staircase, shapes)
        routes = arcs.route(dag, shapes, centres, edges)
    else:
        shapes = Shapes.of(dag)
        levels = layered.compact_levels(dag, staircase, edges) if whole else staircase.depths()
        layering = Layering(dag, shapes, levels, edges)
        centres, routes = lanes.route(layering, layered.place(layering, staircase))
    return Scene(dag, staircase, layout, shapes, centres, routes, notice)


def _staircase_edges(dag: Dag, staircase: Staircase) -> Array:
    """The last edge into each non-source."""
    order, edges = staircase.order.tolist(), []
    for head, row in zip(order, staircase.lowest.tolist(), strict=True):
        checkpoint()
        if row:
            edges.append(find_edge(dag, order[row - 1], head))
    return np.sort(np.array(edges, np.int64))


def direct_routes(scene: Scene, edges: Array) -> Routes:
    """Curves for edges that the layout did not route."""
    dag, shapes, centres = scene.dag, scene.shapes, scene.centres
    if scene.layout == Layout.ARCS:
        return arcs.route(dag, shapes, centres, edges)
    tails, heads = tails_of(dag, edges), dag.targets[edges]
    offsets = shapes.port_offsets(dag, edges, tails) * shapes.ported
    start = centres[tails] + np.column_stack([offsets, np.full(len(edges), HEIGHT / 2)])
    end = centres[heads] - np.array([0, HEIGHT / 2 + ARROW])
    reach = np.maximum(np.abs(end - start)[:, 1:] * 0.45, 22) * np.array([0, 1])
    return Routes.of_equal_length(edges, np.stack([start, start + reach, end - reach, end], axis=1))

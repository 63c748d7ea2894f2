"""Pictures whose places are given: vertices moved by hand, saved in a document, or kept through an edit."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.base.options import Settings
from randdag_gui.drawing.placing import arcs, layouts
from randdag_gui.drawing.placing.layered.keeping import Skeleton, draw_like, skeleton_of
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.drawing.view_options import DIRECTION, LAYOUT, Direction, Layout
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of
from randdag_gui.graph.staircase import Staircase

_RIGID_POINTS = 5
"""At each end of a layered edge: its straight piece, and the handle next to that."""


def moved(scene: Scene, centres: Array) -> Scene:
    """The scene with its vertices at these centres. The edges follow, and keep to their ports."""
    base = scene.before_moving or scene
    routes, shifts = base.routes, centres - base.centres
    if base.layout == Layout.ARCS:
        routes = arcs.route(base.dag, base.shapes, base.shapes.turn(centres), routes.edges).turned(
            base.shapes
        )
    else:
        lengths = np.diff(routes.starts)
        past_tail = ranges(np.zeros_like(lengths), lengths) - (_RIGID_POINTS - 1)
        share = np.clip(past_tail / (np.repeat(lengths, lengths) - 2 * _RIGID_POINTS + 1), 0, 1)[:, None]
        tails, heads = (
            np.repeat(shifts[ends], lengths, axis=0)
            for ends in (tails_of(base.dag, routes.edges), base.dag.targets[routes.edges])
        )
        routes = routes._replace(points=routes.points + tails + share * (heads - tails))
    return replace(base, centres=centres, routes=routes, before_moving=base, provisional=False)


def saved_skeleton(scene: Scene) -> Skeleton | None:
    """What a document needs, beside the centres, to show the same curves again. Arcs need nothing."""
    return None if scene.layout == Layout.ARCS else skeleton_of(scene.before_moving or scene)


def scene_at(dag: Dag, view: Settings, centres: Array, skeleton: Skeleton | None = None) -> Scene:
    """A scene with the vertices exactly at these centres."""
    staircase = Staircase.of(dag)
    layout = layouts.resolve(view[LAYOUT], dag, staircase)
    turned = view[DIRECTION] is Direction.RIGHT
    upright = centres[:, ::-1] if turned else centres
    if layout is Layout.ARCS:
        shapes = arcs.shapes_for(dag, upright, turned)
        edges, notice = layouts.drawn_edges(dag, staircase, layout)
        routes = arcs.route(dag, shapes, upright, edges)
        return Scene.of_upright(dag, staircase, layout, shapes, upright, routes, notice)
    return moved(_like(dag, staircase, layout, turned, skeleton or Skeleton(upright, {})), centres)


def after_edit(
    before: Scene,
    dag: Dag,
    numbers: Mapping[int, int],
    view: Settings,
    by_hand: bool,
    dropped_x: float | None = None,
) -> Scene:
    """A scene of the edited graph, in which all that can stays where it was.

    `numbers` gives the new number of each old vertex that is left. `dropped_x` is where an added
    vertex should stand along its row.
    """
    staircase, base = Staircase.of(dag), before.before_moving or before
    old = [vertex for vertex in numbers if vertex < before.dag.n]
    new = [numbers[vertex] for vertex in old]
    if before.layout == Layout.ARCS:  # the order of the vertices is the layout
        scene = layouts.lay_out(dag, view | LAYOUT.set_to(Layout.ARCS), staircase)
    else:
        centres = np.full((dag.n, 2), np.nan)
        centres[new] = base.upright_centres[old]
        if dropped_x is not None:
            centres[numbers[before.dag.n], 0] = dropped_x
        bends = {
            (numbers[tail], numbers[head], repeat): points
            for (tail, head, repeat), points in skeleton_of(base).bends.items()
            if tail in numbers and head in numbers
        }
        scene = _like(dag, staircase, Layout(before.layout), before.shapes.turned, Skeleton(centres, bends))
    if not by_hand:
        return scene
    centres = scene.centres.copy()
    centres[new] += before.centres[old] - base.centres[old]
    return moved(scene, centres)


def drawn_orders(scene: Scene) -> tuple[list[list[int]], list[int]]:
    """Each vertex's children, and the sources, in the order of the picture: from left to right."""
    dag = scene.dag
    on_spine = scene.layout == Layout.ARCS
    across = (scene.staircase.position if on_spine else scene.upright_centres[:, 0]).tolist()
    bends = {} if on_spine or scene.before_moving else skeleton_of(scene).bends

    def way(tail: int, head: int) -> float:
        """A long edge counts where it crosses the next row."""
        points = bends.get((tail, head, 0), np.zeros((0, 2)))
        return float(points[0, 0] if len(points) else across[head])

    children = [sorted(dag.successors(tail), key=partial(way, tail)) for tail in range(dag.n)]
    return children, sorted(dag.sources, key=across.__getitem__)


def place_among_edges(scene: Scene, parent: int, x: float) -> int | None:
    """How many of a vertex's edges come before one to a child dropped at x. Arcs suggest no place."""
    if scene.layout == Layout.ARCS:
        return None
    return int((scene.upright_centres[list(scene.dag.successors(parent)), 0] < x).sum())


def _like(dag: Dag, staircase: Staircase, layout: Layout, turned: bool, skeleton: Skeleton) -> Scene:
    shapes, (edges, notice) = Shapes.of(dag, turned=turned), layouts.drawn_edges(dag, staircase, layout)
    return Scene.of_upright(
        dag, staircase, layout, shapes, *draw_like(dag, staircase, shapes, edges, skeleton), notice
    )

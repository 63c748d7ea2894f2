"""Pictures whose places are given: vertices moved by hand, saved in a document, or kept through an edit."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.base.options import Settings
from randdag_gui.drawing.placing import arcs, layouts
from randdag_gui.drawing.placing.layered.keeping import places_like
from randdag_gui.drawing.placing.layered.layering import Layering, least_pitch
from randdag_gui.drawing.placing.scene import WIRE_GAP, Placing, Routes, Scene
from randdag_gui.drawing.placing.shapes import HEIGHT, USUAL_LETTERING, Lettering, Shapes
from randdag_gui.drawing.placing.wires.courses import Courses
from randdag_gui.drawing.placing.wires.ends import meet_their_vertices
from randdag_gui.drawing.placing.wires.routing import Wiring
from randdag_gui.drawing.view_options import DIRECTION, LAYOUT, Direction, Layout
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import edge_keys, tails_of
from randdag_gui.graph.staircase import Staircase

_FAR = 1.5 * HEIGHT
"""The edges of a vertex that has moved further than this give up their courses, and set out straight."""


class SavedCurves(NamedTuple):
    """What a document keeps of a layered picture's edges: all of them, as they are in the picture."""

    routes: Routes
    wire_gap: float


class Skeleton(NamedTuple):
    """What a document of version 0.2.0 keeps in their place. It is upright."""

    centres: Array
    """Before any drag, when the vertices stood on rows."""
    bends: Array
    """For each edge in turn, its x in each row that it crosses."""


def wiring_of(scene: Scene) -> Wiring:
    return Wiring(scene.drawn, scene.shapes, scene.routes.edges)


def courses_of(scene: Scene) -> Courses:
    wiring, centres = wiring_of(scene), scene.upright_centres
    return Courses.along(scene.routes.turned(scene.shapes), centres[wiring.tails], centres[wiring.heads])


def dragged(scene: Scene, centres: Array) -> Scene:
    """The scene with its vertices at these centres, in haste: the edges are only pulled along."""
    dag, shapes, routes = scene.drawn, scene.shapes, scene.routes
    if scene.layout == Layout.ARCS:
        routes = arcs.route(
            dag, shapes, shapes.turn(centres), routes.edges, scene.arcs_width, not scene.shows_missing
        ).turned(shapes)
    else:
        lengths, shifts = np.diff(routes.starts), centres - scene.centres
        share = (ranges(np.zeros_like(lengths), lengths) / np.repeat(lengths - 1, lengths))[:, None]
        ends = tails_of(dag, routes.edges), dag.targets[routes.edges]
        tails, heads = (np.repeat(shifts[vertices], lengths, axis=0) for vertices in ends)
        routes = routes._replace(points=routes.points + tails + share * (heads - tails))
    return _moved_by_hand(scene, centres, routes)


def _moved_by_hand(scene: Scene, centres: Array, routes: Routes) -> Scene:
    return replace(
        scene, centres=centres, routes=routes, provisional=False, placing=Placing.BY_HAND, fitted_from=None
    )


def dropped(scene: Scene, centres: Array) -> Scene:
    """The scene with its vertices at these centres, and edges that have settled round them."""
    if scene.layout == Layout.ARCS:
        return dragged(scene, centres)
    places = np.arange(len(scene.routes.edges))
    routes = _routes_like(
        wiring_of(scene), scene.shapes.turn(centres), courses_of(scene), places, scene.wire_gap
    )
    return _moved_by_hand(scene, centres, routes.turned(scene.shapes))


def _routes_like(wiring: Wiring, centres: Array, old: Courses, places: Array, wire_gap: float) -> Routes:
    """`places` says which of the old courses each edge had; −1 for none."""
    ends = np.stack([centres[wiring.tails], centres[wiring.heads]])
    known = np.flatnonzero(places >= 0)
    old_ends = old.points[[old.starts[places[known]], old.starts[places[known] + 1] - 1]]
    shifts = np.full(len(places), np.inf)
    shifts[known] = np.abs(ends[:, known] - old_ends).max(axis=(0, 2))
    chosen = np.where(shifts <= _FAR, places, len(old.lengths) + np.arange(len(places)))
    courses = old.followed_by(Courses.between(*ends)).taken(chosen).with_ends(*ends)
    return wiring.route(centres, courses, wire_gap, settled=shifts < 0.5)


def saved_curves(scene: Scene) -> SavedCurves | None:
    """What a document needs, beside the centres, to show the same picture again.

    Arcs need nothing, and nor does a picture of the staircase's edges alone.
    """
    needed = scene.layout != Layout.ARCS and len(scene.routes.edges) == scene.drawn.m
    return SavedCurves(scene.routes, scene.wire_gap) if needed else None


def scene_at(
    whole: Dag,
    view: Settings,
    centres: Array,
    saved: SavedCurves | Skeleton | None = None,
    lettering: Lettering = USUAL_LETTERING,
    arcs_width: float | None = None,
) -> Scene:
    """A scene with the vertices exactly at these centres."""
    its_staircase = Staircase.of(whole)
    subset, dag, staircase, view = layouts.what_is_drawn(whole, its_staircase, view)
    layout = view[LAYOUT]
    if layout is Layout.AUTO:  # only arcs are saved without curves; but version 0.1.0 saved none
        as_arcs = not saved and (
            layouts.is_dense(dag) or layouts.resolve(layout, dag, staircase) is Layout.ARCS
        )
        layout = Layout.ARCS if as_arcs else Layout.LAYERED
    turned = view[DIRECTION] is Direction.RIGHT
    upright = np.ascontiguousarray(centres[:, ::-1]) if turned else centres
    edges, notice = layouts.drawn_edges(dag, staircase, layout)
    if layout is Layout.ARCS:
        shapes = arcs.shapes_for(dag, upright, turned, lettering)
        wire_gap = WIRE_GAP
        routes = arcs.route(dag, shapes, upright, edges, arcs_width, not (subset and subset.are_missing))
    else:
        shapes = Shapes.of(dag, turned=turned, lettering=lettering)
        wire_gap = saved.wire_gap if isinstance(saved, SavedCurves) else WIRE_GAP
        saved_edges = len(saved.routes.edges) if isinstance(saved, SavedCurves) else whole.m
        fits = saved_edges == len(edges) == dag.m
        routes = _saved_routes(Wiring(dag, shapes, edges), upright, saved if fits else None, wire_gap)
    scene = Scene.of_upright(dag, staircase, layout, shapes, upright, routes, notice, wire_gap)
    return replace(scene, arcs_width=arcs_width, placing=Placing.KEPT).as_subset(whole, its_staircase, subset)


def _saved_routes(
    wiring: Wiring, centres: Array, saved: SavedCurves | Skeleton | None, wire_gap: float
) -> Routes:
    ends = centres[wiring.tails], centres[wiring.heads]
    if isinstance(saved, SavedCurves):
        routes = saved.routes.turned(wiring.shapes)
        if meet_their_vertices(routes, wiring.shapes, centres, wiring.tails, wiring.heads):
            return routes
        courses = Courses.along(routes, *ends)  # another program has changed the places
    elif saved:
        heights, levels = np.unique(saved.centres[:, 1], return_inverse=True)
        layering = Layering(wiring.dag, wiring.shapes, levels, wiring.edges)
        x = np.concatenate([saved.centres[:, 0], saved.bends])
        courses = layering.courses(x, heights).with_ends(*ends)
    else:
        courses = Courses.between(*ends)
    return wiring.route(centres, courses, wire_gap)


def after_edit(
    before: Scene,
    whole: Dag,
    numbers: Mapping[int, int],
    view: Settings,
    dropped_x: float | None = None,
) -> Scene:
    """A scene of the edited graph, in which all that can stays where it was.

    `numbers` gives the new number of each old vertex that is left. `dropped_x` is where an added
    vertex should stand along its row.
    """
    its_staircase, old = Staircase.of(whole), [vertex for vertex in numbers if vertex < before.dag.n]
    new = [numbers[vertex] for vertex in old]
    if before.layout == Layout.ARCS:  # the order of the vertices is the layout
        as_arcs = view | LAYOUT.set_to(Layout.ARCS)
        scene = layouts.lay_out(whole, as_arcs, its_staircase)
        if not before.by_hand:
            return scene
        centres = scene.centres.copy()
        centres[new] += (before.centres - layouts.lay_out(before.dag, as_arcs).centres)[old]
        return dragged(scene, centres)

    subset, dag, staircase, view = layouts.what_is_drawn(whole, its_staircase, view)
    edges, notice = layouts.drawn_edges(dag, staircase, Layout(before.layout))
    wiring = Wiring(
        dag, Shapes.of(dag, turned=before.shapes.turned, lettering=before.shapes.lettering), edges
    )
    before = _with_rows_for(before, wiring.shapes)
    old_places = {
        (numbers.get(tail), numbers.get(head), repeat): place
        for place, (tail, head, repeat) in enumerate(edge_keys(before.drawn, before.routes.edges))
    }
    # A new repeat of an edge sets out along the one before it.
    keys = edge_keys(dag, edges)
    places = np.array(
        [old_places.get(key, old_places.get((*key[:2], key[2] - 1), -1)) for key in keys], np.int64
    )
    centres = np.full((dag.n, 2), np.nan)
    centres[new] = before.upright_centres[old]
    if dropped_x is not None:
        centres[numbers[before.dag.n], 0] = dropped_x
    # Where the user has dragged an edge level or upwards, it stays so.
    excused = (places >= 0) & ~wiring.are_wires(centres)
    centres = places_like(wiring, staircase, centres, excused if before.by_hand and excused.any() else None)
    routes = _routes_like(wiring, centres, courses_of(before), places, before.wire_gap)
    scene = Scene.of_upright(
        dag, staircase, before.layout, wiring.shapes, centres, routes, notice, before.wire_gap
    )
    placing = Placing.BY_HAND if before.by_hand else Placing.KEPT
    return replace(scene, placing=placing).as_subset(whole, its_staircase, subset)


def _with_rows_for(scene: Scene, shapes: Shapes) -> Scene:
    """The scene, stretched if its edges would otherwise be swallowed by these higher vertices."""
    growth, wiring, centres = shapes.height - scene.shapes.height, wiring_of(scene), scene.upright_centres
    drops = (centres[wiring.heads, 1] - centres[wiring.tails, 1])[wiring.are_wires(centres)]
    if growth <= 0 or not len(drops):
        return scene
    factor = max(1, min(drops.min() + growth, least_pitch(shapes)) / drops.min())
    stretch = 1 + (factor - 1) * shapes.forwards
    routes = scene.routes._replace(points=scene.routes.points * stretch)
    return replace(scene, centres=scene.centres * stretch, routes=routes)


def scene_like(dag: Dag, turned: bool, upright_centres: Array) -> Scene:
    """A layered scene with the vertices as near to these centres as the graph allows."""
    staircase, wiring = Staircase.of(dag), Wiring(dag, Shapes.of(dag, turned=turned), np.arange(dag.m))
    centres = places_like(wiring, staircase, upright_centres)
    routes = _saved_routes(wiring, centres, None, WIRE_GAP)
    return Scene.of_upright(dag, staircase, Layout.LAYERED, wiring.shapes, centres, routes)


def drawn_orders(scene: Scene) -> tuple[list[list[int]], list[int]]:
    """Each vertex's children, and the sources, in the order of the picture: from left to right."""
    dag, on_spine = scene.dag, scene.layout == Layout.ARCS
    across = scene.staircase.position if on_spine else scene.upright_centres[:, 0]
    leaving = across[dag.targets].astype(float)
    if not on_spine:  # an edge counts where it leaves its tail
        first_points = scene.routes.points[scene.routes.starts[:-1]]
        leaving[scene.edge_routes.edges] = scene.shapes.turn(first_points)[:, 0]
    heads = dag.targets[np.lexsort((leaving, tails_of(dag)))]
    children = [row.tolist() for row in np.split(heads, dag.offsets[1:-1])]
    return children, sorted(dag.sources, key=across.tolist().__getitem__)


def place_among_edges(scene: Scene, parent: int, x: float) -> int | None:
    """How many of a vertex's edges come before one to a child dropped at x. Arcs suggest no place."""
    if scene.layout == Layout.ARCS:
        return None
    return int((scene.upright_centres[list(scene.dag.successors(parent)), 0] < x).sum())

"""The placers of pictures that have no rows to rearrange: arcs, and vertices placed by hand."""

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.drawing.placing import arcs
from randdag_gui.drawing.placing.framing.room import Crowding, InkLimits, Placer
from randdag_gui.drawing.placing.moving import courses_of, wiring_of
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.placing.shapes import Lettering, Shapes
from randdag_gui.drawing.placing.wires.routing import LEAST_DROP, Wiring
from randdag_gui.drawing.view_options import Layout

_SPINE_SHARE = 0.75
"""Of the width, what a vertex of the spine may take from the arcs."""
_LEAST_GAP = 10.0
"""Between two vertices side by side."""


class ArcsPlacer(Placer):
    """Closes up the spine, and swings the arcs as wide as the room."""

    def place(self, lettering: Lettering, room: InkLimits, crowding: Crowding) -> Scene | None:
        scene, dag = self.scene, self.scene.drawn
        widest = 0.4 * room.width if lettering.least else np.inf  # only legible pictures give up port room
        shapes = arcs.shapes_for(dag, None, scene.shapes.turned, lettering, widest)
        most_height = room.between_centres(shapes)
        centres = arcs.place(dag, scene.drawn_staircase, shapes, most_height if crowding.is_tight else np.inf)
        spine = shapes.widths[centres[:, 1] > 0].max(initial=0)
        sources = 2 * (np.abs(centres[:, 0]) + shapes.widths / 2).max()
        if centres[:, 1].max() > most_height + 1e-7 or max(sources, spine / _SPINE_SHARE) > room.width:
            return None
        old_width = scene.bounds.height if shapes.turned else scene.bounds.width
        width = min(room.width, max(old_width * room.widening, spine / _SPINE_SHARE))
        routes = arcs.route(dag, shapes, centres, scene.routes.edges, width, not scene.shows_missing)
        return self._scene_with(shapes, centres, routes, arcs_width=width)


class HandPlacer(Placer):
    """Keeps the arrangement, and only scales it. Vertices that the user left apart must stay apart."""

    def place(self, lettering: Lettering, room: InkLimits, crowding: Crowding) -> Scene | None:
        scene, old, on_spine = self.scene, self.scene.upright_centres, self.scene.layout == Layout.ARCS
        turned = scene.shapes.turned
        if on_spine:
            shapes = arcs.shapes_for(scene.drawn, None, turned, lettering)
        else:
            shapes = Shapes.of(scene.drawn, turned=turned, lettering=lettering)
        free = np.array([room.width - shapes.widths.max(), room.between_centres(shapes)])
        spread = float(min(*(free / np.maximum(np.ptp(old, axis=0), 1)), 2.5 if crowding.is_tight else 1.2))
        if spread < min(1, shapes.height / scene.shapes.height) or _brings_together(
            old, scene.shapes, shapes, spread
        ):
            return None
        centres, wiring = old * spread, Wiring(scene.drawn, shapes, scene.routes.edges)
        if on_spine:
            routes = arcs.route(
                scene.drawn, shapes, centres, wiring.edges, room.width, not scene.shows_missing
            )
            return self._scene_with(shapes, centres, routes, arcs_width=room.width)
        were_wires = wiring_of(scene).are_wires(old)
        if (were_wires & ~wiring.are_wires(centres)).any():
            return None
        courses = courses_of(scene)
        routes = wiring.route(centres, courses._replace(points=courses.points * spread), scene.wire_gap)
        return self._scene_with(shapes, centres, routes)


def _brings_together(centres: Array, old: Shapes, new: Shapes, spread: float) -> bool:
    """Whether the new shapes, at these centres times `spread`, leave some pair less room than it needs."""
    order = np.argsort(centres[:, 1])
    y, starts = centres[order, 1], np.arange(1, len(order) + 1)
    counts = np.searchsorted(y, y + (new.height + LEAST_DROP) / spread) - starts
    one, other = np.repeat(order, counts), order[ranges(starts, counts)]
    apart = np.abs(centres[one] - centres[other])

    def clearance(shapes: Shapes, spread: float) -> Array:
        """As a share of what is needed, the way that the pair has more."""
        across = apart[:, 0] * spread - (shapes.widths[one] + shapes.widths[other]) / 2
        return np.maximum(across / _LEAST_GAP, (apart[:, 1] * spread - shapes.height) / LEAST_DROP)

    before = clearance(old, 1)
    return bool(((before >= 0) & (clearance(new, spread) < np.minimum(before, 1) - 1e-6)).any())

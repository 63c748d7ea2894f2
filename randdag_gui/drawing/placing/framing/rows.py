"""The placer of layered pictures. It keeps their rows and orders, and lets the wires settle between walls."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.framing.room import Crowding, InkLimits, Placer
from randdag_gui.drawing.placing.framing.staggering import in_tiers, tiers_for
from randdag_gui.drawing.placing.layered.arranging import row_heights, vertex_gaps
from randdag_gui.drawing.placing.layered.layering import Layering, least_pitch
from randdag_gui.drawing.placing.moving import courses_of, wiring_of
from randdag_gui.drawing.placing.scene import WIRE_GAP, Scene
from randdag_gui.drawing.placing.shapes import Lettering, Shapes
from randdag_gui.drawing.placing.wires.wishes import VERTEX_GAP, Spacing

_TIGHT_GAP, _TIGHT_LANE = 13.0, 7.5
"""Between two vertices, and for an edge that passes a row."""
_TIGHTER_ROWS = 9.0
"""How much closer than usual the rows of a tight picture stand."""
_ROOMY_SHARE = 0.92
"""Unless it may be tight, a row takes only this share of the width, since slanted edges need more room."""


class RowsPlacer(Placer):
    """Stretches or squeezes each way on its own, and staggers the rows that are still too wide."""

    @staticmethod
    def takes(scene: Scene) -> bool:
        """Whether its vertices stand in rows. Those in a document of another program may not."""
        wiring, centres = wiring_of(scene), scene.upright_centres
        in_rows = (np.diff(np.unique(centres[:, 1])) > scene.shapes.height).all()
        return not scene.by_hand and bool(in_rows and wiring.are_wires(centres).all())

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        (x, y), n = scene.upright_centres.T, scene.drawn.n
        heights, levels = np.unique(y, return_inverse=True)
        self._old = old = Layering(scene.drawn, scene.shapes, levels, scene.routes.edges)
        lanes = courses_of(scene).x_at(old.lane_edges, heights[old.levels[n:]])
        self._x = np.concatenate([x, lanes])

    def place(self, lettering: Lettering, room: InkLimits, crowding: Crowding) -> Scene | None:
        scene, old, dag = self.scene, self._old, self.scene.drawn
        shapes = Shapes.of(dag, turned=scene.shapes.turned, lettering=lettering)
        pitch = least_pitch(shapes) - _TIGHTER_ROWS * crowding.is_tight
        spare_rows = int(room.between_centres(shapes) // pitch) - old.levels.max()
        gap, lane = (_TIGHT_GAP, _TIGHT_LANE) if crowding.is_tight else (VERTEX_GAP, WIRE_GAP)
        lane, width = min(lane, old.lane), (room.width + gap) * (1 if crowding.is_tight else _ROOMY_SHARE)
        if lettering.dot and crowding.is_tight:  # edges merge before dots become too small to see
            lane = min(lane, 0.4 * width / np.bincount(old.levels[dag.n :]).max(initial=1))
        if spare_rows < 0:
            return None
        tiers = tiers_for(old, self._x, shapes.widths + gap, lane, width, spare_rows * crowding.staggers)
        if tiers is None:
            return None
        levels, x = in_tiers(old, self._x, tiers) if tiers.any() else (old.levels[: dag.n], self._x)
        layering = Layering(dag, shapes, levels, old.edges)
        ordered = list(dag.sources) if dag.model.orders_sources else []
        least_pitches = np.full(levels.max(), pitch)
        least_pitches[: tiers[ordered].max(initial=0)] += shapes.badge_room
        if least_pitches.sum() > room.between_centres(shapes):
            return None

        x, spacing = self._spread(layering, x, room, ordered if tiers[ordered].any() else [])
        heights = _heights(layering, x, least_pitches, room)
        centres, wiring = np.column_stack([x[: dag.n], heights[levels]]), layering.wiring
        centres, courses = wiring.settle_roughly(centres, layering.courses(x, heights), spacing)
        centres, routes = wiring.settle(centres, courses, spacing)
        if spacing.held and (np.diff(centres[ordered, 0]) <= 0).any():
            return None
        return self._scene_with(shapes, centres, routes, wire_gap=spacing.wires)

    def _spread(
        self, layering: Layering, x: Array, room: InkLimits, in_order: list[int]
    ) -> tuple[Array, Spacing]:
        """Places across the width that the picture should take. The vertices `in_order` span several rows."""
        n, widths, old_widths = layering.dag.n, layering.shapes.widths, self.scene.shapes.widths
        halves = np.append(old_widths / 2, np.zeros(len(x) - n))
        left, right = (x - halves).min(), (x + halves).max()
        growth = (widths.mean() + VERTEX_GAP) / (old_widths.mean() + VERTEX_GAP)
        needed = np.bincount(layering.levels, layering.room).max()
        width = min(room.width, max((right - left) * growth * room.widening, needed))
        stretch = width / (right - left)
        widening = max(stretch / growth, 1)
        gaps = vertex_gaps(layering, x * stretch, self.scene.wire_gap / self._old.lane)
        gaps = (gaps + widths.mean()) * widening - widths.mean()
        lane = self.scene.wire_gap * widening

        # Each row's items stand as far apart as they wish, if the walls leave room for that.
        levels, solid = layering.levels, np.append(widths, np.zeros(len(x) - n))
        wished = np.append(np.minimum(gaps, VERTEX_GAP * widening), np.full(len(x) - n, layering.lane))
        shares = np.minimum((width - np.bincount(levels, solid)) / np.bincount(levels, wished), 1)
        layering.room = solid + wished * shares[levels]
        order = np.lexsort((x, levels))
        x = _between_walls(layering, order, (x - (left + right) / 2) * stretch, width / 2)
        for _ in range(20 if in_order else 0):
            steps = np.arange(len(in_order)) * 0.5 * width / len(in_order)
            rest = x[in_order] - steps
            x[in_order] = steps + (np.maximum.accumulate(rest) + np.minimum.accumulate(rest[::-1])[::-1]) / 2
            x = _between_walls(layering, order, x, width / 2)
        return x, Spacing(lane, gaps, width / 2 - 3, in_order)


def _between_walls(layering: Layering, order: Array, x: Array, wall: float) -> Array:
    """Places near to these that leave each item its room, and lie between ±`wall`."""
    room, levels = layering.room[order], layering.levels[order]
    totals = np.bincount(levels, room)
    from_left = np.cumsum(room) - room / 2 - (np.cumsum(totals) - totals)[levels]
    x = layering.packed(order, x)
    x[order] = np.clip(x[order], from_left - wall, wall - totals[levels] + from_left)
    return x


def _heights(layering: Layering, x: Array, least_pitches: Array, room: InkLimits) -> Array:
    """Those of the rows: as the edges between them wish, then closed up or spread to suit the room."""
    extras = np.maximum(np.diff(row_heights(layering, x)) - least_pitches, 0)
    wished, most = (least_pitches + extras).sum(), room.between_centres(layering.shapes)
    if wished > most:
        pitches = least_pitches + extras * (most - least_pitches.sum()) / extras.sum()
    else:
        pitches = (least_pitches + extras) * min(room.heightening, most / max(wished, 1))
    return np.append(0, np.cumsum(pitches))

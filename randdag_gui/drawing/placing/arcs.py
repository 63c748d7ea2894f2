"""The arc layout, for dense graphs: the vertices go down a spine in canonical order.

A vertex's first edges go round on the left and its last on the right. Longer edges swing wider.
"""

from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.drawing.placing.scene import Routes
from randdag_gui.drawing.placing.shapes import ARROW, PITCH, PORT, USUAL_LETTERING, Lettering, Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees, places_among_equals, repeats_of, tails_of, with_siblings
from randdag_gui.graph.staircase import Staircase

_ASPECT = 0.95
"""The width that the longest arcs aim at, over the height of the picture."""
_ROUNDNESS = 0.6
_CLEARANCE = 5.0
"""Between an arc and a vertex that it goes round."""
_LEAST_GAP = 14.0
"""Between two vertices of the spine."""
_PORT_MARGIN = 28.0
"""What a vertex adds to the width of its ports."""
_REPEAT_GAP, _WIDEST_REPEATS = 9.0, 160.0
"""Between the arcs of a repeated edge; and from the first to the last, at most."""


def shapes_for(
    dag: Dag,
    centres: Array | None = None,
    turned: bool = False,
    lettering: Lettering = USUAL_LETTERING,
    widest: float = np.inf,
) -> Shapes:
    """Each vertex has a row to itself, so its ports spread out, up to the `widest`.

    Given the `centres` of a saved picture, the ports close up until its sources no longer overlap.
    """
    shapes = Shapes.of(dag, False, turned, lettering)
    if not shapes.ported or lettering.dot:
        return shapes
    gaps = np.maximum(out_degrees(dag) - 1, 1)
    spans = (lettering.port_sizes(dag) + PITCH - PORT) * gaps
    if not (lettering.ranks and lettering.least):
        spans = np.minimum(spans, min(max(14.0 * dag.n, 190), 1000, widest))
    if centres is not None:
        row = np.flatnonzero(centres[:, 1] == centres[:, 1].min())
        row = row[np.argsort(centres[row, 0])]
        halves = np.maximum(shapes.widths, np.where(out_degrees(dag) > 1, spans + _PORT_MARGIN, 0))[row] / 2
        overlapping = (np.diff(centres[row, 0]) < halves[:-1] + halves[1:]).any()
        between = np.diff(centres[row, 0], prepend=-np.inf, append=np.inf)
        room = np.minimum(between[:-1], between[1:]) - _PORT_MARGIN - _CLEARANCE
        if overlapping:
            spans[row] = np.minimum(spans[row], np.maximum(room, 10))
    ports = np.where(out_degrees(dag) > 1, spans + _PORT_MARGIN, 0)
    return replace(shapes, widths=np.maximum(shapes.widths, ports), pitches=spans / gaps)


def place(dag: Dag, staircase: Staircase, shapes: Shapes, most_height: float = np.inf) -> Array:
    """The sources side by side on the top row, and every other vertex on the spine under their middle.

    The gaps close up for the height from the first centre to the last, but only so far.
    """
    order, k = staircase.order, int((staircase.lowest == 0).sum())
    slots = shapes.widths[order[:k]] + 16
    x = np.zeros(dag.n)
    x[:k] = np.cumsum(slots) - slots / 2 - slots.sum() / 2
    # The more edges leave a vertex, the more room they need to turn under it.
    gaps = np.minimum(17 + 0.8 * out_degrees(dag)[order[:-1]], 30) + max(0, 14 - dag.n) * 1.5
    gaps[k - 1 : k] += 0.12 * (x[k - 1] - x[0])
    spare = np.maximum(gaps[k - 1 :] - _LEAST_GAP, 0)
    lack = (shapes.height + shapes.port_overhang + gaps[k - 1 :]).sum() - most_height
    gaps[k - 1 :] -= spare * np.clip(lack / max(spare.sum(), 1), 0, 1)
    down = shapes.height + shapes.port_overhang + gaps
    down[: k - 1] = 0
    return np.column_stack([x, np.append(0, np.cumsum(down))])[staircase.position]


def route(
    dag: Dag, shapes: Shapes, centres: Array, edges: Array, width: float | None = None, directed: bool = True
) -> Routes:
    """Curves that go round the vertices between their ends, for any centres. The longest aim at this width.

    No curve passes under a vertex, as long as every head has a row to itself below its tails.
    An edge's curve does not depend on which other edges are asked for. Unless it is `directed`, it goes from
    side to side, and leaves no room for an arrowhead.
    """
    tails, heads = tails_of(dag, edges), dag.targets[edges]
    offsets = shapes.port_offsets(dag, edges, tails)
    start = centres[tails] + np.column_stack([offsets, shapes.outline(tails, offsets)[0]])
    rows = _Rows(shapes, centres, width)
    room = rows.room_under(centres[tails, 1])
    outwardness = 2 * np.abs(offsets) / shapes.widths[tails]
    points = _arcs(rows, start, room, outwardness, tails, heads, *_nesting(dag, shapes, centres, edges))
    if not directed:
        side = np.sign(points[:, 6, 0] - centres[heads, 0])
        first = centres[tails, 0] + side * shapes.widths[tails] / 2
        turning = side * np.maximum(side * points[:, 3, 0], side * first + 1)
        points[:, :4, 0], points[:, :5, 1] = np.linspace(first, turning, 4).T, centres[tails, 1, None]
        points[:, 4, 0] = turning + _ROUNDNESS * (points[:, 6, 0] - turning)
        points[:, -1, 0] -= side * ARROW
        return Routes(edges, np.arange(len(edges) + 1) * points.shape[1], points.reshape(-1, 2))

    # An edge to the vertex just under its port drops straight in.
    flat = np.maximum(shapes.widths[heads] / 2 - shapes.radius, 0)
    before, counts = repeats_of(dag, edges)
    pitch = np.minimum(ARROW, 2 * flat / np.maximum(counts - 1, 1))
    left, right = centres[heads, 0] - flat, centres[heads, 0] + flat
    x = np.clip(start[:, 0], left + before * pitch, right - (counts - 1 - before) * pitch)
    end = np.column_stack([x, centres[heads, 1] - shapes.height / 2 - ARROW])
    gap = centres[heads, 1] - centres[tails, 1] - shapes.height
    drops = (np.abs(gap - room) < 1) & (gap > ARROW + 3) & (np.abs(x - start[:, 0]) < 1.5 * (gap - ARROW))
    reach = (end - start) * (0, 0.5)
    points[drops, :4] = np.stack([start, start + reach, end - reach, end], axis=1)[drops]
    lengths = np.where(drops, 4, points.shape[1])
    used = np.arange(points.shape[1]) < lengths[:, None]
    return Routes(edges, offsets_of(lengths), points[used])


def _sides(port_x: Array, head_x: Array, tails: Array) -> Array:
    """Whether each arc goes round on the left (−1) or on the right (1)."""
    return np.where(port_x == head_x, tails % 2 * 2 - 1, np.sign(port_x - head_x))


def _nesting(dag: Dag, shapes: Shapes, centres: Array, edges: Array) -> tuple[Array, Array]:
    """Of the arcs with an edge's ends and on its side: how many run inside it, and how many there are."""
    if not (dag.model.repeats_edges and len(edges)):
        return repeats_of(dag, edges)
    every = with_siblings(dag, edges)
    tails, heads = tails_of(dag, every), dag.targets[every]
    right = _sides(centres[tails, 0] + shapes.port_offsets(dag, every, tails), centres[heads, 0], tails) > 0
    places, counts = places_among_equals((tails * dag.n + heads) * 2 + right)
    asked = np.searchsorted(every, edges)
    return np.where(right, places, counts - 1 - places)[asked], counts[asked]


class _Rows:
    """The vertices from top to bottom, to say quickly what stands in an arc's way."""

    def __init__(self, shapes: Shapes, centres: Array, whole_width: float | None) -> None:
        self.shapes, self.centres = shapes, centres
        order = np.argsort(centres[:, 1])
        self._y = centres[order, 1]
        # [level, side, i]: how far the 2**level vertices from the i-th on reach to the left and to the right.
        levels = [shapes.widths[order] / 2 + np.outer([-1, 1], centres[order, 0])]
        while (step := 1 << len(levels) - 1) < len(order):
            levels.append(np.maximum(levels[-1], np.roll(levels[-1], -step, axis=1)))
        self._reaches = np.array(levels)
        # Arcs swing under the top row, so its width takes no room from them.
        width = float(levels[0][:, self._y > self._y[0]].max(axis=1, initial=-np.inf).sum().clip(0))
        self.height = float(np.ptp(self._y)) + shapes.height
        usual = max(0.24 * self.height, _ASPECT * self.height - width)
        self.swing = (usual if whole_width is None else max(whole_width - width, 0)) / 2
        """How far the longest arc goes out."""

    def room_under(self, y: Array) -> Array:
        """The free height between vertices centred at `y` and the next row."""
        following = np.append(self._y, self._y[-1] + 2 * self.shapes.height)
        below = np.searchsorted(self._y, y + self.shapes.height, "right")
        return following[below] - y - self.shapes.height

    def reach(self, side: Array, one: Array, other: Array) -> Array:
        """The greatest side * x on a vertex that shows between two heights; -inf if there is none."""
        half = self.shapes.height / 2
        first = np.searchsorted(self._y, np.minimum(one, other) - half, "right")
        end = np.searchsorted(self._y, np.maximum(one, other) + half)
        level, right = np.log2(np.maximum(end - first, 1)).astype(int), (side > 0).astype(int)
        ends = np.clip([first, end - (1 << level)], 0, len(self._y) - 1)
        return np.where(end > first, self._reaches[level, right, ends].max(axis=0), -np.inf)


def _arcs(
    rows: _Rows,
    start: Array,
    room: Array,
    outwardness: Array,
    tails: Array,
    heads: Array,
    inside: Array,
    alike: Array,
) -> Array:
    """Points [edge, 13]: out along a lane under the tail, round in two quarters, and into the head's side.

    Each x here is multiplied by the side, so that greater means further out on both sides.
    Of `alike` arcs with the same ends, one that has more of them `inside` swings wider and arrives lower.
    """
    shapes, (head_x, head_y) = rows.shapes, rows.centres[heads].T
    side, gaps = _sides(start[:, 0], head_x, tails), np.maximum(alike - 1, 1)
    down = (inside - (alike - 1) / 2) * np.minimum(ARROW, (shapes.height - shapes.radius) / gaps)
    reach = shapes.radius + ARROW
    into_corner = np.maximum(np.abs(down) - shapes.height / 2 + shapes.radius, 0)
    port, end = side * start[:, 0], side * head_x + shapes.widths[heads] / 2 + ARROW
    end, head_y = end - (reach - np.sqrt(reach**2 - into_corner**2)), head_y + down
    # Outer ports take the higher lanes, so the edges of one vertex leave it without crossing.
    depth = np.minimum(room, 90) * (0.85 - 0.5 * outwardness)
    lane = rows.centres[tails, 1] + shapes.height / 2 + depth
    middle = (lane + head_y) / 2
    upper = rows.reach(side, lane, middle) + _CLEARANCE
    lower = np.maximum(rows.reach(side, middle, head_y) + _CLEARANCE, end + 1)
    swing = rows.swing * (np.abs(head_y - lane) / rows.height) ** 0.8
    apex = np.maximum(np.maximum(upper, lower) + swing, port)
    apex += inside * np.minimum(_REPEAT_GAP, _WIDEST_REPEATS / gaps)
    upper = np.maximum(upper, port + np.minimum(depth, (apex - port) / 2))

    def towards(near: Array, corner: Array, share: float = _ROUNDNESS) -> Array:
        return near + share * (corner - near)

    points = [
        (port, start[:, 1]),
        (port, lane),
        (towards(port, upper, 0.3), lane),
        (upper, lane),
        (towards(upper, apex), lane),
        (apex, towards(middle, lane)),
        (apex, middle),
        (apex, towards(middle, head_y)),
        (towards(lower, apex), head_y),
        *((towards(lower, end, third / 3), head_y) for third in range(4)),
    ]
    return np.stack([np.column_stack([side * x, y]) for x, y in points], axis=1)

"""Where labels go when the zoom is too small for them, as on a map.

A label keeps the least legible size, and its vertex grows to hold it. A vertex with no room for that is a
dot. In a small graph its label then stands beside it; in a large one it goes without. Nothing here depends
on panning: lengths are in pixels, and positions are those of the scene times the zoom.

A figure on paper is laid out for its type, and needs none of this but the labels of lit dots.
"""

import copy
import functools
import math
import weakref
from collections.abc import Generator

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Viewport, text_width
from randdag_gui.drawing.placing.names import FROM_AFAR, shortened
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.placing.shapes import HEIGHT, number_widths
from randdag_gui.drawing.view_options import Layout

# Lengths in units of the text's size.
_HALF_HEIGHT = 0.72
_PADDING = 0.3
_BARE_HALF_HEIGHT = 0.56
"""Of a label beside its vertex, which has no outline."""
_NUDGE = np.array([0.62, 0.3])
"""How far a grown vertex may move aside for another. It still covers its own centre."""
_OVERHANG = 1.6
"""How far labels may reach out of the scene's bounds: no further than the margin of a view or a figure."""
_MOST_TIERS = 8
_LONGEST_SPELLED = 32
_PLACED_AT_ONCE = 15

_kept: "weakref.WeakKeyDictionary[Scene, tuple[object, Labels]]" = weakref.WeakKeyDictionary()


def labels_of(scene: Scene, look: Look, view: Viewport) -> "Labels":
    """The labels of a scene. The last answer is kept, since every move of the pointer asks again."""
    everywhere = scene.dag.n <= view.most_labelled
    key = (view._replace(x=0, y=0) if everywhere else view, look.numbers, look.weight)
    kept = _kept.get(scene)
    if kept is None or kept[0] != key:
        kept = _kept[scene] = key, Labels(scene, look, view)
    return kept[1]


def headroom(scene: Scene, look: Look, view: Viewport) -> float:
    """The pixels to leave free over the scene for the labels of a crowded top row."""
    if scene.dag.n > view.most_labelled:
        return 0
    return Labels(scene, look, view, placed=False).headroom


def least_width(scene: Scene, view: Viewport) -> float:
    """The pixels across that labels may use, so that they fit beside a tall and narrow scene."""
    return min(16 * view.least_text, scene.bounds.height * view.scale / 2) if _is_far(scene, view) else 0


def _is_far(scene: Scene, view: Viewport) -> bool:
    lettering = scene.shapes.lettering
    return bool(lettering.dot) or lettering.size * view.scale < view.least_text - 1e-6


@functools.lru_cache(maxsize=8)
def _lengths(texts: tuple[str, ...]) -> Array:
    """Widths at size 1. Of very many texts, a quick estimate that is seldom too small."""
    if len(texts) > 2000:
        return np.fromiter((len(text) * (0.7 if text.isascii() else 1.02) for text in texts), float)
    return np.array([text_width(text, 1) for text in texts])


@functools.cache
def _ring() -> Array:
    """Steps from a vertex to the places that its label may take, the nearest first."""
    steps = np.array([(x, y) for x in np.arange(-4, 4.5, 0.5) for y in np.arange(-5, 5.5, 0.5)])
    return steps[np.argsort(np.hypot(1.1 * steps[:, 0], steps[:, 1] + 0.01), kind="stable")]


def overlap(centres: Array, halves: Array, others: Array, other_halves: Array) -> Array:
    """Whether each box of one list overlaps each box of the other."""
    across, down = (
        np.abs(centres[:, None, axis] - others[:, axis]) < halves[..., axis, None] + other_halves[:, axis]
        for axis in (0, 1)
    )
    return across & down


def _near_pairs(points: Array, others: Array, reach: Array) -> tuple[Array, Array]:
    """Places in the two lists, including every pair that is within `reach` both across and down."""
    stride = 2 * (np.abs(others[:, 0]).max() + reach[0]) + 1
    keys, own = (np.floor(p[:, 1] / reach[1]) * stride + p[:, 0] for p in (others, points))
    order = np.argsort(keys)
    middles = np.concatenate([own - stride, own, own + stride])
    first, end = (np.searchsorted(keys[order], middles + side * reach[0]) for side in (-1, 1))
    return np.repeat(np.tile(np.arange(len(points)), 3), end - first), order[ranges(first, end - first)]


class Labels:
    """The box that each vertex is drawn as at one zoom, and where its label stands."""

    def __init__(self, scene: Scene, look: Look, view: Viewport, placed: bool = True) -> None:
        dag, scale = scene.dag, view.scale
        self.size = view.least_text
        self._points = scene.centres * scale
        self._turned = scene.shapes.turned
        self._arcs = scene.layout == Layout.ARCS and not self._turned
        self.true_halves = scene.halves * scale
        self.centres, self.halves = self._points.copy(), self.true_halves.copy()
        self.inside = np.zeros(dag.n, bool)
        """Which vertices hold a label of the least legible size."""
        self.dots = np.zeros(dag.n, bool)
        self.beside: dict[int, Array] = {}
        """The centres of the labels that stand outside their vertices."""
        self.bare_halves = np.zeros((0, 2))
        self._spelled: dict[int, str] = {}
        self.headroom = 0.0
        self.far = _is_far(scene, view)
        """If not, every vertex has its true shape and its whole label."""
        self.cover_true_shapes = view.exporting
        """Whether every box holds its vertex's true shape, so that no edge has to be bent to meet it."""
        self._measured = False
        if not self.far:
            return
        self._on_paper = view.on_paper
        if view.on_paper:
            self.dots[:] = True
            self._low = np.array([-view.x, -view.y])
            self._high = np.array([view.width - view.x, view.height - view.y])
            if look.numbers:
                self._measure(scene, scale)
            return
        least = max(3, min(5.5, 130 / math.sqrt(dag.n))) * (1 + 0.5 * view.exporting) * look.weight
        self._dot = max(least, min(HEIGHT * scale, 0.7 * self.size)) / 2
        # An export can be enlarged, so it keeps names whole rather than short and legible.
        if dag.names and view.exporting and view.shows_text(scene.shapes.lettering.size):
            return
        if HEIGHT * scale < (2 * self._dot if view.exporting else 10):
            self._shrink_to_dots()
        if not look.numbers:
            return
        self._measure(scene, scale)
        bounds, overhang = np.array(scene.bounds) * scale, _OVERHANG * self.size
        self._low, self._high = bounds[:2] - overhang, bounds[:2] + bounds[2:] + overhang
        spare = np.array([max(0, least_width(scene, view) - bounds[2]) / 2, 0])
        self._low, self._high = self._low - spare, self._high + spare
        # In a thumbnail, the labels of all the vertices would bury the graph.
        roomy = bounds[2:].max() >= min(4.2 * math.sqrt(dag.n), 2 * dag.n) * self.size
        if dag.n <= view.most_labelled and (roomy or view.exporting):
            crowded = self._crowded_top_row()
            if placed:
                self._place_all(crowded)
                self._spell_out(dag.names or ())
        elif placed:
            self._place_where_there_is_room(view)

    def _measure(self, scene: Scene, scale: float) -> None:
        """Choose the texts, and work out the boxes that hold them with an outline and without."""
        names, self._texts, self._measured = None if self._on_paper else scene.dag.names, None, True
        if names is None:
            lengths = number_widths(scene.dag.n)
        else:
            room = float(np.median(2 * scene.halves[:1000, 0])) * scale / text_width("x", self.size)
            self._texts = shortened(names, max(n for n in FROM_AFAR if n <= max(room, FROM_AFAR[0])))
            lengths = _lengths(self._texts)
        across, down = lengths / 2, np.ones_like(lengths)
        self.bare_halves = np.column_stack([across + 0.14, down * _BARE_HALF_HEIGHT]) * self.size
        grown = np.column_stack([np.maximum(across + _PADDING, _HALF_HEIGHT), down * _HALF_HEIGHT])
        self._grown = np.maximum(grown * self.size, self.true_halves)

    def text(self, vertex: int) -> str:
        """The short form of a label, for a vertex that is in `inside` or `beside`."""
        return str(vertex + 1) if self._texts is None else self._spelled.get(vertex, self._texts[vertex])

    def radii(self, vertices: Array, true_radius: float) -> Array:
        """Of the corners of these vertices' boxes. A dot is round, and a grown box is in proportion."""
        heights = self.halves[vertices, 1]
        return np.where(self.dots[vertices], heights, true_radius * heights / self.true_halves[vertices, 1])

    def _shrink_to_dots(self) -> None:
        self.dots[:] = True
        self.halves[:] = np.maximum(self.true_halves, self._dot) if self.cover_true_shapes else self._dot

    def _grow(self, vertices: Array | int) -> None:
        self.inside[vertices], self.dots[vertices] = True, False
        self.halves[vertices] = self._grown[vertices]

    def _top_row(self) -> Array:
        if self._turned:
            return np.zeros(len(self._points), bool)
        return self._points[:, 1] < self._points[:, 1].min() + 0.5

    def _crowded_top_row(self) -> Array:
        """Which vertices are in a top row so tight that all its labels go over it, in tiers."""
        row = self._top_row()
        points, grown, bare = self._points[row], self._grown[row], self.bare_halves[row]
        touching = overlap(points, 0.93 * grown, points, 0.93 * grown).sum(axis=1) > 1
        if touching.sum() <= max(4, len(points) / 3):
            return np.zeros_like(row)
        tiers = (overlap(points, bare, points, bare) & (points[:, :1] <= points[:, 0])).sum(axis=1).max()
        self.headroom = min(int(tiers), _MOST_TIERS) * 2 * _BARE_HALF_HEIGHT * self.size
        self._low[1] -= self.headroom
        return row

    def _nudged(self, vertices: Array) -> Array:
        """The centres of these vertices once grown, each moved a little away from those that it touches."""
        points, halves = self._points[vertices], self._grown[vertices] + 0.6
        limit = _NUDGE * self.size
        close = overlap(points, halves + limit, points, halves + limit)
        one, other = np.nonzero(close & ~np.eye(len(points), dtype=bool))
        shifts = np.zeros_like(points)
        if self.cover_true_shapes:
            limit = np.minimum(limit, (self._grown - self.true_halves)[vertices])
        for _ in range(24 if len(one) else 0):
            apart = (points + shifts)[one] - (points + shifts)[other]
            depth = np.maximum(halves[one] + halves[other] - np.abs(apart), 0)
            shallower = np.eye(2)[depth.argmin(axis=1)]
            np.add.at(shifts, one, 0.5 * np.sign(apart) * depth * shallower)
            shifts = shifts.clip(-limit, limit)
        return points + shifts

    def _place_all(self, crowded: Array) -> None:
        everyone, points = np.arange(len(crowded)), self._points
        if self._arcs:  # a tight spine reads best as one line of dots, with its labels on both sides
            touching = overlap(points, self._grown + 0.3, points, self._grown + 0.3).sum(axis=1) > 1
            crowded = crowded | (touching.mean() > 0.5)
        free = everyone[~crowded]
        centres, halves = self._nudged(free), self._grown[free]
        covers = overlap(centres, halves, points, np.full_like(points, self._dot))
        covers[np.arange(len(free)), free] = False
        clashes, taken = overlap(centres, halves, centres, halves), np.zeros(len(free), bool)
        for place in np.flatnonzero(~covers.any(axis=1)).tolist():
            taken[place] = not (clashes[place] & taken).any()
        self._shrink_to_dots()
        self._grow(free[taken])
        self.centres[free[taken]] = centres[taken]
        rest = everyone[~self.inside]
        self._place_beside(rest[np.lexsort(points[rest].T)], everyone)

    def _spell_out(self, names: tuple[str, ...]) -> None:
        """Give whole names back to the vertices that have room for them on one line."""
        for vertex, name in enumerate(names):
            if self.inside[vertex] and 0 < len(name) <= _LONGEST_SPELLED and name.isprintable():
                centre, half = self.centres[[vertex]], self.halves[vertex].copy()
                half[0] = max(half[0], (text_width(name, 1) / 2 + _PADDING) * self.size)
                # Twice the growth must be free, so that a row's neighbours do not take room from each other.
                wide = 2 * half - self.halves[vertex]
                clear = overlap(centre, wide, *self.taken(np.arange(len(names)))).sum() == 1
                if clear and (centre - half >= self._low).all() and (centre + half <= self._high).all():
                    self._spelled[vertex], self.halves[vertex] = name, half

    def taken(self, vertices: Array) -> tuple[Array, Array]:
        """The centres and half sizes of these vertices, and of every label that stands beside one."""
        centres = np.vstack([self.centres[vertices], *self.beside.values()])
        return centres, np.vstack([self.halves[vertices], self.bare_halves[list(self.beside)]])

    def _place_beside(self, vertices: Array, obstacles: Array, anywhere: bool = False) -> None:
        """Give each vertex the nearest place that is clear of other labels and of these vertices."""
        centres, halves = self.taken(obstacles)
        top, tiers = self._top_row(), np.arange(_MOST_TIERS)[:, None]
        for vertex in vertices.tolist():
            half, point = self.bare_halves[vertex], self.centres[vertex]
            first = self.halves[vertex] + half + 0.15 * self.size
            choices = [_ring() * first, _ring() * first * 2.5] if anywhere else [_ring() * first]
            stacked = first + 0.25 * self.size + tiers * (2 * half + 0.01)
            if top[vertex]:
                choices.insert(0, stacked * np.array([0, -1]))
            elif self._arcs:  # to the right and to the left of the spine in turn
                choices.insert(0, (stacked[:, None] * np.array([(1, 0), (-1, 0)])).reshape(-1, 2))
            for steps in choices:
                places = point + steps
                near = (np.abs(centres - point) < np.abs(steps).max(axis=0) + half + halves).all(axis=1)
                fits = ~overlap(places, half, centres[near], halves[near]).any(axis=1)
                fits &= anywhere | ((places - half >= self._low) & (places + half <= self._high)).all(axis=1)
                if fits.any():
                    self.beside[vertex] = places[fits.argmax()]
                    centres, halves = np.vstack([centres, self.beside[vertex]]), np.vstack([halves, half])
                    break

    def _place_where_there_is_room(self, view: Viewport) -> None:
        """A label shows if it covers no other vertex, and meets no such label of a lower number.

        That depends on its surroundings alone, so only the view and a margin around it are looked at.
        """
        extent = np.array([view.width, view.height]) / 2
        reach = self._grown.max(axis=0) + self.halves.max(axis=0)
        seen = np.abs(self._points + np.array([view.x, view.y]) - extent) < extent + 4 * reach + 4 * self.size
        vertices = np.flatnonzero(seen.all(axis=1))
        if not len(vertices):
            return
        # Vertices that share a small cell have no room, and one of them can stand for all as an obstacle.
        cells = np.floor(self._points[vertices] / (_HALF_HEIGHT * self.size)).astype(np.int64)
        _, firsts, counts = np.unique(
            (cells[:, 0] << 32) + cells[:, 1], return_index=True, return_counts=True
        )
        others, chosen = vertices[firsts], vertices[firsts[counts == 1]]
        one, other = self._meetings(chosen, others, self.halves)
        chosen = np.setdiff1d(chosen, one)
        one, other = self._meetings(chosen, chosen, self._grown)
        self._grow(np.setdiff1d(chosen, one[other < one]))

    def _meetings(self, vertices: Array, others: Array, halves: Array) -> tuple[Array, Array]:
        """The pairs of one of `vertices`, grown, and one of `others` with these half sizes, that overlap."""
        if not len(vertices):
            return vertices, vertices
        reach = self._grown[vertices].max(axis=0) + halves[others].max(axis=0)
        first, second = _near_pairs(self._points[vertices], self._points[others], reach)
        one, other = vertices[first], others[second]
        apart = np.abs(self._points[one] - self._points[other])
        meet = (one != other) & (apart < self._grown[one] + halves[other]).all(axis=1)
        return one[meet], other[meet]

    def including(self, vertices: Array) -> Generator[None, None, "Labels"]:
        """Returns these labels with those of the given vertices. Earlier vertices get the better places.

        It pauses now and then, as a stream of marks does, since finding places in a crowd is slow.
        """
        more = copy.copy(self)
        if not self._measured:
            return more
        more.inside, more.dots, more.halves = self.inside.copy(), self.dots.copy(), self.halves.copy()
        more.beside = dict(self.beside)
        obstacles, left = np.union1d(np.flatnonzero(self.inside), vertices), []
        if self._on_paper:  # there no label may cover a vertex
            obstacles = np.arange(len(self.inside))
        for vertex in vertices.tolist():
            if more.inside[vertex] or vertex in more.beside:
                continue
            centre, others = more.centres[[vertex]], obstacles[obstacles != vertex]
            if self._on_paper or overlap(centre, more._grown[vertex], *more.taken(others)).any():
                left.append(vertex)
            else:
                more._grow(vertex)
        for start in range(0, len(left), _PLACED_AT_ONCE):
            yield
            more._place_beside(
                np.array(left[start : start + _PLACED_AT_ONCE]), obstacles, anywhere=not self._on_paper
            )
        return more

    def vertex_at(self, x: float, y: float) -> int | None:
        """The vertex whose grown box, or whose label beside it, holds this point."""
        for vertex, centre in self.beside.items():
            if (np.abs(centre - (x, y)) <= self.bare_halves[vertex]).all():
                return vertex
        grown = np.flatnonzero(self.inside)
        hit = grown[(np.abs(self.centres[grown] - (x, y)) <= self.halves[grown]).all(axis=1)]
        return int(hit[0]) if len(hit) else None

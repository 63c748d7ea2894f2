"""Measures a drawing on its curves, by one rule whichever program drew it."""

import re
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

TOLERANCE = 0.05
"""The furthest that a chord strays from its curve, in units of which a vertex is about 40 high."""
_NUDGE = 1e-6
_PAIRS_AT_ONCE = 100_000


class Drawing(NamedTuple):
    """The centre of each vertex, and the polyline of each edge by its (tail, head)."""

    centres: np.ndarray
    lines: dict


def _runs(lengths):
    """For runs of these lengths, laid end to end: each item's run, and its place within it."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (np.cumsum(lengths) - lengths)[run]


def _cross(u, v):
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def flatten(points):
    """The polyline along a chain of cubic Bézier pieces, given by its 3k + 1 control points."""
    points = np.asarray(points, float)
    a, b, c, d = points[:-1:3], points[1::3], points[2::3], points[3::3]
    bend = np.maximum(np.hypot(*(a - 2 * b + c).T), np.hypot(*(b - 2 * c + d).T))
    aside = np.maximum(np.abs(_cross(b - a, d - a)), np.abs(_cross(c - a, d - a)))
    straight = aside < TOLERANCE * np.hypot(*(d - a).T)
    chords = np.where(straight, 1, np.sqrt(0.75 * bend / TOLERANCE).astype(int) + 1)
    piece, step = _runs(chords)
    t = (step / chords[piece])[:, None]
    u = 1 - t
    inner = u**3 * a[piece] + 3 * u * u * t * b[piece] + 3 * u * t * t * c[piece] + t**3 * d[piece]
    return np.vstack([inner, points[-1:]])


def arrow_tip(points, length=9.0):
    """Where the arrowhead ends that goes on from a chain of Bézier pieces."""
    return points[-1] + length * (points[-1] - points[-2]) / np.linalg.norm(points[-1] - points[-2])


def _near_pairs(starts, ends):
    """Batches of pairs of segments that overlap from left to right within some horizontal strip."""
    margin = 4 * _NUDGE
    x, y = starts.T
    dx, dy = (ends - starts).T
    # Thin strips part the segments best, but each strip that a segment meets costs a copy of it.
    height = max(np.abs(dy).mean(), np.abs(dx).mean() / 1000, 100 * margin)
    top, bottom = np.minimum(y, y + dy), np.maximum(y, y + dy)
    first, last = (np.floor(edge / height).astype(int) for edge in (top - margin, bottom + margin))
    segment, step = _runs(last - first + 1)
    strip = first[segment] + step
    x, y, dx, dy = x[segment], y[segment], dx[segment], dy[segment]
    level = dy == 0
    rise = np.where(level, 1, dy)
    enters = x + dx * np.where(level, 0, np.clip((strip * height - margin - y) / rise, 0, 1))
    leaves = x + dx * np.where(level, 1, np.clip(((strip + 1) * height + margin - y) / rise, 0, 1))
    left, right = np.minimum(enters, leaves) - margin, np.maximum(enters, leaves) + margin
    # With the strips laid end to end, one sort sweeps them all.
    shift = (strip - strip.min()) * (right.max() - left.min() + 1)
    order = np.argsort(left + shift)
    segment, left, right = segment[order], (left + shift)[order], (right + shift)[order]
    later = np.searchsorted(left, right, "right") - np.arange(len(left)) - 1
    cuts = np.searchsorted(np.cumsum(later), np.arange(0, later.sum(), _PAIRS_AT_ONCE))
    for batch in np.split(np.arange(len(left)), cuts[1:]):
        run, step = _runs(later[batch])
        yield segment[batch[run]], segment[batch[run] + step + 1]


def count_crossings(lines):
    """How many times one of these polylines passes from one side of another to its other side.

    Each line is nudged its own way, so that no crossing falls on a corner, and then the opposite way.
    A crossing survives both nudges and a touch does not, so each pair of lines has the lesser count.
    """
    lines = [np.asarray(line, float) for line in lines]
    if len(lines) < 2:
        return 0
    owner = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
    starts, ends = np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])
    nudges = np.random.default_rng(0).uniform(-_NUDGE, _NUDGE, (len(lines), 2))
    # As complex numbers, points are quicker to pick out.
    start, end, nudge = (points[:, 0] + 1j * points[:, 1] for points in (starts, ends, nudges[owner]))
    found = {1: [], -1: []}
    for one, other in _near_pairs(starts, ends):
        apart = owner[one] != owner[other]
        one, other = np.minimum(one, other)[apart], np.maximum(one, other)[apart]
        a, b, c, d = start[one], end[one], start[other], end[other]
        along, across, moved = (b - a).conj(), (d - c).conj(), nudge[other] - nudge[one]
        sides = [(along * (point - a)).imag for point in (c, d)]
        other_sides = [(across * (point - c)).imag for point in (a, b)]
        for sign, hits in found.items():
            push, pull = sign * (along * moved).imag, sign * (across * moved).imag
            crossed = (sides[0] > -push) != (sides[1] > -push)
            crossed &= (other_sides[0] > pull) != (other_sides[1] > pull)
            hits.append(one[crossed] * len(owner) + other[crossed])
    tallies = []
    for hits in found.values():
        one, other = np.divmod(np.unique(np.concatenate(hits)), len(owner))
        tallies.append(np.unique(owner[one] * len(lines) + owner[other], return_counts=True))
    (pairs, counts), (opposite_pairs, opposite_counts) = tallies
    _, here, there = np.intersect1d(pairs, opposite_pairs, assume_unique=True, return_indices=True)
    return int(np.minimum(counts[here], opposite_counts[there]).sum())


def crossings(drawing):
    return count_crossings(drawing.lines.values())


def mean_edge_length(drawing):
    """In row heights: the mean distance between consecutive rows of vertices.

    Each curve is continued to the centres of its ends, so that the sizes of vertices and arrowheads do
    not count, and an edge straight down to the next row has length 1.
    """
    centres = drawing.centres
    heights = np.sort(centres[:, 1])
    row_height = (heights[-1] - heights[0]) / np.count_nonzero(np.diff(heights) > 1)
    paths = (np.vstack([centres[tail], line, centres[head]]) for (tail, head), line in drawing.lines.items())
    return float(np.mean([np.hypot(*np.diff(path, axis=0).T).sum() for path in paths]) / row_height)


def read_svg(text):
    """The drawing in an SVG file that we exported."""
    centres, lines = {}, {}
    for element in ElementTree.fromstring(text).iter():
        kind, *numbers = element.get("id", "").split("-")
        if kind == "vertex":
            x, y, width, height = (float(element.get(key)) for key in ("x", "y", "width", "height"))
            centres[int(numbers[0]) - 1] = x + width / 2, y + height / 2
        elif kind == "edge":
            path = element.get("d")
            points = np.array(re.findall(r"-?[\d.]+", path), float).reshape(-1, 2)
            lines[int(numbers[0]) - 1, int(numbers[1]) - 1] = flatten(points) if "C" in path else points
    return Drawing(np.array([centres[vertex] for vertex in range(len(centres))]), lines)


SWING = 4
"""The least turn one way that counts, in degrees."""
GLANCING = 20
"""A crossing at a smaller angle than this, in degrees, is hard to follow."""


def resampled(line, step=4.0):
    """Points at equal distances of about `step` along a polyline."""
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])
    places = np.linspace(0, along[-1], max(2, round(along[-1] / step) + 1))
    return np.column_stack([np.interp(places, along, line[:, axis]) for axis in (0, 1)])


def swings(line):
    """The turns of a line, in degrees: each goes one way, until the line turns back by SWING or more."""
    steps = np.diff(resampled(line), axis=0)
    headings = np.degrees(np.unwrap(np.arctan2(steps[:, 0], steps[:, 1])))
    turning_points = headings[
        np.diff(np.sign(np.diff(headings, prepend=np.nan, append=np.nan))) != 0
    ].tolist()
    found, way = [], 0
    low = high = start = furthest = turning_points[0]
    for heading in turning_points:
        low, high = min(low, heading), max(high, heading)
        if not way and high - low >= SWING:
            way, start, furthest = (1, low, high) if heading == high else (-1, high, low)
        elif way * (heading - furthest) > 0:
            furthest = heading
        elif way * (furthest - heading) >= SWING:
            found.append(abs(furthest - start))
            way, start, furthest = -way, furthest, heading
    return [*found, abs(furthest - start)] if way else []


def wiggles_and_turning(lines):
    """The means over these lines of the swings less one, and of the sum of the swings."""
    each = [swings(line) for line in lines]
    return np.mean([max(len(turns) - 1, 0) for turns in each]), np.mean([sum(turns) for turns in each])


def crossing_angles(lines):
    """The angle of each crossing of two of these polylines, in degrees from 0 to 90."""
    lines = [np.asarray(line, float) for line in lines]
    owner = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
    starts, ends = np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])
    pairs = [np.zeros(0, np.int64)]
    for one, other in _near_pairs(starts, ends):
        along, across, apart = (
            ends[one] - starts[one],
            ends[other] - starts[other],
            starts[other] - starts[one],
        )
        area = _cross(along, across)
        t, u = (_cross(apart, side) / np.where(area, area, np.nan) for side in (across, along))
        crossed = (owner[one] != owner[other]) & (t > 0) & (t <= 1) & (u > 0) & (u <= 1)
        pairs.append((np.minimum(one, other) * len(owner) + np.maximum(one, other))[crossed])
    one, other = np.divmod(np.unique(np.concatenate(pairs)), len(owner))
    along, across = ends[one] - starts[one], ends[other] - starts[other]
    return np.degrees(np.arctan2(np.abs(_cross(along, across)), np.abs((along * across).sum(axis=1))))

"""From the points of relaxed wires to a few Bézier pieces for each.

Rounding each corner of a wire's polyline, from the middle of one side to the middle of the next, gives a
smooth curve. All wires share their heights, so it adds no crossing and no wiggle. One piece then takes the
place of as many of those corners as it can follow within the room that the wire has.
"""

from functools import partial

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of, ranges
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.wires.grid import WireGrid

_SHARE_OF_ROOM = 0.3
"""A curve strays from its wire by at most this share of the distance to what it must not touch."""
_MOST_STRAY, _MOST_STRAY_OF_LINES = 3.5, 9.0
MOST_CORNER_CUT = 38.0
"""How far sideways a curve may cut one of its wire's corners. The wires leave room for that."""
_REACH_AT_PORTS = 1.6
"""Where a wire swerves straight after its port, the corner reaches so many times the way there."""
_WIDE_FAN = 12
"""More wires than this, out of one vertex or into one, make a wide fan."""
_MOST_OVERSHOOT = 0.02
"""A piece that should turn one way only may turn back by this much, in radians."""


def fitted(grid: WireGrid, x: Array, room: Array, ported: bool) -> tuple[Array, Array]:
    """The pieces of all wires in order, as [piece, 4 control points], and the wire of each."""
    corners, slopes = np.column_stack([x, grid.y[: grid.points]]), grid.slopes(np.append(x, 0))
    # Joint i is the middle of the side after point i; but a wire's first and last joints are its ends.
    joints = (corners + np.roll(corners, -1, axis=0)) / 2
    joints[grid.firsts], joints[grid.lasts - 1] = corners[grid.firsts], corners[grid.lasts]
    room = _SHARE_OF_ROOM * np.minimum(room[: grid.points], np.roll(room[: grid.points], -1))
    slant = np.sqrt(1 + slopes * slopes)
    if ported:  # for the other ports
        room[grid.firsts + 1] = np.minimum(room[grid.firsts + 1], 1.5)

    checkpoint()
    straight = _are_straight(grid, corners, np.minimum(room, _MOST_STRAY_OF_LINES * slant))
    found = [(grid.firsts[straight], _lines(corners[grid.firsts[straight]], corners[grid.lasts[straight]]))]
    firsts, lasts = grid.firsts[~straight], grid.lasts[~straight] - 1
    tolerances = np.maximum(np.minimum(room, _MOST_STRAY * slant), 0.05)
    checkpoint()
    shares = _rounded_shares(grid, corners, joints, slopes, ported)
    sharp_so_far = np.cumsum(shares.min(axis=0) < 1)  # no larger piece takes the place of such a corner
    while len(firsts):
        checkpoint()
        single = lasts - firsts == 1
        found += _rounded(firsts[single], joints, corners, shares)
        firsts, lasts = firsts[~single], lasts[~single]
        checkpoint()
        worst, fits = _worst_joints(joints, slopes, tolerances, firsts, lasts)
        fits &= sharp_so_far[firsts] == sharp_so_far[lasts]
        found.append((firsts[fits], _cubics(joints, slopes, firsts[fits], lasts[fits])))
        firsts, lasts = np.append(firsts[~fits], worst[~fits]), np.append(worst[~fits], lasts[~fits])
    firsts = np.sort(np.concatenate([keys for keys, _ in found]))
    pieces = np.empty((len(firsts), 4, 2))
    for keys, some in found:
        checkpoint()
        pieces[np.searchsorted(firsts, keys)] = some
    return pieces, grid.wires[firsts.astype(np.int64)]


def _rounded_shares(grid: WireGrid, corners: Array, joints: Array, slopes: Array, ported: bool) -> Array:
    """How much of its sides each corner may round, lest the curve cut across a vertex or ports."""
    before, after = np.roll(joints, 1, axis=0) - corners, joints - corners
    by_vertices = np.isin(grid.levels[: grid.points], grid.levels[grid.points :], kind="table")
    cuts_far = np.abs(before[:, 0] + after[:, 0]) / 4 > MOST_CORNER_CUT
    reaches = np.where(by_vertices & cuts_far, 3.5 * MOST_CORNER_CUT, np.inf)
    if ported:
        first = grid.firsts + 1
        reach = _REACH_AT_PORTS * np.hypot(*before[first].T)
        swerves = (np.abs(slopes[first]) > np.abs(slopes[first - 1]) + 1) & (
            np.hypot(*after[first].T) > reach
        )
        reaches[first[swerves]] = reach[swerves]
    shares, few = np.ones((2, grid.points)), np.flatnonzero(reaches < np.inf)
    sides = np.maximum([np.hypot(*before[few].T), np.hypot(*after[few].T)], 1e-9)
    shares[:, few] = np.minimum(reaches[few] / sides, 1)
    shares[:, grid.firsts] = shares[:, grid.lasts] = 1
    # The wires of a wide fan run so close that they would cross, unless all were rounded alike.
    for vertices in (grid.tails[: grid.points], grid.heads[: grid.points]):
        in_fans = np.flatnonzero((np.bincount(vertices[grid.firsts]) > _WIDE_FAN)[vertices] & by_vertices)
        keys = vertices[in_fans] * len(grid.heights) + grid.levels[in_fans]
        groups = np.unique(keys, return_inverse=True)[1]
        for side in shares:
            least = np.ones(len(groups))
            np.minimum.at(least, groups, side[in_fans])
            side[in_fans] = least[groups]
    return shares


def _are_straight(grid: WireGrid, corners: Array, tolerances: Array) -> Array:
    tails, along = corners[grid.firsts], corners[grid.lasts] - corners[grid.firsts]
    slopes = along[:, 0] / along[:, 1]
    on_line = (
        np.repeat(tails[:, 0] - slopes * tails[:, 1], grid.counts)
        + np.repeat(slopes, grid.counts) * corners[:, 1]
    )
    # A short wire that is bent at all is so for a reason, such as the ports beside its own.
    tolerances = np.minimum(tolerances, np.repeat(0.02 * np.hypot(*along.T), grid.counts))
    return np.logical_and.reduceat(np.abs(corners[:, 0] - on_line) <= tolerances + 1e-6, grid.firsts)


def _lines(starts: Array, ends: Array) -> Array:
    return starts[:, None] + (ends - starts)[:, None] * (np.arange(4) / 3)[:, None]


def _rounded(firsts: Array, joints: Array, corners: Array, shares: Array) -> list[tuple[Array, Array]]:
    """The corner after each of these joints, with a straight piece for what is left of each side.

    With the pieces come numbers that put them in order.
    """
    start, corner, end = joints[firsts], corners[firsts + 1], joints[firsts + 1]
    before, after = shares[:, firsts + 1]
    first, last = corner + (start - corner) * before[:, None], corner + (end - corner) * after[:, None]
    return [
        (firsts[before < 1], _lines(start, first)[before < 1]),
        (firsts + 0.25, np.stack([first, (first + 2 * corner) / 3, (last + 2 * corner) / 3, last], axis=1)),
        (firsts[after < 1] + 0.5, _lines(last, end)[after < 1]),
    ]


def _cubics(joints: Array, slopes: Array, firsts: Array, lasts: Array) -> Array:
    """The pieces between these joints, with their slopes, in which x is a cubic in y."""
    third = (joints[lasts, 1] - joints[firsts, 1]) / 3
    out, back = (np.column_stack([slopes[ends] * third, third]) for ends in (firsts, lasts))
    return np.stack([joints[firsts], joints[firsts] + out, joints[lasts] - back, joints[lasts]], axis=1)


def _worst_joints(
    joints: Array, slopes: Array, tolerances: Array, firsts: Array, lasts: Array
) -> tuple[Array, Array]:
    """For the cubic from each first joint to its last: where to cut it, and whether it needs no cut."""
    if not len(firsts):
        return firsts, np.zeros(0, bool)
    x, y = joints.T
    counts, drops = lasts - firsts - 1, y[lasts] - y[firsts]
    chords = (x[lasts] - x[firsts]) / drops
    leaving, arriving = slopes[firsts] - chords, slopes[lasts] - chords
    inner = ranges(firsts + 1, counts)
    for_each_joint = partial(np.repeat, repeats=counts)
    down = y[inner] - for_each_joint(y[firsts])
    t = down / for_each_joint(drops)
    bulge = (1 - t) * (for_each_joint(leaving) * (1 - t) - for_each_joint(arriving) * t)
    cubic = for_each_joint(x[firsts]) + down * (for_each_joint(chords) + bulge)
    errors = np.abs(cubic - x[inner]) / tolerances[inner]
    bounds = offsets_of(counts)[:-1]
    # With one end much more bent than the other, a cubic swings out and back.
    lesser = np.minimum(np.abs(leaving), np.abs(arriving))
    greater = np.maximum(np.abs(leaving), np.abs(arriving))
    back = (
        (greater - 2 * lesser) ** 2
        / (3 * (greater - lesser) + 1e-9)
        / (1 + np.minimum(slopes[firsts] ** 2, slopes[lasts] ** 2))
    )
    swings = (leaving * arriving <= 0) & (greater > 2 * lesser) & (back > _MOST_OVERSHOOT)
    fits = (np.maximum.reduceat(errors, bounds) <= 1) & ~swings
    scores = (errors + 0.1) * t * (1 - t)  # a cut near the middle leaves fewer pieces
    best = scores >= for_each_joint(np.maximum.reduceat(scores, bounds))
    return np.maximum.reduceat(np.where(best, inner, 0), bounds), fits

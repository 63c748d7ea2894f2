"""The inner loops of the relaxation, which `relaxing.py` explains. The words are `WireGrid`'s.

Only sums, products and quotients are used, so interpreted and compiled runs agree exactly.
"""

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import accessor, kernel, subroutine

# The lines of `links`, for each item: its vertices, its height, and what stands in for it in the order.
TAIL, HEAD, LEVEL, STAND_IN, PLACE = range(5)
# The lines of `wishes`, for each item: the gaps that it wants from other wires, from vertices, and from wires
# with its own tail or head; and how fast a gap must open on both sides of a crossing. What a guard wants
# from wires is added to what they want from it.
FROM_WIRES, FROM_VERTICES, FROM_SAME_TAIL, FROM_SAME_HEAD, OPENING, HEIGHT = range(6)
# The lines of `state`, for each item: where the stiff wires put it, where the order allows it, the push
# between the two, and how firmly it is drawn to the allowed place.
SMOOTH, ALLOWED, PUSH, WEIGHT = range(4)
# The lines of `band`: the wires' matrix, as its diagonal and the two beside it, and then its factors.
DIAGONAL, NEXT, AFTER_NEXT = range(3)
# The lines of `anchors`, for each vertex.
X, HOME, HOLD, GIVE, FORCE = range(5)

END_SPRING = 10.0
"""It ties a wire's ends to their vertices, and is far stiffer than any wire."""
HELD = 1e3
"""A vertex with this hold does not move."""

_SORTED = "u4[::1], i8[::1], u4[:, ::1]"
"""The types of `order`, `level_starts` and `links`. Unsigned numbers index arrays faster."""

_LOOK_ALONG = 3
"""Two wires that cross within so many heights need not keep their full gap."""
_LOOK_ACROSS = 6
_FAR = 1e9
_TOUCHING = 0.02


@accessor
def _is_end(links: Array, item: int) -> bool:
    return links[STAND_IN][item] != item


@accessor
def _are_reversed(links: Array, left: int, right: int, ported: bool) -> bool:
    """Whether two points of one height are the other way round. Ends in one vertex are not, but for ports."""
    place, stand_in = links[PLACE], links[STAND_IN]
    one, other = stand_in[left], stand_in[right]
    if one == other:
        return ported and left > right and links[TAIL][left] == links[TAIL][one]
    return place[one] > place[other]


@accessor
def _is_own(links: Array, point: int, guard: int) -> bool:
    vertex = links[TAIL][guard]
    return links[TAIL][point] == vertex or links[HEAD][point] == vertex


@accessor
def _may_swap(links: Array, left: int, right: int, points: int, ported: bool) -> bool:
    """Only if that moves a crossing which the two have anyway, or takes a wire past one of its own guards."""
    if left >= points:
        return right < points and _is_own(links, right, left)
    if right >= points:
        return _is_own(links, left, right)
    return _are_reversed(links, left - 1, right - 1, ported) or _are_reversed(
        links, left + 1, right + 1, ported
    )


@accessor
def _to_crossing(links: Array, x: Array, y: Array, left: int, right: int, ported: bool) -> float:
    """How far up or down two wires cross, from these points of theirs."""
    nearest = _FAR
    for step in (-1, 1):
        for count in range(1, _LOOK_ALONG + 1):
            a, b = left + count * step, right + count * step
            if _are_reversed(links, a, b, ported):
                before, after = max(x[b - step] - x[a - step], 0.0) + 0.5, max(x[a] - x[b], 0.0) + 0.5
                height = y[a - step] + (y[a] - y[a - step]) * before / (before + after)
                nearest = min(nearest, abs(height - y[left]))
                break
            if _is_end(links, a) or _is_end(links, b):
                break
    return nearest


@subroutine
def _close_up(
    order: Array, gaps: Array, links: Array, x: Array, anchors: Array, first: int, end: int, points: int
) -> None:
    """Between two guards that cannot part, shrink the gaps until they fit."""
    guard, needed = -1, 0.0
    for place in range(first, end):
        item = order[place]
        needed += gaps[place]
        if item < points:
            continue
        if guard >= 0:
            one, other = links[TAIL][order[guard]], links[TAIL][item]
            room = max(x[item] - x[order[guard]], 0.0)
            if needed > room and (one == other or min(anchors[HOLD][one], anchors[HOLD][other]) >= HELD):
                # The wires close up among themselves sooner than against the vertices.
                outer = gaps[guard + 1] + (gaps[place] if place > guard + 1 else 0.0)
                kept = min(outer, max(0.7 * room, room - needed + outer))
                for between in range(guard + 1, place + 1):
                    is_outer = between == guard + 1 or between == place
                    gaps[between] *= (
                        kept / max(outer, 1e-9) if is_outer else (room - kept) / max(needed - outer, 1e-9)
                    )
        guard, needed = place, 0.0


@kernel(f"({_SORTED}, f8[:, ::1], f8[::1], f8[:, ::1], f8[::1], f8[::1], i8, b1)")
def set_gaps(
    order: Array,
    level_starts: Array,
    links: Array,
    wishes: Array,
    x: Array,
    anchors: Array,
    gaps: Array,
    room: Array,
    points: int,
    ported: bool,
) -> None:
    """The least gap before each place of the order; and each item's room, up to what it must not touch.

    Two wires keep their gap even where others cross between them, or bundles would pinch at crossings.
    """
    tails, heads, y = links[TAIL], links[HEAD], wishes[HEIGHT]
    for level in range(len(level_starts) - 1):
        first, end = level_starts[level], level_starts[level + 1]
        for place in range(first, end):
            right, given = order[place], 0.0
            gaps[place] = _TOUCHING
            for earlier in range(place - 1, max(first, place - _LOOK_ACROSS) - 1, -1):
                left, distance = order[earlier], _FAR
                given += gaps[earlier + 1]
                if left < points and right < points:
                    wish = min(wishes[FROM_WIRES][left], wishes[FROM_WIRES][right])
                    if tails[left] == tails[right]:
                        wish = min(wish, wishes[FROM_SAME_TAIL][left], wishes[FROM_SAME_TAIL][right])
                    if heads[left] == heads[right]:
                        wish = min(wish, wishes[FROM_SAME_HEAD][left], wishes[FROM_SAME_HEAD][right])
                    distance = _to_crossing(links, x, y, left, right, ported)
                    if distance < _FAR:
                        wish = min(wish, distance * min(wishes[OPENING][left], wishes[OPENING][right]))
                elif _is_own(links, min(left, right), max(left, right)):
                    continue
                else:
                    wish = wishes[FROM_VERTICES][min(left, right)] + wishes[FROM_WIRES][max(left, right)]
                if wish > given:  # shared out as the items stand now, so that it moves none of those between
                    whole = 0.0
                    for between in range(earlier + 1, place + 1):
                        whole += max(x[order[between]] - x[order[between - 1]] - gaps[between], _TOUCHING)
                    for between in range(earlier + 1, place + 1):
                        spare = max(x[order[between]] - x[order[between - 1]] - gaps[between], _TOUCHING)
                        gaps[between] += (wish - given) * spare / whole
                    given = wish
                apart = max(x[right] - x[left], 4.0 if distance < _FAR else 0.0)
                room[left], room[right] = min(room[left], apart), min(room[right], apart)
                if distance == _FAR and (right < points or left >= points):
                    break
        _close_up(order, gaps, links, x, anchors, first, end, points)


@accessor
def _keep_order(
    order: Array,
    first: int,
    end: int,
    links: Array,
    state: Array,
    gaps: Array,
    pools: Array,
    points: int,
    ported: bool,
    wall: float,
) -> None:
    """Move the items of one height to the nearest places that keep their gaps. Crossings may slide past."""
    smooth, allowed, push, weight, places = (
        state[SMOOTH],
        state[ALLOWED],
        state[PUSH],
        state[WEIGHT],
        links[PLACE],
    )
    for place in range(first, end):
        right = order[place]
        allowed[right] = wanted = smooth[right] + push[right]
        while place > first and allowed[order[place - 1]] > wanted:
            left = order[place - 1]
            if not _may_swap(links, left, right, points, ported):
                break
            order[place - 1], order[place], places[right], places[left] = right, left, place - 1, place
            place -= 1
    # Less the gaps, the places must never fall. Each run that does is pooled at its weighted mean.
    sums, weights, starts, count, tight = pools[0], pools[1], pools[2], 0, 0.0
    for place in range(first, end):
        item = order[place]
        tight += gaps[place]
        total, start = weight[item], float(place)
        summed = (allowed[item] - tight) * total
        while count and sums[count - 1] * total > summed * weights[count - 1]:
            count -= 1
            summed, total, start = summed + sums[count], total + weights[count], starts[count]
        sums[count], weights[count], starts[count] = summed, total, start
        count += 1
    furthest = wall - tight
    for place in range(end - 1, first - 1, -1):
        count -= place < starts[count - 1]
        item, nearest = order[place], max(-wall, min(furthest, sums[count - 1] / weights[count - 1])) + tight
        push[item], allowed[item] = allowed[item] - nearest, nearest
        tight -= gaps[place]


@subroutine
def _factorise(band: Array, points: int) -> None:
    """In place, as L·D·Lᵀ. DIAGONAL becomes 1/D, and the other two lines the columns of L."""
    diagonal, one, two = band[DIAGONAL], band[NEXT], band[AFTER_NEXT]
    for item in range(points):
        inverse = 1.0 / diagonal[item]
        diagonal[item + 1] -= one[item] * one[item] * inverse
        diagonal[item + 2] -= two[item] * two[item] * inverse
        one[item + 1] -= one[item] * two[item] * inverse
        diagonal[item], one[item], two[item] = inverse, one[item] * inverse, two[item] * inverse


@subroutine
def _solve(band: Array, x: Array, points: int) -> None:
    """From the forces on all the wires' points to their places, in place."""
    diagonal, one, two = band[DIAGONAL], band[NEXT], band[AFTER_NEXT]
    due = due_later = 0.0
    for item in range(points):
        value = x[item] - due
        due, due_later = due_later + one[item] * value, two[item] * value
        x[item] = value * diagonal[item]
    following = later = 0.0
    for item in range(points - 1, -1, -1):
        following, later = x[item] - one[item] * following - two[item] * later, following
        x[item] = following


@subroutine
def _weigh_vertices(
    band: Array, ends: Array, links: Array, state: Array, anchors: Array, points: int
) -> None:
    """How far each vertex gives way to a unit of force, against its hold, its guards and its wires."""
    x, give = state[SMOOTH], anchors[GIVE]
    for vertex in range(len(give)):
        give[vertex] = anchors[HOLD][vertex]
    for guard in range(points, len(x)):
        give[links[TAIL][guard]] += state[WEIGHT][guard]
    for side in range(2):
        for item in range(points):
            x[item] = 0.0
        for end in ends[side]:
            x[end] = END_SPRING
        _solve(band, x, points)
        for end in ends[side]:
            give[links[side][end]] += END_SPRING * (1.0 - x[end])
    for vertex in range(len(give)):
        give[vertex] = 0.0 if anchors[HOLD][vertex] >= HELD else 1.0 / give[vertex]


@kernel(
    f"({_SORTED}, f8[:, ::1], f8[::1], f8[:, ::1], i8[:, ::1], f8[::1], f8[:, ::1], f8[:, ::1], "
    "i8, b1, f8, i8, i8)"
)
def relax(
    order: Array,
    level_starts: Array,
    links: Array,
    state: Array,
    gaps: Array,
    band: Array,
    ends: Array,
    offsets: Array,
    anchors: Array,
    pools: Array,
    points: int,
    ported: bool,
    wall: float,
    first_step: int,
    steps: int,
) -> None:
    """So many steps of a round, from `first_step` on.

    Each bends the wires, moves the vertices, and keeps the order. `ends` has the wires' first points, and
    their last. `offsets` says how far right of its vertex each end and each guard is. No x is allowed past
    ±`wall`. With no step, it only moves the items to their allowed places.
    """
    smooth, allowed, push, weight = state[SMOOTH], state[ALLOWED], state[PUSH], state[WEIGHT]
    x, force, tails, levels = anchors[X], anchors[FORCE], links[TAIL], len(level_starts) - 1
    if steps and first_step == 0:
        _factorise(band, points)
        _weigh_vertices(band, ends, links, state, anchors, points)
    for step in range(first_step, first_step + max(steps, 1)):
        if steps:
            for item in range(points):
                smooth[item] = weight[item] * (allowed[item] - push[item])
            for side in range(2):
                for end in ends[side]:
                    smooth[end] = END_SPRING * (x[links[side][end]] + offsets[end])
            _solve(band, smooth, points)
            for vertex in range(len(x)):
                force[vertex] = anchors[HOLD][vertex] * (anchors[HOME][vertex] - x[vertex])
            for side in range(2):
                for end in ends[side]:
                    force[links[side][end]] += END_SPRING * (smooth[end] - x[links[side][end]] - offsets[end])
            for guard in range(points, len(smooth)):
                force[tails[guard]] += weight[guard] * (
                    allowed[guard] - push[guard] - x[tails[guard]] - offsets[guard]
                )
            for vertex in range(len(x)):
                x[vertex] += force[vertex] * anchors[GIVE][vertex]
        for guard in range(points, len(smooth)):
            smooth[guard] = x[tails[guard]] + offsets[guard]
        for turn in range(levels):  # down and up in turn, so that crossings can slide either way
            level = turn if step % 2 else levels - 1 - turn
            first, end = level_starts[level], level_starts[level + 1]
            _keep_order(order, first, end, links, state, gaps, pools, points, ported, wall)


@kernel(f"({_SORTED}, f8[::1], f8[::1], f8[::1], i8, i8)")
def part_vertices(
    order: Array,
    level_starts: Array,
    links: Array,
    gaps: Array,
    offsets: Array,
    x: Array,
    points: int,
    way: int,
) -> None:
    """Move vertices right (`way` is 1) or left (−1), until each leaves these gaps for all behind it."""
    for _ in range(len(x)):
        moved = False
        for level in range(len(level_starts) - 1):
            first, end = level_starts[level], level_starts[level + 1]
            last, least = -1, -_FAR
            for count in range(end - first):
                place = first + count if way > 0 else end - 1 - count
                least += gaps[place if way > 0 else min(place + 1, end - 1)]
                guard = order[place]
                if guard >= points:
                    vertex = links[TAIL][guard]
                    if vertex != last and way * (x[vertex] + offsets[guard]) < least - _TOUCHING:
                        x[vertex], moved = way * least - offsets[guard], True
                    last, least = vertex, way * (x[vertex] + offsets[guard])
        if not moved:
            return


@kernel(f"({_SORTED}, i8[::1], f8[::1], f8[::1], i8)")
def step_aside(
    order: Array, level_starts: Array, links: Array, middles: Array, offsets: Array, x: Array, points: int
) -> None:
    """Move each point that is under a vertex, or past it, to the side on which its wire passes the middle."""
    for level in range(len(level_starts) - 1):
        first, end = level_starts[level], level_starts[level + 1]
        for guard in order[first:end]:
            if guard < points or offsets[guard] > 0:
                continue
            left, right = x[guard], x[guard + 1]
            shift = middles[links[TAIL][guard]] - level
            for point in order[first:end]:
                if point >= points or _is_own(links, point, guard):
                    continue
                there = min(max(point + shift, 0), points - 1)
                if links[LEVEL][there] != level + shift or links[HEAD][there] != links[HEAD][point]:
                    there = point
                # The trace of its old place keeps the order among those that are moved.
                if x[there] < (left + right) / 2:
                    if x[point] > left - 1:
                        x[point] = left - 1 + (x[point] - left + 1) * 1e-4
                elif x[point] < right + 1:
                    x[point] = right + 1 + (x[point] - right - 1) * 1e-4

"""Finds a component of a given size in a graph that has been drawn."""

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import accessor, kernel


@accessor
def _root(parents: Array, vertex: int) -> int:
    while parents[vertex] != vertex:
        parents[vertex] = parents[parents[vertex]]
        vertex = parents[vertex]
    return vertex


@kernel("i8(i8[::1], u2[::1], i8, i8, i8[::1], i8[::1])")
def find_component(
    offsets: Array, targets: Array, wanted: int, place: int, roots: Array, sizes: Array
) -> int:
    """The first vertex of the component at this place among those with `wanted` vertices, or −1 if none is.

    If there is one, `roots` gets the first vertex of each vertex's component. `sizes` is room to work in.
    """
    n = len(offsets) - 1
    for vertex in range(n):
        roots[vertex], sizes[vertex] = vertex, 1
    for tail in range(n):
        for edge in range(offsets[tail], offsets[tail + 1]):
            one, other = _root(roots, tail), _root(roots, int(targets[edge]))
            if one != other:
                first, second = min(one, other), max(one, other)
                roots[second] = first
                sizes[first] += sizes[second]
    for first in range(n):
        if roots[first] == first and sizes[first] == wanted:
            place -= 1
            if place < 0:
                for vertex in range(n):
                    roots[vertex] = roots[roots[vertex]]  # its parent comes earlier, and so is done
                return first
    return -1

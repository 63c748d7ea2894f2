"""The transitive closure as sets of bits, and what it gives: the implied edges and a largest antichain."""

from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.reach import rows_in_turn

# Below this out-degree a Python loop beats the overhead of NumPy's calls.
_SHORT_ROW = 24
_MOST_VERTICES = 40_000
"""The closure takes up to n²/15 bytes: about 100 MB here."""
_MOST_EDGES = 5_000_000


def closure_fits(dag: Dag) -> bool:
    """Whether the graph's closure and its implied edges take little enough memory to be worked out."""
    return dag.n <= _MOST_VERTICES and dag.m <= _MOST_EDGES


def _bits(places: Array, size: int) -> int:
    if len(places) < _SHORT_ROW:
        return sum(1 << place for place in set(places.tolist()))
    flags = np.zeros(size, bool)
    flags[places] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _flags(bits: int, size: int) -> Array:
    packed = np.frombuffer(bits.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little").view(bool)


def _places(bits: int) -> Iterator[int]:
    """From the highest to the lowest."""
    while bits:
        place = bits.bit_length() - 1
        yield place
        bits ^= 1 << place


class Closure:
    """The descendants of every vertex of a graph, and the edges that a longer path implies.

    Vertices take places from the bottom up, so the descendants of the one at place p fit in p bits.
    """

    def __init__(self, dag: Dag, order: Array) -> None:
        """In `order`, every vertex comes before its children."""
        self._vertices = order[::-1]
        self._under: list[int] = []
        places, implied = np.argsort(self._vertices), {}
        for vertex, start, children in rows_in_turn(dag, self._vertices):
            row, size = places[children], len(self._under)
            direct = left = _bits(row, size)
            further = 0
            # A child under a higher one adds nothing, which skips nearly every edge of a dense graph.
            while left:
                highest = left.bit_length() - 1
                further |= self._under[highest]
                left ^= (left & further) | (1 << highest)
            self._under.append(direct | further)
            if direct & further:
                implied[vertex] = start + np.flatnonzero(_flags(further, size)[row])
        self.implied_edges: Array = np.concatenate(
            [np.zeros(0, np.int64), *(implied[v] for v in sorted(implied))]
        )
        """Their places in `dag.targets`, in increasing order."""

    def largest_antichain(self) -> Array:
        """As many vertices as possible with no path between any two, in increasing order.

        By Dilworth's theorem there are as many as the fewest chains that cover the graph. Those are a largest
        matching of vertices with descendants, whose failed searches give the antichain (Kőnig's theorem).
        """
        matching, size = _Matching(self._under), len(self._under)
        # Those with the fewest descendants have the least choice, so they choose first.
        for vertex in sorted(range(size), key=lambda vertex: self._under[vertex].bit_count()):
            matching.add(vertex)
        chosen = np.zeros(size, bool)
        chosen[matching.stuck] = True
        return np.sort(self._vertices[chosen & _flags(matching.open, size)])


class _Matching:
    """Pairs vertices with descendants, one at a time, by breadth-first search for a shortest exchange."""

    def __init__(self, under: list[int]) -> None:
        self._under = under
        self._owner = [0] * len(under)
        self._partner: dict[int, int] = {}
        self._free = self.open = (1 << len(under)) - 1
        """The descendants that no failed search has met. The others can never help a later search."""
        self.stuck: list[int] = []
        """The vertices that the failed searches went through."""

    def add(self, root: int) -> None:
        """Give this vertex a partner, if the others can exchange theirs to make room."""
        came_from: dict[int, int | None] = {root: None}
        queue, unseen = [root], self.open
        checkpoint()
        if self._take_free(root, came_from):
            return
        for vertex in queue:
            met = self._under[vertex] & unseen
            unseen ^= met
            for descendant in _places(met):
                checkpoint()
                owner = self._owner[descendant]
                came_from[owner] = vertex
                if self._take_free(owner, came_from):
                    return
                queue.append(owner)
        self.open = unseen
        self.stuck += queue

    def _take_free(self, last: int, came_from: dict[int, int | None]) -> bool:
        """If this vertex has a free descendant it takes it, and hands its partner back along the search."""
        free = self._under[last] & self._free
        if not free:
            return False
        descendant = free.bit_length() - 1
        self._free ^= 1 << descendant
        vertex: int | None = last
        while vertex is not None:
            self._owner[descendant] = vertex
            descendant, self._partner[vertex] = self._partner.get(vertex, -1), descendant
            vertex = came_from[vertex]
        return True

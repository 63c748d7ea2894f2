"""The transitive closure as sets of bits, and what it gives: the implied edges and a largest antichain."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.reach import rows_in_turn

# Below this out-degree a Python loop beats the overhead of NumPy's calls.
_SHORT_ROW = 24


def _bits(places: Array, size: int) -> int:
    if len(places) < _SHORT_ROW:
        return sum(1 << place for place in places.tolist())
    flags = np.zeros(size, bool)
    flags[places] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _flags(bits: int, size: int) -> Array:
    packed = np.frombuffer(bits.to_bytes(size // 8 + 1, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little").view(bool)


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
        matching of vertices with descendants, and Kőnig's theorem reads the antichain off its last search.
        """
        matching = _Matching(self._under)
        while matching.grow():
            pass
        size = len(self._under)
        chosen = np.zeros(size, bool)
        chosen[matching.searched] = True
        return np.sort(self._vertices[chosen & _flags(matching.unseen, size)])


class _Matching:
    """Pairs vertices with descendants, by rounds of depth-first searches that look ahead (Pothen and Fan)."""

    def __init__(self, under: list[int]) -> None:
        self._under = under
        self._everything = self._free = self.unseen = (1 << len(under)) - 1
        self._owner = [0] * len(under)
        self._unmatched = list(range(len(under)))
        self.searched: list[int] = []
        """The vertices that the last round searched from; `unseen` has the descendants that it never met."""

    def grow(self) -> bool:
        """One round. Returns whether it added a pair."""
        self.unseen, self.searched, before = self._everything, [], len(self._unmatched)
        self._unmatched = [root for root in self._unmatched if not self._augment(root)]
        return len(self._unmatched) < before

    def _augment(self, root: int) -> bool:
        """Look for a path that alternates from this vertex to a free descendant, and swap its pairs."""
        path, taken = [root], list[int]()
        self.searched.append(root)
        while path:
            checkpoint()
            if free := self._under[path[-1]] & self._free:
                taken.append(free.bit_length() - 1)
                self._free ^= 1 << taken[-1]
                for vertex, descendant in zip(path, taken, strict=True):
                    self._owner[descendant] = vertex
                return True
            if unseen := self._under[path[-1]] & self.unseen:
                taken.append(unseen.bit_length() - 1)
                self.unseen ^= 1 << taken[-1]
                path.append(self._owner[taken[-1]])
                self.searched.append(path[-1])
            else:
                del path[-1], taken[-1:]
        return False

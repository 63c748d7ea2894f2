"""A canonical form for unlabelled DAGs: refinement and individualisation, pruned by automorphisms."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

from randdag_gui.base.progress import checkpoint

Certificate = tuple[tuple[int, ...], ...]

_CHEAP_WORK = 300_000
"""The vertices and edges that counting may visit, over all its rounds of refinement."""


def certificate(successors: Sequence[Sequence[int]]) -> Certificate:
    """Equal for two graphs exactly when they are isomorphic: their out-edges under a canonical numbering."""
    search = _Search(successors)
    search.explore([0] * len(successors), [])
    return min(form for form, _ in search.leaves)


def automorphism_count(successors: Sequence[Sequence[int]]) -> int | None:
    """How many permutations of the vertices keep the edges; None if that is not cheap to find."""
    search = _Search(successors, _CHEAP_WORK // (1 + len(successors) + sum(map(len, successors))))
    try:
        search.explore([0] * len(successors), [])
    except _TooCostlyError:
        return None
    return search.group_order


class _TooCostlyError(Exception):
    pass


class _Search:
    def __init__(self, successors: Sequence[Sequence[int]], most_rounds: float = math.inf) -> None:
        self._rounds_left = most_rounds
        self.group_order = 1
        """The product of the orbits' sizes along the first path, and of the orders of its leaf's twins."""
        self._children = successors
        self._parents: list[list[int]] = [[] for _ in successors]
        for tail, heads in enumerate(successors):
            for head in heads:
                self._parents[head].append(tail)
        self.leaves: dict[tuple[Certificate, int], tuple[list[int], list[int]]] = {}
        self._automorphisms: list[list[int]] = []

    def _refine(self, colours: list[int]) -> list[int]:
        known = 0
        while known < len(colours):
            checkpoint()
            self._rounds_left -= 1
            if self._rounds_left < 0:
                raise _TooCostlyError
            signatures = [
                (
                    colour,
                    tuple(sorted([colours[v] for v in parents])),
                    tuple(sorted([colours[v] for v in children])),
                )
                for colour, parents, children in zip(colours, self._parents, self._children, strict=True)
            ]
            ranks = {signature: rank for rank, signature in enumerate(sorted(set(signatures)))}
            colours = [ranks[signature] for signature in signatures]
            if len(ranks) == known:
                break
            known = len(ranks)
        return colours

    def _open_cell(self, colours: list[int]) -> list[int]:
        """The first class of several vertices that are not all twins. Any order of twins is as good."""
        cells = defaultdict(list)
        for vertex, colour in enumerate(colours):
            cells[colour].append(vertex)
        for _, cell in sorted(cells.items()):
            if len(cell) > 1 and len({(frozenset(self._children[v]), *self._parents[v]) for v in cell}) > 1:
                return cell
        return []

    def explore(self, colours: list[int], path: list[int]) -> int:
        """Returns the depth at which the search should go on."""
        colours = self._refine(colours)
        cell = self._open_cell(colours)
        on_first_path = not self.leaves
        if not cell:
            if on_first_path:
                self.group_order = math.prod(map(math.factorial, Counter(colours).values()))
            return self._leaf(colours, path)
        done: set[int] = set()
        for vertex in cell:
            if vertex in done:
                continue
            depth = self.explore(
                [-1 if v == vertex else colour for v, colour in enumerate(colours)], [*path, vertex]
            )
            if depth < len(path):
                return depth
            done = self._orbits(done | {vertex}, path)
        if on_first_path:
            self.group_order *= len(self._orbits({cell[0]}, path))
        return len(path)

    def _orbits(self, vertices: set[int], path: list[int]) -> set[int]:
        """Where these vertices can be taken by the known automorphisms that fix the path."""
        symmetries = [image for image in self._automorphisms if all(image[v] == v for v in path)]
        while more := {image[v] for image in symmetries for v in vertices} - vertices:
            vertices = vertices | more
        return vertices

    def _leaf(self, colours: list[int], path: list[int]) -> int:
        order = sorted(range(len(colours)), key=colours.__getitem__)
        number = {vertex: place for place, vertex in enumerate(order)}
        form = tuple(tuple(sorted([number[head] for head in self._children[vertex]])) for vertex in order)
        key = form, len(path)  # between leaves of one depth, an automorphism takes path to path
        if key not in self.leaves:
            self.leaves[key] = order, path
            return len(path)
        # The same graph again: an automorphism, and the branch since the two paths parted is a copy.
        other_order, other_path = self.leaves[key]
        self._automorphisms.append([other_order[number[vertex]] for vertex in range(len(order))])
        return next(depth for depth, (a, b) in enumerate(zip(path, other_path, strict=False)) if a != b)

"""The recursive method (Pépin–Viola, Algorithms 1 and 7), in exact integers."""

import bisect
import itertools
import random
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import offsets_of
from randdag_gui.base.blocks import locate
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.streams import derive, sample_key
from randdag_gui.counting.cost import Cost, edge_limit, rough_bits
from randdag_gui.counting.exact.table import SourceDegrees, State, Table
from randdag_gui.graph.models import Model
from randdag_gui.sampling.assembly import assemble, load_kernels_if_ready, vertex_labels
from randdag_gui.sampling.recursive_batch import BatchDrawer
from randdag_gui.sampling.recursive_kernel import draw_batch
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.specs.spec import Spec

# The states near the sink come again and again in a batch, so their choices are kept.
_SMALL_WEIGHT = 2**64
_MOST_KNOWN = 500
_COMPILED_BATCH = 100_000
"""From so many vertices in all, loading the kernels pays."""
_LISTED_CHOICES = 1
"""For each vertex of a batch. A sample drawn alone looks at several, so little is lost if they are no use."""


class RecursiveSampler(Sampler):
    """Exactly uniform over any family of DOAGs, multi-DOAGs, labelled or edge-labelled DAGs.

    It draws whatever is free among n, m and k by the counts, then each smallest source's degrees in
    proportion to the graphs that have them, then the edges. The table takes about n³·m/6 operations on
    long integers, and a sample the sum of the squares of its out-degrees.
    """

    name = "recursive"
    models = (Model.DOAG, Model.LABELLED, Model.EDGE_LABELLED, Model.MULTI_DOAG)

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.table = Table(spec.without_implied_edges())
        self.nbytes = self.table.nbytes
        self._starts, counts = zip(*self.table.starts(), strict=True)
        self._known: dict[State, tuple[int, list[tuple[SourceDegrees, int]]]] = {}
        self._cumulative = list(itertools.accumulate(map(int, counts)))

    @staticmethod
    def cost(spec: Spec) -> Cost:
        table = Table.cost(spec.without_implied_edges())
        if not spec.model.repeats_edges:
            return table
        # Long words make a sample's products of long integers count beside the table.
        products = edge_limit(spec) * min(spec.max_degree, spec.max_t + 1)
        return Cost(table.seconds + products * (2e-6 + rough_bits(spec) ** 1.4 * 5e-12), table.memory)

    def path(self, key: int) -> Iterator[tuple[State, SourceDegrees]]:
        """The choice drawn for each vertex but the last."""
        generator = random.Random(derive(key, 0))
        state = self._starts[bisect.bisect_right(self._cumulative, generator.randrange(self._cumulative[-1]))]
        while state.n > 1:
            checkpoint()
            choice = self._choose(state, generator)
            yield state, choice
            state = choice.rest

    def _choose(self, state: State, generator: random.Random) -> SourceDegrees:
        known = self._known.get(state)
        if known is None:
            weight = int(self.table.weight(state))
            blocks = ((choice, int(choice.weight)) for choice in self.table.choices(state))
            if weight >= _SMALL_WEIGHT or len(self._known) >= _MOST_KNOWN:
                return locate(blocks, generator.randrange(weight))[0]
            known = self._known[state] = weight, list(blocks)
        return locate(known[1], generator.randrange(known[0]))[0]

    def batch(self, seed: int, start: int, count: int | None) -> Iterator[Edges]:
        if count is None or count * self.spec.max_n <= _COMPILED_BATCH or self.spec.model.repeats_edges:
            yield from super().batch(seed, start, count)
            return
        end = start + count
        while start < end and not draw_batch.ready():
            yield self.draw(sample_key(seed, start))
            start += 1
        most_choices = _LISTED_CHOICES * (end - start) * self.spec.max_n
        drawer = BatchDrawer(self.table, self._starts, self._cumulative, most_choices)
        for first in range(start, end, drawer.rows_at_once):
            indices = range(first, min(end, first + drawer.rows_at_once))
            for index, edges in zip(indices, drawer.draw(seed, indices), strict=True):
                checkpoint()
                if edges is None:
                    load_kernels_if_ready()
                yield edges or self.draw(sample_key(seed, index))

    def vertex_numbers(self, key: int, n: int) -> list[int]:
        """The sample's number for the vertex of each step."""
        return (
            vertex_labels(derive(key, 1), n).tolist() if self.spec.model.labels_vertices else list(range(n))
        )

    def draw(self, key: int) -> Edges:
        choices = [choice for _, choice in self.path(key)]
        offsets = offsets_of([*(choice.degree for choice in choices), 0])
        uncovered = np.array([*(choice.degree - choice.inner for choice in choices), 0], np.int64)
        return assemble(self.spec.model, derive(key, 1), offsets, uncovered, compacted=self.spec.compacted)

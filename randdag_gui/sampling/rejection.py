"""DOAGs by their number of vertices alone (Pépin–Viola §6)."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.progress import checkpoint
from randdag_gui.base.runtime.threads import run_tasks
from randdag_gui.base.streams import derive
from randdag_gui.counting.cost import Cost
from randdag_gui.graph.dag import from_arrays
from randdag_gui.graph.models import Model
from randdag_gui.graph.theorem3 import staircase_fault
from randdag_gui.sampling import rejection_kernel
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.specs.spec import Spec

_INTERPRETED_CELLS = 50_000
_CELLS_A_TASK = 400_000


def attempts(n: int, key: int) -> Iterator[tuple[bool, list[list[int]]]]:
    """The attempts behind a sample: whether each passes, and the (row, column, entry) that it reveals."""
    for attempt in itertools.count():
        seen = np.full((n * (n - 1) // 2, 3), -1)
        passed = rejection_kernel.reveal(derive(key, attempt), 0, np.zeros(n, np.int64), seen)
        yield passed, seen[seen[:, 0] >= 0].tolist()
        if passed:
            return


class RejectionSampler(Sampler):
    """Exactly uniform over the DOAGs with n vertices, by anticipated rejection (Algorithm 6).

    About 1.33·√n attempts each look at a few cells near the diagonal; the one that passes is filled, on all
    cores, straight into the graph's arrays: n²/2 steps and two bytes an edge.
    """

    name = "rejection"
    models = (Model.DOAG,)
    condition = "with the number of vertices fixed and nothing else"

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._n = spec.max_n
        self._cells = self._n * (self._n - 1) // 2

    @staticmethod
    def accepts(spec: Spec) -> bool:
        return spec.m is None and spec.k is None and spec.unrestricted

    @staticmethod
    def cost(spec: Spec) -> Cost:
        return Cost(spec.max_n**2 * 1.5e-9, spec.max_n**2)

    def draw(self, key: int) -> Edges:
        large = self._cells > _INTERPRETED_CELLS
        offsets = np.zeros(self._n + 1, np.int64)
        return self._fill(rejection_kernel.accept.choose(large)(key, offsets), offsets, large)

    def _fill(self, key: int, offsets: np.ndarray, large: bool) -> Edges:
        fill = rejection_kernel.fill.choose(large)
        targets = np.empty(offsets[-1], np.uint16)

        def task(first: int, last: int) -> Iterator[None]:
            fill(key, first, last, offsets, targets)
            yield

        rows = max(1, (_CELLS_A_TASK if large else 2000) // self._n)
        tasks = [task(first, min(first + rows, self._n)) for first in range(0, self._n, rows)]
        if self._cells > _CELLS_A_TASK:
            run_tasks("Filling the matrix", tasks)
        else:
            for _ in itertools.chain(*tasks):
                checkpoint()
        return Edges(offsets, targets)

    def batch(self, seed: int, start: int, count: int | None) -> Iterator[Edges]:
        work = self._cells + 20
        if count is None or count * work <= _INTERPRETED_CELLS or work > _CELLS_A_TASK:
            yield from super().batch(seed, start, count)
            return
        draw_batch = rejection_kernel.draw_batch.compiled()
        step = min(1024, _CELLS_A_TASK // work)
        for first in range(start, start + count, step):
            checkpoint()
            size = min(step, start + count - first)
            offsets, targets = np.zeros((size, self._n + 1), np.int64), np.empty((size, work), np.uint16)
            draw_batch(seed, first, offsets, targets)
            for row, heads, m in zip(offsets, targets, offsets[:, -1].tolist(), strict=True):
                yield Edges(row.copy(), heads[:m].copy())  # copies, so that one graph keeps no batch alive


class NaiveSampler(RejectionSampler):
    """The same law by Algorithm 5: fill whole matrices until one passes Theorem 3, 1.33·√n times the work.

    It tries the same matrices as the anticipated method, so a seed gives the same graph with both.
    """

    name = "naive"

    @staticmethod
    def cost(spec: Spec) -> Cost:
        return Cost(2 * math.sqrt(spec.max_n) * spec.max_n**2 * 1.5e-8, 6 * spec.max_n**2)

    def draw(self, key: int) -> Edges:
        large = self._cells * math.sqrt(self._n) > _INTERPRETED_CELLS
        attempt = 0
        while True:
            checkpoint(f"Trying matrix {attempt + 1}")
            offsets = np.zeros(self._n + 1, np.int64)
            rejection_kernel.draw_degrees.choose(large)(derive(key, attempt), offsets)
            edges = self._fill(derive(key, attempt), offsets, large)
            if staircase_fault(from_arrays(Model.DOAG, *edges).matrix()) is None:
                return edges
            attempt += 1

    batch = Sampler.batch

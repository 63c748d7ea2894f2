"""Drawing the edges once each vertex's degrees are known (Pépin–Viola, Algorithm 2)."""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import kernel
from randdag_gui.base.streams import below


@kernel("void(i8, i8[::1], i8[::1], u2[::1])")
def draw_edges(key: int, offsets: Array, uncovered: Array, targets: Array) -> None:
    """Grow the DOAG from its sink. In canonical order the inner vertices are always the last ones."""
    n = len(uncovered)
    pool = np.empty(n, np.int64)
    for vertex in range(n):  # np.arange is slow to compile
        pool[vertex] = vertex
    first_inner = n
    for vertex in range(n - 2, -1, -1):
        start, end, s = int(offsets[vertex]), int(offsets[vertex + 1]), int(uncovered[vertex])
        i, picked = end - start - s, first_inner
        first_inner -= s
        for edge in range(end - 1, start - 1, -1):
            if i and (s == 0 or below(key, 2 * edge, i + s) < i):
                other = picked + below(key, 2 * edge + 1, n - picked)
                pool[picked], pool[other] = pool[other], pool[picked]
                targets[edge] = pool[picked]
                picked += 1
                i -= 1
            else:
                s -= 1
                targets[edge] = first_inner + s


@kernel("void(i8, i8[::1])")
def shuffle(key: int, items: Array) -> None:
    for j in range(1, len(items)):
        other = below(key, j, j + 1)
        items[j], items[other] = items[other], items[j]

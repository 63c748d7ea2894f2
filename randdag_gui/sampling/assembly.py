"""From the degrees that a method has drawn to a graph of the model."""

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.streams import derive
from randdag_gui.graph.models import Model
from randdag_gui.sampling import assembly_kernel
from randdag_gui.sampling.sampler import Edges

_INTERPRETED = 30_000


def load_kernels() -> None:
    """From now on, small graphs too are assembled by compiled code."""
    assembly_kernel.draw_edges.compiled()
    assembly_kernel.shuffle.compiled()


def permutation(key: int, size: int) -> Array:
    items = np.arange(size, dtype=np.int64)
    assembly_kernel.shuffle.choose(size > _INTERPRETED)(key, items)
    return items


def vertex_labels(key: int, n: int) -> Array:
    return permutation(derive(key, 1), n)


def assemble(model: Model, key: int, offsets: Array, uncovered: Array, fast: bool = False) -> Edges:
    """A uniform DOAG in which vertex v has these out-edges and uncovers so many sources, made a `model`.

    A DOAG drawn with weight 1/p! a vertex becomes a uniform labelled or edge-labelled DAG once it has
    forgotten its orders and taken random labels.
    """
    n, m = len(uncovered), int(offsets[-1])
    targets = np.empty(m, np.uint16)
    assembly_kernel.draw_edges.choose(fast or m > _INTERPRETED)(derive(key, 0), offsets, uncovered, targets)
    if model is Model.DOAG:
        return Edges(offsets, targets)
    checkpoint()
    tails = np.repeat(np.arange(n), offsets[1:] - offsets[:-1])
    if model is Model.EDGE_LABELLED:
        # Sorting each vertex's labels along its edges keeps the numbering canonical.
        return Edges(offsets, targets, np.sort(tails * m + permutation(derive(key, 1), m)) - tails * m + 1)
    labels = vertex_labels(key, n)
    return sorted_edges(n, labels[tails], labels[targets])


def sorted_edges(n: int, tails: Array, heads: Array) -> Edges:
    pairs = np.sort(tails * n + heads)
    checkpoint()
    return Edges(offsets_of(np.bincount(tails, minlength=n)), (pairs % n).astype(np.uint16))

"""From the degrees that a method has drawn to a graph of the model."""

from collections.abc import Callable

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.streams import derive
from randdag_gui.graph.models import Model, PerModel
from randdag_gui.sampling import assembly_kernel
from randdag_gui.sampling.sampler import Edges

_INTERPRETED = 30_000


def load_kernels_if_ready() -> None:
    """Have small graphs too assembled by compiled code, unless that means waiting for the compiler."""
    if assembly_kernel.shuffle.ready():
        assembly_kernel.draw_edges.compiled()
        assembly_kernel.shuffle.compiled()


def permutation(key: int, size: int) -> Array:
    items = np.arange(size, dtype=np.int64)
    assembly_kernel.shuffle.choose(size > _INTERPRETED)(key, items)
    return items


def vertex_labels(key: int, n: int) -> Array:
    return permutation(derive(key, 1), n)


def assemble(model: Model, key: int, offsets: Array, uncovered: Array, fast: bool = False) -> Edges:
    """Draw a uniform DOAG with these out-degrees and numbers of uncovered sources, as a graph of `model`.

    A DOAG drawn with weight 1/p! a vertex becomes a uniform labelled or edge-labelled DAG once it has
    forgotten its orders and taken random labels.
    """
    m = int(offsets[-1])
    targets = np.empty(m, np.uint16)
    assembly_kernel.draw_edges.choose(fast or m > _INTERPRETED)(derive(key, 0), offsets, uncovered, targets)
    return _FROM_DOAG[model](key, offsets, targets)


def _tails(offsets: Array) -> Array:
    checkpoint()
    return np.repeat(np.arange(len(offsets) - 1), offsets[1:] - offsets[:-1])


def _with_edge_labels(key: int, offsets: Array, targets: Array) -> Edges:
    m, tails = len(targets), _tails(offsets)
    # Sorting each vertex's labels along its edges keeps the numbering canonical.
    return Edges(offsets, targets, np.sort(tails * m + permutation(derive(key, 1), m)) - tails * m + 1)


def _with_vertex_labels(key: int, offsets: Array, targets: Array) -> Edges:
    n = len(offsets) - 1
    labels = vertex_labels(key, n)
    return sorted_edges(n, labels[_tails(offsets)], labels[targets])


_FROM_DOAG: PerModel[Callable[[int, Array, Array], Edges]] = PerModel(
    "the ways to turn a drawn DOAG into a sample",
    {
        Model.DOAG: lambda key, offsets, targets: Edges(offsets, targets),
        Model.LABELLED: _with_vertex_labels,
        Model.EDGE_LABELLED: _with_edge_labels,
    },
)


def sorted_edges(n: int, tails: Array, heads: Array) -> Edges:
    pairs = np.sort(tails * n + heads)
    checkpoint()
    return Edges(offsets_of(np.bincount(tails, minlength=n)), (pairs % n).astype(np.uint16))

"""From the degrees that a method has drawn to a graph of the model."""

import bisect
import math
import random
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


def draw_word(generator: random.Random, degree: int, uncovered: int, first: int, n: int) -> list[int]:
    """An exactly uniform list of `degree` children among the vertices `first` to n − 1, with repeats, in
    which the first `uncovered` of them all occur, and have their last edges in order.

    After each last edge come letters for as long as a die shows a vertex that is still open. The letters
    that are then missing go first, and the try is lost unless the die shows a vertex for each of them.
    Every word takes `degree` − `uncovered` throws that show a given vertex, so all are equally likely.
    """
    t, inner = n - first, degree - uncovered
    if not uncovered:
        return [first + generator.randrange(t) for _ in range(degree)]
    if not inner:
        return list(range(first, first + degree))
    faces = _faces(t, uncovered, inner)
    while True:
        checkpoint()
        word: list[int] = []
        missing = inner
        for vertex in range(first, first + uncovered):
            word.append(vertex)
            while missing >= 0 and (child := vertex + 1 + generator.randrange(faces)) < n:
                word.append(child)
                missing -= 1
        opening: list[int] = []
        while len(opening) < missing and (child := first + generator.randrange(faces)) < n:
            opening.append(child)
        if len(opening) == missing:
            return opening + word


def _faces(t: int, uncovered: int, inner: int) -> int:
    """The smallest die with which the runs of letters after the last edges are not too long on average."""

    def is_enough(faces: int) -> bool:
        return math.fsum(left / (faces - left) for left in range(t - uncovered, t)) <= inner

    return t + bisect.bisect(range(t, t + t * uncovered // inner + 1), False, key=is_enough)


def _draw_words(key: int, offsets: Array, uncovered: Array, targets: Array, compacted: bool) -> None:
    """Grow a graph with repeated edges from its sink. In a compacted one, a word is not taken twice."""
    generator, bounds, n = random.Random(key), offsets.tolist(), len(uncovered)
    first, taken = n, set()
    for vertex, new in reversed(list(enumerate(uncovered.tolist()))):
        checkpoint()
        first -= new
        start, end = bounds[vertex : vertex + 2]
        word = draw_word(generator, end - start, new, first, n)
        if compacted:
            while tuple(word) in taken:
                word = draw_word(generator, end - start, new, first, n)
            taken.add(tuple(word))
        targets[start:end] = word


def assemble(
    model: Model, key: int, offsets: Array, uncovered: Array, fast: bool = False, compacted: bool = False
) -> Edges:
    """Draw a uniform DOAG with these out-degrees and numbers of uncovered sources, as a graph of `model`.

    A DOAG drawn with weight 1/p! a vertex becomes a uniform labelled or edge-labelled DAG once it has
    forgotten its orders and taken random labels.
    """
    m = int(offsets[-1])
    targets = np.empty(m, np.uint16)
    if model.repeats_edges:
        _draw_words(derive(key, 0), offsets, uncovered, targets, compacted)
    else:
        assembly_kernel.draw_edges.choose(fast or m > _INTERPRETED)(
            derive(key, 0), offsets, uncovered, targets
        )
    return as_sample(model, key, offsets, targets)


def as_sample(model: Model, key: int, offsets: Array, targets: Array) -> Edges:
    """A drawn DOAG as a graph of the model, with whatever labels that has drawn at random."""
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
        Model.MULTI_DOAG: lambda key, offsets, targets: Edges(offsets, targets),
        Model.LABELLED: _with_vertex_labels,
        Model.EDGE_LABELLED: _with_edge_labels,
    },
)


def sorted_edges(n: int, tails: Array, heads: Array) -> Edges:
    pairs = np.sort(tails * n + heads)
    checkpoint()
    return Edges(offsets_of(np.bincount(tails, minlength=n)), (pairs % n).astype(np.uint16))

"""The immutable graph."""

import itertools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.errors import InputError
from randdag_gui.graph import networkx_bridge
from randdag_gui.graph.decomposition import in_degrees
from randdag_gui.graph.isomorphism import Certificate, certificate
from randdag_gui.graph.models import Model
from randdag_gui.graph.normal_form import normal_form, target_type
from randdag_gui.graph.origin import Origin
from randdag_gui.graph.theorem3 import first_fault

notebook_picture: Callable[["Dag"], str | None] | None = None
"""How a graph draws itself in a notebook. The package sets it: drawing lies in a layer above this one."""
file_writer: Callable[["Dag", object, Mapping[str, object]], None] | None = None
"""How a graph writes itself to a file. The package sets it, for the same reason."""

_FEW = 200
"""Under so many vertices and edges, Python's sets are quicker than NumPy's calls."""


class Dag:
    """A directed acyclic graph on the vertices 0 to n − 1, in one of the models.

    `successors` lists each vertex's children in order, and `sources` orders the sources. A DOAG or an
    edge-labelled DAG is renumbered into canonical order, and its `names` follow their vertices. Two
    graphs are equal when their model says so; names and origin do not count.

    >>> dag = Dag([[1, 2], [], [1]])
    >>> dag.successors(0), dag.matrix().tolist()
    ((2, 1), [[0, 2, 1], [0, 0, 1], [0, 0, 0]])
    """

    __slots__ = ("_form", "_labels", "_model", "_names", "_offsets", "_origin", "_sources", "_targets")
    _model: Model
    _offsets: Array
    _targets: Array
    _labels: Array | None
    _names: tuple[str, ...] | None
    _origin: Origin | None
    _sources: tuple[int, ...] | None
    _form: Certificate | None

    def __new__(
        cls,
        successors: Iterable[Iterable[int]],
        sources: Iterable[int] | None = None,
        *,
        model: str = "doag",
        edge_labels: Iterable[Iterable[int]] | None = None,
        names: Sequence[str] | None = None,
    ) -> "Dag":
        form = normal_form(Model.parse(model), successors, sources, edge_labels, names)
        renamed = None if names is None else tuple(names[vertex] for vertex in form.order.tolist())
        return from_arrays(Model.parse(model), form.offsets, form.targets, form.edge_labels, None, renamed)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_arrays, (
            self._model,
            self._offsets,
            self._targets,
            self._labels,
            self._origin,
            self._names,
        )

    @classmethod
    def from_matrix(cls, matrix: Any) -> "Dag":
        """The DOAG with this labelled transition matrix. Any other matrix is refused, with the reason."""
        try:
            cells = np.asarray(matrix)
        except ValueError:
            raise InputError("The matrix's rows must all have the same length.") from None
        if cells.ndim != 2 or len(cells) != cells.shape[1] or cells.dtype.kind not in "iub":
            raise InputError("The matrix must be square and hold whole numbers.")
        if fault := first_fault(cells):
            raise InputError(fault.message)
        return cls(successors_of_matrix(cells))

    @classmethod
    def from_networkx(cls, graph: Any, model: str | None = None) -> "Dag":
        """From a DiGraph or a MultiDiGraph. The attributes that `to_networkx` writes are read where they are
        there; otherwise the model is "doag" ("multi-doag" for a MultiDiGraph), the orders are those in which
        NetworkX lists the edges and nodes, and the nodes give the names."""
        return cls(**networkx_bridge.arguments_from(graph, model))

    def to_networkx(self) -> Any:
        """A DiGraph on 0 to n − 1, with `rank` or `label` on edges and `source_rank` and `name` on nodes.

        A multi-DOAG gives a MultiDiGraph.
        """
        successors = [self.successors(vertex) for vertex in range(self.n)]
        entries = [entries_of(self, vertex).tolist() for vertex in range(self.n)]
        return networkx_bridge.to_networkx(self._model, successors, entries, self.sources, self._names)

    def write(self, path: str | os.PathLike[str], **options: object) -> None:
        """Write a picture or a graph file, as the extension or `format` says.

        The options are the command line's, under its names, as in `width="8.5cm", theme="print"`.
        A switch takes True or False. Notices, such as of detail that had no room, come as warnings.
        """
        assert file_writer
        file_writer(self, path, options)

    @property
    def model(self) -> Model:
        return self._model

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self._offsets) - 1

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self._targets)

    @property
    def sources(self) -> tuple[int, ...]:
        """The vertices without an in-edge, in order."""
        if self._sources is None and len(self._offsets) + len(self._targets) < _FEW:
            self._sources = tuple(sorted(set(range(self.n)).difference(self._targets.tolist())))
        elif self._sources is None:
            self._sources = tuple(np.flatnonzero(in_degrees(self.n, self._targets) == 0).tolist())
        return self._sources

    @property
    def names(self) -> tuple[str, ...] | None:
        return self._names

    @property
    def origin(self) -> Origin | None:
        """The family, method, guarantee, seed, index and version of a sample; None for any other graph.

        Each reading gives a copy, so changing its `family` changes neither this graph nor any other.
        """
        origin = self._origin
        return None if origin is None else Origin(dict(origin.family), *origin[1:])

    @property
    def offsets(self) -> Array:
        """With `targets`, the compact form: v's children are targets[offsets[v]:offsets[v + 1]]."""
        return _read_only(self._offsets)

    @property
    def targets(self) -> Array:
        return _read_only(self._targets)

    @property
    def edge_labels(self) -> Array | None:
        """In an edge-labelled DAG, the label (1 to m) of each edge, in the order of `targets`."""
        return None if self._labels is None else _read_only(self._labels)

    def successors(self, vertex: int) -> tuple[int, ...]:
        """The children: in a DOAG's own order, by edge label, or else by number."""
        if not 0 <= vertex < self.n:
            raise IndexError(f"There is no vertex {vertex}: the graph has 0 to {self.n - 1}.")
        return tuple(self._targets[self._offsets[vertex] : self._offsets[vertex + 1]].tolist())

    def matrix(self) -> Array:
        """The labelled transition matrix of a DOAG; in the other models, the number of edges in each cell."""
        largest = self.m if self._model.repeats_edges else self.n
        cells = np.zeros((self.n, self.n), np.int16 if largest < 2**15 else np.int32)
        ranks = np.arange(1, self.n + 1)
        for vertex in range(self.n):
            children = self._targets[self._offsets[vertex] : self._offsets[vertex + 1]]
            if self._model.repeats_edges:
                cells[vertex] = np.bincount(children, minlength=self.n)
            else:
                cells[vertex, children] = ranks[: len(children)] if self._model.orders_edges else 1
        return cells

    def _identity(self) -> tuple[object, ...]:
        if not self._model.numbers_vertices:
            self._form = self._form or certificate([self.successors(vertex) for vertex in range(self.n)])
            return self._model, self._form
        labels = None if self._labels is None else self._labels.tobytes()
        return self._model, self._offsets.tobytes(), self._targets.tobytes(), labels

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Dag) and (self is other or self._identity() == other._identity())

    def __hash__(self) -> int:
        return hash(self._identity())

    def _repr_svg_(self) -> str | None:
        return notebook_picture(self) if notebook_picture else None

    def __repr__(self) -> str:
        return f"<Dag {self._model}: n={self.n}, m={self.m}, k={len(self.sources)}>"


def written_alike(first: Dag, second: Dag) -> bool:
    """Whether files would not tell them apart, which asks more than being the same in their model."""
    if first is second:
        return True
    return (first.model, first.names, first.origin) == (second.model, second.names, second.origin) and all(
        np.array_equal(getattr(first, array), getattr(second, array))
        for array in ("offsets", "targets", "edge_labels")
    )


def _read_only(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view


def from_arrays(
    model: Model,
    offsets: Array,
    targets: Array,
    edge_labels: Array | None = None,
    origin: Origin | None = None,
    names: tuple[str, ...] | None = None,
) -> Dag:
    """Wrap arrays that are in normal form already, with no check and no copy."""
    dag = object.__new__(Dag)
    dag._model, dag._offsets, dag._targets, dag._labels = model, offsets, targets, edge_labels
    dag._origin, dag._names, dag._sources, dag._form = origin, names, None, None
    return dag


def from_rows(
    model: Model, successors: Sequence[Sequence[int]], labels: Sequence[Sequence[int]] | None = None
) -> Dag:
    """Make a graph from lists that are in normal form already, with no check."""
    targets: Array = np.fromiter(itertools.chain(*successors), target_type(len(successors)))
    flat = None if labels is None else np.fromiter(itertools.chain(*labels), np.int64)
    return from_arrays(model, offsets_of(list(map(len, successors))), targets, flat)


def relabelled(dag: Dag, **changes: Any) -> Dag:
    """The same graph with other `names` or another `origin`."""
    notes = {"origin": dag._origin, "names": dag._names, **changes}
    return from_arrays(dag._model, dag._offsets, dag._targets, dag._labels, **notes)


def shared_parts(dag: Dag) -> tuple[Array, Array, Array | None, Origin | None]:
    """The offsets, targets, edge labels and origin, with no copy or guard: to be read, never changed."""
    return dag._offsets, dag._targets, dag._labels, dag._origin


def entries_of(dag: Dag, tail: int) -> Array:
    """What each of a vertex's edges carries: its rank, its label, or else 1."""
    start, end = dag._offsets[tail : tail + 2].tolist()
    if dag._labels is not None:
        return dag._labels[start:end]
    return np.arange(1, end - start + 1) if dag._model.orders_edges else np.ones(end - start, np.int64)


def successors_of_matrix(matrix: Array) -> list[list[int]]:
    """Each row's non-zero columns, by increasing entry."""
    columns = [np.flatnonzero(row) for row in matrix]
    return [c[np.argsort(row[c], kind="stable")].tolist() for row, c in zip(matrix, columns, strict=True)]

"""What a digraph in DOT means: which vertices and edges, in which order, with which names and model."""

import itertools
import json
import re
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import one_line
from randdag_gui.drawing.view_options import DIRECTION, Direction
from randdag_gui.formats.readers.dot import labels
from randdag_gui.formats.readers.dot.declarations import DotGraph, is_invisible
from randdag_gui.formats.readers.dot.syntax import parse
from randdag_gui.formats.readers.reading import (
    Reading,
    attach_origin,
    check_size,
    edge_label,
    kept_once,
    named_graph,
)
from randdag_gui.graph.dag import Dag, relabelled
from randdag_gui.graph.models import DEFAULT_MODEL, Model

_COMPASS_ACROSS = ["w", "sw", "s", "se", "e"]
_COMPASS_DOWN = ["n", "ne", "e", "se", "s"]
_OTHER_ARROWS = {
    "back": "its arrow the other way",
    "both": "an arrow at each end",
    "none": "it as undirected",
}


def read(text: str, names: str | None = None) -> Iterator[Reading]:
    """Each digraph in the text. `names` is "labels", "identifiers", or None to decide vertex by vertex."""
    check_size(0, text.count("->") // 2)  # at once; comments and hidden edges may hold arrows too
    for graph in parse(text):
        yield _Interpreter(graph, names).reading()


def _and_more(count: int) -> str:
    return f" (and {count - 1:,} more)" if count > 1 else ""


class _Interpreter:
    """Turns the visible nodes and edges of one digraph into a graph, and notes what else it might mean."""

    def __init__(self, graph: DotGraph, choice: str | None) -> None:
        self._graph, self._settings = graph, graph.defaults["graph"]
        self._notices: list[str] = []
        visible = [not is_invisible(attributes) for attributes in graph.node_attributes]
        self._identifiers = list(itertools.compress(graph.numbers, visible))
        self._attributes = list(itertools.compress(graph.node_attributes, visible))
        check_size(len(self._identifiers), 0)
        self._names = self._identifiers if choice == "identifiers" else self._shown_names(choice)
        is_vertex = np.array(visible, bool)
        vertex_of = np.cumsum(is_vertex) - 1
        tails, heads = np.array(graph.tails, np.int64), np.array(graph.heads, np.int64)
        self._tails, self._heads = vertex_of[tails], vertex_of[heads]
        self._model = Model.parse(self._settings.get("randdag_model", DEFAULT_MODEL))
        self._written = np.flatnonzero(is_vertex[tails] & is_vertex[heads])
        """The places, in the text, of the edges between vertices."""
        self._repeats_notice = ""
        keeps_all = self._model.repeats_edges and not graph.strict
        self._edges = self._by_tail(self._written if keeps_all else self._once_each(self._written))
        """The places of the graph's edges: by tail, then as written."""

    def _shown_names(self, choice: str | None) -> list[str]:
        names, passed_over, is_ours = [], [], "randdag_model" in self._settings
        for vertex, (identifier, attributes) in enumerate(
            zip(self._identifiers, self._attributes, strict=True)
        ):
            if vertex % 256 == 0:
                checkpoint()
            name = labels.shown_identifier(identifier)
            if not attributes:
                pass
            elif "randdag_name" in attributes:
                name = labels.unescape(attributes["randdag_name"], identifier)
            elif is_ours and (exported := labels.exported_name(identifier, attributes)) is not None:
                name = exported
            else:
                label = labels.label_text(identifier, attributes, self._graph.name)
                text = label or attributes.get("name", "")  # igraph writes a name and no label
                if text and (choice == "labels" or labels.label_is_better(identifier, text)):
                    name = text
                elif label and label != name:
                    passed_over.append(f"{quoted(name)} is labelled {quoted(one_line(label, 40))}")
            names.append(name)
        if passed_over:
            self._notices.append(
                f"Identifiers that are words are kept as names, though {passed_over[0]}"
                f"{_and_more(len(passed_over))}. For the labels, use --names labels or the File menu."
            )
        return names

    def _spelled(self, edge: int) -> str:
        return " -> ".join(one_line(self._names[ends[edge]], 40) for ends in (self._tails, self._heads))

    def _once_each(self, edges: Array) -> Array:
        pairs = self._tails[edges] * len(self._names) + self._heads[edges]
        _, first, counts = np.unique(pairs, return_index=True, return_counts=True)
        if len(repeated := edges[first[counts > 1]]):
            self._repeats_notice = kept_once(self._spelled(repeated.min()), len(repeated))
        return edges[np.sort(first)]

    def _by_tail(self, edges: Array) -> Array:
        return edges[np.argsort(self._tails[edges], kind="stable")]

    def _rows(self, edges: Array, values: Array) -> list[list[int]]:
        """One value for each of these edges, which are in order of tail, as a list for each vertex."""
        bounds = offsets_of(np.bincount(self._tails[edges], minlength=len(self._names))).tolist()
        flat = values.tolist()
        return [flat[start:end] for start, end in itertools.pairwise(bounds)]

    def _direction_notices(self) -> list[str]:
        styles = self._graph.edge_attributes
        if not any(styles):
            return []
        directions = np.array([style.get("dir") for style in styles], object)[self._edges]
        return [
            f"The edge {self._spelled(edges.min())}{_and_more(len(edges))} is read as it is written, "
            f"but with dir={direction} Graphviz draws {drawn}."
            for direction, drawn in _OTHER_ARROWS.items()
            if len(edges := self._edges[directions == direction])
        ]

    def _port_notices(self) -> list[str]:
        ports, styles = self._graph.tail_ports, self._graph.edge_attributes
        if not any(ports) and not any("tailport" in style for style in styles if style):
            return []
        compass = _COMPASS_DOWN if self._settings.get("rankdir") == "LR" else _COMPASS_ACROSS
        crossed = []
        for name, attributes, edges in zip(
            self._names, self._attributes, self._rows(self._edges, self._edges), strict=True
        ):
            checkpoint()
            used = [ports[edge] or styles[edge].get("tailport", "").partition(":")[0] for edge in edges]
            if len(set(used)) > 1:
                place_of = {port: j for j, port in enumerate(labels.ports_of(attributes) or compass)}
                places = [place_of[port] for port in used if port in place_of]
                if places != sorted(places):
                    crossed.append(name)
        if not crossed:
            return []
        return [
            f"The out-edges of {quoted(one_line(crossed[0], 40))}{_and_more(len(crossed))} are ordered as "
            "the text lists them, but their ports give another order."
        ]

    def _from_authors_library(self) -> bool:
        """Whether the file has the style that the C library randdag, by the papers' authors, writes.

        That library marks a DOAG with ordering=out, and a labelled DAG with nothing more.
        """
        style = self._graph.defaults["edge"] == {"arrowhead": "none", "penwidth": "2"}
        return style and all(re.fullmatch("n[0-9]{1,9}", name) for name in self._graph.numbers)

    def _graph_of(self, edges: Array, model: Model, names: list[str]) -> Dag:
        carried = None
        if model.labels_edges:
            styles = self._graph.edge_attributes
            carried = self._rows(edges, np.array([edge_label(styles[edge].get("label")) for edge in edges]))
        return named_graph(self._rows(edges, self._heads[edges]), names, model, carried)

    def _note_repeats(self, reading: Reading, names: list[str]) -> None:
        if self._graph.strict:
            reading.notices.append(f"{self._repeats_notice} A strict digraph has no repeated edges.")
        else:
            reading.note_repeats(
                self._repeats_notice,
                lambda: self._graph_of(self._by_tail(self._written), Model.MULTI_DOAG, names),
            )

    def reading(self) -> Reading:
        settings, names, model = self._settings, self._names, self._model
        if from_library := self._from_authors_library():
            model = model if settings.get("ordering") == "out" else Model.LABELLED
            first = min((int(name[1:]) for name in self._identifiers), default=0)
            names = [str(int(name[1:]) - first + 1) for name in self._identifiers]
        directions = self._direction_notices()
        try:
            reading = Reading(self._graph_of(self._edges, model, names))
        except InputError as error:  # Graphviz may show no cycle where the text has one
            raise type(error)(" ".join([str(error), *directions])) from None
        reading.notices += self._notices
        if self._repeats_notice:
            self._note_repeats(reading, names)
        reading.notices += [*directions, *(self._port_notices() if model.orders_edges else [])]
        if from_library and model.orders_edges:
            reading.dag = relabelled(reading.dag, names=None)
        if settings.get("rankdir") == "LR":
            reading.view = DIRECTION.set_to(Direction.RIGHT)
        if "randdag_origin" in settings:
            try:
                attach_origin(reading, json.loads(labels.unescape(settings["randdag_origin"])))
            except (ValueError, RecursionError):
                attach_origin(reading, None)
        return reading

"""A graph given as nodes and edges with attributes, as GraphML and node-link JSON both give it."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.words import quoted
from randdag_gui.family.provenance import origin_record
from randdag_gui.formats.readers.reading import Builder, Reading, attach_origin, check_size
from randdag_gui.graph.models import DEFAULT_MODEL, Model

Attributes = Mapping[str, Any]


class _Node(NamedTuple):
    name: str | None
    label: str | None
    source_rank: float


class _Edge(NamedTuple):
    tail: str
    head: str
    rank: float
    label: str | None


def _rank(value: Any) -> float:
    """What has no rank comes last, in the order of the file."""
    try:
        return math.inf if value is None or math.isnan(float(value)) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.inf


def _text(value: object) -> str | None:
    return None if value is None else str(value)


class AttributedGraph:
    """Collects nodes and edges in any order, counting them, and keeps the attributes that we write."""

    def __init__(self) -> None:
        self.nodes: dict[str, _Node] = {}
        self.edges: list[_Edge] = []
        self._weighted = False

    def node(self, identifier: str, attributes: Attributes) -> None:
        if identifier in self.nodes:
            raise InputError(f"Two nodes have the id {quoted(identifier)}.")
        self.nodes[identifier] = _Node(
            _text(attributes.get("name")),
            _text(attributes.get("label")),
            _rank(attributes.get("source_rank")),
        )
        check_size(len(self.nodes), 0)

    def edge(self, tail: str, head: str, attributes: Attributes) -> None:
        self.edges.append(_Edge(tail, head, _rank(attributes.get("rank")), _text(attributes.get("label"))))
        self._weighted |= _rank(attributes.get("weight", 1)) != 1
        check_size(0, len(self.edges))

    def finish(self, attributes: Attributes) -> Reading:
        """The graph, given its own attributes. A `model` that is none of ours is ignored."""
        stated = next((model for model in Model if model == attributes.get("model")), None)
        builder, identifiers = Builder(), sorted(self.nodes, key=lambda node: self.nodes[node].source_rank)
        for identifier in identifiers:
            builder.vertex(identifier)
        for edge in sorted(self.edges, key=lambda edge: edge.rank):
            for end in (edge.tail, edge.head):
                if end not in self.nodes:
                    raise InputError(f"An edge names the node {quoted(end)}, which the file does not list.")
            builder.edge(edge.tail, edge.head, edge.label)
        reading = builder.finish(stated or DEFAULT_MODEL, self._names(identifiers, ours=stated is not None))
        if self._weighted:
            reading.notices.append("The weights of the edges are dropped.")
        if stated and (record := origin_record(str(attributes.get("origin")))):
            attach_origin(reading, record)
        return reading

    def _names(self, identifiers: list[str], ours: bool) -> list[str]:
        nodes = [self.nodes[identifier] for identifier in identifiers]
        if ours and all(node.name is not None for node in nodes):
            return [node.name or "" for node in nodes]
        if ours and list(self.nodes) == [str(vertex) for vertex in range(len(nodes))]:  # from `to_networkx`
            identifiers = [str(int(identifier) + 1) for identifier in identifiers]
        return [
            (node.name or "").strip() or (node.label or "").strip() or identifier
            for node, identifier in zip(nodes, identifiers, strict=True)
        ]

"""A graph given as nodes and edges with attributes, as GraphML and node-link JSON both give it."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.family.provenance import origin_record
from randdag_gui.formats.readers.reading import (
    Builder,
    Reading,
    attach_origin,
    check_size,
    direction_mark,
    direction_notices,
)
from randdag_gui.graph.models import DEFAULT_MODEL, Model

Attributes = Mapping[str, Any]

_HANDLE = re.compile(r"(?:[^\W\d]{0,4}[_-]?\d+(?:::)?)+|[\da-f-]{16,}")
"""An id that a program has made up, such as 7, n7 or n1::n0."""
_NAME_KEY = re.compile(r"(?i).*(?:name|label|title|text|caption)|(?:.*[\W_])?id")
_NOT_NAMES = ("id", "key", "name", "label", "source_rank")


class _Node(NamedTuple):
    name: str | None
    label: str | None
    source_rank: float
    texts: dict[str, str]
    """Its other attributes that are words."""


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


def _is_words(text: str) -> bool:
    return any(map(str.isalpha, text)) and text[0] != "#" and _rank(text) == math.inf


def _text(value: object) -> str | None:
    return None if value is None else str(value)


class AttributedGraph:
    """Collects nodes and edges in any order, counting them, and keeps the attributes that we write."""

    def __init__(self, names: str | None) -> None:
        """`names` says whether "labels" or "identifiers" name the vertices; None lets the file tell."""
        self._naming = names
        self.direction_marks: list[str] = []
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
            {
                key: value.strip()
                for key, value in attributes.items()
                if isinstance(value, str) and key not in _NOT_NAMES and _is_words(value)
            },
        )
        check_size(len(self.nodes), 0)

    def edge(self, tail: str, head: str, attributes: Attributes) -> None:
        self.edges.append(_Edge(tail, head, _rank(attributes.get("rank")), _text(attributes.get("label"))))
        self._weighted |= _rank(attributes.get("weight", 1)) != 1
        self.direction_marks += {mark for item in attributes.items() if (mark := direction_mark(*item))}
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
        notices = direction_notices(self.direction_marks)
        reading = builder.finish(
            stated or DEFAULT_MODEL, self._names(identifiers, stated is not None, notices)
        )
        reading.notices += notices
        if self._weighted:
            reading.notices.append("The weights of the edges are dropped.")
        if stated and (record := origin_record(str(attributes.get("origin")))):
            attach_origin(reading, record)
        return reading

    def _names(self, identifiers: list[str], ours: bool, notices: list[str]) -> list[str]:
        if self._naming == "identifiers":
            return identifiers
        nodes = [self.nodes[identifier] for identifier in identifiers]
        if ours and all(node.name is not None for node in nodes):
            return [node.name or "" for node in nodes]
        if ours and list(self.nodes) == [str(vertex) for vertex in range(len(nodes))]:  # from `to_networkx`
            identifiers = [str(int(identifier) + 1) for identifier in identifiers]
        names = [(node.name or "").strip() or (node.label or "").strip() for node in nodes]
        if not (ours or any(names)) and (self._naming or all(map(_HANDLE.fullmatch, identifiers))):
            names = self._names_under_another_key(nodes, notices) or names
        return [name or identifier for name, identifier in zip(names, identifiers, strict=True)]

    def _names_under_another_key(self, nodes: list[_Node], notices: list[str]) -> list[str] | None:
        """From an attribute that tells most nodes apart. Unless labels are asked for, its key must suit."""
        every = dict.fromkeys(key for node in nodes for key in node.texts)
        keys = [
            key for key in every if 2 * len({node.texts.get(key) for node in nodes} - {None}) > len(nodes)
        ]
        if key := next(filter(_NAME_KEY.fullmatch, keys), keys[0] if keys and self._naming else None):
            notices.append(f"The vertices are named by their attribute {quoted(key)}.")
            return [node.texts.get(key, "") for node in nodes]
        if keys:
            notices.append(
                f"The vertices are named by their ids, and their attribute {quoted(keys[0])} is dropped. "
                "For that, use --names labels."
            )
        return None

"""The nodes and edges that the statements of one digraph declare, counted as they are read."""

import itertools
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from randdag_gui.formats.readers.reading import check_size

Attributes = dict[str, str]
"""One such dictionary serves many nodes or edges, so none is changed once it is in use."""


class Html(str):
    """A string that was written between < and >."""


class Nodes(NamedTuple):
    """An end of an edge statement that lists nodes: their numbers, and the port of each, or ""."""

    numbers: list[int]
    ports: list[str]


class Subgraph:
    """A graph or a subgraph. Its name opens it again, but only from within the same parent."""

    def __init__(self) -> None:
        self.children: dict[str, Subgraph] = {}
        self.own_defaults: dict[str, Attributes] = {"graph": {}, "node": {}, "edge": {}}
        self.members: dict[int, None] = {}
        self.unread_mentions: list[slice] = []
        """Few subgraphs are the end of an edge, so `members` is brought up to date only for those."""


def is_invisible(attributes: Attributes) -> bool:
    return "invis" in attributes.get("style", "")


class DotGraph:
    """One digraph. Nodes are numbered by first appearance, and the visible edges are in the text's order."""

    def __init__(self, name: str, strict: bool = False) -> None:
        self.name = name
        self.strict = strict
        """Whether an edge that is written again is the same edge."""
        self.numbers: dict[str, int] = {}
        self.node_attributes: list[Attributes] = []
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.tail_ports: list[str] = []
        self.edge_attributes: list[Attributes] = []
        self._open = Subgraph()
        self.defaults = dict(self._open.own_defaults)
        """The attributes in force for "graph", "node" and "edge"."""
        self._mentions: list[int] = []

    def check_size(self, more_edges: int = 0) -> None:
        # Our own exports have one invisible node beside the vertices.
        check_size(len(self.numbers) - 1, len(self.tails) + more_edges)

    def set_defaults(self, kind: str, attributes: Attributes) -> None:
        self._open.own_defaults[kind] = self._open.own_defaults[kind] | attributes
        self.defaults[kind] = self.defaults[kind] | attributes

    @contextmanager
    def subgraph(self, name: str | None) -> Iterator[Subgraph]:
        """Within the block, statements belong to this subgraph of the open one."""
        parent, outer_defaults, start = self._open, self.defaults, len(self._mentions)
        child = self._open = Subgraph() if name is None else parent.children.setdefault(name, Subgraph())
        self.defaults = {kind: outer_defaults[kind] | own for kind, own in child.own_defaults.items()}
        yield child
        child.unread_mentions.append(slice(start, len(self._mentions)))
        self._open, self.defaults = parent, outer_defaults

    def node(self, identifier: str) -> int:
        """The number of a node that a statement mentions. A new one takes the defaults in force."""
        number = self.numbers.get(identifier)
        if number is None:
            number = self.numbers[identifier] = len(self.numbers)
            self.node_attributes.append(self.defaults["node"])
            if number % 1024 == 0:
                self.check_size()
        self._mentions.append(number)
        return number

    def nodes(self, identifiers: Sequence[str]) -> list[int]:
        """As `node`, for many at once."""
        numbers = list(map(self.node, identifiers))
        self.check_size()
        return numbers

    def describe(self, number: int, attributes: Attributes) -> None:
        self.node_attributes[number] = self.node_attributes[number] | attributes

    def add_edges(
        self, tails: Sequence[int], ports: Sequence[str], heads: Sequence[int], styles: Sequence[Attributes]
    ) -> None:
        """Add visible edges, given as columns. `styles` has all the attributes of each."""
        self.check_size(len(tails))
        self.tails += tails
        self.tail_ports += ports
        self.heads += heads
        self.edge_attributes += styles

    def add_chain(self, ends: list[Nodes | Subgraph], attributes: Attributes) -> None:
        """Join every node of each end to every node of the next."""
        attributes = self.defaults["edge"] | attributes
        if is_invisible(attributes):
            return
        for start, end in itertools.pairwise(ends):
            tails, heads = self._members(start), self._members(end)
            if not heads:
                continue
            self.check_size(len(tails) * len(heads))
            ports = start.ports if isinstance(start, Nodes) else [""] * len(tails)
            for tail, port in zip(tails, ports, strict=True):
                self.tails += [tail] * len(heads)
                self.tail_ports += [port] * len(heads)
                self.heads += heads
                self.edge_attributes += [attributes] * len(heads)

    def _members(self, end: Nodes | Subgraph) -> Collection[int]:
        if isinstance(end, Nodes):
            return end.numbers
        for span in end.unread_mentions:
            end.members.update(dict.fromkeys(self._mentions[span]))
        end.unread_mentions.clear()
        return end.members

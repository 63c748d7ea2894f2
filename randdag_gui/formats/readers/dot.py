"""What DOT statements mean: which vertices and edges, in which order, in which model."""

import itertools
import json
import re
from collections.abc import Collection, Iterator

from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.view_options import DIRECTION, Direction
from randdag_gui.formats.readers.dot_syntax import Attributes, Chain, Defaults, Html, Subgraph, parse
from randdag_gui.formats.readers.reading import Builder, Reading, attach_origin, check_size
from randdag_gui.graph.dag import relabelled
from randdag_gui.graph.models import DEFAULT_MODEL, Model

_MACHINE_MADE = re.compile(r"(?:n|v|node)?_?(?:[0-9]+|0x[0-9a-f]+)", re.IGNORECASE)


def read(text: str, names: str | None = None) -> Iterator[Reading]:
    check_size(0, text.count("->") // 2)  # at once; comments and hidden edges may hold arrows too
    for graph in parse(text):
        yield _Graph(graph).reading(names)


def _invisible(attributes: Attributes) -> bool:
    return "invis" in attributes.get("style", "")


def unescape(label: str, node: str = "") -> str:
    """A quoted label as Graphviz shows it."""
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": node}
    entities = {"amp": "&", "lt": "<", "gt": ">", "quot": '"'}

    def meaning(match: re.Match[str]) -> str:
        escape, entity, code = match.groups()
        if escape:
            return escapes.get(escape, escape)
        if entity:
            return entities[entity]
        return chr(int(code))

    return re.sub(r"\\(.)|&(amp|lt|gt|quot);|&#([0-9]{1,4});", meaning, label, flags=re.DOTALL)


class _Graph:
    """The vertices, edges and attributes that the statements of one digraph declare."""

    def __init__(self, graph: Subgraph) -> None:
        self._nodes: dict[str, Attributes] = {}
        self._edges: list[tuple[str, str, str | None]] = []
        self._subgraphs: dict[str, tuple[dict[str, None], dict[str, Attributes]]] = {}
        self._defaults: dict[str, Attributes] = {"graph": {}, "node": {}, "edge": {}}
        self._apply(graph.body, self._defaults, [])

    def _apply(
        self, body: list[Chain | Defaults], defaults: dict[str, Attributes], around: list[dict[str, None]]
    ) -> None:
        """Record what the statements declare. `around` holds the members of each enclosing subgraph."""
        for count, statement in enumerate(body):
            if count % 64 == 0:
                checkpoint()
            if isinstance(statement, Defaults):
                defaults[statement.kind] = {**defaults[statement.kind], **statement.attributes}
                continue
            ends = [self._vertices_of(end, defaults, around) for end in statement.ends]
            if len(ends) == 1 and statement.attributes and not isinstance(statement.ends[0], Subgraph):
                for name in ends[0]:
                    self._nodes[name] = {**self._nodes[name], **statement.attributes}
            attributes = {**defaults["edge"], **statement.attributes}
            if _invisible(attributes):
                continue
            for tails, heads in itertools.pairwise(ends):
                check_size(len(self._nodes), len(self._edges) + len(tails) * len(heads))
                self._edges += itertools.product(tails, heads, [attributes.get("label")])

    def _vertices_of(
        self, end: list[str] | Subgraph, defaults: dict[str, Attributes], around: list[dict[str, None]]
    ) -> Collection[str]:
        if not isinstance(end, Subgraph):
            for name in end:
                self._nodes.setdefault(name, defaults["node"])
                for members in around:
                    members[name] = None
            return end
        fresh: tuple[dict[str, None], dict[str, Attributes]] = ({}, dict(defaults))
        members, own = fresh if end.name is None else self._subgraphs.setdefault(end.name, fresh)
        self._apply(end.body, own, [*around, members])
        return members

    def _from_authors_library(self) -> bool:
        """Whether the file has the style that the C library randdag, by the papers' authors, writes.

        That library marks a DOAG with ordering=out, and a labelled DAG with nothing more.
        """
        style = self._defaults["edge"] == {"arrowhead": "none", "penwidth": "2"}
        return style and all(re.fullmatch("n[0-9]{1,9}", name) for name in self._nodes)

    def _names(self, visible: list[str], choice: str | None) -> list[str]:
        """A vertex is named by its identifier; by its label, if a program made up the identifiers."""
        if choice is None and not all(_MACHINE_MADE.fullmatch(name) for name in visible):
            return visible
        names = []
        for name in visible:
            attributes = self._nodes[name]
            label = attributes.get("randdag_name", attributes.get("label"))
            is_markup = "randdag_name" not in attributes and (
                isinstance(label, Html) or "record" in attributes.get("shape", "")
            )
            # Only in our own exports is an empty label a name.
            is_blank = not label and "randdag_model" not in self._defaults["graph"]
            names.append(name if label is None or is_markup or is_blank else unescape(label, name))
        return names

    def reading(self, choice: str | None) -> Reading:
        settings, builder = self._defaults["graph"], Builder()
        visible = [name for name, attributes in self._nodes.items() if not _invisible(attributes)]
        model = Model.parse(settings.get("randdag_model", DEFAULT_MODEL))
        names = visible if choice == "identifiers" else self._names(visible, choice)
        for name in visible:
            builder.vertex(name)
        for tail, head, label in self._edges:
            if tail in builder.numbers and head in builder.numbers:
                builder.edge(tail, head, label)
        if from_library := self._from_authors_library():
            model = model if settings.get("ordering") == "out" else Model.LABELLED
            first = min((int(name[1:]) for name in visible), default=0)
            names = [str(int(name[1:]) - first + 1) for name in visible]
        reading = builder.finish(model, names)
        if from_library and model.orders_edges:
            reading.dag = relabelled(reading.dag, names=None)
        if settings.get("rankdir") == "LR":
            reading.view = DIRECTION.set_to(Direction.RIGHT)
        if "randdag_origin" in settings:
            try:
                attach_origin(reading, json.loads(unescape(settings["randdag_origin"])))
            except (ValueError, RecursionError):
                attach_origin(reading, None)
        return reading

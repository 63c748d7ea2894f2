"""GraphML: our own, and that of yEd, Gephi, igraph and NetworkX."""

from collections import defaultdict
from collections.abc import Iterator

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import counted, quoted
from randdag_gui.formats.readers.attributed import AttributedGraph
from randdag_gui.formats.readers.reading import Reading, check_size
from randdag_gui.formats.readers.safe_xml import Element, elements

_DESCRIBED = ("node", "edge", "graph")
"""The elements whose data are kept."""
_ARROW_MARKS: dict[tuple[bool, ...], list[str]] = {
    (False, True): [],
    (False, False): ["undirected (with no arrowhead)"],
    (True, True): ["two-headed (with an arrowhead at both ends)"],
    (True, False): ["pointing backwards (with the arrowhead at the source)"],
}
"""By whether yEd draws a head at the source, and at the target."""


def read(text: str, names: str | None) -> Iterator[Reading]:
    """Each graph at the top level. The graphs nested in it are merged into it."""
    graphs = max(1, text.count("</graph>"))  # a search is far quicker than parsing up to the limit
    check_size(text.count("<node ") // graphs, text.count("<edge ") // graphs)
    reader = _Reader(names)
    for element in elements(text):
        if reading := reader.take(element):
            yield reading


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attributes:
        raise InputError(f"Line {element.line}: the {element.tag} has no “{attribute}”.")
    return element.attributes[attribute]


class _Reader:
    """Gathers the elements of a GraphML file as they close."""

    def __init__(self, names: str | None) -> None:
        self._names = names
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = defaultdict(dict)
        self._data: dict[int, dict[str, str]] = defaultdict(dict)
        """For each node, edge or graph that is still open, by its `id()`."""
        self._start_graph()

    def _start_graph(self) -> None:
        self._graph = AttributedGraph(self._names)
        self._groups: set[str] = set()

    def take(self, element: Element) -> Reading | None:
        """The graph that this element completes, if any."""
        tag, parent = element.tag, element.parent
        if parent is None:
            return None
        if tag == "data":
            key = _required(element, "key")
            if parent.tag in _DESCRIBED:
                self._data[id(parent)][self._key_names.get(key, key)] = element.text
        elif element.enclosing("data"):
            self._drawing_detail(element)
        elif tag == "key":
            self._key_names[_required(element, "id")] = _key_name(element)
        elif tag == "default":
            self._defaults[parent.attributes.get("for", "all")][_key_name(parent)] = element.text
        elif tag == "node":
            self._graph.node(_required(element, "id"), self._attributes(element))
        elif tag == "edge":
            self._edge(element, parent)
        elif tag == "hyperedge":
            raise InputError(f"Line {element.line}: a hyperedge cannot be part of a DAG. Use plain edges.")
        elif tag == "locator":
            raise InputError(f"Line {element.line}: a locator points to another file, which is not fetched.")
        elif tag == "graph":
            attributes = self._attributes(element)
            if parent.tag == "graphml":
                return self._finish(attributes)
            if parent.tag == "node":
                self._groups.add(_required(parent, "id"))
        return None

    def _attributes(self, element: Element) -> dict[str, str]:
        return self._defaults["all"] | self._defaults[element.tag] | self._data.pop(id(element), {})

    def _drawing_detail(self, element: Element) -> None:
        """yEd keeps labels and arrowheads inside its descriptions of shapes."""
        owner, given = element.enclosing(*_DESCRIBED, "port", "graphml"), element.attributes
        if owner and owner.tag == "node" and element.tag in ("NodeLabel", "Label", "Label.Text"):
            data = self._data[id(owner)]
            if not data.get("label", "").strip():
                data["label"] = given.get("Text", element.text)
        elif element.tag == "Arrows":
            heads = tuple(given.get(end, "none") != "none" for end in ("source", "target"))
            self._graph.direction_marks += _ARROW_MARKS[heads]

    def _edge(self, element: Element, graph: Element) -> None:
        tail, head = _required(element, "source"), _required(element, "target")
        by_default = "false" if graph.attributes.get("edgedefault") == "undirected" else "true"
        if element.attributes.get("directed", by_default).lower() in ("false", "0"):
            raise InputError(
                f"Line {element.line}: the edge between {quoted(tail)} and {quoted(head)} is undirected. "
                "Export a directed graph."
            )
        self._graph.edge(tail, head, self._attributes(element))

    def _finish(self, attributes: dict[str, str]) -> Reading:
        joined = {end for edge in self._graph.edges for end in (edge.tail, edge.head) if end in self._groups}
        for group in self._groups - joined:
            del self._graph.nodes[group]
        reading = self._graph.finish(attributes)
        if self._groups:
            as_vertex = " A group with an edge of its own is a vertex." if joined else ""
            reading.notices.append(
                f"Nested graphs are merged: the nodes of {counted(len(self._groups), 'group')} are kept, "
                f"and the grouping is dropped.{as_vertex}"
            )
        self._start_graph()
        return reading


def _key_name(key: Element) -> str:
    return key.attributes.get("attr.name", key.attributes.get("id", "")).lower()

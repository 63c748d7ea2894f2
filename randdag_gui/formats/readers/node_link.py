"""Node-link JSON, as NetworkX, D3, graphology (Gephi) and vis.js write it."""

from typing import Any

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.attributed import AttributedGraph
from randdag_gui.formats.readers.choices import Choices
from randdag_gui.formats.readers.reading import Reading, check_size

_END_KEYS = (("source", "target"), ("from", "to"))


def _flat(item: Any) -> dict[str, Any]:
    """A node's or an edge's attributes, some of which may be in an object of their own."""
    checkpoint()
    if not isinstance(item, dict):
        return {}
    inner = item.get("attributes")
    return {**inner, **item} if isinstance(inner, dict) else item


def _ends(edge: dict[str, Any], place: int) -> list[Any]:
    for keys in _END_KEYS:
        if all(key in edge for key in keys):
            # D3 puts the nodes themselves in the place of their ids.
            return [
                end.get("id", end.get("index")) if isinstance(end, dict) else end
                for end in map(edge.get, keys)
            ]
    raise InputError(f"Edge {place + 1} must be an object with a “source” and a “target”.")


def _identifiers(nodes: list[Any], ends: list[Any]) -> list[Any] | None:
    """What the edges know the nodes by, unless the nodes have nothing but their positions."""
    by_words = any(isinstance(end, str) and not end.isdecimal() for end in ends)
    keys = ("id", "key", "name", "label") if by_words else ("id", "key")
    key = next((key for key in keys if any(isinstance(node, dict) and key in node for node in nodes)), None)
    for place, node in enumerate(nodes):
        if not isinstance(node, dict) or (key and key not in node):
            raise InputError(f"Node {place + 1} must be an object with an “{key or 'id'}”.")
    return [node[key] for node in nodes] if key else None


def _links_give_positions(record: dict[str, Any], identifiers: list[Any], ends: list[Any]) -> bool | None:
    """As in NetworkX before version 2. None if ids and positions both fit, and may give different graphs."""
    count = len(identifiers)
    if identifiers == list(range(count)) or not all(type(end) is int and 0 <= end < count for end in ends):
        return False
    if isinstance(record.get("graph"), list) or not set(map(str, ends)) <= set(map(str, identifiers)):
        return True
    return None if "links" in record and any(str(identifiers[end]) != str(end) for end in ends) else False


def read(record: dict[str, Any], choices: Choices) -> Reading:
    """The graph of a JSON object that has “nodes”."""
    keys = [key for key in ("edges", "links") if key in record]
    nodes, edges = record["nodes"], record[keys[0]] if len(keys) == 1 else None
    if not (isinstance(nodes, list) and isinstance(edges, list)):
        raise InputError(
            "Node-link JSON needs a list “nodes”, and one list “edges” or “links”. In NetworkX, "
            "node_link_data gives that."
        )
    if not record.get("directed", True):
        raise InputError("The node-link JSON says that its graph is undirected. Export a directed graph.")
    check_size(len(nodes), len(edges))
    edges = list(map(_flat, edges))
    ends = [end for place, edge in enumerate(edges) for end in _ends(edge, place)]
    identifiers = _identifiers(nodes, ends) or list(range(len(nodes)))
    by_position = _links_give_positions(record, identifiers, ends)
    if choices.read_as:
        by_position = choices.read_as == "json-by-position"
    if by_position:
        if odd := [end for end in ends if not (type(end) is int and 0 <= end < len(nodes))]:
            raise InputError(f"A link has the end {odd[0]!r:.40}, which is no position in the list of nodes.")
        ends = [identifiers[end] for end in ends]
    graph = AttributedGraph(choices.names)
    for identifier, node in zip(identifiers, nodes, strict=True):
        graph.node(str(identifier), _flat(node))
    options, attributes = (
        given if isinstance(given := record.get(key), dict) else {} for key in ("options", "graph")
    )
    for place, edge in enumerate(edges):
        graph.edge(str(ends[2 * place]), str(ends[2 * place + 1]), {"type": options.get("type")} | edge)
    reading = graph.finish(attributes)
    if by_position is None:
        reading.notices.append(
            "The links are taken to give the nodes' ids. If they give positions, as in NetworkX 1, "
            "read the file as json-by-position."
        )
    return reading

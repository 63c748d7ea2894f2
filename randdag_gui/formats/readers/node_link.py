"""Node-link JSON, as NetworkX and D3 write it."""

from typing import Any

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.attributed import AttributedGraph
from randdag_gui.formats.readers.reading import Reading, check_size


def read(record: dict[str, Any]) -> Reading:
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
    graph = AttributedGraph()
    by_place = not any(isinstance(node, dict) and "id" in node for node in nodes)
    for place, node in enumerate(nodes):
        checkpoint()
        if not isinstance(node, dict) or not (by_place or "id" in node):
            raise InputError(f"Node {place + 1} must be an object with an “id”.")
        graph.node(str(node.get("id", place)), node)
    for place, edge in enumerate(edges):
        checkpoint()
        if not (isinstance(edge, dict) and "source" in edge and "target" in edge):
            raise InputError(f"Edge {place + 1} must be an object with a “source” and a “target”.")
        graph.edge(str(edge["source"]), str(edge["target"]), edge)
    attributes = record.get("graph")
    return graph.finish(attributes if isinstance(attributes, dict) else {})

"""To and from NetworkX, which is imported only here and only when it is used."""

from collections.abc import Iterable, Sequence
from typing import Any

from randdag_gui.base.errors import InputError
from randdag_gui.graph.models import DEFAULT_MODEL, Model


def to_networkx(
    model: Model,
    successors: Sequence[Sequence[int]],
    entries: Sequence[Sequence[int]],
    sources: Sequence[int],
    names: Sequence[str] | None,
) -> Any:
    try:
        import networkx
    except ImportError:
        raise ImportError("to_networkx() needs NetworkX: pip install networkx") from None
    graph = (networkx.MultiDiGraph if model.repeats_edges else networkx.DiGraph)(model=str(model))
    graph.add_nodes_from(
        (vertex, {"name": names[vertex]} if names else {}) for vertex in range(len(successors))
    )
    for rank, source in enumerate(sources if model.orders_sources else (), 1):
        graph.nodes[source]["source_rank"] = rank
    key = model.edge_attribute
    for tail, (heads, values) in enumerate(zip(successors, entries, strict=True)):
        graph.add_edges_from(
            (tail, head, {key: value} if key else {}) for head, value in zip(heads, values, strict=True)
        )
    return graph


def arguments_from(graph: Any, model: str | None) -> dict[str, Any]:
    """The arguments of `Dag`."""
    if not graph.is_directed():
        raise InputError("The graph must be directed: a DiGraph or a MultiDiGraph.")
    usual = Model.MULTI_DOAG if graph.is_multigraph() else DEFAULT_MODEL
    chosen, nodes = Model.parse(model or graph.graph.get("model", usual)), list(graph)
    number = {node: place for place, node in enumerate(nodes)}

    def by_rank(items: Iterable[Any], key: str) -> list[Any]:
        """Nodes or edges, each a tuple that ends with its attributes."""
        return sorted(items, key=lambda item: item[-1].get(key, float("inf")))

    rows = [by_rank(graph.out_edges(node, data=True), "rank") for node in nodes]
    sources = by_rank(((node, graph.nodes[node]) for node in nodes if not graph.pred[node]), "source_rank")
    unnamed = nodes == list(range(len(nodes))) and not any("name" in graph.nodes[node] for node in nodes)
    labels = [[attributes.get("label") for _, _, attributes in row] for row in rows]
    return {
        "successors": [[number[head] for _, head, _ in row] for row in rows],
        "sources": [number[source] for source, _ in sources],
        "model": chosen,
        "edge_labels": labels if chosen.labels_edges else None,
        "names": None if unnamed else [str(graph.nodes[node].get("name", node)) for node in nodes],
    }

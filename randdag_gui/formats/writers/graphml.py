"""GraphML, with the ranks of the edges and of the sources as data."""

from collections.abc import Iterator

from randdag_gui.family.provenance import description
from randdag_gui.formats.export import GraphExport, out_edges
from randdag_gui.formats.writers.svg import xml_text

_KEYS = (
    ("model", "graph", "string"),
    ("origin", "graph", "string"),
    ("name", "node", "string"),
    ("source_rank", "node", "int"),
    ("rank", "edge", "int"),
    ("label", "edge", "int"),
)


def _data(key: str | None, value: object) -> str:
    return "" if key is None or value is None else f'<data key="{key}">{xml_text(str(value))}</data>'


def write(export: GraphExport) -> Iterator[str]:
    dag = export.dag
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield from (
        f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'
        for key, owner, kind in _KEYS
    )
    yield f'<graph edgedefault="directed">\n{_data("model", dag.model)}{_data("origin", description(dag))}\n'
    ranks = {source: rank for rank, source in enumerate(dag.sources, 1) if dag.model.orders_sources}
    for vertex in range(dag.n):
        name = dag.names[vertex] if dag.names else vertex + 1
        data = _data("name", name) + _data("source_rank", ranks.get(vertex))
        yield f'<node id="{vertex + 1}">{data}</node>\n'
    key = dag.model.edge_attribute
    for tail in range(dag.n):
        yield "".join(
            f'<edge source="{tail + 1}" target="{head + 1}">{_data(key, entry)}</edge>\n'
            for head, entry in out_edges(dag, tail)
        )
    yield "</graph>\n</graphml>\n"

"""What `randdag info` says about a graph."""

from randdag_gui.base.words import digits
from randdag_gui.family import listing
from randdag_gui.family.family import spec_like
from randdag_gui.family.limits import MAX_VERTICES
from randdag_gui.family.provenance import description
from randdag_gui.family.sizes import exact_count
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import is_connected, out_degrees
from randdag_gui.graph.staircase import Staircase


def facts(dag: Dag) -> str:
    degrees = out_degrees(dag)
    lines: dict[str, object] = {
        "model": dag.model,
        "vertices": dag.n,
        "edges": dag.m,
        "sources": len(dag.sources),
        "sinks": (degrees == 0).sum(),
        "largest out-degree": degrees.max(),
        "longest path": Staircase.of(dag).depths().max(),
        "connected": "yes" if is_connected(dag) else "no",
    }
    if dag.n <= MAX_VERTICES and listing.ranks_quickly(spec := spec_like(dag)):
        lines["rank"] = (
            f"{digits(listing.rank(spec, dag) + 1)} of {digits(exact_count(spec))} with the same n, m and k"
        )
    if dag.origin:
        lines["origin"] = description(dag)
    return "".join(f"{key}: {value}\n" for key, value in lines.items())

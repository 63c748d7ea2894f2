"""What `randdag info` says about a graph."""

from randdag_gui.base.phrases import digits
from randdag_gui.family import listing
from randdag_gui.family.family import spec_like
from randdag_gui.family.limits import MAX_FAMILY_VERTICES
from randdag_gui.family.provenance import description
from randdag_gui.family.sizes import exact_count
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import out_degrees
from randdag_gui.graph.questions import TOO_COSTLY, Question, facts_of

_PATIENCE_SECONDS = 2


def facts(dag: Dag) -> str:
    found = {
        fact.question: TOO_COSTLY if fact.value is None else fact.value
        for fact in facts_of(dag, _PATIENCE_SECONDS)
    }
    lines: dict[str, object] = {
        "model": dag.model,
        "vertices": dag.n,
        "edges": dag.m,
        "sources": found[Question.SOURCES],
        "sinks": found[Question.SINKS],
        "largest out-degree": out_degrees(dag).max(),
        "longest path": found[Question.LONGEST_PATH],
        "connected": "yes" if found[Question.COMPONENTS] == 1 else "no",
        "components": found[Question.COMPONENTS],
        "width": found[Question.WIDTH],
        "implied edges": found[Question.IMPLIED_EDGES],
    }
    if dag.n <= MAX_FAMILY_VERTICES and listing.ranks_quickly(spec := spec_like(dag)):
        lines["rank"] = (
            f"{digits(listing.rank(spec, dag) + 1)} of {digits(exact_count(spec))} with the same n, m and k"
        )
    if dag.origin:
        lines["origin"] = description(dag)
    return "".join(f"{key}: {value}\n" for key, value in lines.items())

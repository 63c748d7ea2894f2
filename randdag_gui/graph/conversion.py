"""The same graph under another model, and how many graphs of each model share its shape."""

import math
from collections.abc import Sequence

from randdag_gui.base.phrases import counted
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.edits import Edited, renumbered
from randdag_gui.graph.isomorphism import automorphism_count
from randdag_gui.graph.measures import out_degrees, repeated_edges
from randdag_gui.graph.models import Model


def converted(dag: Dag, model: Model, children: Sequence[Sequence[int]], sources: Sequence[int]) -> Edited:
    """The graph in another model. `children` and `sources` give the orders, if it has none of its own.

    Added vertex labels are the vertices' numbers, and added edge labels count the edges vertex by vertex.
    A model without repeated edges keeps the first edge to each child.
    """
    if dag.model.orders_sources:
        children, sources = [dag.successors(vertex) for vertex in range(dag.n)], dag.sources
    if not model.repeats_edges:
        children = [list(dict.fromkeys(row)) for row in children]
    if not model.labels_edges:
        return renumbered(model, children, sources, None, dag.names)
    ordered, numbers = renumbered(Model.DOAG, children, sources, None, None)
    starts = [int(ordered.offsets[numbers[vertex]]) + 1 for vertex in range(dag.n)]
    labels = [range(start, start + len(row)) for start, row in zip(starts, children, strict=True)]
    return renumbered(model, children, sources, labels, dag.names)


def _edge_orders(dag: Dag) -> int:
    return math.prod(map(math.factorial, out_degrees(dag).tolist()))


def graphs_of_shape(dag: Dag, model: Model, automorphisms: int) -> int:
    """How many graphs of the model are this one once all orders and labels are forgotten. No edge repeats.

    Only the identity keeps a labelling or an ordering as it is, so each graph comes from exactly as many
    of them as the shape has automorphisms.
    """
    if not model.numbers_vertices:
        return 1
    ways = math.factorial(dag.n if model.labels_vertices else len(dag.sources))
    if model.labels_edges:
        ways *= math.factorial(dag.m)
    elif model.orders_edges:
        ways *= _edge_orders(dag)
    return ways // automorphisms


def edge_labellings(dag: Dag) -> int:
    """How many edge-labelled DAGs give this DOAG, when each vertex orders its edges by label."""
    return math.factorial(dag.m) // _edge_orders(dag)


def account(dag: Dag, model: Model) -> str:
    """What the user is told when this graph is taken to another model. A costly count is left out."""
    return " ".join(filter(None, [f"Now {_a(model)}: {_changes(dag, model)}.", _count(dag, model)]))


def _a(model: Model) -> str:
    return f"{'an' if model.noun[0] in 'aeiou' else 'a'} {model.noun}"


def _changes(dag: Dag, new: Model) -> str:
    old, changes = dag.model, []
    if old.repeats_edges and not new.repeats_edges:
        dropped = len(repeated_edges(dag))
        changes.append(
            f"{counted(dropped, 'repeated edge')} dropped, and the first edge to each child kept"
            if dropped
            else "no edge was repeated, so none is dropped"
        )
    if old.labels_vertices:
        changes.append("vertex labels forgotten")
    if old.labels_edges:
        changes.append("edge labels forgotten" + (", but not their order" if new.orders_edges else ""))
    if old.orders_sources and not new.orders_sources:
        changes.append("orders forgotten")
    if new.orders_sources and not old.orders_sources:
        changes.append("sources and edges ordered as drawn, from left to right")
    if new.labels_edges:
        changes.append("edges labelled in order, vertex by vertex")
    if new.labels_vertices:
        changes.append("vertices labelled by their numbers")
    if new.repeats_edges and not old.repeats_edges:
        changes.append("an edge may now be repeated")
    return "; ".join(changes)


def _count(dag: Dag, model: Model) -> str:
    pair = (dag.model, model)
    if any(one.repeats_edges for one in pair):  # any shape comes from infinitely many of those
        return ""
    if all(one.orders_sources for one in pair):
        return f"This DOAG comes from {counted(edge_labellings(dag), Model.EDGE_LABELLED.noun)}."
    automorphisms = automorphism_count([dag.successors(vertex) for vertex in range(dag.n)])
    if automorphisms is None:
        return ""
    counts = [
        counted(graphs_of_shape(dag, one, automorphisms), one.noun) for one in pair if one.numbers_vertices
    ]
    return f"The unlabelled DAG of this shape comes from {' and from '.join(counts)}."

"""The lines that a picture draws when it does not draw every edge."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.phrases import counted
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.view_options import EdgesShown
from randdag_gui.graph.closure import Closure, closure_fits
from randdag_gui.graph.dag import Dag, from_arrays
from randdag_gui.graph.measures import edges_between, repeated_edges, repeats_of, tails_of
from randdag_gui.graph.models import Model
from randdag_gui.graph.reach import rows_in_turn
from randdag_gui.graph.staircase import Staircase

EDGE_BUDGET = 50_000
"""No picture draws more lines."""

MEANINGS = {
    EdgesShown.ALL: "",
    EdgesShown.ESSENTIAL: "Edges that others imply are left out.",
    EdgesShown.STAIRCASE: "Only the last edge into each vertex is shown.",
    EdgesShown.MISSING: "No edges, but the pairs that have none: as dashes, or as rings in a matrix.",
}
"""What a picture says of its lines, before it gives their number."""


class Subset(NamedTuple):
    """Some edges of a graph, or else the pairs that it lacks."""

    lines: Dag
    """Their graph on the same vertices, which is what is laid out. A DOAG's ranks are its edge labels."""
    staircase: Staircase
    """What orders its vertices for the layout."""
    edges: Array
    """The place of each line in the whole graph's `targets`. Empty if the lines are missing pairs."""
    shown: EdgesShown
    extent: str
    """How many lines there are, in words."""

    @property
    def are_missing(self) -> bool:
        return self.shown is EdgesShown.MISSING

    @property
    def notice(self) -> str:
        return f"{MEANINGS[self.shown]} {self.extent}"


def subset_of(dag: Dag, staircase: Staircase, shown: EdgesShown) -> Subset | None:
    """None if all the edges are to be shown."""
    if shown is EdgesShown.ALL:
        return None
    if shown is EdgesShown.MISSING:
        return _missing_pairs(dag, staircase)
    if shown is EdgesShown.ESSENTIAL and closure_fits(dag):
        edges = np.delete(np.arange(dag.m), Closure(dag, staircase.order).implied_edges)
        if dag.model.repeats_edges:  # the last of them stays, as on the staircase
            before, counts = repeats_of(dag, edges)
            edges = edges[before == counts - 1]
        reason = ""
    else:
        reason = " The graph is too large to find the essential ones." * (shown is EdgesShown.ESSENTIAL)
        edges, shown = staircase_edges(dag, staircase), EdgesShown.STAIRCASE
    tails = tails_of(dag, edges)
    ranks = edges - dag.offsets[tails] + 1 if dag.model.orders_edges else None
    offsets = offsets_of(np.bincount(tails, minlength=dag.n))
    lines = from_arrays(dag.model, offsets, dag.targets[edges], ranks, None, dag.names)
    return Subset(lines, staircase, edges, shown, f"That leaves {len(edges):,} of {dag.m:,}.{reason}")


def staircase_edges(dag: Dag, staircase: Staircase) -> Array:
    """The last edge into each non-source."""
    order, edges = staircase.order.tolist(), []
    for head, row in zip(order, staircase.lowest.tolist(), strict=True):
        checkpoint()
        if row:
            edges.append(edges_between(dag, order[row - 1], head)[-1])
    return np.sort(np.array(edges, np.int64))


def _missing_pairs(dag: Dag, staircase: Staircase) -> Subset:
    """Each goes from the earlier vertex to the later. They have no order, so their graph has no ports."""
    count = dag.n * (dag.n - 1) // 2 - dag.m + len(repeated_edges(dag))
    heads = [np.zeros(0, np.int64)] * dag.n
    extent = f"The graph has {counted(count, 'such pair')}."
    if count > EDGE_BUDGET:
        extent += f" That is over the limit of {EDGE_BUDGET:,}, so none is drawn."
    else:
        for vertex, _, children in rows_in_turn(dag, range(dag.n)):
            lacks = staircase.position > staircase.position[vertex]
            lacks[children] = False
            heads[vertex] = np.flatnonzero(lacks)
    offsets = offsets_of([len(row) for row in heads])
    lines = from_arrays(Model.LABELLED, offsets, np.concatenate(heads), None, None, dag.names)
    in_one_line = staircase._replace(lowest=np.arange(dag.n))
    return Subset(lines, in_one_line, np.zeros(0, np.int64), EdgesShown.MISSING, extent)

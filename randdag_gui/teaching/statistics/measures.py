"""The measures of the histograms, and their exact laws where the counts give them."""

from collections import Counter

from randdag_gui.base.errors import LimitError
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.exact import census
from randdag_gui.family import listing
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.isomorphism import automorphism_count
from randdag_gui.graph.measures import out_degrees
from randdag_gui.graph.staircase import Staircase
from randdag_gui.specs.spec import Spec

MEASURES = ("edges", "sources", "sinks", "out-degree", "longest path")
"""Those that are shown together."""
SYMMETRIES = "symmetries"
"""Of the graph's bare shape. They are slow to count, so they are measured only when they are chosen."""
MOST_SYMMETRIES = 8
"""Any more count as so many."""

Tallies = dict[str, Counter[int]]

_LISTED = 5000
_CENSUS_SECONDS = 4


def no_tallies(chosen: str = "") -> Tallies:
    return {name: Counter() for name in (*MEASURES, SYMMETRIES) if name != SYMMETRIES or name == chosen}


def record(tallies: Tallies, dag: Dag) -> None:
    """Add the graph's value of each measure to the tallies."""
    degrees = out_degrees(dag).tolist()
    tallies["edges"][dag.m] += 1
    tallies["sources"][len(dag.sources)] += 1
    tallies["sinks"][degrees.count(0)] += 1
    tallies["out-degree"].update(degrees)
    tallies["longest path"][int(Staircase.of(dag).depths().max())] += 1
    if SYMMETRIES in tallies:
        count = automorphism_count([dag.successors(vertex) for vertex in range(dag.n)])
        if count is None:
            raise LimitError("These graphs are too large for their symmetries to be counted.")
        tallies[SYMMETRIES][min(count, MOST_SYMMETRIES)] += 1


def exact_laws(spec: Spec, chosen: str = "") -> Tallies:
    """For each measure, how often each value occurs in the whole family; empty if that costs too much."""
    laws = no_tallies(chosen)
    if listing.is_small(spec, _LISTED):
        for dag in listing.members(spec):
            checkpoint("Going through the family")
            record(laws, dag)
        return laws
    for name, fixed in (("edges", spec.m), (spec.worded("sources"), spec.k)):
        by_edges = name == "edges"
        if fixed is not None:
            laws[name][fixed] = 1
        elif census.cost(spec, by_edges, not by_edges).seconds <= _CENSUS_SECONDS:
            rows = census.census(spec, by_edges, not by_edges)
            for n in spec.sizes:
                laws[name].update(census.spread(rows, n, spec, by_edges))
    if not spec.model.orders_sources and spec.k is None and spec.unrestricted:
        # Reversing the edges maps the family onto itself.
        laws[spec.worded("sinks")] = laws[spec.worded("sources")]
    return laws

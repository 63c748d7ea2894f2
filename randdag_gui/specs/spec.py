"""The parameters of a family, once checked."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import gmpy2

from randdag_gui.graph.models import Model
from randdag_gui.specs.degrees import UNBOUNDED, Degrees
from randdag_gui.specs.model_rules import COUNTING_RULES

_OPPOSITES = {"out-degree": "in-degree", "Out-degree": "In-degree", "source": "sink", "sink": "source"}


@dataclass(frozen=True)
class Spec:
    """The checked parameters of a family, which the counting and sampling code takes in place of a `Family`.

    There are n vertices, m edges and k sources; None leaves a number free. As in the papers, t = n − k.
    """

    model: Model
    n: int | None = None
    m: int | None = None
    k: int | None = None
    degrees: Degrees = field(default_factory=Degrees)
    connected: bool = False
    reverses_edges: bool = False
    """Whether the members are the graphs that the other fields describe with every edge turned round.

    That is how in-degrees are limited: `degrees` then holds the in-degrees, and k counts the sinks.
    """
    compacted: bool = False
    """Whether no two vertices may have the same list of children."""

    @property
    def fixed_sources(self) -> int | None:
        """The members' number of sources if that is fixed, whichever way the edges are turned."""
        if self.reverses_edges:
            return 1 if self.degrees.one_sink else None
        return self.k

    def worded(self, text: str) -> str:
        """A text about k and `degrees`, in the words that are true of the members."""
        if not self.reverses_edges:
            return text
        return re.sub("|".join(_OPPOSITES), lambda word: _OPPOSITES[word[0]], text)

    @property
    def needs_connecting(self) -> bool:
        """A graph with one source or one sink is connected anyway."""
        return self.connected and self.k != 1 and not self.degrees.one_sink

    @property
    def max_n(self) -> int:
        if self.n is not None:
            return self.n
        assert self.m is not None
        if self.model.repeats_edges and self.degrees.one_sink:
            return self.m // self.degrees.runs[0][0] + 1
        # Each non-source has an in-edge; with one sink, each other vertex has an out-edge.
        return self.m + (1 if self.degrees.one_sink or self.connected or self.k is None else self.k)

    @property
    def sizes(self) -> range:
        """The values that n may take."""
        return range(1 if self.n is None else self.n, self.max_n + 1)

    @property
    def max_t(self) -> int:
        t = self.max_n - (self.k or 1)
        return max(0, t if self.m is None else min(t, self.m))

    @property
    def degree_cap(self) -> int:
        """The most out-edges that a vertex has room for, whatever the set of degrees allows."""
        if self.model.repeats_edges and self.max_t:
            return UNBOUNDED if self.m is None else self.m
        return self.max_t

    @property
    def max_degree(self) -> int:
        return self.degrees.largest(self.degree_cap)

    @property
    def open_degree(self) -> int | None:
        """Where edges repeat and m is fixed: the degree from which on all are allowed, if there is one."""
        if not self.model.repeats_edges or self.max_degree != self.m or self.degrees.single is not None:
            return None
        return self.degrees.within(0, self.max_degree).runs[-1][0] if self.m else None

    @property
    def last_summed_degree(self) -> int:
        """Where edges repeat, a table sums the degrees up to this one singly, and any others all at once."""
        return self.max_degree if self.open_degree is None else self.open_degree

    @property
    def has_endless_edges(self) -> bool:
        """Whether edges may repeat with nothing to limit their number, so that the family is infinite."""
        return self.max_degree == UNBOUNDED

    @property
    def unrestricted(self) -> bool:
        """Whether every out-degree that can occur is allowed."""
        return self.degrees.allows_all(self.degree_cap)

    @property
    def tracks_edges(self) -> bool:
        """Whether a table must be indexed by m: to fix it, or for the m! labellings of the edges."""
        return self.m is not None or self.model.labels_edges

    @property
    def divides_by_degree(self) -> bool:
        """Whether a vertex of out-degree p weighs φ(p) = 1/p!, and not 1."""
        return COUNTING_RULES[self.model].divides_by_degree

    @property
    def by_cycle_index(self) -> bool:
        """Whether the graphs are counted by Burnside's lemma, and not as weighted DOAGs."""
        return COUNTING_RULES[self.model].by_cycle_index

    def without_implied_edges(self) -> "Spec":
        """The same family with n fixed and m free, if repeated edges and a single out-degree tie m to n.

        Its table then has a single column.
        """
        degree = self.degrees.single if self.model.repeats_edges else None
        if degree and self.m == degree * (self.max_n - 1):
            return replace(self, n=self.max_n, m=None)
        return self

    def non_source_counts(self, n: int) -> range:
        """The values that t may take among n vertices."""
        if self.k is None:
            return range(min(n - 1, self.max_t) + 1)
        return range(n - self.k, n - self.k + 1) if 0 <= n - self.k <= self.max_t else range(0)

    def labellings(self, n: int, m: int, k: int) -> int:
        """The factor from the total weight of the DOAGs to the number of graphs in the model."""
        if self.model.labels_vertices:
            return gmpy2.fac(n) // gmpy2.fac(k)
        return gmpy2.fac(m) if self.model.labels_edges else 1

    def arguments(self) -> dict[str, Any]:
        """The arguments of `Family` that are not left free."""
        degrees = None if self.degrees == Degrees() else str(self.degrees)
        every = {"model": str(self.model), "n": self.n, "m": self.m, "k": self.k, "degrees": degrees}
        if self.reverses_edges:
            every.update(k=None, degrees="1-" if self.k else None, in_degrees=degrees)
        every["connected"] = self.connected or None
        every["compacted"] = self.compacted or None
        return {name: value for name, value in every.items() if value is not None}

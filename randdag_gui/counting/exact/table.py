"""The exact table behind the recursive method, for all the models that are weighted DOAGs.

Give each vertex of a DOAG the weight φ(p) of its out-degree. T_n(m, t) is t! times the total weight of
the DOAGs with n vertices, m edges and t non-sources. The papers' double sum, with its binomials unrolled
by Pascal's rule, is

    G_0 = T_{n−1},   G_p(m, t) = G_{p−1}(m, t) + G_{p−1}(m, t − 1),
    T_n(m, t) = Σ_p φ(p) · t!/(t − p)! · G_p(m − p, t).

Columns are indexed by the excess m − t, the number of edges off the staircase. Where m does not matter
there is a single column.

Where edges may repeat, an edge leaves its head free for the next one (see `child_lists`), and

    G_p(m, t) = t · (G_{p−1}(m, t) + G_{p−1}(m, t − 1)),   T_n(m, t) = Σ_p G_p(m − p, t).

If every degree from p on is allowed, their terms are a geometric series, which takes one pass over G_p.
In a compacted graph, a source that uncovers nothing must avoid the words of the n − 2 other non-sinks.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import gmpy2
import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.cost import Cost, level_widths, rough_bits, table_sizes
from randdag_gui.counting.exact.child_lists import word_counts
from randdag_gui.specs.spec import Spec


class State(NamedTuple):
    """A cell of the table: the graphs with n vertices, t non-sources and t + excess edges."""

    n: int
    t: int
    excess: int


class SourceDegrees(NamedTuple):
    """One possibility for the first source's out-edges, and the total weight of the graphs that have it."""

    degree: int
    """Its out-degree."""
    inner: int
    """How many of its edges go to vertices that keep another in-edge, from it or from another parent."""
    weight: int
    rest: State
    """What is left once the source is removed."""


def _with_any_more_edges(g: Array) -> Array:
    """G_p + G_{p+1} + …, where edges repeat: the S with S = G_p + t · (S one edge fewer + S at t − 1)."""
    sums = g.tolist()
    for t in range(1, len(sums)):
        checkpoint()
        row, total = sums[t], 0
        for excess, fewer in enumerate(sums[t - 1]):
            row[excess] = total = row[excess] + t * (total + fewer)
    return np.array(sums, object)


class Table:
    """The exact weights T for a family, from which its graphs are counted, drawn, listed and ranked."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self._degrees = spec.degrees.up_to(spec.max_degree)
        self._shift = int(spec.tracks_edges)
        self._ways = gmpy2.comb if spec.divides_by_degree else math.perm
        self._levels = [np.zeros((0, 0), object), np.full((1, 1), gmpy2.mpz(1), object)]
        self.nbytes = int(self.cost(spec).memory)
        rows, terms = table_sizes(spec)
        widths = level_widths(spec)
        done = np.cumsum(terms * widths)
        self._factors = {
            p: np.array([gmpy2.mpz(self._ways(t, p)) for t in range(p, spec.max_t + 1)], object)[:, None]
            for p in self._degrees
            if not spec.model.repeats_edges
        }
        for n in range(2, spec.max_n + 1):
            checkpoint("Building the counting table", done[n - 2] / done[-1])
            self._levels.append(self._next_level(int(rows[n - 1]), int(widths[n - 1])))

    @staticmethod
    def cost(spec: Spec) -> Cost:
        rows, terms = table_sizes(spec)
        widths, bits = level_widths(spec), rough_bits(spec)
        factor_bits = spec.max_degree * (0.3 if spec.divides_by_degree else math.log2(spec.max_n + 1) / 3)
        if spec.model.repeats_edges:  # every factor is a single word
            factor_bits = 0
        per_term = 1.5e-7 + bits * (2e-11 + factor_bits * 1e-13)
        return Cost(float(terms @ widths) * per_term, float(rows @ widths) * (70 + bits / 14))

    def _next_level(self, rows: int, width: int) -> Array:
        previous = self._levels[-1]
        g = np.zeros((rows, width), object)
        g[: previous.shape[0], : previous.shape[1]] = previous
        if self.spec.model.repeats_edges:
            return self._level_with_repeats(g)
        level = np.zeros((rows, width), object)
        for p in range(min(rows - 1, self.spec.max_degree) + 1):
            checkpoint()
            if p:  # g holds the rows t ≥ p alone
                g, inner = g[:-1].copy(), g[1:]
                g[:, self._shift :] += inner[:, : width - self._shift]
            if p in self._factors:
                level[p:] += self._factors[p][: rows - p] * g
        return level

    def _level_with_repeats(self, previous: Array) -> Array:
        (rows, width), spec = previous.shape, self.spec
        g, level = previous, np.zeros((rows, width), object)
        non_sources = np.arange(rows).astype(object)[:, None]
        for p in range(spec.last_summed_degree + 1):
            checkpoint()
            if p:
                longer = np.zeros((rows, width), object)
                longer[1:] = g[:-1]
                longer[:, self._shift :] += g[:, : width - self._shift]
                g = longer * non_sources
            if p == spec.open_degree:
                level += _with_any_more_edges(g)
            elif p in spec.degrees:
                level += g
        if spec.compacted and (shift := self._shift * spec.max_degree) < width:
            level[:, shift:] -= (len(self._levels) - 2) * previous[:, : width - shift]
        return level

    def weight(self, state: State) -> int:
        """T at this state."""
        level = self._levels[state.n]
        inside = 0 <= state.t < level.shape[0] and 0 <= state.excess < level.shape[1]
        return level[state.t, state.excess] if inside else 0

    def largest_weight(self) -> int:
        return int(max(level.max(initial=0) for level in self._levels))

    def graphs(self, state: State) -> int:
        """The number of graphs of the model at this state."""
        n, t, excess = state
        weight = self.weight(state)
        return weight and weight * self.spec.labellings(n, t + excess, n - t) // gmpy2.fac(t)

    def starts(self) -> Iterator[tuple[State, int]]:
        """The states that make up the family, with their numbers of graphs."""
        m = self.spec.m
        for n in self.spec.sizes:
            for t in self.spec.non_source_counts(n):
                checkpoint()
                for excess in range(self._levels[n].shape[1]) if m is None else (m - t,):
                    if graphs := self.graphs(State(n, t, excess)):
                        yield State(n, t, excess), graphs

    def count(self) -> int:
        return int(sum(graphs for _, graphs in self.starts()))

    def choices(self, state: State) -> Iterator[SourceDegrees]:
        """The terms of Pépin–Viola's equation 2. Their weights add up to the state's."""
        if self.spec.model.repeats_edges:
            yield from self._choices_with_repeats(state)
            return
        n, t, excess = state
        for p in self._degrees:
            if p > t:
                break
            ways = self._factors[p][t - p, 0]
            for i in range(min(p, excess) + 1 if self._shift else p + 1):
                rest = State(n - 1, t - p + i, excess - i * self._shift)
                if weight := self.weight(rest):
                    yield SourceDegrees(p, i, weight * ways * math.comb(p, i), rest)

    def _choices_with_repeats(self, state: State) -> Iterator[SourceDegrees]:
        n, t, excess = state
        longest = min(self.spec.max_degree, t + excess) if self._shift else self.spec.max_degree
        for p, counts in zip(range(longest + 1), word_counts(t), strict=False):
            checkpoint()
            if p not in self.spec.degrees:
                continue
            for s in reversed(range(len(counts))):
                rest = State(n - 1, t - s, excess - (p - s) * self._shift)
                words = counts[s] - (n - 2 if self.spec.compacted and not s else 0)
                if words and (weight := self.weight(rest)):
                    yield SourceDegrees(p, p - s, weight * words * math.perm(t, s), rest)

"""The total weight of all graphs when each edge weighs y, with no table over m.

A vertex that uncovers s sources, with a non-sources left after it, weighs

    g(a, s) = Σ_i φ(s + i) · y^(s+i) · C(s + i, i) · a!/(a − i)!,

and Z_n(t) = Σ_s g(t − s, s) · Z_{n−1}(t − s) is the weight of the DOAGs with t non-sources.

Where edges may repeat, a list of p edges to q = s + i children is a word of p letters that uses all q. So
Σ_p y^p·words(p, q) takes the place of φ(q)·q!·y^q, and nothing else changes. The sum stops at the largest
out-degree that the family has room for, so it is finite for every y.
"""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.runtime.threads import run_tasks
from randdag_gui.counting.cost import edge_limit
from randdag_gui.counting.tilted import tilt_kernel
from randdag_gui.counting.tilted.tilt_kernel import ZERO
from randdag_gui.specs.spec import Spec

PRECISE = gmpy2.context(precision=100)
"""For the few numbers that feed the tables, so that each is rounded only once."""

TOLERANCE = 2.0**-64
"""The most that a cell of a table for sampling leaves out, as a share of the cell."""
DEPTH = 128
"""The most terms of a cell that leaves some out. Tables with no more than that to begin with are whole."""

_TERMS_A_CALL = 8e6
_NUMPY_LEVELS = 128


class Wide(NamedTuple):
    """An array of floats of unlimited range."""

    mantissas: Array
    exponents: Array

    @classmethod
    def of(cls, numbers: Iterable[Any]) -> "Wide":
        pairs = [PRECISE.frexp(number) if number else (ZERO, 0.0) for number in numbers]
        return cls(np.array([float(m) for _, m in pairs]), np.array([e for e, _ in pairs], np.int32))

    @classmethod
    def empty(cls, *shape: int) -> "Wide":
        return cls(np.empty(shape), np.empty(shape, np.int32))

    def pair(self) -> tuple[Array, Array]:
        """As a plain tuple, which is what a kernel's signature takes."""
        return self.mantissas, self.exponents

    def part(self, index: Any) -> "Wide":
        return Wide(self.mantissas[index], self.exponents[index])

    def logarithms(self) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.mantissas) + self.exponents * math.log(2)


@functools.lru_cache(maxsize=4)
def _inverse_factorials(size: int) -> Wide:
    values = [gmpy2.mpfr(1)]
    for j in range(1, size):
        values.append(PRECISE.div(values[-1], j))
    return Wide.of(values)


def word_table(spec: Spec) -> Wide:
    """The lists of p edges to q children, at [p, q]. The table is empty unless edges can repeat."""
    if not spec.model.repeats_edges:
        return Wide.empty(0, 0)
    return Wide(*tilt_kernel.count_words(spec.max_degree, min(spec.max_degree, spec.max_t)))


def is_small(spec: Spec) -> bool:
    """Whether the family's tables take less time without the compiler than loading it does."""
    return spec.max_n <= _NUMPY_LEVELS


class Tilts:
    """The tables g and Z at some values of y, stacked so that one kernel can walk them all.

    A table takes no memory until it is filled, and can be filled again at another y. With `keep` false,
    only the levels that the family can start from are stored. Each cell leaves out at most `tolerance`
    times itself, so Z_n is too low by a factor of at most (1 + tolerance)^n. Columns past `max_t` are
    not filled. Tables of one family can share `words`, which is its `word_table`.
    """

    def __init__(
        self,
        spec: Spec,
        ys: Sequence[float],
        keep: bool = True,
        tolerance: float = TOLERANCE,
        max_t: int | None = None,
        words: Wide | None = None,
    ) -> None:
        self.spec, self.ys, self._tolerance = spec, list(ys), tolerance
        self.inverse_factorials = _inverse_factorials(1 << (spec.max_n + 1).bit_length())
        width = 1 + (spec.max_t if max_t is None else max_t)
        self._terms = min(spec.max_degree + 1, width)
        self.degree_weights = Wide.empty(len(ys), self._terms)
        self.words = words or word_table(spec)
        self.powers = Wide.empty(len(ys), len(self.words.mantissas))
        """If edges can repeat: y^p for each allowed out-degree p, and 0 for the others."""
        if keep or spec.n is None:
            self.rows = offsets_of(np.minimum(np.arange(spec.max_n + 1), width))
        else:
            self.rows = np.arange(spec.max_n + 2) % 2 * width
        self.g = Wide.empty(len(ys), min(self._terms, DEPTH), width)
        self.z = Wide.empty(len(ys), int(self.rows.max()) + width)
        self.depths = np.zeros(len(ys), np.int64)
        """How many values of s each table uses, or 0 if it is not filled."""

    @property
    def table_bytes(self) -> int:
        return 12 * (self.g.mantissas[0].size + self.z.mantissas[0].size)

    @property
    def nbytes(self) -> int:
        return len(self.ys) * self.table_bytes + 12 * self.words.mantissas.size

    def fill(self, numbers: Iterable[int], stage: str = "Weighing the graphs") -> "Tilts":
        numbers = list(numbers)
        self.depths[numbers] = 0
        kernel = tilt_kernel.fill_levels
        fill_levels = None if is_small(self.spec) and not kernel.loaded else kernel.compiled()
        least = tilt_kernel.LEAST_DEPTH if not is_small(self.spec) else DEPTH
        self._run(stage, [self._filling(number, fill_levels, least) for number in numbers])
        if unproved := [number for number in numbers if not self.depths[number]]:
            self._make_room_for_all_terms()
            self._run(stage, [self._filling(number, fill_levels, self._terms) for number in unproved])
        return self

    def _run(self, stage: str, tasks: list[Iterator[None]]) -> None:
        # Starting a thread takes longer than filling a small table.
        run_tasks(stage, [itertools.chain(*tasks)] if is_small(self.spec) else tasks)

    def _make_room_for_all_terms(self) -> None:
        count, depth, width = self.g.mantissas.shape
        if depth < self._terms:
            shallow, self.g = self.g, Wide.empty(count, self._terms, width)
            self.g.mantissas[:, :depth], self.g.exponents[:, :depth] = shallow

    def _filling(self, number: int, fill_levels: Any, least_depth: int) -> Iterator[None]:
        n, inverse, width = self.spec.max_n, self.inverse_factorials.pair(), self.g.mantissas.shape[2]
        degree, g, z = (table.part(number).pair() for table in (self.degree_weights, self.g, self.z))
        degree[0][:], degree[1][:] = self._weights_by_children(number)
        pruning = np.array([min(least_depth, self._terms), width])
        if fill_levels is None:
            tilt_kernel.fill_with_numpy(n, degree, inverse, g, self.rows, z)
            yield
        else:
            if least_depth < self._terms:  # so that the table does not depend on the room that others took
                g = g[0][:DEPTH], g[1][:DEPTH]
            state = Wide.empty(self._terms).pair(), np.full(width, np.inf), pruning
            step = max(1, int(_TERMS_A_CALL / (width * len(g[0]))))
            for first in range(1, n + 1, step):
                last = min(first + step, n + 1)
                if fill_levels(first, last, self._tolerance / 2, degree, inverse, *state, g, self.rows, z):
                    return
                yield
        self.depths[number] = pruning[0]

    def _weights_by_children(self, number: int) -> tuple[Array, Array]:
        """For each q, the total weight of the lists of edges to q given children."""
        y = self.ys[number]
        if not self.spec.model.repeats_edges:
            return Wide.of(self._degree_weights(y, self._terms, not self.spec.divides_by_degree))
        powers = self.powers.part(number).pair()
        powers[0][:], powers[1][:] = Wide.of(self._degree_weights(y, len(powers[0]), ordered=False))
        return tilt_kernel.weights_by_children(self.words.pair(), powers, self._terms)

    def _degree_weights(self, y: float, count: int, ordered: bool) -> Iterable[Any]:
        """For each p < count: y^p, times p! if `ordered`, or 0 if that out-degree is not allowed."""
        weight = gmpy2.mpfr(1)
        allowed = set(self.spec.degrees.up_to(self.spec.max_degree))
        for p in range(count):
            yield weight if p in allowed else 0
            weight = PRECISE.mul(PRECISE.mul(weight, y), p + 1 if ordered else 1)

    def bounds(self, number: int, n: Array, t: Array) -> Wide:
        """Z_n(t)/y^m in the model's own count (edge labels apart), for each start (n, t)."""
        cells = self.z.part(number).part(self.rows[n] + t)
        # y^-m itself can be out of MPFR's range, so the power of two in y is taken apart.
        (fraction, twos), m = math.frexp(self.ys[number]), edge_limit(self.spec)
        exponent, mantissa = PRECISE.frexp(PRECISE.pow(gmpy2.mpfr(fraction), -m))
        exponent -= twos * m
        mantissas, exponents = cells.mantissas * float(mantissa), cells.exponents.astype(np.int64) + exponent
        inverse_m, inverse_e = self.inverse_factorials
        if self.spec.model.labels_vertices:  # n!/k! labellings
            mantissas *= inverse_m[n - t] / inverse_m[n]
            exponents += inverse_e[n - t] - inverse_e[n]
        return Wide(mantissas, exponents)

"""The total weight of all graphs when each edge weighs y, with no table over m.

A vertex that uncovers s sources, with a non-sources left after it, weighs

    g(a, s) = Σ_i φ(s + i) · y^(s+i) · C(s + i, i) · a!/(a − i)!,

and Z_n(t) = Σ_s g(t − s, s) · Z_{n−1}(t − s) is the weight of the DOAGs with t non-sources.
"""

import functools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.threads import run_tasks
from randdag_gui.counting import tilt_kernel
from randdag_gui.counting.cost import edge_limit
from randdag_gui.counting.spec import Spec
from randdag_gui.counting.tilt_kernel import ZERO

PRECISE = gmpy2.context(precision=100)
"""For the few numbers that feed the tables, so that each is rounded only once."""

_TERMS_A_CALL = 4e6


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


class Tilts:
    """The tables g and Z at some values of y, stacked so that one kernel can walk them all.

    A table takes no memory until it is filled. With `keep` false, only the levels that the family can
    start from are stored. With a `cap`, no vertex uncovers more sources than that, which gives a quick
    lower bound on Z.
    """

    def __init__(self, spec: Spec, ys: Sequence[float], keep: bool = True, cap: int | None = None) -> None:
        self.spec, self.ys = spec, ys
        self.inverse_factorials = _inverse_factorials(1 << (spec.max_n + 1).bit_length())
        self.degree_weights = Wide.empty(len(ys), spec.max_degree + 1)
        width = spec.max_t + 1
        if keep or spec.n is None:
            self.rows = offsets_of(np.minimum(np.arange(spec.max_n + 1), width))
        else:
            self.rows = np.arange(spec.max_n + 2) % 2 * width
        self.g = Wide.empty(
            len(ys), 1 + (spec.max_degree if cap is None else min(cap, spec.max_degree)), width
        )
        self.z = Wide.empty(len(ys), int(self.rows.max()) + width)
        self.filled = np.zeros(len(ys), bool)
        self.table_bytes = 12 * (self.g.mantissas[0].size + self.z.mantissas[0].size)

    def fill(self, numbers: Iterable[int], stage: str = "Weighing the graphs") -> "Tilts":
        kernels = tilt_kernel.fill_step_weights.compiled(), tilt_kernel.fill_levels.compiled()
        run_tasks(stage, [self._filling(number, *kernels) for number in numbers])
        return self

    def _filling(self, number: int, fill_step_weights: Any, fill_levels: Any) -> Iterator[None]:
        n, degree, g, z = (
            self.spec.max_n,
            self.degree_weights.part(number),
            self.g.part(number),
            self.z.part(number),
        )
        degree.mantissas[:], degree.exponents[:] = Wide.of(self._degree_weights(self.ys[number]))
        depth, width = g.mantissas.shape
        for s in range(depth):
            fill_step_weights(s, *degree, *self.inverse_factorials, *g.part((s, slice(width - s))))
            yield
        z.mantissas[self.rows[1]], z.exponents[self.rows[1]] = 0.5, 1
        step = max(1, int(_TERMS_A_CALL / (width * (depth + 1))))
        for first in range(2, n + 1, step):
            fill_levels(first, min(first + step, n + 1), width, *g, self.rows, *z)
            yield
        self.filled[number] = True

    def _degree_weights(self, y: float) -> Iterable[Any]:
        """φ(p)·p!·y^p for each p."""
        weight, divides = gmpy2.mpfr(1), self.spec.divides_by_degree
        allowed = set(self.spec.degrees.up_to(self.spec.max_degree))
        for p in range(self.spec.max_degree + 1):
            yield weight if p in allowed else 0
            weight = PRECISE.mul(PRECISE.mul(weight, y), 1 if divides else p + 1)

    def bounds(self, number: int, n: Array, t: Array) -> Wide:
        """Z_n(t)/y^m in the model's own count (edge labels apart), for each start (n, t)."""
        cells = self.z.part(number).part(self.rows[n] + t)
        exponent, mantissa = PRECISE.frexp(PRECISE.pow(gmpy2.mpfr(self.ys[number]), -edge_limit(self.spec)))
        mantissas, exponents = cells.mantissas * float(mantissa), cells.exponents.astype(np.int64) + exponent
        inverse_m, inverse_e = self.inverse_factorials
        if self.spec.model.labels_vertices:  # n!/k! labellings
            mantissas *= inverse_m[n - t] / inverse_m[n]
            exponents += inverse_e[n - t] - inverse_e[n]
        if spare := self.spec.spare:  # over the ways to place the padding, among the sources or the labels
            places = n - t if self.spec.model.orders_sources else n
            mantissas *= inverse_m[places] / (inverse_m[spare] * inverse_m[places - spare])
            exponents += inverse_e[places] - inverse_e[spare] - inverse_e[places - spare]
        return Wide(mantissas, exponents)

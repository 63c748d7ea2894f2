"""The total weight of all graphs when each edge weighs y, with no table over m.

A vertex that uncovers s sources, with a non-sources left after it, weighs

    g(a, s) = Σ_i φ(s + i) · y^(s+i) · C(s + i, i) · a!/(a − i)!,

and Z_n(t) = Σ_s g(t − s, s) · Z_{n−1}(t − s) is the weight of the DOAGs with t non-sources.
"""

import functools
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting import tilt_kernel
from randdag_gui.counting.cost import edge_limit
from randdag_gui.counting.spec import Spec
from randdag_gui.counting.tilt_kernel import ZERO
from randdag_gui.graph.models import Model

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
        return cls(np.zeros(shape), np.zeros(shape, np.int32))

    def logarithms(self) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.mantissas) + self.exponents * math.log(2)


@functools.lru_cache(maxsize=4)
def _inverse_factorials(size: int) -> Wide:
    values = [gmpy2.mpfr(1)]
    for j in range(1, size):
        values.append(PRECISE.div(values[-1], j))
    return Wide.of(values)


class Tilt:
    """The tables g and Z at one value of y.

    With `keep` false only the levels that the family can start from are stored. With a `cap`, no vertex
    uncovers more sources than that, which gives a quick lower bound on Z.
    """

    def __init__(self, spec: Spec, y: float, keep: bool = True, cap: int | None = None) -> None:
        self.spec, self.y = spec, y
        self.inverse_factorials = _inverse_factorials(1 << (spec.max_n + 1).bit_length())
        self.degree_weights = Wide.of(self._degree_weights())
        width = spec.max_t + 1
        uncovered = spec.max_degree if cap is None else min(cap, spec.max_degree)
        self.g = Wide.empty(uncovered + 1, width)
        fill_step_weights = tilt_kernel.fill_step_weights.compiled()
        for s in range(uncovered + 1):
            checkpoint()
            row = (part[s, : width - s] for part in self.g)
            fill_step_weights(s, *self.degree_weights, *self.inverse_factorials, *row)  # type: ignore[call-arg]

        if keep or spec.n is None:
            self.rows = offsets_of(np.minimum(np.arange(spec.max_n + 1), width))
        else:
            self.rows = np.arange(spec.max_n + 2) % 2 * width
        self.z = Wide.empty(int(self.rows.max()) + width)
        self.z.mantissas[self.rows[1]], self.z.exponents[self.rows[1]] = 0.5, 1
        fill_levels = tilt_kernel.fill_levels.compiled()
        step = max(1, int(_TERMS_A_CALL / (width * (uncovered + 2))))
        for first in range(2, spec.max_n + 1, step):
            checkpoint("Weighing the graphs" if keep else None, (first / spec.max_n) ** 2)
            fill_levels(first, min(first + step, spec.max_n + 1), width, *self.g, self.rows, *self.z)
        self.nbytes = 12 * (self.z.mantissas.size + self.g.mantissas.size)

    def _degree_weights(self) -> Iterable[Any]:
        """φ(p)·p!·y^p for each p."""
        weight = gmpy2.mpfr(1)
        for p in range(self.spec.max_degree + 1):
            yield weight if p in self.spec.degrees else 0
            weight = PRECISE.mul(PRECISE.mul(weight, self.y), 1 if self.spec.divides_by_degree else p + 1)

    def bounds(self, n: Array, t: Array) -> Wide:
        """Z_n(t)/y^m in the model's own count (edge labels apart), for each start (n, t)."""
        cells = self.rows[n] + t
        exponent, mantissa = PRECISE.frexp(PRECISE.pow(gmpy2.mpfr(self.y), -edge_limit(self.spec)))
        mantissas = self.z.mantissas[cells] * float(mantissa)
        exponents = self.z.exponents[cells].astype(np.int64) + exponent
        if self.spec.model is Model.LABELLED:  # n!/k! labellings
            inverse_m, inverse_e = self.inverse_factorials
            mantissas *= inverse_m[n - t] / inverse_m[n]
            exponents += inverse_e[n - t] - inverse_e[n]
        return Wide(mantissas, exponents)

"""The asymptotic behaviour of the DOAGs with n vertices (Pépin–Viola §5)."""

import math
from typing import NamedTuple

import gmpy2
import numpy as np

from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.tilted.tilt import Tilts
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec

CONSTANT = 0.4965
"""C in Theorem 4, extrapolated from the normalised counts."""

_STEP = 2.0**-14


class Asymptotics(NamedTuple):
    """The quantities of Pépin–Viola §5 for the DOAGs with n vertices.

    The integers are exact. The floats come from the exact recurrence in floating point.
    """

    n: int
    variations: int
    """v_n, the number of variations of size n (Lemma 4)."""
    lower_bound: int
    """∏ (v_j − v_{j−1}): the matrices with no zero just above the diagonal (Lemma 5)."""
    upper_bound: int
    """∏ v_j: all the variation matrices (Lemma 3)."""
    normalised: float
    """D_n·√n / (e^(n−1)·∏_{j<n} j!), as in Figure 7."""
    normalised_one_source: float
    expected_edges: float
    """Theorem 6."""
    sources: tuple[float, ...]
    """The probabilities of 1, 2, …, n sources (Theorem 5)."""


def _log_scale(n: int) -> float:
    return n - 1 + math.fsum(math.lgamma(j + 1) for j in range(n)) - math.log(n) / 2


def log_doags(n: int) -> float:
    """The logarithm of Theorem 4's equivalent of the number of DOAGs."""
    return _log_scale(n) + math.log(CONSTANT)


def table(most: int) -> list[Asymptotics]:
    # The mean number of edges is the slope of log Z against log y.
    tilts = Tilts(Spec(Model.DOAG, most), [1.0, 1 + _STEP, 1 / (1 + _STEP)]).fill(range(3))
    rows = []
    variations, lower, upper = 1, gmpy2.mpz(1), gmpy2.mpz(1)
    for n in range(1, most + 1):
        checkpoint()
        mantissas, exponents = tilts.z.part((slice(None), slice(tilts.rows[n], tilts.rows[n] + n)))
        scale = int(exponents.max())
        weights = np.ldexp(mantissas, np.maximum(exponents - scale, -1100))[:, ::-1]
        totals = weights.sum(axis=1).tolist()
        normalised = totals[0] * math.exp(scale * math.log(2) - _log_scale(n))
        law = tuple((weights[0] / totals[0]).tolist())
        edges = math.log(totals[1] / totals[2]) / (2 * math.log1p(_STEP))
        previous, variations = variations, n * variations + 1
        rows.append(
            Asymptotics(n, variations, int(lower), int(upper), normalised, normalised * law[0], edges, law)
        )
        lower, upper = lower * (variations - previous), upper * variations
    return rows

"""The asymptotic number of DOAGs (Pépin–Viola §5)."""

import math

CONSTANT = 0.4965
"""C in Theorem 4, extrapolated from the normalised counts."""


def log_upper_bound(n: int) -> float:
    """The logarithm of e^(n−1)·∏_{j<n} j!, which bounds the number of DOAGs from above (Lemma 3)."""
    return n - 1 + math.fsum(math.lgamma(j + 1) for j in range(n))


def log_doags(n: int) -> float:
    """The logarithm of Theorem 4's equivalent of the number of DOAGs."""
    return log_upper_bound(n) + math.log(CONSTANT / math.sqrt(n))

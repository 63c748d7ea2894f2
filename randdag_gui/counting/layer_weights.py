"""Robinson's recurrence by layers (his equation 4), in floats, for thousands of vertices.

With a(n, k) labelled DAGs on n vertices with k sources, w(n, k) = a(n, k)·ρ^n / (n!·2^C(n,2)) obeys

    w(n, k) = ρ^k / (k!·2^C(k,2)) · Σ_s (1 − 2^−k)^s · w(n − k, s),

and stays near 1 for small k when ρ is the growth constant of the labelled DAGs.
"""

import math

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint

WIDEST = 32
"""A wider layer has a probability under 2^-500, which is left out. The first layer may be of any size."""

_RHO = 1.4880785456


class LayerWeights:
    """The table w, from which the layer sampler draws the size of each layer of a labelled DAG."""

    def __init__(self, n: int) -> None:
        self._sizes = k = np.arange(1, WIDEST + 1)
        self._w = np.zeros((n + WIDEST + 1, WIDEST))  # w(j, k) is at [j, k − 1]
        own = np.exp([_log_own_weight(size) for size in k.tolist()])
        following = own[:, None] * (1 - 2.0 ** -k[:, None]) ** k
        self._w[k, k - 1] = own
        for j in range(1, n):
            checkpoint()
            self._w[j + k, k - 1] = (following * self._w[j]).sum(axis=1)
        self.nbytes = self._w.nbytes

    def next_layer(self, left: int, above: float) -> Array:
        """The weights of the sizes 1 to WIDEST, among `left` vertices under a layer of size `above`."""
        return self._w[left] * (1 - 2.0**-above) ** self._sizes

    def log_count(self, n: int, k: int | None) -> float:
        """The logarithm of the number of labelled DAGs, with k sources if that is given."""
        if k is None:
            weight = math.log(self._w[n].sum())
        else:
            weight = _log_own_weight(k) + (math.log(self.next_layer(n - k, k).sum()) if k < n else 0)
        return weight - _log_own_weight(n)


def _log_own_weight(k: int) -> float:
    return k * math.log(_RHO) - math.lgamma(k + 1) - math.comb(k, 2) * math.log(2)

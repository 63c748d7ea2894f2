"""Unlabelled DAGs past the reach of the cycle index: a labelled sample, with its labels forgotten."""

import math

from randdag_gui.counting.layer_weights import LayerWeights
from randdag_gui.counting.spec import Spec
from randdag_gui.graph.models import Model
from randdag_gui.sampling.layers import LayerSampler
from randdag_gui.sampling.sampler import power_of_ten

MAX_DISTANCE = 1e-3


def symmetry_bias(spec: Spec) -> float:
    """How far a labelled sample is from uniform over the isomorphism classes, in total variation.

    That is at most 1 − a_n/(n!·A_n), the share of Burnside's sum that is not the identity's. Nearly all of
    it comes from transpositions, each of which fixes the DAGs on n − 1 vertices with one vertex doubled;
    this is twice their share. With k free, the true share is about 1.49·(n − 1)·2^−n.
    """
    n, k = spec.max_n, spec.k
    if n == 1 or (k is not None and k >= n):
        return 0.0
    t = n - (k or 1)
    if t > 200:  # far under any rounding error, and no table is needed to say so
        return n * n * 2.0**-200
    weights = LayerWeights(t + 1 if k else n)
    doubled = [(1.0, None)] if k is None else [((k - 1) / (n - 1), k - 1), ((t - 1) / (n - 1), k)]
    whole = weights.log_count(n, k)
    return (
        n
        * (n - 1)
        * sum(share * math.exp(weights.log_count(n - 1, j) - whole) for share, j in doubled if share)
    )


class NearlyUnlabelledSampler(LayerSampler):
    """Nearly uniform over the isomorphism classes: the rare graphs with symmetries come too seldom."""

    models = (Model.UNLABELLED,)
    condition = "with any number of edges and so many non-sources that symmetries are rare"

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.distance += symmetry_bias(spec)

    @staticmethod
    def accepts(spec: Spec) -> bool:
        return spec.m is None and symmetry_bias(spec) <= MAX_DISTANCE

    def words_for(self, distance: float) -> str:
        return f"approximate, within {power_of_ten(distance)} of uniform"

"""Unlabelled DAGs past the reach of the cycle index: a labelled sample, with its labels forgotten."""

import bisect
import math
from dataclasses import replace

import numpy as np

from randdag_gui.base.errors import LimitError
from randdag_gui.base.phrases import counted
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.layer_weights import LayerWeights
from randdag_gui.counting.tilted.tuning import tune
from randdag_gui.graph.models import Model
from randdag_gui.sampling.layers import LayerSampler
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.sampling.tilted import TiltedSampler
from randdag_gui.specs.feasibility import is_empty
from randdag_gui.specs.spec import Spec

MAX_DISTANCE = 1e-3
_STANDARD_ERRORS = 5
_STAND_IN_VERTICES = 300
_CONNECTED_MARGIN = 10
"""Keeping only the connected samples multiplies the stated distance by 4 times the tries, of about 1."""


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
    fixed = sum(share * math.exp(weights.log_count(n - 1, j) - whole) for share, j in doubled if share)
    return n * (n - 1) * fixed


def _log_comb(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def twin_bias(n: int, m: int) -> float:
    return math.exp(_log_twin_bias(n, m))


def _log_twin_bias(n: int, m: int) -> float:
    """The logarithm of the same distance as `symmetry_bias`, with m fixed and k free, for n ≥ 3.

    A transposition fixes a DAG when its two vertices are twins: they have the same parents and children.
    Of the undirected graphs, C(n − 2, d)·C(C(n − 2, 2), m − 2d) give two chosen vertices the same d
    neighbours and no edge between them, and at most 1 in d + 1 of such a graph's acyclic orientations makes
    them twins. This is twice the resulting mean number of pairs of twins. See docs/mathematics.md.
    """
    others = math.comb(n - 2, 2)
    least, most = max(0, -((others - m) // 2)), min(n - 2, m // 2)
    if least > most:  # no twins are possible, as in the complete DAG
        return -math.inf
    d = np.arange(least, most, dtype=float)
    rest = m - 2 * d
    ratios = (n - 2 - d) / (d + 2) * rest * (rest - 1) / ((others - rest + 1) * (others - rest + 2))
    first = _log_comb(n - 2, least) + _log_comb(others, m - 2 * least) - math.log(least + 1)
    total = np.logaddexp.reduce(np.cumsum(np.concatenate([[first], np.log(ratios)])))
    return math.log(n * (n - 1)) + float(total) - _log_comb(math.comb(n, 2), m)


def _is_rigid(n: int, m: int, connected: bool) -> bool:
    return twin_bias(n, m) * (_CONNECTED_MARGIN if connected else 1) <= MAX_DISTANCE


def _log_chance_of_sources(spec: Spec, fixed: TiltedSampler) -> float:
    """From the safe side: the chance that a labelled DAG with n vertices and m edges has k sources."""
    own, every = fixed.estimate(), TiltedSampler(replace(spec, k=None)).estimate()
    doubt = _STANDARD_ERRORS * math.hypot(own.relative_error, every.relative_error)
    return min(0.0, (own.log10 - every.log10) * math.log(10) - doubt)


def _rough_log_chance_of_sources(spec: Spec) -> float:
    """The same from a small family in proportion, which is quick, and only serves to refuse a large one.

    It is taken against the commonest k, since only that ratio falls exponentially with n.
    """
    n, m, k = spec.max_n, spec.m or 0, spec.k or 1
    size = min(n, max(_STAND_IN_VERTICES, 8 * m // n))
    small = replace(spec, n=size, m=m * size // n, k=-(-k * size // n))
    if size > min(n / 2, 4 * _STAND_IN_VERTICES) or is_empty(small):
        return 0.0
    every = tune(replace(small, k=None))
    commonest = every.log_bound + math.log(every.shares.max() / every.shares.sum())
    return (tune(small).log_bound - commonest) * n / size


def rigid_edges(n: int, connected: bool) -> range:
    """The numbers of edges, around half the pairs, with which symmetries are rare enough."""
    pairs = math.comb(n, 2)
    if n < 3 or not _is_rigid(n, pairs // 2, connected):
        return range(0)
    low = bisect.bisect(range(pairs // 2), False, key=lambda m: _is_rigid(n, m, connected))
    # Twins are commonest with about n/4 edges missing, and the search must not go past there.
    dense = range(pairs // 2, pairs - n // 4)
    return range(low, dense.start + bisect.bisect(dense, False, key=lambda m: not _is_rigid(n, m, connected)))


def _too_symmetric(spec: Spec) -> LimitError:
    return LimitError(
        f"So few of these graphs have {counted(spec.k or 0, 'source')} that symmetries may be common among "
        "them, and the exact method does not reach this size. Leave the number of sources free, or take a "
        "usual one."
    )


class NearlyUnlabelledSampler(LayerSampler):
    """Nearly uniform over the isomorphism classes: the rare graphs with symmetries come too seldom."""

    models = (Model.UNLABELLED,)
    condition = "with any number of edges and so many non-sources that symmetries are rare"
    is_approximate = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.distance += symmetry_bias(spec)

    @staticmethod
    def accepts(spec: Spec) -> bool:
        return spec.m is None and symmetry_bias(spec) <= MAX_DISTANCE


class NearlyUnlabelledTiltedSampler(Sampler):
    """The same with m fixed, from the tilted method's labelled samples."""

    name = TiltedSampler.name
    models = (Model.UNLABELLED,)
    condition = "with n and m fixed, and so many edges and non-edges that symmetries are rare"
    is_approximate = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        labelled = replace(spec, model=Model.LABELLED, connected=False)
        log_bias = _log_twin_bias(spec.max_n, spec.m or 0)
        most = math.log(MAX_DISTANCE / (_CONNECTED_MARGIN if spec.needs_connecting else 1))
        if spec.k is not None and log_bias - _rough_log_chance_of_sources(labelled) > most:
            raise _too_symmetric(spec)
        self._labelled = TiltedSampler(labelled)
        if spec.k is not None:  # the graphs with a symmetry and k sources are among all those with a symmetry
            log_bias -= _log_chance_of_sources(labelled, self._labelled)
            if log_bias > most:
                raise _too_symmetric(spec)
        self.nbytes = self._labelled.nbytes
        self.distance = self._labelled.distance + math.exp(log_bias)

    @staticmethod
    def accepts(spec: Spec) -> bool:
        if spec.n is None or spec.m is None or spec.n < 3:
            return False
        return spec.m <= math.comb(spec.n, 2) and _is_rigid(spec.n, spec.m, spec.needs_connecting)

    @staticmethod
    def cost(spec: Spec) -> Cost:
        seconds, memory = TiltedSampler.cost(replace(spec, model=Model.LABELLED, k=None))
        return Cost(seconds, memory) if spec.k is None else Cost(3 * seconds, 2 * memory)

    def draw(self, key: int) -> Edges:
        return self._labelled.draw(key)

"""Graphs with no isolated vertex, as larger graphs whose isolated vertices are taken out.

What keeps a sparse graph from being connected is, above all, its isolated vertices. So ask for i vertices
too many, with i about the number that will be isolated, and keep a sample if exactly i are. A graph comes
out of as many padded ones as there are places for the padding, which `Tilts.bounds` divides by.
"""

import math
import statistics
from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.streams import derive
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.spec import Spec
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.sampling.tilted import TiltedSampler

_PILOT_KEY = 3
_PILOT_SAMPLES = 24
_MOST_STEPS = 6


def padded(spec: Spec, spare: int) -> Spec:
    return replace(spec, n=spec.max_n + spare, k=spec.k and spec.k + spare, spare=spare)


def padding_cost(spec: Spec) -> Cost:
    """The search builds a few samplers, and holds two at a time."""
    seconds, memory = TiltedSampler.cost(padded(spec, spec.max_n // 2))
    return Cost(3 * seconds, 2 * memory)


def _has_an_edge(edges: Edges) -> Array:
    used = np.diff(edges.offsets) > 0
    used[edges.targets] = True
    return used


def unpadded(edges: Edges, spare: int) -> Edges | None:
    """Without the isolated vertices, if there are so many. The rest stays in normal form."""
    used = _has_an_edge(edges)
    if len(used) - used.sum() != spare:
        return None
    targets = (np.cumsum(used) - 1)[edges.targets].astype(edges.targets.dtype)
    return Edges(edges.offsets[np.append(used, True)], targets, edges.labels)


def _surplus(sampler: Sampler) -> float:
    """How many more vertices are isolated than are spare, on average."""
    samples = (sampler.draw(derive(_PILOT_KEY, index)) for index in range(_PILOT_SAMPLES))
    return statistics.fmean(int((~_has_an_edge(edges)).sum()) for edges in samples) - sampler.spec.spare


def padded_sampler(plain: Sampler) -> Sampler:
    """With the padding, at most n, that leaves about no surplus. It is found by secants, with fixed keys."""
    spec, sampler, surplus, slope = plain.spec, plain, _surplus(plain), 1.0
    for _ in range(_MOST_STEPS):
        last = sampler.spec.spare
        spare = min(max(round(last + surplus / slope), 0), spec.max_n)
        if spare == last or abs(surplus) < 0.3 * math.sqrt(last):
            break
        sampler = TiltedSampler(padded(spec, spare))
        before, surplus = surplus, _surplus(sampler)
        slope = min(max((before - surplus) / (spare - last), 0.1), 1.0)
    return sampler

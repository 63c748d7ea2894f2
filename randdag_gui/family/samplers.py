"""Builds a family's sampler, and turns to another where a pilot run finds no graph.

Pilot runs have fixed keys, so the choice depends on the parameters alone.
"""

import contextlib
from dataclasses import replace

from randdag_gui.counting.feasibility import is_empty
from randdag_gui.counting.spec import Spec
from randdag_gui.family.advice import for_rare_connectivity
from randdag_gui.family.cache import TABLES
from randdag_gui.family.limits import affordable
from randdag_gui.graph.models import Model
from randdag_gui.sampling.burnside import BurnsideSampler
from randdag_gui.sampling.connected import (
    TOO_RARE,
    CompactedSampler,
    ConnectedSampler,
    RarelyCompactedError,
    RarelyConnectedError,
)
from randdag_gui.sampling.direct.method import DirectSampler
from randdag_gui.sampling.padding import padded_sampler, padding_cost
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.sampling.sampler import Sampler
from randdag_gui.sampling.tilted import RarelyHitError, TiltedSampler

_BURNSIDE_SLOWNESS = 10
_WORD_SLOWNESS = 4
"""Words with repeats are drawn in plain Python, so a pilot run gets fewer tries."""
_STAND_IN_VERTICES = 150


def plain_sampler(spec: Spec, method: type[Sampler]) -> Sampler:
    """The method's own sampler, which does not see to connectivity."""
    return TABLES.get((spec, method), lambda: method(spec), lambda: method.cost(spec).memory)


def sampler_for(spec: Spec, method: type[Sampler], forced: bool = True) -> Sampler:
    if method is DirectSampler:  # it sees to connectivity itself
        return plain_sampler(spec, method)
    build = _connected if spec.needs_connecting else _with_exact_fallback
    try:
        return TABLES.get((spec, method, forced), lambda: build(spec, method, forced))
    except RarelyConnectedError:  # it may come from a stand-in, whose advice would not fit this family
        raise RarelyConnectedError(f"{TOO_RARE} {for_rare_connectivity(spec)}".strip()) from None


def _with_exact_fallback(spec: Spec, method: type[Sampler], forced: bool) -> Sampler:
    try:
        if spec.compacted and method is not RecursiveSampler:  # only the exact table follows the rule
            relaxed = plain_sampler(replace(spec, compacted=False), method)
            return CompactedSampler(spec, relaxed, _WORD_SLOWNESS)
        return plain_sampler(spec, method)
    except (RarelyHitError, RarelyCompactedError):
        if forced or not affordable(RecursiveSampler.cost(spec)):
            raise
        return plain_sampler(spec, RecursiveSampler)


def _connected(spec: Spec, method: type[Sampler], forced: bool) -> Sampler:
    _try_a_stand_in(spec, method)
    inner = _with_exact_fallback(spec, method, forced)
    try:
        return ConnectedSampler(spec, inner, _BURNSIDE_SLOWNESS if method is BurnsideSampler else 1)
    except RarelyConnectedError:
        if spec.n is None or spec.m is None:
            raise
        if method is RecursiveSampler and not forced and TiltedSampler.serves(spec):
            return sampler_for(spec, TiltedSampler)
        if not (isinstance(inner, TiltedSampler) and affordable(padding_cost(spec))):
            raise
    return ConnectedSampler(spec, padded_sampler(inner))


def _try_a_stand_in(spec: Spec, method: type[Sampler]) -> None:
    """Before a slow table is built, raise if connected graphs are too rare even where they are commoner:
    among labelled DAGs, for unlabelled ones, and else in a smaller family with the same proportions."""
    if spec.n is None or spec.m is None:
        return
    if method is BurnsideSampler and method.cost(spec).seconds > 1:
        labelled = replace(spec, model=Model.LABELLED)
        ConnectedSampler(labelled, plain_sampler(labelled, TiltedSampler), _BURNSIDE_SLOWNESS)
    elif method is TiltedSampler and spec.n > 3 * _STAND_IN_VERTICES:
        m, k = (value and -(-value * _STAND_IN_VERTICES // spec.n) for value in (spec.m, spec.k))
        small = replace(spec, n=_STAND_IN_VERTICES, m=m, k=k)
        if not is_empty(small):
            with contextlib.suppress(RarelyHitError):
                sampler_for(small, method)

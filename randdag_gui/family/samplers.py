"""Builds a family's sampler, and turns to another where a pilot run finds no graph.

Pilot runs have fixed keys, so the choice depends on the parameters alone.
"""

import math
from dataclasses import replace

from randdag_gui.counting.tilted import hosts
from randdag_gui.family.advice import for_rare_connectivity
from randdag_gui.family.cache import TABLES
from randdag_gui.family.limits import MAX_SECONDS, affordable, require_affordable
from randdag_gui.graph.models import Model
from randdag_gui.sampling.burnside import BurnsideSampler
from randdag_gui.sampling.component import ComponentSampler, is_rarely_connected, is_typical
from randdag_gui.sampling.connected import (
    TOO_RARE,
    CompactedSampler,
    ConnectedSampler,
    RarelyCompactedError,
    RarelyConnectedError,
)
from randdag_gui.sampling.direct.method import DirectSampler
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.sampling.sampler import Sampler
from randdag_gui.sampling.tilted import RarelyHitError, TiltedSampler
from randdag_gui.specs.feasibility import is_empty
from randdag_gui.specs.spec import Spec

_BURNSIDE_SLOWNESS = 10
_WORD_SLOWNESS = 4
"""Words with repeats are drawn in plain Python, so a pilot run gets fewer tries."""
_HASTE = 5
"""Where the tilted method or a sure host is still to come, rejection gets so many times fewer tries."""
_STAND_IN_VERTICES = 100
_PILOT_SECONDS = 2.0
_LEAST_SHARE = 0.1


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
    """By rejection where connected graphs are common, and else as components of larger graphs."""
    has_hosts = ComponentSampler.serves(spec) and (method is TiltedSampler or not forced)
    if method is BurnsideSampler:
        tries = _tries_judged_by_labelled(spec)
        return ConnectedSampler(spec, plain_sampler(spec, method), _BURNSIDE_SLOWNESS, tries)
    if not (has_hosts and method is TiltedSampler and _rejection_is_hopeless(spec)):
        haste = _HASTE if has_hosts and (is_typical(spec) or method is not TiltedSampler) else 1
        try:
            return ConnectedSampler(spec, _with_exact_fallback(spec, method, forced), haste)
        except (RarelyConnectedError, RarelyHitError):
            if not has_hosts:
                raise
    if method is not TiltedSampler:
        return sampler_for(spec, TiltedSampler)
    return _from_hosts(spec)


def _from_hosts(spec: Spec) -> ComponentSampler:
    """Pilot runs are short, so that a refusal comes soon. A slow family is judged by its stand-in."""
    require_affordable("Sampling this family", spec, ComponentSampler.cost, is_served=is_typical)
    if is_typical(spec):
        return ComponentSampler(spec)
    growths, seconds = hosts.quick_growths(spec), ComponentSampler.cost(spec).seconds
    small = _stand_in(spec) if seconds > _PILOT_SECONDS / 2 else None
    if small:
        trial = ComponentSampler(small, growths)
        patience = min(_PILOT_SECONDS / 2, trial.usual_seconds * MAX_SECONDS / seconds)
        if trial.is_cramped or not trial.finds_one(patience):
            raise RarelyConnectedError(TOO_RARE)
    if _will_be_cramped(spec, growths):
        raise RarelyConnectedError(TOO_RARE)
    sampler = ComponentSampler(spec, growths)
    is_vouched_for = small and not sampler.is_cramped and sampler.usual_seconds < MAX_SECONDS
    if not (is_vouched_for or sampler.finds_one(_PILOT_SECONDS / (4 if small else 1))):
        raise RarelyConnectedError(TOO_RARE)
    return sampler


def _will_be_cramped(spec: Spec, growths: list[int]) -> bool:
    """Asked where the tables are slow. Small hosts have room to spare, so the stand-in is a large one."""
    share = _PILOT_SECONDS / 2 / hosts.cost(spec).seconds  # of the time, which grows as the square of n
    smaller = _stand_in(spec, round(math.sqrt(min(share, 0.1)) * spec.max_n)) if share < 1 else None
    return smaller is not None and ComponentSampler(smaller, growths).is_cramped


def _stand_in(spec: Spec, vertices: int = _STAND_IN_VERTICES) -> Spec | None:
    """A small family with about the same proportions, which shows at once what a large one would late."""
    n = spec.max_n
    for size in range(vertices, vertices + 3) if n > 2 * vertices else ():
        m, k = (value and -(-value * size // n) for value in (spec.m, spec.k))
        for more in range(3):  # degrees with gaps leave some m out
            if not is_empty(small := replace(spec, n=size, m=m and m + more, k=k)):
                return small
    return None


def _rejection_is_hopeless(spec: Spec) -> bool:
    """The chance to be connected falls exponentially with n, so a stand-in tells it."""
    if is_rarely_connected(spec):
        return True
    if (small := _stand_in(spec)) is None:
        return False
    try:
        share = ConnectedSampler(small, plain_sampler(small, TiltedSampler), _HASTE).share()[0]
    except RarelyConnectedError:
        return True
    except RarelyHitError:
        return False
    return bool(share ** (spec.max_n / small.max_n) < _LEAST_SHARE)


def _tries_judged_by_labelled(spec: Spec) -> float | None:
    """For unlabelled DAGs whose table is slow, so that a refusal does not wait for it. None for the others.

    The share of them that is connected is taken as the square of that of labelled DAGs, which is cautious.
    """
    if spec.n is None or spec.m is None or BurnsideSampler.cost(spec).seconds <= 1:
        return None
    labelled = replace(spec, model=Model.LABELLED)
    return ConnectedSampler(labelled, plain_sampler(labelled, TiltedSampler), _BURNSIDE_SLOWNESS).tries ** 2

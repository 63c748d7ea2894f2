"""The sampling methods, and the choice among them from the parameters alone."""

import bisect
import functools
from dataclasses import replace

from randdag_gui.base.errors import EmptyFamilyError, InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.counting.cost import Cost
from randdag_gui.family.advice import for_a_large_family, surely_samples
from randdag_gui.family.limits import affordable, preference, require_affordable
from randdag_gui.family.parameters import require_limited_edges
from randdag_gui.graph.models import unhandled
from randdag_gui.sampling.burnside import BurnsideSampler
from randdag_gui.sampling.component import ComponentSampler, is_rarely_connected
from randdag_gui.sampling.direct.method import DirectSampler
from randdag_gui.sampling.layers import LayerSampler
from randdag_gui.sampling.nearly_unlabelled import (
    NearlyUnlabelledSampler,
    NearlyUnlabelledTiltedSampler,
    rigid_edges,
    symmetry_bias,
)
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.sampling.rejection import NaiveSampler, RejectionSampler
from randdag_gui.sampling.sampler import Sampler
from randdag_gui.sampling.tilted import TiltedSampler
from randdag_gui.specs.feasibility import why_empty
from randdag_gui.specs.spec import Spec

METHODS: dict[str, type[Sampler]] = {
    method.name: method
    for method in (
        RecursiveSampler,
        TiltedSampler,
        RejectionSampler,
        NaiveSampler,
        LayerSampler,
        BurnsideSampler,
        DirectSampler,
    )
}

KERNEL_MODULES = (
    "randdag_gui.counting.tilted.tilt_kernel",
    "randdag_gui.sampling.tilted_kernel",
    "randdag_gui.sampling.assembly_kernel",
    "randdag_gui.sampling.component_kernel",
    "randdag_gui.counting.exact.modular_kernel",
    "randdag_gui.sampling.rejection_kernel",
    "randdag_gui.sampling.recursive_kernel",
)
"""In the order in which a growing graph needs them."""

CHEAP_SECONDS = 0.06
"""A table of exact integers is used whenever it takes no longer than this."""
_BURNSIDE_SECONDS = 5
_NEGLIGIBLE_BIAS = 1e-7
"""Further than this from uniform, unlabelled DAGs are worth a long wait for the exact method."""
_DIRECT_SECONDS = 1
_SMALL_SPARSE_GRAPH = 12
"""Up to so many vertices, even trees are common enough to be found by rejection."""


def automatic_method(spec: Spec) -> type[Sampler]:
    """The method for a caller who names none: an exact one where that is quick, and else a fast one."""
    general = _general_method(spec)
    if not DirectSampler.serves(spec):
        return general
    direct, other = DirectSampler.cost(spec), general.cost(spec)
    if spec.needs_connecting and (spec.m or 0) < spec.max_n and spec.max_n > _SMALL_SPARSE_GRAPH:
        return DirectSampler  # rejection would seldom find a connected graph
    if general in (RecursiveSampler, BurnsideSampler):
        if other.seconds <= CHEAP_SECONDS:
            return general
    elif affordable(direct) and direct.seconds <= _DIRECT_SECONDS:
        return DirectSampler
    return DirectSampler if preference(direct) < preference(other) else general


def _general_method(spec: Spec) -> type[Sampler]:
    if BurnsideSampler.serves(spec):
        exact = BurnsideSampler.cost(spec)
        if not affordable(exact) and NearlyUnlabelledTiltedSampler.serves(spec):
            return NearlyUnlabelledTiltedSampler
        if exact.seconds <= _BURNSIDE_SECONDS or not NearlyUnlabelledSampler.serves(spec):
            return BurnsideSampler
        is_worth_waiting = affordable(exact) and symmetry_bias(spec) > _NEGLIGIBLE_BIAS
        return BurnsideSampler if is_worth_waiting else NearlyUnlabelledSampler
    if RejectionSampler.serves(spec):
        return RejectionSampler
    if RecursiveSampler.serves(spec) and RecursiveSampler.cost(spec).seconds <= CHEAP_SECONDS:
        return RecursiveSampler
    for method in (LayerSampler, TiltedSampler, RecursiveSampler):
        if method.serves(spec):
            return method
    unhandled(spec.model, "the models of any sampler")


def _cost(method: type[Sampler], spec: Spec) -> Cost:
    needs_hosts = method is TiltedSampler and ComponentSampler.serves(spec) and is_rarely_connected(spec)
    return (ComponentSampler if needs_hosts else method).cost(spec)


def _automatic_cost(spec: Spec) -> Cost:
    return _cost(automatic_method(spec), spec)


def _edges_that_work(spec: Spec) -> str:
    """For unlabelled DAGs past the exact method's reach: with which m symmetries are rare enough."""
    if spec.n is None or spec.m is None:
        return ""
    edges = rigid_edges(spec.n, spec.connected)
    served = bisect.bisect(
        edges,
        False,
        key=lambda m: not affordable(NearlyUnlabelledTiltedSampler.cost(replace(spec, m=m, k=None))),
    )
    if not served:
        return ""
    free = "" if spec.k is None else " and the number of sources free, or usual"
    return f"An approximate sample works at this size with {edges[0]:,} to {edges[served - 1]:,} edges{free}."


def _surely_sampled(spec: Spec) -> bool:
    return surely_samples(automatic_method(spec), spec)


def choose_method(spec: Spec, name: str | None = None) -> type[Sampler]:
    """The method that will sample this family. Raises at once if none can, and says why."""
    if name is not None and name not in METHODS:
        raise InputError(f"There is no method {quoted(name)}. Choose from {', '.join(METHODS)}.")
    require_limited_edges(spec)
    if reason := why_empty(spec):
        raise EmptyFamilyError(reason)
    if spec.n == 0:
        raise InputError("A sample needs at least 1 vertex.")
    if name is None:
        if not affordable(_automatic_cost(spec)):
            edges = "" if spec.model.takes_degrees else _edges_that_work(spec)
            advice = f"{edges} {for_a_large_family(spec)}".strip()
            require_affordable("Sampling this family", spec, _automatic_cost, advice, _surely_sampled)
        return automatic_method(spec)
    method = METHODS[name]
    if method is LayerSampler and spec.model in NearlyUnlabelledSampler.models:
        method = NearlyUnlabelledSampler
    if method is TiltedSampler and spec.model in NearlyUnlabelledTiltedSampler.models:
        method = NearlyUnlabelledTiltedSampler
    if needs := method.refusal(spec):
        raise InputError(f"The {name} method samples only {spec.worded(needs)}.")
    other = automatic_method(spec)
    other_works = affordable(_cost(other, spec)) and surely_samples(other, spec)
    advice = f"The {other.name} method can sample this one." if other_works else ""
    require_affordable(
        f"The {name} method",
        spec,
        functools.partial(_cost, method),
        advice,
        functools.partial(surely_samples, method),
    )
    return method

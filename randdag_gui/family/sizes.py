"""The size of a family: the exact count by the quickest route, or else an estimate."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, cast

from randdag_gui.base.errors import LimitError
from randdag_gui.base.phrases import log10, power_form, short_form
from randdag_gui.counting import asymptotics
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.exact import census, modular, robinson, unlabelled
from randdag_gui.family.limits import affordable, preference, require_affordable
from randdag_gui.family.methods import CHEAP_SECONDS, choose_method
from randdag_gui.family.samplers import plain_sampler, sampler_for
from randdag_gui.graph.models import Model
from randdag_gui.sampling.burnside import BurnsideSampler
from randdag_gui.sampling.component import ComponentSampler
from randdag_gui.sampling.connected import ConnectedSampler
from randdag_gui.sampling.direct.method import DirectSampler, counting_route
from randdag_gui.sampling.direct.nearly_complete import NearlyComplete, missing_edges
from randdag_gui.sampling.layers import LayerSampler
from randdag_gui.sampling.nearly_unlabelled import NearlyUnlabelledSampler, NearlyUnlabelledTiltedSampler
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.sampling.rejection import RejectionSampler
from randdag_gui.sampling.tilted import Estimate, RarelyHitError, TiltedSampler
from randdag_gui.specs.feasibility import is_empty
from randdag_gui.specs.spec import Spec

_AT_ONCE_SECONDS = 0.4
_LAST_RESORT_SECONDS = 3
_WORST_ERROR = 0.25
"""An estimate with a larger relative standard error is not shown."""


class Size(NamedTuple):
    """How many graphs a family has: an exact count, an estimate with its basis, or unknown."""

    exact: int | None = None
    log10: float | None = None
    """None if not even an estimate is within reach."""
    basis: str = ""
    """How an estimate was made."""
    relative_error: float = 0.0
    """One standard error, if the estimate rests on random trials."""

    def __str__(self) -> str:
        if self.exact is not None:
            return short_form(self.exact)
        return "unknown" if self.log10 is None else f"≈ {power_form(self.log10)}"


def _count_by_table(spec: Spec) -> int:
    return cast(RecursiveSampler, plain_sampler(spec, RecursiveSampler)).table.count()


def _count_by_cycle_index(spec: Spec) -> int:
    return unlabelled.count(spec, cast(BurnsideSampler, plain_sampler(spec, BurnsideSampler)).index)


def _route(spec: Spec) -> tuple[Callable[[Spec], int], Cost]:
    general, direct = _general_route(spec), counting_route(spec)
    if direct is None or general[1].seconds <= CHEAP_SECONDS:
        return general
    return min(general, direct, key=lambda route: preference(route[1]))


def _general_route(spec: Spec) -> tuple[Callable[[Spec], int], Cost]:
    if spec.needs_connecting:
        return census.count, census.cost(spec)
    if spec.by_cycle_index:
        return _count_by_cycle_index, unlabelled.cost(spec)
    table = RecursiveSampler.cost(spec)
    if table.seconds <= CHEAP_SECONDS:
        return _count_by_table, table
    ways = [modular, robinson] if robinson.applies(spec) else [modular]
    return min(((way.count, way.cost(spec)) for way in ways), key=lambda route: preference(route[1]))


def count_cost(spec: Spec) -> Cost:
    return _route(spec)[1]


def exact_count(spec: Spec) -> int:
    if is_empty(spec):
        return 0
    if spec.n == 0:
        return 1
    require_affordable("The exact count", spec, count_cost)
    return _route(spec)[0](spec)


def exact_size(spec: Spec) -> Size:
    count = exact_count(spec)
    return Size(count, log10(count) if count else None)


def quick_size(spec: Spec) -> Size:
    """Exact where that is quick, and else estimated."""
    if is_empty(spec) or count_cost(spec).seconds <= _AT_ONCE_SECONDS:
        return exact_size(spec)
    table = NearlyComplete.table_cost(spec)
    if table and table.seconds <= _LAST_RESORT_SECONDS:
        return Size(None, NearlyComplete(spec).log10_count(), "from exact weights, in floating point")
    if spec.needs_connecting or spec.compacted:
        estimate_of_size = _estimate_by_share(spec)
        if estimate_of_size.log10 is None and count_cost(spec).seconds <= _LAST_RESORT_SECONDS:
            return exact_size(spec)
        return estimate_of_size
    if spec.by_cycle_index:
        if _has_few_symmetries(spec):
            return _estimate_from_labelled(spec)
        return exact_size(spec) if affordable(count_cost(spec)) else Size()
    if RejectionSampler.serves(spec):
        return Size(None, asymptotics.log_doags(spec.max_n) / math.log(10), "from Pépin–Viola's Theorem 4")
    if LayerSampler.serves(spec):
        weights = cast(LayerSampler, plain_sampler(spec, LayerSampler)).weights
        logarithm = weights.log_count(spec.max_n, spec.k) / math.log(10)
        return Size(None, logarithm, "from Robinson's recurrence, in floating point")
    if TiltedSampler.serves(spec) and affordable(TiltedSampler.cost(spec)):
        try:
            estimate = cast(TiltedSampler, plain_sampler(spec, TiltedSampler)).estimate()
        except RarelyHitError:
            return Size()
        return _from_trials(estimate, "from the tilted sampler's weights and trials")
    return Size()


def _has_few_symmetries(spec: Spec) -> bool:
    if not NearlyUnlabelledTiltedSampler.serves(spec):
        return NearlyUnlabelledSampler.serves(spec)
    try:  # with k fixed, only the sampler's trials tell
        return spec.k is None or (
            affordable(NearlyUnlabelledTiltedSampler.cost(spec))
            and bool(plain_sampler(spec, NearlyUnlabelledTiltedSampler))
        )
    except LimitError:
        return False


def _estimate_from_labelled(spec: Spec) -> Size:
    labelled = quick_size(replace(spec, model=Model.LABELLED))
    if labelled.log10 is None:
        return Size()
    basis = "as the labelled DAGs over n!"
    if spec.m is not None and labelled.basis:  # its error is this estimate's too
        basis += f", and those {labelled.basis}"
    logarithm = labelled.log10 - math.lgamma(spec.max_n + 1) / math.log(10)
    return Size(None, logarithm, basis, labelled.relative_error)


def _from_trials(estimate: Estimate | None, basis: str) -> Size:
    if estimate is None or estimate.relative_error > _WORST_ERROR:
        return Size()
    return Size(None, estimate.log10, basis, estimate.relative_error)


def _estimate_by_share(spec: Spec) -> Size:
    """For connected or compacted graphs: from the size of the whole family, and the share that is kept."""
    if missing_edges(spec) is not None:  # too dense to be anything but connected
        return quick_size(replace(spec, connected=False))
    try:
        method = choose_method(spec)
        if method is DirectSampler or (spec.compacted and method is RecursiveSampler):
            return Size()  # they reject nothing, so there is no share to go by
        sampler = sampler_for(spec, method, forced=False)
    except LimitError:
        return Size()
    if isinstance(sampler, ComponentSampler):
        return _from_trials(sampler.estimate(), "from trials in larger graphs")
    if not isinstance(sampler, ConnectedSampler):  # the exact table had to be built after all
        return exact_size(spec)
    whole = quick_size(replace(spec, connected=False, compacted=False))
    share, error = sampler.share()
    if whole.log10 is None or not share:
        return Size()
    error = math.hypot(error, whole.relative_error)
    basis = f"from the share of {'compacted' if spec.compacted else 'connected'} samples"
    return _from_trials(Estimate(whole.log10 + math.log10(share), error), basis)

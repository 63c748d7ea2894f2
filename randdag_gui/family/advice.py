"""What to suggest when a family cannot be sampled. Each suggestion is checked before it is made."""

from dataclasses import replace

from randdag_gui.family.limits import affordable
from randdag_gui.sampling.component import ComponentSampler, is_typical
from randdag_gui.sampling.direct.method import DirectSampler
from randdag_gui.sampling.sampler import Sampler
from randdag_gui.sampling.tilted import TiltedSampler
from randdag_gui.specs.degrees import UNBOUNDED
from randdag_gui.specs.feasibility import edge_range, is_empty
from randdag_gui.specs.spec import Spec

_USUAL_BOUND = 10


def surely_samples(method: type[Sampler], spec: Spec) -> bool:
    """Whether the method serves this family with no pilot run that might still refuse it."""
    if not method.serves(spec) or (spec.compacted and method is TiltedSampler and spec.k not in (None, 1)):
        return False
    if method is TiltedSampler and len(spec.degrees.runs) > 1 and spec.m is not None:
        return False
    if method is DirectSampler or not spec.needs_connecting:
        return True
    if method is TiltedSampler and ComponentSampler.serves(spec) and is_typical(spec):
        return True
    dense = spec.n is not None and (spec.m is None or spec.m >= spec.n * spec.n.bit_length())
    return dense and spec.k is None and spec.unrestricted


def for_a_large_family(spec: Spec) -> str:
    """An option of this model that takes the limits further, if there is one."""
    if not spec.model.takes_degrees:
        return "With the numbers of edges and sources free, any size works."
    bounded = replace(spec, degrees=spec.degrees.within(0, _USUAL_BOUND))
    if spec.max_degree < 2 * _USUAL_BOUND or not bounded.degrees.runs or is_empty(bounded):
        return ""
    helps = surely_samples(TiltedSampler, bounded)
    return spec.worded("A bound on the out-degree reaches further.") if helps else ""


def for_rare_connectivity(spec: Spec) -> str:
    """The changes that make connected graphs commoner, among those that leave this family some members."""
    if DirectSampler.serves(spec) and affordable(DirectSampler.cost(spec)):
        return "The direct method can sample this family."
    changes = []
    if spec.n is None:
        changes.append("fewer edges")
    elif spec.m is not None:
        bounds = edge_range(spec.n, spec.k, spec.degrees, True, spec.model.repeats_edges)
        if bounds and spec.m < bounds[1]:
            changes.append("more edges")
    if not is_empty(replace(spec, k=1)):
        changes.append("one source")
    one_sink = spec.degrees.within(1, UNBOUNDED)
    if spec.model.takes_degrees and one_sink.runs and not is_empty(replace(spec, degrees=one_sink)):
        changes.append("one sink")
    return spec.worded(f"Take {', or '.join(changes)}.") if changes else ""

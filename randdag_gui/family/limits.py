"""The limits of a job, and refusals that name what would work."""

import bisect
import math
from collections.abc import Callable
from dataclasses import replace

from randdag_gui.base.errors import LimitError
from randdag_gui.base.phrases import counted, duration, memory
from randdag_gui.counting.cost import Cost
from randdag_gui.specs.feasibility import edge_range, is_empty
from randdag_gui.specs.spec import Spec

MAX_FAMILY_VERTICES = 30_000
MAX_SECONDS = 300
MAX_MEMORY = 2e9
_NEARBY_SIZES = 12


def affordable(cost: Cost) -> bool:
    return cost.seconds <= MAX_SECONDS and cost.memory <= MAX_MEMORY


def preference(cost: Cost) -> tuple[bool, Cost]:
    """A key that sorts ways to do a job: those within the limits first, and then by time."""
    return not affordable(cost), cost


def require_affordable(
    job: str,
    spec: Spec,
    cost_of: Callable[[Spec], Cost],
    advice: str = "",
    is_served: Callable[[Spec], bool] = lambda spec: True,
) -> None:
    """Refuse a job past the limits. A smaller family is suggested only if it has members and `is_served`."""
    cost = cost_of(spec)
    if affordable(cost):
        return
    if cost.seconds > MAX_SECONDS:
        cause = f"take about {duration(cost.seconds)}, and the limit is {duration(MAX_SECONDS)}"
    else:
        cause = f"need about {memory(cost.memory)} of memory, and the limit is {memory(MAX_MEMORY)}"
    raise LimitError(
        " ".join(filter(None, [f"{job} would {cause}.", _within_reach(spec, cost_of, is_served), advice]))
    )


def _shrunk(spec: Spec, to: int) -> Spec:
    """The family with its n, or else its m, brought down to `to`, and the rest in proportion."""
    size, repeats = spec.n or spec.m or 1, spec.model.repeats_edges
    n, m, k = (value and max(1, value * to // size) for value in (spec.n, spec.m, spec.k))
    if n and m and spec.m and (bounds := edge_range(n, k, spec.degrees, spec.connected, repeats)):
        if spec.m > size * math.sqrt(size) and not repeats:  # a dense family keeps its share of the pairs
            m = spec.m * to**2 // size**2
        m = min(max(m, bounds[0]), bounds[1])
    return replace(spec, n=n, m=m, k=k)


def _within_reach(spec: Spec, cost_of: Callable[[Spec], Cost], is_served: Callable[[Spec], bool]) -> str:
    """A sentence that names a smaller family that works, or nothing if none is found."""
    sizes = range(1, spec.n or spec.m or 1)
    reach = bisect.bisect(sizes, False, key=lambda to: not affordable(cost_of(_shrunk(spec, to))))
    for to in range(reach, max(0, reach - _NEARBY_SIZES), -1):
        smaller = _shrunk(spec, to)
        if affordable(cost_of(smaller)) and is_served(smaller) and not is_empty(smaller):
            new_k = None if smaller.k == spec.k else smaller.k
            numbers = ((smaller.n, "vertex"), (smaller.m, "edge"), (new_k, "source"))
            *others, last = (counted(value, noun) for value, noun in numbers if value)
            listed = f"{', '.join(others)} and {last}" if others else last
            return f"The same kind of family works up to about {listed}."
    return ""

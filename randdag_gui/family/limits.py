"""The limits of a job, and refusals that name what would work."""

import bisect
from collections.abc import Callable
from dataclasses import replace

from randdag_gui.base.errors import LimitError
from randdag_gui.base.words import counted, duration, memory
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.spec import Spec

MAX_VERTICES = 30_000
MAX_SECONDS = 300
MAX_MEMORY = 2e9


def affordable(cost: Cost) -> bool:
    return cost.seconds <= MAX_SECONDS and cost.memory <= MAX_MEMORY


def require_affordable(job: str, spec: Spec, cost_of: Callable[[Spec], Cost], advice: str = "") -> None:
    cost = cost_of(spec)
    if affordable(cost):
        return
    if cost.seconds > MAX_SECONDS:
        cause = f"take about {duration(cost.seconds)}, and the limit is {duration(MAX_SECONDS)}"
    else:
        cause = f"need about {memory(cost.memory)} of memory, and the limit is {memory(MAX_MEMORY)}"
    raise LimitError(f"{job} would {cause}. {_within_reach(spec, cost_of)} {advice}".strip())


def _within_reach(spec: Spec, cost_of: Callable[[Spec], Cost]) -> str:
    size = spec.max_n if spec.n is not None else spec.m or 1

    def shrunk(to: int) -> Spec:
        n, m, k = (value and max(1, value * to // size) for value in (spec.n, spec.m, spec.k))
        return replace(spec, n=n, m=min(m, n * (n - 1) // 2) if m and n else m, k=k)

    reach = bisect.bisect(range(1, size), False, key=lambda to: not affordable(cost_of(shrunk(to))))
    smaller = shrunk(max(1, reach))
    parts = [counted(value, noun) for value, noun in ((smaller.n, "vertex"), (smaller.m, "edge")) if value]
    return f"The same kind of family works up to about {' and '.join(parts)}."

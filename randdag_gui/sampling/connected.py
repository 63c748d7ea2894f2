"""Connected graphs, by rejection from any other method."""

import itertools
import math

from randdag_gui.base.errors import LimitError
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.base.streams import derive
from randdag_gui.counting.cost import edge_limit
from randdag_gui.counting.spec import Spec
from randdag_gui.graph.dag import from_arrays
from randdag_gui.graph.measures import is_connected
from randdag_gui.sampling.sampler import Edges, Sampler

_PILOT_KEY = 2
_PILOT_HITS = 3


class ConnectedSampler(Sampler):
    """Uniform over the connected members if the inner sampler is uniform over all of them.

    A pilot run with a fixed key measures the share that is connected, and refuses a hopeless family.
    """

    def __init__(self, spec: Spec, inner: Sampler, slowness: float) -> None:
        super().__init__(spec)
        self._inner, self.nbytes, self.name = inner, inner.nbytes, inner.name
        # About a second's worth of samples, if one takes `slowness` times the usual.
        self._budget = budget = max(
            8, int(1.5e5 / slowness / (2 * spec.max_n + min(edge_limit(spec), 20 * spec.max_n)))
        )
        tries = self._mean_tries(_PILOT_HITS, budget)
        self.distance = inner.distance * 4 * tries

    def words_for(self, distance: float) -> str:
        return self._inner.words_for(distance)

    def _try(self, key: int, attempt: int) -> Edges | None:
        checkpoint("Looking for a connected graph")
        with unreported():
            edges = self._inner.draw(derive(key, attempt))
            return edges if is_connected(from_arrays(self.spec.model, *edges)) else None

    def _mean_tries(self, hits: int, budget: int) -> float:
        found = 0
        for attempt in range(budget):
            found += self._try(_PILOT_KEY, attempt) is not None
            if found == hits:
                return (attempt + 1) / hits
        if not found:
            raise LimitError(
                f"Connected graphs are too rare here to be found by rejection: there was none in {budget:,} "
                "samples. Take more edges, or one source or one sink, which make every graph connected."
            )
        return budget / found

    def share(self) -> tuple[float, float]:
        """An estimate of the share of connected graphs, and its relative error."""
        budget = min(2000, self._budget)
        found = sum(self._try(_PILOT_KEY, attempt) is not None for attempt in range(budget))
        return found / budget, math.sqrt((1 - found / budget) / max(found, 1))

    def draw(self, key: int) -> Edges:
        return next(edges for attempt in itertools.count() if (edges := self._try(key, attempt)))

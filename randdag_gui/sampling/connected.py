"""Connected or compacted graphs, by rejection from any other method."""

import itertools
import math

from randdag_gui.base.errors import LimitError
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.base.streams import derive
from randdag_gui.counting.cost import edge_limit
from randdag_gui.graph.dag import Dag, from_arrays
from randdag_gui.graph.measures import is_connected
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.specs.spec import Spec

_PILOT_KEY = 2
_PILOT_HITS = 3
_ESTIMATE_HITS = 30

TOO_RARE = "Connected graphs are too rare here to be found."


class RarelyConnectedError(LimitError):
    """The pilot run found too few connected graphs."""


class ConnectedSampler(Sampler):
    """Draws from another sampler until the graph is connected. It is uniform if that sampler is.

    A pilot run with a fixed key measures the share that is connected, and refuses a hopeless family.
    """

    _sought = "connected"
    _least_patience = 0
    """How many tries a pilot run waits for a hit, however slow they are."""

    def __init__(self, spec: Spec, inner: Sampler, slowness: float = 1, tries: float | None = None) -> None:
        """If the mean number of `tries` is given, there is no pilot run."""
        self.models = inner.models
        super().__init__(spec)
        self.inner, self.nbytes, self.name = inner, inner.nbytes, inner.name
        self.is_approximate = inner.is_approximate
        # About a second's worth of samples, if one takes `slowness` times the usual.
        self._budget = max(
            8, int(1.5e5 / slowness / (2 * spec.max_n + min(edge_limit(spec), 20 * spec.max_n)))
        )
        self._patience = max(self._budget, self._least_patience)
        self.tries = tries or self._mean_tries()
        self.distance = inner.distance_among(4 * self.tries)

    def _keeps(self, dag: Dag) -> bool:
        return is_connected(dag)

    def _refusal(self) -> LimitError:
        return RarelyConnectedError(TOO_RARE)

    def _try(self, key: int, attempt: int) -> Edges | None:
        checkpoint(f"Looking for a {self._sought} graph")
        with unreported():
            edges = self.inner.draw(derive(key, attempt))
            return edges if self._keeps(from_arrays(self.spec.model, *edges)) else None

    def _mean_tries(self) -> float:
        """One lucky hit must not let in a family whose samples take minutes, so more must follow."""
        attempt, found, deadline = 0, 0, self._patience
        while found < _PILOT_HITS:
            if attempt == deadline:
                raise self._refusal()
            if self._try(_PILOT_KEY, attempt):
                found, deadline = found + 1, attempt + 3 * self._patience
            attempt += 1
        return attempt / found

    def share(self) -> tuple[float, float]:
        """An estimate of the share of connected graphs, and its relative standard error."""
        tries = found = 0
        while tries < min(2000, self._budget) or (found < _ESTIMATE_HITS and tries < 4 * self._patience):
            found += self._try(_PILOT_KEY, tries) is not None
            tries += 1
        # One more miss than was seen: a few tries that all succeed do not show that every graph would.
        return found / tries, math.sqrt((1 - found / (tries + 1)) / max(found, 1))

    def draw(self, key: int) -> Edges:
        return next(edges for attempt in itertools.count() if (edges := self._try(key, attempt)))


def is_compacted(dag: Dag) -> bool:
    """Whether no two vertices have the same list of children."""
    heads = dag.targets.tolist()
    return len({tuple(heads[a:b]) for a, b in itertools.pairwise(dag.offsets.tolist())}) == dag.n


class RarelyCompactedError(LimitError):
    """The pilot run found too few compacted graphs."""


class CompactedSampler(ConnectedSampler):
    """Draws from a sampler of the relaxed graphs until one is compacted, after the same pilot run."""

    _sought = "compacted"
    _least_patience = 80  # the share of compacted binary trees falls slowly, so large ones are worth the wait

    def _keeps(self, dag: Dag) -> bool:
        return is_compacted(dag)

    def _refusal(self) -> LimitError:
        return RarelyCompactedError(
            "Compacted graphs are too rare here to be found by rejection. Take fewer sources or vertices."
        )

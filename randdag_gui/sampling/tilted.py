"""The tilted sampler: exact n and m with no table over m."""

import contextlib
import math
import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import LimitError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.streams import derive
from randdag_gui.counting.cost import Cost, edge_limit
from randdag_gui.counting.tilted import tilt_kernel, tuning
from randdag_gui.counting.tilted.tilt import Tilts, is_small
from randdag_gui.graph.models import Model
from randdag_gui.sampling import assembly_kernel, tilted_kernel
from randdag_gui.sampling.assembly import assemble
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.specs.spec import Spec

_PILOT_KEY = 1
PILOT_DOUBT = 1000
"""The mean number of tries is taken to be at most this many times that of the pilot run's one graph."""
_SPLIT_STARTS = 400
_STEPS_A_CALL = 40_000
_INTERPRETED_STEPS = 60_000
"""A small family's first walks are interpreted, until that has taken about as long as loading numba."""
_PILOT_STEPS = 1.5e7
"""About a second's worth of vertices drawn."""
_CEILING_MARGIN = 1.01
"""Far more than the rounding of the logarithms that a ceiling comes from."""


class RarelyHitError(LimitError):
    """Degrees with gaps can make m depend on a rare degree, which no weight of the edges makes common."""


class Estimate(NamedTuple):
    """The estimated size of a family, as a logarithm to base 10."""

    log10: float
    relative_error: float
    """One standard deviation."""


def _degree_ceilings(t: int, count: int, log_powers: Array) -> Array:
    """For each s < count, a bound on the chance of any one out-degree, where edges may repeat.

    The vertex has t non-sources to choose from, and uncovers s. Its lists of p edges then number the sum of
    all products of p − s factors among t, t − 1, …, t − s. `log_powers` is −∞ where p is not allowed.
    """
    ceilings, repeats = np.ones(count), np.arange(len(log_powers))
    log_lists = np.where(repeats == 0, 0.0, -np.inf)
    for s in range(min(count, t + 1)):
        checkpoint()
        if s < t:
            rise = repeats * math.log(t - s)
            log_lists = np.logaddexp.accumulate(log_lists - rise) + rise
        terms = log_lists[: len(log_powers) - s] + log_powers[s:]
        if (top := terms.max()) > -np.inf:
            ceilings[s] = min(1.0, _CEILING_MARGIN / np.exp(terms - top).sum())
    return ceilings


def start_compilers(draws_edges: bool) -> None:
    """Have the kernels of a large job compiled at the same time, and not each when its turn comes."""
    tilt_kernel.fill_levels.ready()
    tilted_kernel.walk.ready()
    if draws_edges:
        assembly_kernel.draw_edges.ready()


def walk_tables(tilts: Tilts, ys: Sequence[float], places: Array) -> tilted_kernel.Tables:
    """`places` has the number of the table at each of these values of y, or −1."""
    a, y = np.arange(tilts.spec.max_t + 1), np.array(ys)[:, None]
    likely = a * y / (1 + y) if tilts.spec.divides_by_degree else np.maximum(a - 1 / y, 0)
    return (
        tilts.degree_weights.pair(),
        tilts.inverse_factorials.pair(),
        tilts.g.pair(),
        tilts.z.pair(),
        tilts.rows,
        places,
        tilts.depths,
        likely.astype(np.int64),
        tilts.words.pair(),
        tilts.powers.pair(),
    )


def rounding_errors(spec: Spec, starts: int, edges: int, sizes_vary: bool) -> tuple[float, float]:
    """Of a walk through this family's tables: the relative error of its chance, and the absolute one."""
    n, options, u = spec.max_n, spec.max_degree + 2, 2.0**-53
    margins = (tilted_kernel.margin(n) - 1) * (2 * n if sizes_vary else 3)
    relative = (24 * n + 8 * starts + 40) * u + margins
    absolute = (2 * n * options**3 + starts + 1) * 4 * u * u
    if spec.model.repeats_edges:
        # Each vertex has one more draw, and a count of words is rounded twice for each of its letters.
        relative += (2 * edges + 10 * n) * u + (tilted_kernel.margin(options) - 1) * (n if sizes_vary else 1)
        absolute += n * options**3 * 4 * u * u
    return relative, absolute


class TiltedSampler(Sampler):
    """Uniform, up to rounding, over any family of DOAGs, multi-DOAGs, labelled or edge-labelled DAGs.

    Each edge weighs y. A try draws every vertex's degrees in proportion to the weight of the graphs that
    have them, and is kept if they can add up to m. All graphs with m edges weigh the same, so y only sets
    the number of tries. A try first draws whichever of n and k is free, by the bound Z_n(t)/y^m.
    """

    name = "tilted"
    models = (Model.DOAG, Model.LABELLED, Model.EDGE_LABELLED, Model.MULTI_DOAG)

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._most, self._size = edge_limit(spec), spec.max_n
        self._interpreted_steps = _INTERPRETED_STEPS if is_small(spec) else 0
        # Drawing an out-degree takes a short step for each repeated edge.
        self._steps_a_try = self._size + (self._most // 4 if spec.model.repeats_edges else 0)
        if not is_small(spec):
            start_compilers(draws_edges=not spec.model.repeats_edges)
        tuned = tuning.tune(spec, keep=True)
        self._tilts, self._ys, self._dropped = tuned.tilts, tuned.ys, tuned.dropped
        self._places = np.arange(len(tuned.ys))
        self._places[len(tuned.tilts.ys) :] = -1
        self._tables = walk_tables(self._tilts, self._ys, self._places)
        starts, shares, ceilings = self._with_first_steps(tuned)
        self._log_bound = tuned.log_bound + math.log(shares.sum() / tuned.shares.sum())
        self._dropped *= tuned.shares.sum() / shares.sum()
        # In rising order, each share is large beside the rounding of the running sum.
        order = np.argsort(shares, kind="stable")
        self._starts, self._cumulative = starts[order], np.cumsum(shares[order])
        self._keep = self._keep_rule()
        self._start_law: tilted_kernel.StartLaw = (self._starts, self._cumulative, ceilings[order])
        self._edge_goal: tilted_kernel.EdgeGoal = (self._most, spec.m is not None, self._keep)
        # Two jobs may share this sampler, and one must not walk a table that the other is replacing.
        self._walking = threading.Lock() if self._places[-1] < 0 else contextlib.nullcontext()
        self.tries = self._pilot(1)[0]
        self.distance = self.distance_among(1)

    @staticmethod
    def cost(spec: Spec) -> Cost:
        tables, m = tuning.cost(spec), edge_limit(spec)
        tries = 2 * math.sqrt(spec.max_n) if tuning.needs_search(spec) else 1
        pilot = 8 * tries * spec.max_n * (4e-8 + 4e-9 * math.sqrt(m / spec.max_n))
        if spec.model.repeats_edges:
            pilot += tries * m * 4e-9 + m * 1e-6 + spec.max_n * 1e-5  # the last two draw the lists of edges
        return Cost(
            tables.seconds + pilot + m * 5e-8, 1e8 + tables.memory + m * (40 if spec.divides_by_degree else 2)
        )

    def _with_first_steps(self, tuned: tuning.Tuning) -> tuple[Array, Array, Array]:
        """The starts, their shares and their ceilings, with the likeliest ones split by the first s.

        The first vertex makes up the number of edges, and a walk is kept with the chance of that. Dividing
        the chance by its ceiling, and multiplying the share by it, keeps the law and saves most tries.
        """
        starts = np.column_stack([tuned.starts, np.full(len(tuned.starts), -1)])
        split = np.zeros(len(starts), bool)
        split[np.argsort(-tuned.shares, kind="stable")[:_SPLIT_STARTS]] = self.spec.m is not None
        split &= (self._places[starts[:, 2]] >= 0) & (starts[:, 0] > 1)
        split &= tuned.shares > 1e-4 * tuned.shares.max()
        parts = [(starts[~split], tuned.shares[~split], np.ones((~split).sum()))]
        first_steps: Any = tilted_kernel.first_steps.choose(self._interpreted_steps <= 0)
        for start, share in zip(starts[split], tuned.shares[split], strict=True):
            checkpoint()
            chances, ceilings = np.zeros((2, min(self.spec.max_degree, self.spec.max_t) + 1))
            first_steps(*start[:3].tolist(), chances, ceilings, self._tables)
            if self.spec.model.repeats_edges:  # the kernel's ceilings are for the number of children
                count = int(np.flatnonzero(chances > 2.0**-10).max(initial=0)) + 1
                log_powers = self._tilts.powers.part(start[2]).logarithms()
                ceilings[:] = 1
                ceilings[:count] = _degree_ceilings(int(start[1]), count, log_powers)
                ceilings[chances == 0] = 0
            s = np.flatnonzero(ceilings)
            rows = np.repeat(start[None], len(s), axis=0)
            rows[:, 3] = s
            parts.append((rows, share * chances[s] * ceilings[s], ceilings[s]))
        starts, shares, ceilings = (np.concatenate(column) for column in zip(*parts, strict=True))
        return starts, shares, ceilings

    def _keep_rule(self) -> Array:
        """With m free: the probability to keep a walk, by how many edges it is short of the most."""
        if self.spec.m is not None or not self.spec.model.labels_edges:
            return np.ones(1)
        # m!/y^m against its largest value. It falls like e^-deficit, far below rounding after 5,000.
        steps = self._ys[0] / np.arange(self._most, max(0, self._most - 5000), -1)
        return np.cumprod(np.concatenate([[1.0], steps, [0.0]]))

    @property
    def nbytes(self) -> int:  # type: ignore[override]
        return self._tilts.nbytes

    def _hit(self, key: int, limit: float = math.inf) -> tuple[int, Array, Array] | None:
        """The number of tries until one is kept, with its offsets and its numbers of uncovered sources."""
        offsets, uncovered = np.zeros(self._size + 1, np.int64), np.empty(self._size, np.int64)
        attempt = 0
        while attempt < limit:
            walk = tilted_kernel.walk.choose(self._interpreted_steps <= 0)
            step = 1 + _STEPS_A_CALL // self._steps_a_try if tilted_kernel.walk.loaded else 1
            self._interpreted_steps -= self._steps_a_try
            last = int(min(attempt + step, limit + 1))
            with self._walking:
                attempt, n = walk(
                    key, attempt, last, offsets, uncovered, self._start_law, self._edge_goal, self._tables
                )
                if n == tilted_kernel.UNFILLED:
                    self._bring_in(
                        self._starts[tilted_kernel.draw_start(derive(key, attempt), self._cumulative), 2]
                    )
            if n > 0:
                return (attempt + 1, offsets[: n + 1], uncovered[:n]) if attempt < limit else None
            checkpoint("Sampling")
        return None

    def _bring_in(self, number: int) -> None:
        """Fill the tables at this y, in place of the least used that are kept."""
        place = len(self._tilts.ys) - 1
        self._places[self._places == place] = -1
        self._tilts.ys[place] = self._ys[number]
        try:
            self._tilts.fill([place])
        finally:
            self._tables = walk_tables(self._tilts, self._ys, self._places)
        self._places[number] = place

    def _pilot(self, wanted: int) -> tuple[float, int]:
        """The mean number of tries with a fixed key, and how many hits it rests on."""
        budget, used, hits = max(_PILOT_STEPS / self._steps_a_try, 400 * math.sqrt(self._size)), 0.0, 0
        while hits < wanted and used < budget:
            found = self._hit(derive(_PILOT_KEY, hits), budget - used)
            used, hits = (used + found[0], hits + 1) if found else (budget, hits)
        if not hits:
            raise RarelyHitError(
                f"The tilted method found no graph in {budget:,.0f} tries: "
                f"{self.spec.worded('out-degrees')} {self.spec.degrees} seldom add up to {self._most:,}. "
                "Try a nearby number of edges, or fewer vertices."
            )
        return used / hits, hits

    def distance_among(self, tries: float) -> float:
        """docs/mathematics.md derives it. Only the absolute errors grow when samples are thrown away."""
        relative, absolute = rounding_errors(self.spec, len(self._starts), self._most, self.spec.n is None)
        relative, absolute = relative + 2 * len(self._keep) * 2.0**-53, absolute + self._dropped
        return 2 * relative + absolute * PILOT_DOUBT * self.tries * tries

    def estimate(self) -> Estimate:
        """The size of the family: the bound, times the share of tries that are kept."""
        tries, hits = self._pilot(int(min(400, max(16, 3e6 / (self.tries * self._steps_a_try)))))
        return Estimate((self._log_bound - math.log(tries)) / math.log(10), math.sqrt((1 - 1 / tries) / hits))

    def draw(self, key: int) -> Edges:
        found = self._hit(derive(key, 0))
        assert found
        _, offsets, uncovered = found
        return assemble(
            self.spec.model, derive(key, 1), offsets, uncovered, fast=self._interpreted_steps <= 0
        )

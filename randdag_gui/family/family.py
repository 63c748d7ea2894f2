"""The public face of a set of graphs."""

from collections.abc import Iterable, Iterator
from typing import Any

from randdag_gui.base.long_integers import printable
from randdag_gui.base.streams import MAX_SEED, fresh_seed
from randdag_gui.family import listing, methods, sizes
from randdag_gui.family.parameters import make_spec, whole_number
from randdag_gui.family.reversal import reversed_dag
from randdag_gui.family.samplers import sampler_for
from randdag_gui.graph.dag import Dag, from_arrays
from randdag_gui.graph.origin import Origin
from randdag_gui.sampling.sampler import Sampler
from randdag_gui.specs.spec import Spec

_MAX_INDEX = 10**18


class Family:
    """The graphs of a model with n vertices, m edges and k sources. A parameter left out is free.

    `model` is "doag", "labelled", "edge-labelled", "unlabelled" or "multi-doag". `degrees` is the set of
    allowed out-degrees, as integers or as a text such as "0,2,5-7" or "1-". Without 0 in it, the graphs have
    exactly one sink. Labelled DAGs take `in_degrees` in the same form; without 0 in it, they have exactly
    one source. It can go with k = 1 and with degrees="1-", but with no other k or `degrees`.

    A multi-DOAG may repeat an edge, so n needs m or a largest out-degree with it. With a single out-degree,
    `compacted` keeps the multi-DOAGs in which no two vertices have the same list of children.

    Iterating yields every member once, lazily, and `dag in family` tests membership.

    >>> family = Family("doag", n=4, m=3, k=2)
    >>> family.count()
    11
    >>> family.sample(seed=1)
    <Dag doag: n=4, m=3, k=2>
    """

    def __init__(
        self,
        model: str,
        n: int | None = None,
        m: int | None = None,
        k: int | None = None,
        *,
        degrees: str | Iterable[int] | None = None,
        connected: bool = False,
        in_degrees: str | Iterable[int] | None = None,
        compacted: bool = False,
    ) -> None:
        self._spec = make_spec(model, n, m, k, degrees, connected, in_degrees, compacted)
        self._arguments = self._spec.arguments()
        self._methods: dict[str | None, type[Sampler]] = {}

    def count(self) -> int:
        """The exact number of graphs. Raises LimitError at once if that would take too long.

        It prints at any length. Python's limit of 4,300 digits still holds for `json`, for `%d` and for
        the results of arithmetic.
        """
        return printable(sizes.exact_count(self._spec))

    def sample(self, seed: int | None = None, *, index: int = 0, method: str | None = None) -> Dag:
        """A uniform random member. It depends only on the family, the method, the seed and the index.

        The graph's `origin` names the method, its guarantee, and the seed (a fresh one by default).
        """
        return next(self.samples(1, seed, start=index, method=method))

    def samples(
        self, count: int | None, seed: int | None = None, *, start: int = 0, method: str | None = None
    ) -> Iterator[Dag]:
        """The samples with the indices start, start + 1, …, lazily; without end if `count` is None."""
        count = None if count is None else whole_number(count, "number of samples", _MAX_INDEX)
        seed = fresh_seed() if seed is None else whole_number(seed, "seed", MAX_SEED)
        start = whole_number(start, "index of a sample", _MAX_INDEX)
        if method not in self._methods:
            self._methods[method] = methods.choose_method(self._spec, method)
        return self._draw(self._methods[method], method is not None, seed, start, count)

    def _draw(
        self, method: type[Sampler], forced: bool, seed: int, start: int, count: int | None
    ) -> Iterator[Dag]:
        sampler = sampler_for(self._spec, method, forced)
        for index, edges in enumerate(sampler.batch(seed, start, count), start):
            origin = Origin(self._arguments, sampler.name, sampler.guarantee, seed, index)
            dag = from_arrays(self._spec.model, *edges, origin)
            yield reversed_dag(dag) if self._spec.reverses_edges else dag

    def rank(self, dag: Dag) -> int:
        """The place of a DOAG among the members, from 0."""
        return printable(listing.rank(self._spec, dag))

    def unrank(self, rank: int) -> Dag:
        """The DOAG at this place among the members: the inverse of `rank`."""
        return listing.unrank(self._spec, whole_number(rank, "rank"))

    def __iter__(self) -> Iterator[Dag]:
        return listing.members(self._spec)

    def __contains__(self, dag: object) -> bool:
        return isinstance(dag, Dag) and listing.why_not_member(self._spec, dag) is None

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Family) and self._spec == other._spec

    def __hash__(self) -> int:
        return hash(self._spec)

    def __repr__(self) -> str:
        options = [f"{name}={value!r}" for name, value in self._arguments.items() if name != "model"]
        return f"Family({', '.join([repr(str(self._spec.model)), *options])})"


def spec_of(family: Family) -> Spec:
    return family._spec


def family_of(spec: Spec) -> Family:
    return Family(**spec.arguments())


def origin_spec(origin: Origin) -> Spec:
    return Family(**origin.family)._spec


def spec_like(dag: Dag) -> Spec:
    """The family of the graphs with this one's model, n, m and k."""
    return Spec(dag.model, dag.n, dag.m, len(dag.sources))

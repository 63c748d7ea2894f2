"""The direct method, which picks the cheapest construction that fits a family."""

import math
import random
from collections.abc import Callable

from randdag_gui.counting.cost import Cost
from randdag_gui.graph.models import Model
from randdag_gui.sampling.direct.construction import Construction
from randdag_gui.sampling.direct.free_size import OrientedGraphs, SourcesOnTop
from randdag_gui.sampling.direct.nearly_complete import NearlyComplete
from randdag_gui.sampling.direct.trees import LabelledTrees, OrderedTrees, UnlabelledTrees
from randdag_gui.sampling.direct.unlabelled_ends import FewEdges, FewMissing
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.specs.spec import Spec

_CONSTRUCTIONS: tuple[type[Construction], ...] = (
    LabelledTrees,
    OrderedTrees,
    UnlabelledTrees,
    OrientedGraphs,
    SourcesOnTop,
    NearlyComplete,
    FewEdges,
    FewMissing,
)


def _cheapest(cost_of: Callable[[type[Construction]], Cost | None]) -> tuple[type[Construction], Cost] | None:
    fitting = [(kind, cost) for kind in _CONSTRUCTIONS if (cost := cost_of(kind))]
    return min(fitting, key=lambda pair: pair[1], default=None)


def _for_sampling(spec: Spec) -> tuple[type[Construction], Cost]:
    found = _cheapest(lambda kind: kind.cost(spec))
    assert found, "the direct method does not serve this family"
    return found


def counting_route(spec: Spec) -> tuple[Callable[[Spec], int], Cost] | None:
    """How a construction counts this family and at what cost, if one does."""
    found = _cheapest(lambda kind: kind.count_cost(spec)) if spec.model in DirectSampler.models else None
    return found and (lambda spec: found[0](spec).count(), found[1])


class DirectSampler(Sampler):
    """Exactly uniform over families at either end of m, and over sparse connected ones."""

    name = "direct"
    models = (Model.DOAG, Model.LABELLED, Model.EDGE_LABELLED, Model.UNLABELLED)
    condition = (
        "that are nearly complete, or unlabelled with few edges, or connected with m = n − 1 and no other "
        "constraint; and connected ones, unless unlabelled, with n and k free, which if labelled "
        "must allow every out-degree, and else may not allow 1 without 2"
    )

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        kind, cost = _for_sampling(spec)
        self.construction, self.nbytes = kind(spec), int(cost.memory)

    @staticmethod
    def accepts(spec: Spec) -> bool:
        return any(kind.cost(spec) for kind in _CONSTRUCTIONS)

    @staticmethod
    def cost(spec: Spec) -> Cost:
        return _for_sampling(spec)[1] if DirectSampler.accepts(spec) else Cost(math.inf, math.inf)

    def draw(self, key: int) -> Edges:
        return self.construction.draw(random.Random(key))

"""Labelled DAGs with a free number of edges, a layer of sources at a time (Robinson, equation 4)."""

import itertools
import math
import random

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.streams import derive
from randdag_gui.counting.cost import Cost
from randdag_gui.counting.layer_weights import WIDEST, LayerWeights
from randdag_gui.graph.models import Model
from randdag_gui.sampling.assembly import permutation
from randdag_gui.sampling.sampler import Edges, Sampler
from randdag_gui.specs.spec import Spec


class LayerSampler(Sampler):
    """Uniform, up to rounding, over the labelled DAGs with n vertices, and k sources if that is fixed.

    It draws the sizes of the layers, then a fair coin for each pair of vertices in different layers,
    given that each vertex has a parent in the layer just above it. That takes n² steps and no kernel.
    """

    name = "layers"
    models = (Model.LABELLED,)
    condition = "with any number of edges and any out-degrees"

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.weights = LayerWeights(spec.max_n)
        self.nbytes = self.weights.nbytes
        self.distance = spec.max_n * (3 * WIDEST + 20) * 2.0**-53

    @staticmethod
    def accepts(spec: Spec) -> bool:
        return spec.m is None and spec.unrestricted

    @staticmethod
    def cost(spec: Spec) -> Cost:
        return Cost(spec.max_n * 4e-5 + spec.max_n**2 * 5e-9, 1.1 * spec.max_n**2)

    def _layer_sizes(self, generator: random.Random) -> list[int]:
        left = self.spec.max_n
        sizes = [] if self.spec.k is None else [self.spec.k]
        left -= sum(sizes)
        while left:
            checkpoint()
            weights = self.weights.next_layer(left, sizes[-1] if sizes else math.inf)
            sizes += generator.choices(range(1, WIDEST + 1), weights.tolist())
            left -= sizes[-1]
        return sizes

    def draw(self, key: int) -> Edges:
        n = self.spec.max_n
        generator = random.Random(derive(key, 0))
        sizes = self._layer_sizes(generator)
        layers = np.split(permutation(derive(key, 1), n), np.cumsum(sizes))
        lower = np.ones(n, np.uint8)  # marks the vertices more than one layer down
        lower[layers[0]] = 0
        rows: list[Array] = [np.empty(0)] * n
        done = 0
        for layer, following in itertools.pairwise(layers):
            lower[following] = 0
            parents = [generator.randrange(1, 2 ** len(layer)) for _ in following]
            for place, vertex in enumerate(layer.tolist()):
                checkpoint("Drawing the edges", (done := done + 1) / n)
                coins = (
                    np.unpackbits(np.frombuffer(generator.randbytes(n // 8 + 1), np.uint8), count=n) & lower
                )
                coins[following] = [mask >> place & 1 for mask in parents]
                rows[vertex] = np.flatnonzero(coins.view(bool)).astype(np.uint16)
        return Edges(offsets_of([len(row) for row in rows]), np.concatenate(rows))

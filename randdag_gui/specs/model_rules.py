"""How each model is counted, where that does not follow from its traits."""

import math
from collections.abc import Callable
from typing import NamedTuple

from randdag_gui.graph.models import Model, PerModel


class CountingRules(NamedTuple):
    """What the counting code must be told about a model before it can count it."""

    by_cycle_index: bool
    """Whether the graphs are counted by Burnside's lemma, and not as weighted DOAGs."""
    divides_by_degree: bool
    """Whether a vertex of out-degree p weighs φ(p) = 1/p!, and not 1."""
    rough_bits: Callable[[int, int], float]
    """About how many bits the largest numbers of a count have, from n and the most edges."""


def _doag_bits(n: int, m: int) -> float:
    return 64 + m * math.log2(n + 1) * 0.85


def _multi_doag_bits(n: int, m: int) -> float:
    """From the head of each edge, and the out-degrees."""
    return 64 + m * math.log2(max(1, n - 1)) + n


def _edge_labelled_bits(n: int, m: int) -> float:
    return 64 + m * math.log2(n + 1) * 1.8


def _labelled_bits(n: int, m: int) -> float:
    """From the choice of m pairs of vertices, and of the labels."""
    pairs = n * n / 2
    return 64 + min(pairs, m * math.log2(2 + math.e * pairs / (m + 1))) + n * math.log2(n + 1)


COUNTING_RULES = PerModel(
    "the counting rules",
    {
        Model.DOAG: CountingRules(by_cycle_index=False, divides_by_degree=False, rough_bits=_doag_bits),
        Model.LABELLED: CountingRules(
            by_cycle_index=False, divides_by_degree=True, rough_bits=_labelled_bits
        ),
        Model.EDGE_LABELLED: CountingRules(
            by_cycle_index=False, divides_by_degree=True, rough_bits=_edge_labelled_bits
        ),
        # Unlabelled DAGs are listed from the labelled table, so its weights give the cost of listing them.
        Model.UNLABELLED: CountingRules(
            by_cycle_index=True, divides_by_degree=True, rough_bits=_labelled_bits
        ),
        Model.MULTI_DOAG: CountingRules(
            by_cycle_index=False, divides_by_degree=False, rough_bits=_multi_doag_bits
        ),
    },
)

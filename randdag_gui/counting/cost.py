"""What a job is expected to take. It depends on the parameters alone, never on the machine."""

from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.specs.feasibility import most_edges
from randdag_gui.specs.model_rules import COUNTING_RULES
from randdag_gui.specs.spec import Spec


class Cost(NamedTuple):
    """The time and memory that a job should need, to choose a method or to refuse before starting."""

    seconds: float
    """On one core of a desktop machine, within a factor of about three."""
    memory: float
    """In bytes."""


def edge_limit(spec: Spec) -> int:
    """The most edges that a member can have."""
    if spec.m is not None:
        return spec.m
    return most_edges(spec.max_n, spec.max_t, spec.degrees, spec.model.repeats_edges)


def rough_bits(spec: Spec) -> float:
    """About how long the largest numbers of the count are."""
    return COUNTING_RULES[spec.model].rough_bits(spec.max_n, edge_limit(spec))


def level_sizes(spec: Spec) -> tuple[Array, Array]:
    """For each level of the recurrence: its number of rows t, and of pairs of a row and a degree."""
    rows = np.minimum(np.arange(1.0, spec.max_n + 1), spec.max_t + 1)
    if spec.model.repeats_edges:
        return rows, rows * (spec.max_degree + 1)
    degree = np.minimum(rows - 1, spec.max_degree)
    return rows, rows * (degree + 1) - degree * (degree + 1) / 2


def table_sizes(spec: Spec) -> tuple[Array, Array]:
    """`level_sizes` for the exact tables, which take an open range of degrees as about two terms."""
    rows, terms = level_sizes(spec)
    return rows, terms if spec.open_degree is None else rows * (spec.open_degree + 2)


def level_widths(spec: Spec) -> Array:
    """For each level, how many values the excess m − t can take."""
    levels = np.arange(1.0, spec.max_n + 1)
    if not spec.tracks_edges:
        return np.ones_like(levels)
    least_t = 0 if spec.k is None or spec.n is None else spec.n - spec.k
    reached = np.cumsum(np.minimum(levels - 1, spec.max_degree))
    if spec.model.repeats_edges:
        reached = (levels - 1) * spec.max_degree
    return np.minimum(reached, max(0, edge_limit(spec) - least_t)) + 1

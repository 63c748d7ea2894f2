"""One bar for each graph of a small family: the real sampler, beside the usual shortcut."""

import itertools
import random
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import gmpy2
import numpy as np

from randdag_gui.base.errors import LimitError
from randdag_gui.base.options import DEFAULTS
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family import listing
from randdag_gui.family.family import family_of
from randdag_gui.graph.dag import Dag
from randdag_gui.specs.feasibility import edge_range
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.statistics.charts import Chart, Inset, Series
from randdag_gui.teaching.statistics.histograms import REPORT_SECONDS

_BIASED = 0.001
MAX_GRAPHS = 600
MAX_VERTICES_FOR_BARS = 30
EXPLANATION = (
    "p is the chance that a fair sampler gives bars at least this uneven (the chi-square test, which adds up "
    "their squared errors). A tiny p shows a bias."
)


class Hits(NamedTuple):
    """How often each sampler drew each graph of a family, in the order of the family's list."""

    uniform: tuple[int, ...]
    shortcut: tuple[int, ...]
    favourite: Scene
    """The graph that the shortcut drew most often."""
    is_whole: bool = True
    """Only a whole batch is tested: among the p-values of a growing one, some are small by chance."""


def shortcut_sample(spec: Spec, generator: random.Random) -> Dag:
    """A random upper-triangular matrix with m entries if m is fixed, with all labels and orders shuffled.

    It is not uniform: a graph comes in proportion to its number of topological orders. Where edges may
    repeat, each falls in any cell, and a free m is drawn evenly from the family's range.
    """
    n = spec.n or generator.choice(spec.sizes)
    pairs = list(itertools.combinations(generator.sample(range(n), n), 2))
    if spec.model.repeats_edges:
        ends = edge_range(n, spec.k, spec.degrees, spec.connected, repeats=True) or (0, 0)
        m = generator.randint(*ends) if spec.m is None else spec.m
        edges = generator.choices(pairs, k=m) if pairs else []
    else:
        m = sum(generator.getrandbits(1) for _ in pairs) if spec.m is None else min(spec.m, len(pairs))
        edges = generator.sample(pairs, m)
    successors: list[list[int]] = [[] for _ in range(n)]
    labels: list[list[int]] = [[] for _ in range(n)]
    for label, (tail, head) in enumerate(edges, 1):
        successors[tail].append(head)
        labels[tail].append(label)
    return Dag(successors, model=spec.model, edge_labels=labels if spec.model.labels_edges else None)


def run_trial(spec: Spec, size: int, seed: int) -> Iterator[Hits]:
    """Both samplers draw `size` times; the shortcut's graphs outside the family are dropped."""
    samples = family_of(spec).samples(size, seed)
    if spec.max_n > MAX_VERTICES_FOR_BARS or not listing.is_small(spec, MAX_GRAPHS):
        raise LimitError(
            f"One bar for each graph needs a family of at most {MAX_GRAPHS} graphs, as with 4 vertices."
        )
    places = {dag: place for place, dag in enumerate(listing.members(spec))}
    uniform, shortcut = [0] * len(places), [0] * len(places)
    generator, due = random.Random(seed), 0.0
    for done, dag in enumerate(samples, 1):
        checkpoint("Sampling a batch", done / size)
        uniform[places[dag]] += 1
        if (place := places.get(shortcut_sample(spec, generator))) is not None:
            shortcut[place] += 1
        if done == size or time.monotonic() > due:
            due = time.monotonic() + REPORT_SECONDS
            favourite = list(places)[shortcut.index(max(shortcut))]
            yield Hits(tuple(uniform), tuple(shortcut), first_picture(favourite, DEFAULTS), done == size)


def p_value(hits: Sequence[int]) -> float | None:
    """The p-value of Pearson's chi-square test for equal shares. None until 5 hits a graph are expected."""
    expected = sum(hits) / len(hits)
    if expected < 5 or len(hits) < 2:
        return None
    statistic, half = sum((seen - expected) ** 2 for seen in hits) / expected, (len(hits) - 1) / 2
    return float(gmpy2.gamma_inc(half, statistic / 2) / gmpy2.gamma(half))


def _verdict(p: float | None) -> str:
    if p is None:
        return "no test yet"
    return "p < 0.000001" if p < 1e-6 else f"p = {p:.2g}"


def charts(hits: Hits) -> list[Chart]:
    """If the shortcut is found to be biased, its tallest bar shows its graph."""
    x, samplers = np.arange(1, len(hits.uniform) + 1), (hits.uniform, hits.shortcut)
    heights = [np.array(counts) * len(x) / max(1, sum(counts)) for counts in samplers]
    fair = Series("a fair share", "curve", np.array([0.5, len(x) + 0.5]), np.ones(2), 1)
    top, made = max(1.2, *(float(each.max()) for each in heights)), []
    for title, counts, y in zip(
        ("Uniform sampler", "Shuffled triangular matrix"), samplers, heights, strict=True
    ):
        series = [Series("how often the graph came", "bars", x, y), fair]
        titles = f"graph ({sum(counts):,} samples)", "times its fair share"
        verdict = _verdict(p_value(counts) if hits.is_whole else None)
        made.append(Chart(f"{title}: {verdict}", series, *titles, top))
    p = p_value(hits.shortcut)
    if p is not None and p < _BIASED:
        made[1] = replace(
            made[1], inset=Inset(hits.favourite, 1 + int(heights[1].argmax()), float(heights[1].max()))
        )
    return made

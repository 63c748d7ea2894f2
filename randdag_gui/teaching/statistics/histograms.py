"""A batch of samples, measured as it is drawn, and its histograms."""

import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.family.family import family_of
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.statistics.charts import Chart, Series
from randdag_gui.teaching.statistics.measures import (
    MEASURES,
    MOST_SYMMETRIES,
    SYMMETRIES,
    Tallies,
    no_tallies,
    record,
)

USUAL_SAMPLES = 5000
REPORT_SECONDS = 0.2
_MOST_BARS = 40
_VISIBLE_SHARE = 0.001


class MeasuredSamples(NamedTuple):
    """The measures of the `size` samples drawn so far from one family, and how uniform their sampler is."""

    spec: Spec
    size: int
    guarantee: str
    tallies: Tallies


def compared_families(spec: Spec, other: Model) -> list[Spec]:
    """The family, and then the one with its parameters in the other model, which is never compacted."""
    return [spec] if other is spec.model else [spec, replace(spec, model=other, compacted=False)]


def _compared_samples(spec: Spec, size: int, seed: int) -> Iterator[Dag]:
    """A refusal names the model, or it would seem to be about the panel's family."""
    try:
        return family_of(spec).samples(size, seed)
    except InputError as error:
        raise type(error)(f"There is no comparison with {spec.model.noun}s. {error}") from None


def run_batches(
    specs: Sequence[Spec], size: int, seed: int, chosen: str = ""
) -> Iterator[list[MeasuredSamples]]:
    """Draw `size` samples of each family. Yields the batches so far a few times a second, and at the end."""
    streams = [family_of(specs[0]).samples(size, seed)]
    streams += [_compared_samples(spec, size, seed) for spec in specs[1:]]
    tallies, due = [no_tallies(chosen) for _ in specs], 0.0
    for done, dags in enumerate(zip(*streams, strict=True), 1):
        checkpoint("Sampling a batch", done / size)
        with unreported():
            for tally, dag in zip(tallies, dags, strict=True):
                record(tally, dag)
        if done == size or time.monotonic() > due:
            due = time.monotonic() + REPORT_SECONDS
            yield [_so_far(*batch, done) for batch in zip(specs, tallies, dags, strict=True)]


def _so_far(spec: Spec, tallies: Tallies, last: Dag, size: int) -> MeasuredSamples:
    """With copies of the tallies, which go on growing."""
    guarantee = last.origin.guarantee if last.origin else ""
    return MeasuredSamples(spec, size, guarantee, {name: tally.copy() for name, tally in tallies.items()})


def shares(tally: Counter[int]) -> dict[int, float]:
    total = tally.total()
    return {value: count / total for value, count in sorted(tally.items()) if count}


def _binned(law: Mapping[int, float], low: int, high: int, step: int) -> tuple[Array, Array]:
    bins = np.zeros((high - low) // step + 1)
    for value, share in law.items():
        if low <= value < low + len(bins) * step:
            bins[(value - low) // step] += share
    filled = np.flatnonzero(bins)
    return low + filled * step + (step - 1) / 2, bins[filled]


def caption(batches: Sequence[MeasuredSamples], seed: int, shown: Sequence[Chart]) -> str:
    methods = "; ".join(f"{batch.guarantee} for {batch.spec.model.noun}s" for batch in batches)
    has_law = any(series.kind == "points" for chart in shown for series in chart.series)
    law = " A dot marks the exact law: the true share, among all the graphs of the family." * has_law
    return f"{batches[0].size:,} samples with seed {seed}. Sampling is {methods}.{law}"


def charts(batches: Sequence[MeasuredSamples], laws: Mapping[Spec, Tallies], chosen: str = "") -> list[Chart]:
    """The chosen measure's histogram, or else one for each that the family does not fix.

    Each has its exact law, where that is known.
    """
    if chosen in batches[0].tallies:
        return [_chart(chosen, batches, laws)]
    fixed = {"edges": batches[0].spec.m, "sources": batches[0].spec.fixed_sources}
    return [_chart(name, batches, laws) for name in MEASURES if fixed.get(name) is None]


def _chart(name: str, batches: Sequence[MeasuredSamples], laws: Mapping[Spec, Tallies]) -> Chart:
    values = [value for batch in batches for value in batch.tallies[name]]
    low, high = min(values), max(values)
    step = (high - low) // _MOST_BARS + 1
    width = 0.84 * step / len(batches)
    series = []
    for style, batch in enumerate(batches):
        shift, noun = (style - (len(batches) - 1) / 2) * width, batch.spec.model.noun
        x, y = _binned(shares(batch.tallies[name]), low, high, step)
        series.append(Series(f"{noun}s, sampled", "bars", x + shift, y, style, width))
        if batch.spec in laws and laws[batch.spec][name]:
            x, y = _binned(shares(laws[batch.spec][name]), low, high, step)
            x, y = x[y > _VISIBLE_SHARE], y[y > _VISIBLE_SHARE]
            law_name = f"exact law, {noun}s" if len(batches) > 1 else "exact law"
            series.append(Series(law_name, "points", x + shift, y, style))
    title = name.capitalize()
    if step > 1:
        title += f", in groups of {step}"
    meaning = f"1 means no symmetry, and {MOST_SYMMETRIES} means {MOST_SYMMETRIES} or more" * (
        name == SYMMETRIES
    )
    return Chart(title, series, meaning, f"share of the {'vertices' if name == 'out-degree' else 'graphs'}")

"""Charts of counts: their growth with n in each model, and Pépin–Viola's Figure 7."""

from collections.abc import Sequence

import numpy as np

from randdag_gui.base.phrases import log10
from randdag_gui.counting.asymptotics import Asymptotics
from randdag_gui.graph.models import Model
from randdag_gui.teaching.statistics.charts import Chart, Series


def growth(counts: dict[Model, list[int]]) -> list[Chart]:
    """A curve for each model, from its counts for n = 1, 2, 3, …"""
    series = [
        Series(f"{model.noun}s", "curve", np.arange(1, len(row) + 1), np.array(list(map(log10, row))), style)
        for style, (model, row) in enumerate(counts.items())
    ]
    return [Chart("The number of graphs with n vertices", series, "n", "log₁₀ of the count")]


def convergence(rows: Sequence[Asymptotics]) -> list[Chart]:
    """The normalised counts of DOAGs for every n, and a close view of the last fifth."""

    def chart(title: str, shown: Sequence[Asymptotics]) -> Chart:
        n = np.array([row.n for row in shown])
        series = [
            Series("all DOAGs", "curve", n, np.array([row.normalised for row in shown]), 0),
            Series("one source", "curve", n, np.array([row.normalised_one_source for row in shown]), 1),
        ]
        return Chart(title, series, "n", "count · √n / (eⁿ⁻¹ · 1!·2!⋯(n−1)!)")

    last = f"At n = {rows[-1].n}: {rows[-1].normalised_one_source:.6f} for one source"
    return [chart("The normalised counts", rows), chart(last, rows[len(rows) * 4 // 5 - 1 :])]

"""Which ordinary families are served, and how soon the others are refused."""

import itertools
import time
from collections import Counter

from measuring import header, row, show, verdict

from randdag_gui import EmptyFamilyError, Family, LimitError
from randdag_gui.base.progress import Cancelled, monitored
from randdag_gui.family.cache import TABLES
from randdag_gui.family.family import spec_of
from randdag_gui.family.methods import choose_method
from randdag_gui.family.samplers import sampler_for

MODELS = ("doag", "labelled", "edge-labelled", "multi-doag", "unlabelled")
SIZES = (10, 30, 100, 300, 1000)
EDGES_A_VERTEX = (1, 1.1, 1.5, 3, 10)
LARGE = [(2000, 2400), (4900, 6300), (10_000, 30_000)]
TIMED = [
    *((100, m, 2) for m in (99, 100, 101, 110, 150, 300)),
    (300, 315, 5),
    (1000, 1100, 10),
    (1000, 1500, 5),
]
"""Connected families: n, m, and the target in R."""


def families():
    for model, n, ratio, connected in itertools.product(MODELS, SIZES, EDGES_A_VERTEX, (True, False)):
        for more in ({}, {"k": 1}, {"k": n // 3}, {"degrees": "0-3"}, {"degrees": "0,2"}):
            if model != "unlabelled" or "degrees" not in more:
                m = round(n * ratio)
                yield Family(model, n, m + m % 2 * ("degrees" in more), connected=connected, **more)
    for model, (n, m) in itertools.product(MODELS, LARGE):
        yield Family(model, n, m, connected=True)


def outcome(family, patience):
    """Whether its sampler is built, refused, or still being built after so many seconds; and the time."""
    start = time.perf_counter()

    def monitor(*_):
        if time.perf_counter() - start > patience:
            raise Cancelled

    TABLES.clear()
    try:
        with monitored(monitor):
            spec = spec_of(family)
            sampler_for(spec, choose_method(spec), forced=False)
        result = "served"
    except EmptyFamilyError:
        result = "empty"
    except LimitError:
        result = "refused"
    except Cancelled:
        result = "undecided"
    return result, time.perf_counter() - start


def report_connected(unit):
    header("connected, first sample: the mean of three seeds", *MODELS[:4], "target", "met")
    for n, m, target in TIMED:
        means = []
        for model in MODELS[:4]:
            start = time.perf_counter()
            for seed in range(3):
                TABLES.clear()
                Family(model, n, m, connected=True).sample(seed)
            means.append((time.perf_counter() - start) / 3)
        cells = (f"{seconds / unit:.2f} R" for seconds in means)
        row(f"n={n}, m={m}", *cells, f"{target} R", verdict(max(means) <= target * unit))
    print()


def report(reference):
    if not reference:
        print("The sweep measures in R, so it needs --reference.\n")
        return
    unit = reference.unit()
    for model in MODELS[:4]:  # so that the kernels are compiled and loaded
        Family(model, 200, 220, k=100, connected=True).sample(1)
    report_connected(unit)
    tallies, slowest, undecided = Counter(), {}, []
    for family in families():
        spec, (result, seconds) = spec_of(family), outcome(family, 4 * unit)
        kind = str(spec.model), spec.connected
        tallies[*kind, result] += 1
        if result == "refused":
            slowest[kind] = max(slowest.get(kind, (0, "")), (seconds, repr(family)))
        undecided += [family] * (result == "undecided")
    header("model", "connected", "served", "refused", "still at work after 4 R", "slowest refusal", "met")
    for kind in itertools.product(MODELS, (False, True)):
        seconds, name = slowest.get(kind, (0, ""))
        counts = (str(tallies[*kind, result]) for result in ("served", "refused", "undecided"))
        words = f"{show(seconds)}, {seconds / unit:.1f} R: `{name}`" if name else ""
        row(kind[0], "yes" if kind[1] else "no", *counts, words, verdict(seconds <= 3 * unit))
    print(f"\nStill at work: {', '.join(map(repr, undecided))}\n")

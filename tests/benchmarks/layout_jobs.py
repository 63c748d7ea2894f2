"""The automatic layout beside dot, elkjs and release 0.1.0: crossings, edge lengths and times."""

import os
import pickle
import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from curves import crossings, mean_edge_length, read_svg
from layout_families import SEEDS, families
from layout_peers import TIME_CAP, by_dot, by_dot_at_its_best, by_elk, by_release
from library_jobs import LARGE_PICTURES
from measuring import header, row, show, timed, verdict

from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.svg import write_figure

ROOT = Path(__file__).resolve().parents[2]
CROSSINGS_TARGET = 0.7
LENGTH_TARGET = 1.15

FIRST_LAYOUT = """
import pickle, sys, time
from randdag_gui.drawing.placing.layouts import lay_out
dag = pickle.load(sys.stdin.buffer)
start = time.perf_counter()
lay_out(dag)
print(time.perf_counter() - start)
"""


def by_us(dag):
    drawing = read_svg("".join(write_figure(GraphExport(dag).figure())))
    assert len(drawing.lines) == dag.m, "the export left out edges"
    return drawing


def _drawings(draw, dags):
    """None if any of them runs out of time."""
    try:
        return [draw(dag) for dag in dags]
    except subprocess.TimeoutExpired:
        return None


def _mean_length(drawings):
    return statistics.mean(map(mean_edge_length, drawings))


def _report_families(peers):
    """Returns our mean edge length and that of dot at its defaults, for each family that dot drew."""
    print("Crossings, summed over three graphs. A count can be 0, so a ratio adds 1 to both sides.\n")
    header("family", "ours", *peers, "ours to the better peer's", "at most 1")
    ratios, lengths = [], {}
    for title, dags in families().items():
        ours = [by_us(dag) for dag in dags]
        theirs = {name: drawn for name, draw in peers.items() if (drawn := _drawings(draw, dags))}
        count = sum(map(crossings, ours))
        counts = {name: sum(map(crossings, drawn)) for name, drawn in theirs.items()}
        cells = [f"{counts[name]:,}" if name in counts else f"over {TIME_CAP} s" for name in peers]
        if counts:
            ratios.append((count + 1) / (min(counts.values()) + 1))
        judged = [f"{ratios[-1]:.2f}", verdict(ratios[-1] <= 1)] if counts else ["", ""]
        row(title, f"{count:,}", *cells, *judged)
        if "dot" in theirs:
            lengths[title] = _mean_length(ours), _mean_length(map(by_dot, dags))
    if ratios:
        mean = statistics.geometric_mean(ratios)
        title = f"geometric mean (at most {CROSSINGS_TARGET})"
        row(title, "", *[""] * len(peers), f"{mean:.2f}", verdict(mean <= CROSSINGS_TARGET))
    print()
    return lengths


def _report_lengths(lengths):
    header("mean edge length, in row heights", "ours", "dot", "ratio", f"at most {LENGTH_TARGET}")
    means = tuple(map(statistics.geometric_mean, zip(*lengths.values(), strict=True)))
    for title, (ours, theirs) in {**lengths, "geometric mean": means}.items():
        ratio = ours / theirs
        row(title, f"{ours:.2f}", f"{theirs:.2f}", f"{ratio:.2f}", verdict(ratio <= LENGTH_TARGET))
    print()


def _report_large(large, release):
    header(
        "crossings", "ours", *(["release 0.1.0", "ratio", f"at most {CROSSINGS_TARGET}"] if release else [])
    )
    for title, dags in large.items():
        ours = sum(crossings(by_us(dag)) for dag in dags)
        cells = []
        if release:
            theirs = sum(crossings(by_release(dag, release)) for dag in dags)
            cells = [f"{theirs:,}", f"{ours / theirs:.2f}", verdict(ours <= CROSSINGS_TARGET * theirs)]
        row(title, f"{ours:,}", *cells)
    print()


def _first_times(dag):
    """The first layout of a new process: with an empty kernel cache, and then with what that left in it."""
    with tempfile.TemporaryDirectory() as folder:
        options = {"input": pickle.dumps(dag), "cwd": ROOT, "env": {**os.environ, "XDG_CACHE_HOME": folder}}
        return [
            float(subprocess.check_output([sys.executable, "-c", FIRST_LAYOUT], **options)) for _ in range(2)
        ]


def _report_times(large, unit):
    jobs = [
        (title, families()[title], target)
        for title, target in (
            ("DOAG 100/200, one source", 0.25),
            ("DOAG 300/400, one source, out-degree ≤ 3", 1),
        )
    ] + [(title, dags, 2) for title, dags in large.items()]
    columns = ["warm", "first of a process", "cold: no kernel compiled"]
    header("time to the final picture", *columns, *(["target, warm", "met"] if unit else []))
    for title, dags, target in jobs:
        warm, slowest = max((timed(partial(lay_out, dag), 3)[0], place) for place, dag in enumerate(dags))
        cold, first = _first_times(dags[slowest])
        cells = [f"{show(time)}, {time / unit:.2f} R" if unit else show(time) for time in (warm, first, cold)]
        row(title, *cells, *([f"{target} R", verdict(warm <= target * unit)] if unit else []))
    print()


def report(reference, elk, release):
    peers = {}
    if shutil.which("dot"):
        peers["dot"] = by_dot_at_its_best
    else:
        print("Graphviz's dot was not found, so it is left out.\n")
    if elk:
        peers["elkjs"] = partial(by_elk, package=elk)
    if lengths := _report_families(peers):
        _report_lengths(lengths)
    pictures = [family.sample(SEEDS[0]) for family in LARGE_PICTURES]
    large = {f"large picture, m={dag.m}": [dag] for dag in pictures}
    _report_large(large, release)
    _report_times(large, reference.unit() if reference else None)

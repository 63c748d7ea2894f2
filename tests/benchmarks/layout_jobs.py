"""The automatic layout beside dot, elkjs and release 0.2.0: crossings, calm, edge lengths and times."""

import os
import pickle
import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from curves import GLANCING, crossing_angles, crossings, mean_edge_length, wiggles_and_turning
from layout_families import SEEDS, families
from layout_peers import TIME_CAP, by_checkout, by_dot, by_dot_at_its_best, by_elk
from library_jobs import LARGE_PICTURES
from measuring import header, row, show, timed, verdict

from randdag_gui.drawing.placing.layouts import lay_out

ROOT = Path(__file__).resolve().parents[2]
CROSSINGS_TARGET = 0.7
LENGTH_TARGET = 1.15
_TO_THE_RELEASE = [
    (lambda picture: crossings(picture.drawing) + 1 / 3, 1.03),
    (lambda picture: picture.height, 0.85),
    (lambda picture: picture.seconds, 1.25),
]

FIRST_LAYOUT = """
import pickle, sys, time
from randdag_gui.drawing.placing.layouts import lay_out
dag = pickle.load(sys.stdin.buffer)
start = time.perf_counter()
lay_out(dag)
print(time.perf_counter() - start)
"""


def _drawings(draw, dags):
    """None if any of them runs out of time."""
    try:
        return [draw(dag) for dag in dags]
    except subprocess.TimeoutExpired:
        return None


def _mean_length(drawings):
    return statistics.mean(map(mean_edge_length, drawings))


def _report_families(peers, pictures):
    """Returns our mean edge length and that of dot at its defaults, for each family that dot drew."""
    print("Crossings, summed over three graphs. A count can be 0, so a ratio adds 1 to both sides.\n")
    header("family", "ours", *peers, "ours to the better peer's", "at most 1")
    ratios, lengths = [], {}
    for title, dags in families().items():
        ours = [picture.drawing for picture in pictures[title]]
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


def _calm(drawings):
    """The wiggles and the turning of an edge, and the number of glancing crossings."""
    each = [wiggles_and_turning(drawing.lines.values()) for drawing in drawings]
    glancing = sum((crossing_angles(drawing.lines.values()) < GLANCING).sum() for drawing in drawings)
    return *map(statistics.mean, zip(*each, strict=True)), glancing


def _judged(value, most, form):
    return f"{value:{form}}" if value <= most else f"**{value:{form}}**"


def _report_calm(graphs, pictures, released):
    print("A figure in bold misses its target. Crossings, height and time are ratios to the release's.\n")
    measures = ["wiggles: ours, dot", "turning: ours, dot", "glancing: ours, dot"]
    header("family", *measures, "pieces an edge", "crossings", "height", "time", "our time, dot's")
    glancing = [0, 0]
    for title, dags in graphs.items():
        ours, old = pictures[title], released.get(title)
        mine, theirs, dots_time = _calm([picture.drawing for picture in ours]), None, "not run"
        if title in families() and shutil.which("dot"):
            seconds, drawings = timed(lambda dags=dags: _drawings(by_dot, dags), 1)
            theirs, dots_time = drawings and _calm(drawings), show(seconds)
        cells = [f"{mine[0]:.2f}", f"{mine[1]:.0f}°", f"{mine[2]:,}"]
        if theirs:
            glancing = [glancing[0] + mine[2], glancing[1] + theirs[2]]
            cells = [
                f"{_judged(mine[0], max(theirs[0], 0.1), '.2f')}, {theirs[0]:.2f}",
                f"{_judged(mine[1], max(theirs[1], 10), '.0f')}°, {theirs[1]:.0f}°",
                f"{mine[2]:,}, {theirs[2]:,}",
            ]
        pieces = sum(picture.pieces for picture in ours) / sum(dag.m for dag in dags)
        ratios = [
            _judged(sum(map(measure, ours)) / sum(map(measure, old)), most, ".2f") if old else ""
            for measure, most in _TO_THE_RELEASE
        ]
        row(
            title,
            *cells,
            f"{pieces:.1f}",
            *ratios,
            f"{show(sum(picture.seconds for picture in ours))}, {dots_time}",
        )
    row(
        "all that dot drew",
        "",
        "",
        f"{_judged(glancing[0], glancing[1] / 2, ',')}, {glancing[1]:,}",
        *[""] * 5,
    )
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


def _quickest_of_turns(dags, release):
    """Our pictures and the release's. They take turns, so that both meet the same load on the machine."""
    turns = [[by_checkout(dags, checkout) for checkout in (ROOT, release) if checkout] for _ in range(5)]
    best = [
        [min(same, key=lambda picture: picture.seconds) for same in zip(*runs, strict=True)]
        for runs in zip(*turns, strict=True)
    ]
    return best[0], best[1] if release else None


def report(reference, elk, release):
    peers = {}
    if shutil.which("dot"):
        peers["dot"] = by_dot_at_its_best
    else:
        print("Graphviz's dot was not found, so it is left out.\n")
    if elk:
        peers["elkjs"] = partial(by_elk, package=elk)
    samples = [family.sample(SEEDS[0]) for family in LARGE_PICTURES]
    large = {f"large picture, m={dag.m}": [dag] for dag in samples}
    graphs, pictures, released = families() | large, {}, {}
    for title, dags in graphs.items():
        pictures[title], released[title] = _quickest_of_turns(dags, release)
    _report_calm(graphs, pictures, released)
    if lengths := _report_families(peers, pictures):
        _report_lengths(lengths)
    _report_times(large, reference.unit() if reference else None)

"""Counting and sampling, in this process, with the kernels compiled and no table cached."""

import tracemalloc
from collections.abc import Callable
from typing import NamedTuple

from measuring import header, row, show, timed, verdict

from randdag_gui import Family
from randdag_gui.drawing.placing.layered import search
from randdag_gui.drawing.placing.wires import relaxing

LARGE_PICTURES = [Family("doag", m=1000, k=1, degrees="1-10"), Family("doag", m=1500, k=1, degrees="1-2")]
LATER_SAMPLES = 2000


class Job(NamedTuple):
    title: str
    family: Family
    kind: str
    theirs: tuple = ()
    """The arguments of `Reference.time`, if the target is a speed-up."""
    target: float = 1
    """That speed-up, or else the most time as a multiple of R."""
    memory: Callable | None = None
    """From the peak in bytes and the graph: the words for it, and whether it is within its target."""


def _per_edge(peak, dag):
    return f"{peak / dag.m:.2f} bytes an edge (at most 4)", peak <= 4 * dag.m


def _in_all(gigabytes):
    return lambda peak, _dag: (f"{peak / 1e9:.2f} GB (at most {gigabytes})", peak <= gigabytes * 1e9)


JOBS = [
    Job("first DOAG sample, n=100, m=300", Family("doag", 100, 300), "sample", ("first", 100, 300), 1000),
    Job("later samples, n=50, m=200", Family("doag", 50, 200), "later", ("later", 50, 200), 1),
    Job("exact count, DOAGs, n=100, m=300", Family("doag", 100, 300), "count", ("count", 100, 300), 60),
    Job("exact count, DOAGs, n=50, m=200", Family("doag", 50, 200), "count", ("count", 50, 200), 20),
    Job(
        "exact count, labelled, n=50, m=200",
        Family("labelled", 50, 200),
        "count",
        ("count-labelled", 50, 200),
        20,
    ),
    Job(
        "exact count, DOAGs, n=200, m=400, out-degree ≤ 3",
        Family("doag", 200, 400, degrees="0-3"),
        "count",
        ("count", 200, 400, 3),
        5,
    ),
    Job("DOAG by n alone, n=5000", Family("doag", 5000), "sample", ("by-n", 5000), 15, _per_edge),
    Job("DOAG by n alone, n=20,000", Family("doag", 20000), "sample", (), 0, _per_edge),
    Job("first DOAG sample, n=1000, m=5000", Family("doag", 1000, 5000), "sample", (), 0.2),
    Job("first DOAG sample, n=3000, m=9000", Family("doag", 3000, 9000), "sample", (), 3),
    Job("first DOAG sample, n=10,000, m=30,000", Family("doag", 10000, 30000), "sample", (), 40, _in_all(2)),
    Job("first connected DOAG, n=1000, m=1500", Family("doag", 1000, 1500, connected=True), "sample", (), 5),
    Job("first labelled sample, n=1000, m=5000", Family("labelled", 1000, 5000), "sample"),
    Job("large picture, m=1000, out-degree ≤ 10", LARGE_PICTURES[0], "sample"),
    Job("large picture, m=1500, out-degree ≤ 2", LARGE_PICTURES[1], "sample"),
    Job(
        "first sample, n=10,000, m=20,000, out-degree ≤ 3",
        Family("doag", 10000, 20000, degrees="0-3"),
        "sample",
        (),
        10,
        _in_all(1.5),
    ),
    Job("first relaxed ternary tree, n=2000", Family("multi-doag", 2000, k=1, degrees="3"), "sample"),
    Job("labelled by n alone, n=5000", Family("labelled", 5000), "sample"),
    Job("100,000 DOAGs at n=5, as a batch", Family("doag", 5), "batch"),
]


def work(job, seed=1):
    family = job.family
    if job.kind == "count":
        return family.count()
    if job.kind == "sample":
        return family.sample(seed)
    if job.kind == "batch":
        return sum(dag.m for dag in family.samples(100_000, seed))
    return [family.sample(seed, index=index) for index in range(LATER_SAMPLES)]


def compile_kernels():
    search.load_kernels()
    relaxing.load_kernels()
    Family("doag", 60, 150).count()
    Family("labelled", 200, 500).sample(1)
    Family("doag", 1000).sample(1)
    list(Family("doag", 5).samples(5000, 1))


def _measure(job):
    seeds = iter(range(1, 100))
    seconds, result = timed(lambda: work(job, next(seeds)))
    if job.kind == "later":  # the one table is built in the first of them, and counted in
        return seconds / LATER_SAMPLES, result
    return seconds, result


def _peak(job):
    tracemalloc.start()
    dag = timed(lambda: work(job), 1)[1]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return job.memory(peak, dag)


def report(reference):
    compile_kernels()
    unit = reference.unit() if reference else None
    header("job", "ours", *(["library", "ratio", "target", "met"] if reference else []))
    for job in JOBS:
        first = timed(lambda job=job: work(job), 1)[0] if job.theirs[:1] == ("by-n",) else None
        seconds, result = _measure(job)
        words, within = _peak(job) if job.memory else ("", True)
        cells = [
            job.title,
            ", ".join(filter(None, [show(seconds), first and f"the first run {show(first)}", words])),
        ]
        if reference and job.theirs:
            theirs, count = reference.time(*job.theirs)
            assert job.kind != "count" or count == result, "the two counts differ"
            speed = theirs / seconds
            cells += [
                show(theirs),
                f"{speed:,.{int(speed < 20)}f}×",
                f"{job.target}×",
                verdict(within and speed >= job.target),
            ]
        elif reference:
            met = within and (not job.target or seconds <= job.target * unit)
            cells += [
                "",
                f"{seconds / unit:.2f} R",
                f"{job.target} R" if job.target else "works",
                verdict(met),
            ]
        row(*cells)
    print()

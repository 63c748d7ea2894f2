"""Clocks and tables."""

import statistics
import subprocess
import time
from pathlib import Path

from randdag_gui.family.cache import TABLES


def timed(job, repeats=5):
    """The median time, with no table cached, and the last result. A long job runs only once."""
    times = []
    while len(times) < repeats and sum(times) < 5:
        TABLES.clear()
        result = None  # so that its memory is free again
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def wait_for_compilers(cache):
    """Those that a process left at work on this cache of kernels would slow whatever is timed next."""
    for lock in Path(cache).rglob("*.lock"):
        subprocess.run(["flock", lock, "true"], check=True)


def show(seconds):
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def verdict(met):
    return "yes" if met else "**no**"

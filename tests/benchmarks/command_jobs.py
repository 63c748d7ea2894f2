"""Whole commands, each in a new process: with an empty cache of kernels, and with a full one.

The cache is moved with XDG_CACHE_HOME, so these run on Linux alone.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import header, row, show, verdict, wait_for_compilers

from randdag_gui.base.runtime.processes import python_command
from randdag_gui.drawing.placing.layered import search_kernel
from randdag_gui.drawing.placing.wires import relaxing_kernel
from randdag_gui.family.methods import KERNEL_MODULES

_MODULES = (search_kernel.__name__, relaxing_kernel.__name__, *KERNEL_MODULES)
_RANDDAG = [sys.executable, "-c", "import sys; from randdag_gui.cli.main import main; sys.exit(main())"]
_SAMPLE = "sample doag -n 100 -m 300 --seed 1"
_PICTURE = "sample doag -n 30 -m 45 --seed 1 --format svg"
_BATCH = "sample labelled -n 20 -m 30 --samples 100000 --seed 1 --format json"


def _run(command, cache):
    """The command's time and output. Then waits for any compiler that it has left at work."""
    options = {"env": {**os.environ, "XDG_CACHE_HOME": cache}, "cwd": Path(__file__).resolve().parents[2]}
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True, **options).stdout
    seconds = time.perf_counter() - start
    wait_for_compilers(cache)
    return seconds, output


def _cold_and_warm(line):
    """The times of the first run and of the best of the next two, and whether all wrote the same."""
    with tempfile.TemporaryDirectory() as cache:
        times, outputs = zip(*(_run([*_RANDDAG, *line.split()], cache) for _ in range(3)), strict=True)
    return times[0], min(times[1:]), len(set(outputs)) == 1


def report(reference):
    if sys.platform != "linux":
        print("Whole commands are timed on Linux alone.\n")
        return
    unit = reference.unit() if reference else None

    def within(seconds, units):
        return verdict(seconds <= units * unit) if unit else ""

    version = _cold_and_warm("--version")[1]
    header("command", "empty cache", "later", "same output", "target", "met")
    row("`randdag --version`", "", show(version), "", "", "")
    for line, target, judge in (
        (_SAMPLE, "empty cache: 4× `--version`", lambda cold, _: verdict(cold <= 4 * version)),
        (_PICTURE, "empty cache: 2 R more", lambda cold, warm: within(cold - warm, 2)),
        (_BATCH, "later: 3 R", lambda _, warm: within(warm, 3)),
    ):
        cold, warm, same = _cold_and_warm(line)
        row(f"`{line}`", show(cold), show(warm), verdict(same), target, judge(cold, warm))
    print()
    header("kernels", "the longest wait for their compiler", "within 2 R")
    for module in _MODULES:
        with tempfile.TemporaryDirectory() as cache:
            seconds, _ = _run(
                [*python_command("randdag_gui.base.runtime.kernels", "compile_module"), module], cache
            )
        row(f"`{module.rpartition('.')[2]}`", show(seconds), within(seconds, 2))
    print()

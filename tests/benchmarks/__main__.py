"""Prints the tables of docs/performance.md:  python tests/benchmarks [--help]"""

import argparse
import compileall
import os
import platform
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import command_jobs
import layout_jobs
import library_jobs
import reading_jobs
import sweep_jobs
import window_jobs
from reference import Reference


def processor():
    cpuinfo = Path("/proc/cpuinfo")
    names = (
        [line for line in cpuinfo.read_text().splitlines() if "model name" in line]
        if cpuinfo.exists()
        else []
    )
    return names[0].partition(":")[2].strip() if names else platform.processor()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--reference", type=Path, help="a built checkout of the authors' C library")
    parser.add_argument("--elk", type=Path, help="the folder of the elkjs package, which node runs")
    parser.add_argument("--release", type=Path, help="a checkout of release 0.2.0")
    parser.add_argument(
        "--only", choices=["library", "sweep", "commands", "reading", "layout", "window", "edit"]
    )
    options = parser.parse_args()
    if options.elk and not (options.elk / "package.json").exists():
        parser.error(f"{options.elk} is not the elkjs package: it has no package.json")
    if options.release and not (options.release / "randdag_gui").is_dir():
        parser.error(f"{options.release} is not a checkout: it has no randdag_gui folder")
    for checkout in filter(None, (Path(__file__).resolve().parents[2], options.release)):
        compileall.compile_dir(checkout / "randdag_gui", quiet=1)  # as an installation does
    reference = Reference(options.reference) if options.reference else None
    print(f"{processor()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")
    if options.only in (None, "library"):
        library_jobs.report(reference)
    if options.only in (None, "sweep"):
        sweep_jobs.report(reference)
    if options.only in (None, "commands"):
        command_jobs.report(reference)
    if options.only in (None, "reading"):
        reading_jobs.report()
    if options.only in (None, "layout"):
        layout_jobs.report(reference, options.elk, options.release)
    if options.only in (None, "window"):
        window_jobs.report()
    if options.only in (None, "edit"):
        window_jobs.report_edit(reference)


if __name__ == "__main__":
    main()

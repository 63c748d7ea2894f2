"""Prints the tables of docs/performance.md:  python tests/benchmarks [--reference BUILD] [--only PART]"""

import argparse
import os
import platform
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

import library_jobs
import reading_jobs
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
    parser.add_argument("--only", choices=["library", "reading", "window"])
    options = parser.parse_args()
    print(f"{processor()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")
    if options.only in (None, "library"):
        library_jobs.report(Reference(options.reference) if options.reference else None)
    if options.only in (None, "reading"):
        reading_jobs.report()
    if options.only in (None, "window"):
        window_jobs.report()


if __name__ == "__main__":
    main()

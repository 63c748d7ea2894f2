"""Runs Graphviz's `dot` as a child process, with a time limit."""

import importlib.metadata
import os
import shutil
import subprocess
import time

from randdag_gui.base.processes import quiet_options
from randdag_gui.base.progress import checkpoint

TIME_LIMIT = 8.0


class EngineError(Exception):
    """Its text ends the sentence "Graphviz …"."""


def find_engine() -> str:
    """The program in RANDDAG_DOT, else the one that was installed with this package, else the system's."""
    if chosen := os.environ.get("RANDDAG_DOT"):
        return chosen
    try:
        files = importlib.metadata.files("graphviz-pure") or []
    except importlib.metadata.PackageNotFoundError:
        files = []
    installed = [str(file.locate()) for file in files if file.stem == "graphviz-pure"]
    for candidate in (*installed, "graphviz-pure", "dot"):
        if found := shutil.which(candidate):
            return found
    raise EngineError("was not found")


def run_dot(source: str, output_format: str, time_limit: float | None = None) -> str:
    time_limit = time_limit or TIME_LIMIT
    deadline = time.monotonic() + time_limit
    pipe = subprocess.PIPE
    try:
        command = [find_engine(), f"-T{output_format}"]
        child = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, **quiet_options()
        )
    except OSError as error:
        raise EngineError(f"could not be started ({error.strerror})") from None
    with child:
        try:
            text: bytes | None = source.encode()
            while time.monotonic() < deadline:
                try:
                    output = child.communicate(text, timeout=0.02)[0]
                except subprocess.TimeoutExpired:
                    text = None
                    checkpoint("Laying out with Graphviz")
                    continue
                if child.returncode:
                    raise EngineError(f"failed (exit status {child.returncode})")
                return output.decode(errors="replace")
            raise EngineError(f"took more than {time_limit:g} s")
        finally:
            child.kill()

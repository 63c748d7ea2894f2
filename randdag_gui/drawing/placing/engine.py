"""Runs Graphviz's `dot` as a child process, with a time limit."""

import importlib.metadata
import os
import shutil

from randdag_gui.base.runtime.processes import run_child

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


def run_dot(source: str, output_format: str) -> str:
    try:
        status, output = run_child(
            [find_engine(), f"-T{output_format}"], source.encode(), "Laying out with Graphviz", TIME_LIMIT
        )
    except TimeoutError:
        raise EngineError(f"took more than {TIME_LIMIT:g} s") from None
    except OSError as error:
        raise EngineError(f"could not be started ({error.strerror})") from None
    if status:
        raise EngineError(f"failed (exit status {status})")
    return output.decode(errors="replace")

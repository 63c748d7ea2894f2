"""How child processes are started and awaited."""

import contextlib
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from randdag_gui.base.progress import checkpoint


def quiet_options() -> dict[str, Any]:
    """Options of `subprocess.Popen` that keep Windows from opening a console for the child."""
    return {"creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0)}


def python_command(module: str, function: str) -> list[str]:
    """A command that calls a function of this very package with the arguments that follow it."""
    root = str(Path(__file__).resolve().parents[2])
    program = f"import sys; sys.path.append({root!r}); import {module} as m; m.{function}(*sys.argv[1:])"
    # -P keeps the current folder, which may hold anything, off the child's import path.
    return [sys.executable, "-P", "-c", program]


def run_child(command: list[str], data: bytes, stage: str, time_limit: float = math.inf) -> tuple[int, bytes]:
    """Run a command with `data` as its input, and return its exit status and its output.

    The wait can be cancelled, and raises TimeoutError after `time_limit` seconds.
    """
    deadline = time.monotonic() + time_limit
    # Its input is a file: a pipe could fill, and `communicate` does not go on writing after a time-out.
    with tempfile.TemporaryFile() as source:
        source.write(data)
        source.seek(0)
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, **quiet_options()}
        with subprocess.Popen(command, stdin=source, **options) as child:
            try:
                while time.monotonic() < deadline:
                    with contextlib.suppress(subprocess.TimeoutExpired):
                        output = child.communicate(timeout=0.02)[0]
                        return child.returncode, output
                    checkpoint(stage)
                raise TimeoutError
            finally:
                child.kill()

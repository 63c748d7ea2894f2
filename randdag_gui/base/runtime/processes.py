"""How child processes are started and awaited, and which signals end this one."""

import contextlib
import math
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from randdag_gui.base.progress import checkpoint


def fatal_signals() -> list[signal.Signals]:
    """Those of SIGTERM and SIGHUP that would now end the process at once. `nohup` leaves SIGHUP out."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    return [number for number in known if signal.getsignal(number) == signal.SIG_DFL]


def quiet_options() -> dict[str, Any]:
    """Options of `subprocess.Popen` that keep Windows from opening a console for the child."""
    return {"creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0)}


def python_command(module: str, function: str) -> list[str]:
    """A command that calls a function of this very package with the arguments that follow it."""
    root = str(Path(__file__).resolve().parents[3])
    # The package is loaded from its folder. Put first on the path, that folder could hide other modules.
    program = (
        "import sys, importlib.machinery as machinery, importlib.util as util; "
        f"spec = machinery.PathFinder.find_spec('randdag_gui', [{root!r}]); "
        "sys.modules[spec.name] = package = util.module_from_spec(spec); "
        f"sys.path.append({root!r}); spec.loader.exec_module(package); "
        f"import {module} as m; m.{function}(*sys.argv[1:])"
    )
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

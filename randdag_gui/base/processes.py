"""How child processes are started."""

import subprocess
import sys
from pathlib import Path
from typing import Any


def quiet_options() -> dict[str, Any]:
    """Options of `subprocess.Popen` that keep Windows from opening a console for the child."""
    return {"creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0)}


def python_command(module: str, function: str) -> list[str]:
    """A command that calls a function of this very package with the arguments that follow it."""
    root = str(Path(__file__).resolve().parents[2])
    program = f"import sys; sys.path.append({root!r}); import {module} as m; m.{function}(*sys.argv[1:])"
    # -P keeps the current folder, which may hold anything, off the child's import path.
    return [sys.executable, "-P", "-c", program]

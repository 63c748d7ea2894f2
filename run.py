"""Sets up what is missing, then opens the window. `python3 run.py test` runs the tests instead."""

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install_package(extras: str) -> None:
    """Install this checkout into .venv, unless that was done since pyproject.toml last changed."""
    stamp = VENV / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing into .venv; this is done once.", file=sys.stderr)
    if not PYTHON.exists() and subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        shutil.rmtree(VENV, ignore_errors=True)
        sys.exit("Python could not make .venv. On Debian or Ubuntu: sudo apt-get install python3-venv")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message above says why.")
    stamp.write_text(wanted)


def install_system_libraries(window: bool) -> None:
    """Say which libraries Qt lacks, and install them as root or if the user agrees."""
    system = runpy.run_path(str(ROOT / "randdag_gui" / "base" / "system_libraries.py"))
    if not (lacking := system["missing"](window, font=True)):
        return
    print(system["explain"](lacking), file=sys.stderr)
    command, root = system["install_command"](lacking), os.geteuid() == 0
    if command and (root or (sys.stdin.isatty() and input("Run that now? [y/N] ").lower().startswith("y"))):
        sudo = [] if root else ["sudo"]
        if command[0] == "apt-get":
            subprocess.call([*sudo, "apt-get", "update", "-qq"], stdout=sys.stderr)
        subprocess.call(
            [*sudo, *command], stdout=sys.stderr, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        )
    if system["missing"](window):
        sys.exit(1)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("randdag-gui needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    install_system_libraries(window=not testing and "DISPLAY" in os.environ)
    install_package("[dev]" if testing else "")
    if testing:
        return subprocess.call([str(PYTHON), "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    return subprocess.call([str(PYTHON), "-P", "-m", "randdag_gui", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

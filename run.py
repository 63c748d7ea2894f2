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

NEEDS_VENV = "On Debian or Ubuntu: sudo apt-get install python3-venv"
# After an upgrade, .venv's Python is gone, or is a newer one that has no folder of packages there.
IS_SOUND = """
import os, sys, sysconfig
sys.exit(sys.prefix == sys.base_prefix or not os.path.isdir(sysconfig.get_path("purelib")))
"""
HAS_PACKAGE = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('randdag_gui'))"


def succeeds(*arguments: str) -> bool:
    """Whether .venv's Python starts, and ends well with these arguments."""
    try:
        return subprocess.run([str(PYTHON), "-I", *arguments], capture_output=True).returncode == 0
    except OSError:
        return False


def prepare_venv() -> None:
    """Make .venv anew if it is missing or broken, and give it pip if it lacks that."""
    if not succeeds("-c", IS_SOUND):
        # If .venv is activated, sys.executable is among the files that are about to go.
        python = getattr(sys, "_base_executable", sys.executable)
        if subprocess.call([python, "-m", "venv", "--clear", str(VENV.resolve())]):
            shutil.rmtree(VENV, ignore_errors=True)
            sys.exit(f"Python could not make .venv. {NEEDS_VENV}")
    elif not succeeds("-m", "pip", "--version") and not succeeds("-m", "ensurepip"):
        sys.exit(f".venv lacks pip, and Python could not add it. {NEEDS_VENV}")


def install_package(extras: str) -> None:
    """Install this checkout into .venv, unless it is there and pyproject.toml has not changed since."""
    stamp = VENV / f"installed{extras}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted and succeeds("-c", HAS_PACKAGE):
        return
    print("Installing into .venv; this is done once.", file=sys.stderr)
    prepare_venv()
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message above says why.")
    stamp.write_text(wanted)


def install_system_libraries(window: bool) -> None:
    """Say which libraries Qt lacks, and install them as root or if the user agrees."""
    system = runpy.run_path(str(ROOT / "randdag_gui" / "base" / "runtime" / "system_libraries.py"))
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

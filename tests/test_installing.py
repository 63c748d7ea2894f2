"""What is installed on each system, and how `run.py` mends its environment."""

import importlib.util
import os
import subprocess
import tomllib
import venv
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
DEPENDENCIES = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]


@pytest.mark.parametrize(
    ("system", "machine", "engine", "new_numba"),
    [
        ("linux", "x86_64", True, True),
        ("linux", "aarch64", True, True),
        ("win32", "AMD64", True, True),
        ("darwin", "arm64", True, True),
        ("darwin", "x86_64", True, False),
        ("win32", "x86", False, True),
        ("linux", "ppc64le", False, True),
        ("freebsd14", "arm64", False, True),
    ],
)
def test_markers_ask_only_for_what_has_a_wheel(system, machine, engine, new_numba):
    place = {"sys_platform": system, "platform_machine": machine}
    wanted = [r for r in map(Requirement, DEPENDENCIES) if not r.marker or r.marker.evaluate(place)]
    assert any(r.name == "graphviz-pure" for r in wanted) == engine
    assert all("0.63" in r.specifier for r in wanted if r.name == "numba") == new_numba


def test_the_readme_gives_each_dependencys_licence():
    table = (ROOT / "README.md").read_text("utf-8").partition("| package | licence |")[2]
    named = {
        name for row in table.splitlines() if "|" in row for name in row.split("|")[1].strip().split(", ")
    }
    assert {Requirement(line).name for line in DEPENDENCIES} <= named


@pytest.mark.skipif(os.name == "nt", reason="uses the layout of a POSIX environment")
@pytest.mark.parametrize("fault", ["upgraded", "removed", "no pip"])
def test_run_py_mends_its_environment(tmp_path, monkeypatch, fault):
    for name in ("run.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    run = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(run)
    venv.create(run.VENV, symlinks=True)
    (library,) = run.VENV.glob("lib/python*")
    (library / "site-packages" / "randdag_gui.py").touch()
    (library / "site-packages" / "pip.py").touch()
    # The slow steps are recorded, not taken. The checks of the environment are real.
    steps, check = [], run.succeeds
    monkeypatch.setattr(subprocess, "call", lambda command, **_: steps.append(command[2]))
    monkeypatch.setattr(run, "succeeds", lambda *a: not steps.append(a[1]) if "ensurepip" in a else check(*a))
    run.install_package("")
    run.install_package("")
    assert steps == ["pip"]
    if fault == "upgraded":
        library.rename(library.with_name("python3.0"))
    elif fault == "removed":
        run.PYTHON.unlink()
        run.PYTHON.symlink_to(tmp_path / "gone")
    else:
        (library / "site-packages" / "pip.py").unlink()
    run.install_package("[dev]" if fault == "no pip" else "")
    assert steps[1:] == ["ensurepip" if fault == "no pip" else "venv", "pip"]

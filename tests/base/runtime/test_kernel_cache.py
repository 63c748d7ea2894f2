"""The cache of kernels, tried with one tiny kernel in processes of their own."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from randdag_gui.base.runtime import kernel_cache
from randdag_gui.base.runtime.kernel_cache import ModuleCache
from randdag_gui.base.runtime.processes import python_command

ROOT = Path(__file__).parents[3]
TINY = """
import os, sys, time
from randdag_gui.base.runtime.kernels import kernel

if sys.argv[1:] == ["tiny"]:  # this process is a compiler
    with open("compilers", "a") as log:
        print(os.getpid(), file=log)
    while os.path.exists("stall"):
        time.sleep(0.01)

@kernel("int64(int64)")
def double(x):
    return 2 * x

def work(x):
    function = double.compiled()
    return function(x), len(function.stats.cache_hits)
"""
ONCE = "import tiny; print(*tiny.work(21))"
POOL = "import multiprocessing as m, tiny; print(*m.get_context('fork').Pool(3).map(tiny.work, [1, 2, 3], 1))"

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="moves the cache with XDG_CACHE_HOME")


def start(folder, program, **variables):
    if not (folder / "tiny.py").exists():
        (folder / "tiny.py").write_text(TINY)
    places = {"XDG_CACHE_HOME": str(folder / "cache"), "PYTHONPATH": f"{ROOT}{os.pathsep}{folder}"}
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "0", **places, **variables}
    command = [sys.executable, "-c", program]
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True)


def output(*arguments, **variables):
    return start(*arguments, **variables).communicate()[0].strip()


def compilers(folder):
    log = folder / "compilers"
    return [int(line) for line in log.read_text().split()] if log.exists() else []


@on_linux
def test_a_pool_shares_one_compiler_and_a_damaged_cache_is_rebuilt(tmp_path):
    assert output(tmp_path, POOL) == "(2, 1) (4, 1) (6, 1)"
    assert len(compilers(tmp_path)) == 1
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert output(tmp_path, ONCE) == "42 1"
    assert len(compilers(tmp_path)) == 2
    assert index.stat().st_size


@on_linux
def test_a_killed_compiler_leaves_no_lock(tmp_path):
    (tmp_path / "stall").touch()
    with start(tmp_path, ONCE) as first:
        while not compilers(tmp_path) and first.poll() is None:
            time.sleep(0.01)
        first.kill()
    os.kill(compilers(tmp_path)[0], signal.SIGKILL)
    (tmp_path / "stall").unlink()
    assert output(tmp_path, ONCE) == "42 1"


@on_linux
def test_a_compiler_finishes_what_a_short_command_began(tmp_path):
    (tmp_path / "stall").touch()
    assert output(tmp_path, "import tiny; print(tiny.double.ready())") == "False"
    while not compilers(tmp_path):
        time.sleep(0.01)
    (tmp_path / "stall").unlink()
    assert output(tmp_path, ONCE + "; print(tiny.double.ready())").split() == ["42", "1", "True"]
    assert len(compilers(tmp_path)) == 1


@on_linux
def test_numbas_jit_stays_disabled_for_the_user_alone(tmp_path):
    program = ONCE + "; import numba; print(numba.njit(tiny.work) is tiny.work)"
    assert output(tmp_path, program, NUMBA_DISABLE_JIT="1").split() == ["42", "1", "True"]


@pytest.mark.parametrize("name", ["*.nbi", "*.nbc", "*.ready"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda old: old[:-2], lambda old: bytes(len(old)), None])
def test_any_damage_to_any_file_is_noticed(tmp_path, name, damage):
    cache = ModuleCache(tmp_path, "tiny")
    (cache.folder / "code").mkdir(parents=True)
    for file in ("double.nbi", "double.1.nbc"):
        (cache.folder / "code" / file).write_bytes(b"machine code")
    cache.mark_whole()
    assert cache.is_whole()
    (victim,) = tmp_path.rglob(name)
    if damage:
        victim.write_bytes(damage(victim.read_bytes()))
    else:
        victim.unlink()
    assert not cache.is_whole()


def test_a_child_runs_its_parents_copy_of_the_package(tmp_path):
    (tmp_path / "randdag_gui").mkdir()
    (tmp_path / "randdag_gui" / "__init__.py").touch()
    (tmp_path / "probe.py").write_text("import randdag_gui\ndef show(): print(ascii(randdag_gui.__file__))")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    said = subprocess.check_output(python_command("probe", "show"), env=environment, text=True)
    assert said.strip() == ascii(str(ROOT.resolve() / "randdag_gui" / "__init__.py"))


@on_linux
def test_another_kind_of_processor_has_its_own_compiler_and_cache(tmp_path):
    for variables in ({}, {"NUMBA_CPU_NAME": "generic"}, {}):
        assert output(tmp_path, ONCE, **variables) == "42 1"
    assert len(compilers(tmp_path)) == 2


@pytest.mark.parametrize(
    ("line", "same"), [("cpu MHz : 900", True), ("flags : avx512f", False), ("model : 9", False)]
)
def test_a_processor_is_known_by_its_traits_and_not_by_its_clock(tmp_path, monkeypatch, line, same):
    monkeypatch.setattr(kernel_cache, "_CPU_INFO", tmp_path / "cpuinfo")
    known = []
    for more in ("", f"{line}\n"):
        (tmp_path / "cpuinfo").write_text(f"vendor_id : A\n{more}\n")
        known.append(kernel_cache._processor())
    assert (known[0] == known[1]) == same

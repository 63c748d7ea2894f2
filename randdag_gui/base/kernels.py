"""Hot loops, written as plain Python and compiled by numba only when a job needs the speed.

Importing a kernel's module does not import numba, so small jobs never wait for it. The compiler cannot
be interrupted, so it runs in a child process that fills numba's cache while the caller stays cancellable.
"""

import atexit
import functools
import hashlib
import importlib
import importlib.metadata
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, TypeVar

from randdag_gui.base.processes import python_command, quiet_options
from randdag_gui.base.progress import checkpoint

F = TypeVar("F", bound=Callable[..., Any])

_PACKAGE = Path(__file__).resolve().parent.parent
_unregistered: list[tuple[Callable[..., Any], Callable[..., Any], bool]] = []
"""Functions that kernels call: each as Python runs it, as it is compiled, and whether it is inlined."""
_compilers: dict[str, subprocess.Popen[bytes]] = {}
_compilers_lock = threading.Lock()
_numba_lock = threading.Lock()


def native(machine_version: Callable[..., Any]) -> Callable[[F], F]:
    """Let kernels call the function; once compiled, they run `machine_version` in its place."""

    def register(function: F) -> F:
        _unregistered.append((function, machine_version, True))
        return function

    return register


def helper(function: F) -> F:
    """Let kernels call the function, which is then compiled as it is written."""
    return native(function)(function)


def subroutine(function: F) -> F:
    """Like `helper`, for a long function: it is compiled once, and not into each of its callers.

    It counts no references to its arrays, which makes calls cheap, so it must make no array of its own.
    """
    _unregistered.append((function, function, False))
    return function


class Kernel(Generic[F]):
    """A function that runs interpreted (`plain`) or compiled, with the same result."""

    def __init__(self, plain: F, signature: str, fused: bool) -> None:
        self.plain = plain
        self._signature = signature
        self._fused = fused
        self._compiled: F | None = None

    def compiled(self) -> F:
        """The compiled function. The first call waits for the compiler, and can be cancelled."""
        if self._compiled is None:
            _await_cache(self.plain.__module__)
            return self._load()
        return self._compiled

    @property
    def loaded(self) -> bool:
        return self._compiled is not None

    @property
    def cached(self) -> bool:
        """Whether `compiled` would only have to load it, and not to wait for the compiler."""
        return self.loaded or _is_cached(self.plain.__module__)

    def choose(self, large: bool) -> F:
        """The compiled form if the job is large or it is loaded already."""
        return self.compiled() if large or self._compiled else self.plain

    def _load(self) -> F:
        while not _numba_lock.acquire(timeout=0.02):
            checkpoint()
        try:
            if self._compiled is None:
                self._compiled = _compile(self.plain, self._signature, self._fused)
            return self._compiled
        finally:
            _numba_lock.release()


def kernel(signature: str, fused: bool = False) -> Callable[[F], Kernel[F]]:
    """Declare a kernel by its numba signature. `fused` allows multiply-adds that round only once."""
    return lambda function: Kernel(function, signature, fused)


def _compile(function: F, signature: str, fused: bool) -> F:
    # Loading the compiler takes some tenths of a second: in steps, so that it can be cancelled.
    for module in ("llvmlite.binding", "numba", "numba.np.arrayobj", "numba.np.arraymath"):
        checkpoint("Loading the fast kernels")
        importlib.import_module(module)
    import numba
    from numba.extending import overload

    options = {"error_model": "numpy", "fastmath": {"contract"} if fused else False}
    while _unregistered:
        plain, machine, inlined = _unregistered.pop()
        jit_options = {"error_model": "numpy", "forceinline": inlined, "_nrt": inlined}
        overload(plain, strict=False, jit_options=jit_options)(_constant(machine))
    folder = _cache_folder()
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher = numba.njit(nogil=True, cache=folder is not None, **options)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    checkpoint()
    dispatcher.compile(signature)
    dispatcher.disable_compile()
    return dispatcher


def _constant(machine: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *_types: machine


@functools.cache
def _cache_folder() -> Path | None:
    """A writable folder, named by everything that the machine code depends on."""
    import platformdirs

    digest = hashlib.sha256(f"{sys.version} {importlib.metadata.version('numba')}".encode())
    for source in sorted([*_PACKAGE.glob("**/*kernel*.py"), _PACKAGE / "base" / "streams.py"]):
        digest.update(f"{source} {source.stat().st_mtime}".encode())
    try:
        folder = platformdirs.user_cache_path("randdag-gui") / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        if inherited := os.environ.get("RANDDAG_KERNEL_FOLDER"):
            return Path(inherited)
        try:
            folder = Path(tempfile.mkdtemp(prefix="randdag-gui-"))
        except OSError:
            return None
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _is_cached(module: str) -> bool:
    folder = _cache_folder()
    return folder is not None and (folder / f"{module}.ready").exists()


def start_compiling(module: str) -> subprocess.Popen[bytes] | None:
    """Have a child process compile the module's kernels, unless that is done. Returns the child."""
    with _compilers_lock:
        folder = _cache_folder()
        if folder is None or _is_cached(module):
            return None
        if module not in _compilers:
            try:
                _compilers[module] = subprocess.Popen(
                    [*python_command(__name__, "compile_module"), module],
                    env={**os.environ, "RANDDAG_KERNEL_FOLDER": str(folder)},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    **quiet_options(),
                )
            except OSError:
                return None
            atexit.register(_stop, _compilers[module])
        return _compilers[module]


def _stop(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    child.wait()


def _await_cache(module: str) -> None:
    # If the child fails, loading compiles in this process, and any real error shows there.
    child = start_compiling(module)
    while child is not None and child.poll() is None:
        checkpoint("Compiling the fast kernels (first use only)")
        time.sleep(0.01)


def compile_module(module: str) -> None:
    """Compile every kernel of the module into the cache. The child of `start_compiling` runs this."""
    for value in vars(importlib.import_module(module)).values():
        if isinstance(value, Kernel):
            value._load()
    if folder := _cache_folder():
        (folder / f"{module}.ready").touch()

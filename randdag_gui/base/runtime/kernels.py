"""Hot loops, written as plain Python and compiled by numba only when a job needs the speed.

Importing a kernel's module does not import numba, so small jobs never wait for it. The compiler cannot
be interrupted, so it runs in a child process that fills numba's cache while the caller stays cancellable.
The child finishes even if its parent ends first, or short commands would begin the same work for ever.
NUMBA_DISABLE_JIT is left to the user's own functions: some kernels rely on the machine's arithmetic.
"""

import atexit
import contextlib
import gc
import importlib
import os
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar

from randdag_gui.base.progress import checkpoint
from randdag_gui.base.runtime.kernel_cache import ModuleCache, cache_of, is_temporary
from randdag_gui.base.runtime.processes import python_command, quiet_options

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_PATIENCE = 180.0
"""Seconds to wait for another process's compiler, which may have been suspended."""
_unregistered: list[tuple[Callable[..., Any], Callable[..., Any], bool, bool]] = []
"""Functions that kernels call: each as Python runs it, as it is compiled, whether it is inlined, and
whether it may make arrays."""
_compilers: dict[str, subprocess.Popen[bytes]] = {}
_compilers_lock = threading.Lock()
_numba_lock = threading.Lock()
_found_whole: set[str] = set()
"""The modules whose cache this process has checked."""


def _forget_parents_compilers() -> None:
    global _compilers_lock
    _compilers.clear()
    _compilers_lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_parents_compilers)


def native(machine_version: Callable[..., Any]) -> Callable[[F], F]:
    """Let kernels call the function; once compiled, they run `machine_version` in its place."""

    def register(function: F) -> F:
        _unregistered.append((function, machine_version, True, True))
        return function

    return register


def helper(function: F) -> F:
    """Let kernels call the function, which is then compiled as it is written."""
    return native(function)(function)


def subroutine(function: F) -> F:
    """Like `helper`, for a long function: it is compiled once, and not into each of its callers.

    It counts no references to its arrays, which makes calls cheap, so it must make no array of its own.
    """
    _unregistered.append((function, function, False, False))
    return function


def accessor(function: F) -> F:
    """Like `helper`, for a function that makes no array. Given many arrays, it is much quicker to compile."""
    _unregistered.append((function, function, True, False))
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
            module = self.plain.__module__
            _await_cache(module)
            return self._load(cache_of(module) if _is_cached(module) else None)
        return self._compiled

    @property
    def loaded(self) -> bool:
        return self._compiled is not None

    @property
    def cached(self) -> bool:
        """Whether `compiled` would only have to load it, and not to wait for the compiler."""
        return self.loaded or _is_cached(self.plain.__module__)

    def ready(self) -> bool:
        """Whether `compiled` has no other process to wait for. Starts the compiler if need be.

        A job that can work interpreted asks this between its pieces, and so never stands idle.
        """
        return self.loaded or not start_compiling(self.plain.__module__)

    def choose(self, large: bool) -> F:
        """The compiled form if the job is large or it is loaded already."""
        return self.compiled() if large or self._compiled else self.plain

    def _load(self, cache: ModuleCache | None) -> F:
        with _numba():
            if self._compiled is None:
                self._compiled = _compile(self.plain, self._signature, self._fused, cache)
            return self._compiled


def kernel(signature: str, fused: bool = False) -> Callable[[F], Kernel[F]]:
    """Declare a kernel by its numba signature. `fused` allows multiply-adds that round only once."""
    return lambda function: Kernel(function, signature, fused)


@contextlib.contextmanager
def _numba(stage: str = "Loading the fast kernels") -> Iterator[None]:
    """Import numba, and keep it to this thread for the length of the block."""
    while not _numba_lock.acquire(timeout=0.02):
        checkpoint()
    try:
        # This takes some tenths of a second: in steps, so that it can be cancelled.
        for module in ("llvmlite.binding", "numba", "numba.np.arrayobj", "numba.np.arraymath"):
            checkpoint(stage)
            importlib.import_module(module)
        yield
    finally:
        _numba_lock.release()


def _compile(function: F, signature: str, fused: bool, cache: ModuleCache | None) -> F:
    import numba
    from numba.extending import overload

    options = {**_OPTIONS, "fastmath": {"contract"} if fused else False}
    while _unregistered:
        plain, machine, inlined, allocates = _unregistered.pop()
        jit_options = {**_OPTIONS, "forceinline": inlined, "_nrt": allocates}
        overload(plain, strict=False, jit_options=jit_options)(_constant(machine))
    users_settings = numba.config.CACHE_DIR, numba.config.DISABLE_JIT
    numba.config.CACHE_DIR, numba.config.DISABLE_JIT = str(cache.folder) if cache else "", False
    try:
        dispatcher = numba.njit(nogil=True, cache=cache is not None, **options)(function)
        checkpoint()
        dispatcher.compile(signature)
    except Exception:
        if cache is None:
            raise
        # The disk is full, or the files changed after their check. An error in the kernel comes again.
        return _compile(function, signature, fused, None)
    finally:
        numba.config.CACHE_DIR, numba.config.DISABLE_JIT = users_settings
    dispatcher.disable_compile()
    return dispatcher


def _constant(machine: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *_types: machine


def _is_cached(module: str) -> bool:
    if module not in _found_whole and (cache := cache_of(module)) and cache.is_whole():
        _found_whole.add(module)
    return module in _found_whole


def start_compiling(module: str) -> bool:
    """Have a child process compile the module's kernels, unless that is done or another process is at it.

    Returns whether a compiler is still at work on them.
    """
    with _compilers_lock:
        if module in _compilers:
            return _compilers[module].poll() is None
        if _is_cached(module) or not (cache := cache_of(module)):
            return False
        try:
            with cache.lock() as lock:
                if _is_cached(module):  # the lock's last holder has just finished
                    return False
                _compilers[module] = subprocess.Popen(
                    [*python_command(__name__, "compile_module"), module],
                    env={
                        **os.environ,
                        "NUMBA_DISABLE_JIT": "0",
                        "RANDDAG_KERNEL_FOLDER": str(cache.folder.parent),
                    },
                    stdin=lock,  # the one way to hand a descriptor down on every system
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    **quiet_options(),
                )
        except OSError as error:
            return isinstance(error, BlockingIOError)
        if is_temporary():
            atexit.register(_stop, _compilers[module])
        return True


def _stop(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    child.wait()


def _await_cache(module: str) -> None:
    # If the child fails, loading compiles in this process, and any real error shows there.
    deadline = time.monotonic() + _PATIENCE
    while start_compiling(module) and (module in _compilers or time.monotonic() < deadline):
        with _numba("Compiling the fast kernels (first use only)"):  # imported meanwhile, and not afterwards
            pass
        time.sleep(0.01)


def compile_module(module: str) -> None:
    """Compile every kernel of the module into an emptied cache. The child of `start_compiling` runs this."""
    if cache := cache_of(module):
        gc.disable()  # the compiler makes millions of objects, and the process is about to end
        cache.clear()
        for value in vars(importlib.import_module(module)).values():
            if isinstance(value, Kernel) and value.plain.__module__ == module:
                value._load(cache)
        cache.mark_whole()
        os._exit(0)  # the parent is waiting, and freeing those objects would take some tenths of a second

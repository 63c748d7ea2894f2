"""Where compiled kernels are kept, whether they are whole, and which process may compile them.

Each module has a folder, which numba fills, a marker with the checksums of that folder's files, and a lock.
"""

import atexit
import contextlib
import functools
import hashlib
import importlib.metadata
import itertools
import os
import platform
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]
_TEMPORARY_PREFIX = "randdag-gui-"
_CPU_INFO = Path("/proc/cpuinfo")
_CPU_TRAITS = (
    "vendor_id",
    "cpu family",
    "model",
    "stepping",
    "flags",
    "Features",
    "CPU implementer",
    "CPU part",
)


def _processor() -> str:
    """What tells one kind of processor from another, as numba does. Machines may share a home folder."""
    overrides = [os.environ.get(f"NUMBA_{name}") for name in ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX")]
    try:
        with _CPU_INFO.open(errors="replace") as stream:  # much quicker than loading LLVM
            first = itertools.takewhile(str.strip, stream)
            traits = [line for line in first if line.partition(":")[0].strip() in _CPU_TRAITS]
    except OSError:
        traits = []
    if not traits:
        from llvmlite import binding

        traits = [binding.get_host_cpu_name()]
        with contextlib.suppress(RuntimeError):
            traits.append(binding.get_host_cpu_features().flatten())
    return f"{platform.machine()} {traits} {overrides}"


@functools.cache
def root() -> Path | None:
    """A writable folder, named by everything that the machine code depends on."""
    import platformdirs

    digest = hashlib.sha256(f"{sys.version} {importlib.metadata.version('numba')} {_processor()}".encode())
    for source in sorted([*_PACKAGE.glob("**/*kernel*.py"), _PACKAGE / "base" / "streams.py"]):
        digest.update(os.fsencode(f"{source} {source.stat().st_mtime}"))
    try:
        folder = platformdirs.user_cache_path("randdag-gui") / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        if inherited := os.environ.get("RANDDAG_KERNEL_FOLDER"):
            return Path(inherited)
        try:
            folder = Path(tempfile.mkdtemp(prefix=_TEMPORARY_PREFIX))
        except OSError:
            return None
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def is_temporary() -> bool:
    """Whether the cache is removed at the end, for want of a folder that lasts."""
    folder = root()
    return folder is None or folder.name.startswith(_TEMPORARY_PREFIX)


class ModuleCache:
    """The machine code of one module's kernels, on disk."""

    def __init__(self, parent: Path, module: str) -> None:
        name = module.removeprefix("randdag_gui.")  # Windows limits the length of a path
        self.folder = parent / name
        self._marker = parent / f"{name}.ready"
        self._lock = parent / f"{name}.lock"

    def _checksums(self) -> bytes:
        files = sorted(self.folder.glob("*/*.nb[ic]"))
        return b"".join(b"%08x %s\n" % (zlib.crc32(f.read_bytes()), os.fsencode(f.name)) for f in files)

    def is_whole(self) -> bool:
        """Whether the files are as the compiler left them. Damaged machine code could crash the process."""
        try:
            recorded = self._marker.read_bytes()
            return bool(recorded) and recorded == self._checksums()
        except OSError:
            return False

    def mark_whole(self) -> None:
        with contextlib.suppress(OSError):
            self._marker.unlink(missing_ok=True)
            self._marker.write_bytes(self._checksums())

    def clear(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    @contextlib.contextmanager
    def lock(self) -> Iterator[int]:
        """A descriptor that holds the right to compile. Raises BlockingIOError if another process has it.

        The system frees the lock when the last copy of the descriptor closes, so a child that inherits
        one holds it for just as long as it lives, however it ends.
        """
        self._lock.parent.mkdir(parents=True, exist_ok=True)
        if sys.platform == "win32":
            try:
                descriptor = os.open(self._lock, os.O_RDWR | os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
            except FileExistsError:
                raise BlockingIOError from None
        else:
            descriptor = os.open(self._lock, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            if sys.platform != "win32":
                import fcntl

                try:
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise
                except OSError:
                    pass  # Some network file systems have no locks; each process then compiles for itself.
            yield descriptor
        finally:
            os.close(descriptor)


def cache_of(module: str) -> ModuleCache | None:
    """The module's cache, or None if there is nowhere to write."""
    parent = root()
    return ModuleCache(parent, module) if parent else None

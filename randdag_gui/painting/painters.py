"""Gets figures painted, without starting Qt in a process that is not ours.

Qt's application object belongs to one thread, does not survive a fork, changes the locale, and keeps other
libraries from making their own. So for the library, child processes paint. They stay for the next figure,
and end with their parent. This module imports no Qt.
"""

import atexit
import contextlib
import itertools
import os
import pickle
import signal
import struct
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace
from io import RawIOBase
from types import ModuleType
from typing import Any, cast

from randdag_gui.base.errors import OUT_OF_MEMORY, InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.base.runtime.processes import python_command, quiet_options
from randdag_gui.base.runtime.system_libraries import advice
from randdag_gui.drawing.marks import Figure, Marks

_MARKS_AT_ONCE = 40
"""The child paints these while the parent makes the next."""
_LENGTH = struct.Struct("<Q")

_qt_is_ours = False


def own_qt() -> None:
    """Say that this process is our window or our command, and may paint by itself."""
    global _qt_is_ours
    _qt_is_ours = True


def qt_is_ours() -> bool:
    return _qt_is_ours


def devices() -> ModuleType:
    """The module `painting.devices`. If Qt cannot be loaded, an InputError says what to install."""
    try:
        from randdag_gui.painting import devices
    except ImportError as error:
        message = f"This format needs Qt, which cannot be loaded ({error}). SVG works without it."
        raise InputError(f"{message} {advice(window=False)}".strip()) from None
    return devices


def painted(function: str, figures: Sequence[Figure], *arguments: Any, aside: bool = False) -> bytes:
    """What this function of `devices` makes of the figures. With `aside`, a child does it even for us."""
    if aside or not _qt_is_ours:
        with _pool.painter() as painter:
            if painter:
                return painter.paint(function, figures, arguments)
    # Where Python is embedded, or finds its packages in a way of its own, no child may start.
    return bytes(getattr(devices(), function)(figures, *arguments))


def prepare() -> None:
    """Let a child start while the figure that it is to paint is being laid out."""
    if not _qt_is_ours:
        _pool.start_first()


def _send(stream: RawIOBase, value: object) -> None:
    data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    rest = memoryview(_LENGTH.pack(len(data)) + data)
    while rest:
        rest = rest[stream.write(rest) :]


def _receive(stream: RawIOBase) -> Any:
    def exactly(length: int) -> bytearray:
        rest = memoryview(data := bytearray(length))
        while rest:
            if not (count := stream.readinto(rest)):
                raise EOFError
            rest = rest[count:]
        return data

    return pickle.loads(exactly(_LENGTH.unpack(exactly(_LENGTH.size))[0]))


class _Painter:
    """A child process that runs `serve`."""

    def __init__(self) -> None:
        # With no buffers, a fork can close its copies of the pipes and send nothing.
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        options: dict[str, Any] = {"bufsize": 0, **pipes, **quiet_options()}
        self.process = subprocess.Popen(python_command(__name__, "serve"), **options)
        self._input, self._output = cast(RawIOBase, self.process.stdin), cast(RawIOBase, self.process.stdout)
        self.has_greeted = False

    def answer(self) -> Any:
        """None if the child has ended. The wait can be cancelled."""
        answers = []

        def read() -> None:
            with contextlib.suppress(EOFError, OSError, ValueError):
                answers.append(_receive(self._output))

        reader = threading.Thread(target=read, daemon=True)
        reader.start()
        while reader.is_alive():
            checkpoint()
            reader.join(0.02)
        return answers[0] if answers else None

    def paint(self, function: str, figures: Sequence[Figure], arguments: tuple[Any, ...]) -> bytes:
        with contextlib.suppress(BrokenPipeError):
            _send(self._input, (function, [replace(figure, marks=list) for figure in figures], arguments))  # type: ignore[arg-type]
            for marks in (filter(None, figure.marks()) for figure in figures):
                while some := list(itertools.islice(marks, _MARKS_AT_ONCE)):
                    checkpoint()
                    _send(self._input, some)
                _send(self._input, [])
        answer = self.answer()
        if not isinstance(answer, bytes):
            raise InputError(
                answer or f"The picture could not be painted (exit status {self.process.wait()}). Try SVG."
            )
        return answer

    def close_pipes(self) -> None:
        self._input.close()
        self._output.close()

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self.close_pipes()


class _Pool:
    """The painters of this process: one for each thread that paints, up to one for each core."""

    def __init__(self) -> None:
        self._all: set[_Painter] = set()
        self._idle: list[_Painter] = []
        self._turns = threading.Semaphore(os.cpu_count() or 1)
        self._can_start = True

    def _start(self) -> _Painter | None:
        if not (self._can_start and sys.executable):
            return None
        try:
            painter = _Painter()
        except OSError:
            return None
        self._all.add(painter)
        return painter

    def start_first(self) -> None:
        if not self._all and (painter := self._start()):
            self._idle.append(painter)

    def _take(self) -> _Painter | None:
        with contextlib.suppress(IndexError):
            while (painter := self._idle.pop()).has_greeted and painter.process.poll() is not None:
                self._end(painter)
            return painter
        return self._start()

    def _end(self, painter: _Painter) -> None:
        self._all.discard(painter)
        painter.end()

    @contextlib.contextmanager
    def painter(self) -> Iterator[_Painter | None]:
        """One that is ready, or None if none can be. One that is broken off in its work is ended."""
        while not self._turns.acquire(timeout=0.02):
            checkpoint()
        painter = None
        try:
            painter = self._take()
            if painter and not painter.has_greeted:
                self._can_start = painter.has_greeted = painter.answer() is True
            yield painter if painter and painter.has_greeted else None
            if painter and painter.has_greeted:
                self._idle.append(painter)
                painter = None
        finally:
            if painter:
                self._end(painter)
            self._turns.release()

    def end_all(self) -> None:
        for painter in list(self._all):
            self._end(painter)

    def disown(self) -> None:
        """In a forked process, whose parent's painters are not its own."""
        for painter in self._all:
            painter.process.returncode = 0  # so that nothing waits for it here
            painter.close_pipes()
        self.__init__()  # type: ignore[misc]


_pool = _Pool()
atexit.register(_pool.end_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.disown)


def serve() -> None:
    """Paint what standard input asks for, until it ends. The child runs this."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal's Ctrl+C is for the parent to deal with
    requests, answers = (
        cast(RawIOBase, os.fdopen(os.dup(number), mode, 0)) for number, mode in ((0, "rb"), (1, "wb"))
    )
    os.dup2(2, 1)  # whatever a library prints must not pass for an answer
    painting = devices()
    painting.ensure_application()

    def marks() -> Marks:
        while some := _receive(requests):
            yield from some

    with contextlib.suppress(EOFError, BrokenPipeError):
        _send(answers, True)
        while True:
            function, figures, arguments = _receive(requests)
            try:
                made = getattr(painting, function)(
                    [replace(figure, marks=marks) for figure in figures], *arguments
                )
            except MemoryError:
                _send(answers, OUT_OF_MEMORY)
                break
            _send(answers, made)
    os._exit(0)

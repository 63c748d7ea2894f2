"""The one way to work in the background: a function in, its result out, stale answers dropped."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from functools import partial
from typing import Any, Literal, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from randdag_gui.base.errors import OUT_OF_MEMORY, InputError
from randdag_gui.base.progress import Cancelled, monitored
from randdag_gui.base.runtime.memory import release_now_and_then

T = TypeVar("T")

_PAUSE_SECONDS, _SECONDS_BETWEEN_PAUSES, _LONGEST_WAIT_SECONDS = 0.00005, 0.001, 0.03

_window_is_idle = threading.Event()
_window_is_idle.set()


@contextmanager
def foreground() -> Iterator[None]:
    """Make the workers stand back. Otherwise each NumPy call of the window would queue for the GIL."""
    _window_is_idle.clear()
    try:
        yield
    finally:
        _window_is_idle.set()


class Importance(IntEnum):
    """The order in which jobs get the progress bar."""

    MAIN = 0
    """A command in the workspace's queue."""
    USUAL = 1
    SIDE = 2
    """A figure in the panel."""


class Cancelling(Enum):
    """What may stop a job before its end."""

    FREELY = auto()
    """Esc, the Cancel button, or closing the window."""
    ON_PURPOSE = auto()
    """The Cancel button alone, or a signal that ends the program. This is for exports."""
    NEVER = auto()
    """This is for edits and saves."""

    def allows(self, on_purpose: bool) -> bool:
        return self is Cancelling.FREELY or (on_purpose and self is Cancelling.ON_PURPOSE)


class Threads:
    """Runs each job on a thread of its own. Tests put an executor in its place that chooses the order."""

    def __init__(self) -> None:
        self._threads: list[threading.Thread] = []

    def start(self, stage: str, run: Callable[[], None]) -> None:
        thread = threading.Thread(target=run, name=f"randdag: {stage}")
        self._threads = [*(other for other in self._threads if other.is_alive()), thread]
        thread.start()

    def join(self) -> None:
        for thread in self._threads:
            thread.join()


class Channel:
    """Runs one job at a time for the part of the window that made it: a newer job supersedes the older.

    A channel is private to its owner. Work functions get plain data and touch no widget, and the callbacks
    run on the window's thread.
    """

    def __init__(
        self,
        jobs: "Jobs",
        importance: Importance = Importance.USUAL,
        cancelling: Cancelling = Cancelling.FREELY,
    ) -> None:
        self._jobs, self.importance, self.cancelling = jobs, importance, cancelling

    @property
    def running(self) -> bool:
        return self in self._jobs._current

    def run(
        self,
        stage: str,
        work: Callable[[], T],
        on_result: Callable[[T], None],
        on_error: Callable[[str], None],
        on_cancel: Callable[[], None] | None = None,
    ) -> None:
        """`stage` is what the status bar says meanwhile, and `on_cancel` answers the user's Cancel."""

        def one_result() -> Iterator[T]:
            yield work()

        self.stream(stage, one_result, on_result, on_error, on_cancel)

    def stream(
        self,
        stage: str,
        work: Callable[[], Iterator[T]],
        on_result: Callable[[T], None],
        on_error: Callable[[str], None],
        on_cancel: Callable[[], None] | None = None,
    ) -> None:
        """Like `run`, for work that yields results as it goes."""
        self._jobs._start(_Job(self, on_result, on_error, on_cancel, stage), work)

    def drop(self) -> None:
        """Stop the job, if there is one. None of its callbacks will run."""
        self._jobs._drop(self)


@dataclass(eq=False)
class _Job:
    channel: Channel
    on_result: Callable[[Any], None]
    on_error: Callable[[str], None]
    on_cancel: Callable[[], None] | None
    stage: str
    fraction: float | None = None
    cancelled: bool = False
    next_pause: float = 0.0

    def monitor(self, stage: str | None, fraction: float | None) -> None:
        if self.cancelled:
            raise Cancelled
        if stage is not None:
            self.stage, self.fraction = stage, fraction
        if time.perf_counter() > self.next_pause:
            # A loop of short NumPy calls drops and retakes the GIL so fast that the window never gets it.
            time.sleep(_PAUSE_SECONDS)
            _window_is_idle.wait(_LONGEST_WAIT_SECONDS)
            self.next_pause = time.perf_counter() + _SECONDS_BETWEEN_PAUSES


@dataclass(frozen=True)
class _Answer:
    job: _Job
    kind: Literal["result", "end", "error", "crash"]
    value: Any = None


class Jobs(QObject):
    """All the jobs of one window: their threads, their progress, and Cancel. Work starts on a `Channel`."""

    changed = Signal()
    """A job has started or ended."""
    cancelling = Signal()
    """The user has asked to cancel. This comes before any job is stopped."""
    _arrived = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._current: dict[Channel, _Job] = {}
        self.executor = Threads()
        self._closed = False
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _start(self, job: _Job, work: Callable[[], Iterator[Any]]) -> None:
        if self._closed:
            return
        self._drop(job.channel)
        self._current[job.channel] = job
        self.executor.start(job.stage, partial(self._work, job, work))
        self.changed.emit()

    def _work(self, job: _Job, work: Callable[[], Iterator[Any]]) -> None:
        try:
            with monitored(job.monitor):
                for result in work():
                    self._arrived.emit(_Answer(job, "result", result))
            self._arrived.emit(_Answer(job, "end"))
            release_now_and_then()
        except Cancelled:
            pass
        except InputError as error:
            self._arrived.emit(_Answer(job, "error", str(error)))
        except MemoryError:
            self._arrived.emit(_Answer(job, "error", OUT_OF_MEMORY))
        except Exception as error:
            self._arrived.emit(_Answer(job, "crash", error))

    def _deliver(self, answer: _Answer) -> None:
        job, kind, value = answer.job, answer.kind, answer.value
        if self._current.get(job.channel) is not job:
            return
        if kind == "result":
            with foreground():  # the jobs that a result starts must not hold up the showing of it
                job.on_result(value)
            return
        del self._current[job.channel]
        if kind == "error":
            job.on_error(value)
        elif kind == "crash":
            job.on_error("An unexpected error stopped this job.")
            sys.excepthook(type(value), value, value.__traceback__)
        self.changed.emit()

    def _drop(self, channel: Channel) -> None:
        if job := self._current.pop(channel, None):
            job.cancelled = True
            self.changed.emit()

    def cancel_all(self, on_purpose: bool = False) -> None:
        """The user's Esc, or with `on_purpose`, the Cancel button."""
        self.cancelling.emit()
        for channel in list(self._current):
            job = self._current.get(channel)
            if job and channel.cancelling.allows(on_purpose):
                self._drop(channel)
                if job.on_cancel:
                    job.on_cancel()

    def can_cancel(self, on_purpose: bool = False, least: Importance = Importance.SIDE) -> bool:
        """Whether there is a job to stop, of at least this importance."""
        return any(
            channel.cancelling.allows(on_purpose) and channel.importance <= least for channel in self._current
        )

    @property
    def exporting(self) -> bool:
        return any(channel.cancelling is Cancelling.ON_PURPOSE for channel in self._current)

    @property
    def busy(self) -> bool:
        return bool(self._current)

    def progress(self) -> tuple[str, float | None] | None:
        """The stage and the share done of one job: if possible, of one that knows its share."""
        jobs = sorted(self._current.values(), key=lambda job: (job.fraction is None, job.channel.importance))
        return (jobs[0].stage, jobs[0].fraction) if jobs else None

    def close(self) -> None:
        """Stop every job but the saves, and wait for the threads to end."""
        self._closed = True
        for channel in list(self._current):
            if channel.cancelling.allows(on_purpose=True):
                self._drop(channel)
        self.executor.join()

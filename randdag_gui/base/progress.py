"""Progress and cancellation.

Long loops call `checkpoint` every few milliseconds. Whoever runs the job installs a monitor, which may
show the progress or raise `Cancelled`. The monitor belongs to the thread, so no signature carries it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Monitor = Callable[[str | None, float | None], None]

_monitor: ContextVar[Monitor | None] = ContextVar("monitor", default=None)


class Cancelled(BaseException):
    """Unwinds a job that nobody wants any more. Like KeyboardInterrupt, it passes `except Exception`."""


def checkpoint(stage: str | None = None, fraction: float | None = None) -> None:
    """Let the job be cancelled here. With a stage, also report it, and how much of it is done if known."""
    monitor = _monitor.get()
    if monitor is not None:
        monitor(stage, fraction)


@contextmanager
def monitored(monitor: Monitor) -> Iterator[None]:
    """Send this thread's checkpoints to the monitor for the length of the block."""
    token = _monitor.set(monitor)
    try:
        yield
    finally:
        _monitor.reset(token)


@contextmanager
def unreported() -> Iterator[None]:
    """Keep inner steps cancellable, but let the outer loop alone report progress."""
    outer = _monitor.get()

    def cancel_only(_stage: str | None, _fraction: float | None) -> None:
        if outer is not None:
            outer(None, None)

    with monitored(cancel_only):
        yield

"""Gives freed memory back to the system."""

import ctypes
import sys
import time

_INTERVAL_SECONDS = 5
_trim = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None
_due = 0.0


def release_now_and_then() -> None:
    """Return freed memory to the system, at most once in a few seconds.

    glibc keeps what each thread has freed, so over many jobs the process would only ever grow.
    """
    global _due
    if _trim and time.monotonic() > _due:
        _due = time.monotonic() + _INTERVAL_SECONDS
        _trim(0)

"""A progress bar on the terminal, for commands that turn out to be long."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from randdag_gui.base.progress import monitored

_PATIENCE = 0.7


class _Bar:
    def __init__(self) -> None:
        self._next = time.monotonic() + _PATIENCE
        self._bar: Any = None

    def __call__(self, stage: str | None, fraction: float | None) -> None:
        if stage is None or time.monotonic() < self._next:
            return
        self._next = time.monotonic() + 0.1
        if stage == "Writing" and sys.stdout.isatty():  # results may be scrolling past
            self.close()
            return
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(
                total=1, leave=False, bar_format=" ", ncols=shutil.get_terminal_size().columns - 1, nrows=2
            )
        self._bar.bar_format = "{desc}… {elapsed}" if fraction is None else "{l_bar}{bar}| {elapsed}"
        self._bar.n = fraction or 0
        self._bar.set_description_str(stage)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


@contextmanager
def progress_bar() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    bar = _Bar()
    try:
        with monitored(bar):
            yield
    finally:
        bar.close()

"""Runs independent tasks on all cores, and stops them promptly."""

import os
import threading
from collections import deque
from collections.abc import Iterator, Sequence

from randdag_gui.base.progress import checkpoint


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_tasks(stage: str, tasks: Sequence[Iterator[None]]) -> None:
    """Exhaust every task. A task yields after each short piece of work, so that it can be stopped."""
    waiting = deque(tasks)
    failures: list[BaseException] = []

    def work(reports: bool) -> None:
        try:
            while not failures:
                try:
                    task = waiting.popleft()
                except IndexError:
                    return
                for _ in task:
                    if failures:
                        return
                    if reports:
                        checkpoint(stage, 1 - (len(waiting) + 1) / len(tasks) if len(tasks) > 2 else None)
        except BaseException as error:
            failures.append(error)

    threads = [threading.Thread(target=work, args=(False,)) for _ in range(min(core_count(), len(tasks)) - 1)]
    for thread in threads:
        thread.start()
    work(True)
    for thread in threads:
        while thread.is_alive():
            thread.join(0.02)
            try:
                checkpoint()
            except BaseException as error:
                failures.append(error)
    if failures:
        raise failures[0]

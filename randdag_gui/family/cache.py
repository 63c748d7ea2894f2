"""Keeps the tables of recent families, within a memory budget."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Protocol, TypeVar


class Sized(Protocol):
    nbytes: int


T = TypeVar("T", bound=Sized)


class Cache:
    """Drops the least recently used entries. The newest always stays, whatever its size."""

    def __init__(self, budget: float) -> None:
        self._budget = budget
        self._entries: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, build: Callable[[], T], room: Callable[[], float] = lambda: 0) -> T:
        """The entry, built if need be after making so much room."""
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key]
            self._trim(room(), 0)
        value = build()  # outside the lock: a long job must not hold up a short one
        with self._lock:
            self._entries[key] = value
            self._trim(0, 1)
        return value

    def _trim(self, room: float, least: int) -> None:
        while len(self._entries) > least and (self.nbytes + room > self._budget or len(self._entries) > 64):
            self._entries.popitem(last=False)

    @property
    def nbytes(self) -> int:
        return sum(entry.nbytes for entry in self._entries.values())

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()


TABLES = Cache(budget=500e6)

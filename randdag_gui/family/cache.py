"""Keeps the tables of recent families, within a memory budget."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, Protocol, TypeVar

from randdag_gui.base.errors import LimitError
from randdag_gui.base.progress import checkpoint


class Sized(Protocol):
    """Anything that can say how much memory it holds, and so can be kept in a `Cache`."""

    nbytes: int


T = TypeVar("T", bound=Sized)

_MOST_ENTRIES = 64


class _Refusal(NamedTuple):
    """A remembered `LimitError`. The error itself is not kept: its traceback would keep the tables alive."""

    kind: type[LimitError]
    message: str
    nbytes: int = 0


class Cache:
    """Keeps built tables for reuse, within a memory budget.

    It drops the least recently used entries. The newest always stays, whatever its size.
    """

    def __init__(self, budget: float) -> None:
        self._budget = budget
        self._entries: OrderedDict[Hashable, Any] = OrderedDict()
        self._building: set[Hashable] = set()
        self._changed = threading.Condition()

    def get(self, key: Hashable, build: Callable[[], T], room: Callable[[], float] = lambda: 0) -> T:
        """The entry, built if need be after freeing `room()` bytes. Waits if another thread is building it.

        A build's refusal is kept too: it depends on the key alone, and may have taken a long pilot run.
        """
        entry = self._entry(key, build, room)
        if isinstance(entry, _Refusal):
            raise entry.kind(entry.message)
        return entry

    def _entry(self, key: Hashable, build: Callable[[], Any], room: Callable[[], float]) -> Any:
        while True:
            with self._changed:
                if key in self._entries:
                    self._entries.move_to_end(key)
                    return self._entries[key]
                if key not in self._building:
                    self._trim(room(), 0)
                    self._building.add(key)
                    break
                self._changed.wait(0.02)
            checkpoint()
        try:
            try:
                value = build()  # outside the lock: a long job must not hold up a short one
            except LimitError as error:
                value = _Refusal(type(error), str(error))
            with self._changed:
                self._entries[key] = value
                self._trim(0, 1)
            return value
        finally:
            with self._changed:
                self._building.remove(key)
                self._changed.notify_all()

    def _trim(self, room: float, least: int) -> None:
        while len(self._entries) > least and (
            self.nbytes + room > self._budget or len(self._entries) > _MOST_ENTRIES
        ):
            self._entries.popitem(last=False)

    @property
    def nbytes(self) -> int:
        # An entry that is kept under two keys counts once.
        return sum({id(entry): entry.nbytes for entry in self._entries.values()}.values())

    def clear(self) -> None:
        with self._changed:
            self._entries.clear()


TABLES = Cache(budget=500e6)

"""Finds a number among consecutive blocks of numbers."""

from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def locate(blocks: Iterable[tuple[T, int]], number: int) -> tuple[T, int, int]:
    """Among (item, size) blocks: the item whose block holds the number, its size, and the place in it."""
    for item, size in blocks:
        if number < size:
            return item, size, number
        number -= size
    raise IndexError("The number is past the last block.")

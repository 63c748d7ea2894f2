"""nauty's digraph6: one graph a line, as its size and its adjacency matrix in characters of six bits."""

from collections.abc import Iterator

import numpy as np

from randdag_gui.base.errors import LimitError
from randdag_gui.formats.export import GraphExport, refuse_repeats

MOST_VERTICES = 24_000
"""A line for more would be too long to be opened again."""

ZERO = ord("?")
_LONG = 63
"""In place of the size, it says that the size takes three characters; given twice, six."""
BITS = np.array([32, 16, 8, 4, 2, 1], np.uint8)


def check_writable(export: GraphExport) -> None:
    refuse_repeats(export)
    if export.dag.n > MOST_VERTICES:
        raise LimitError(f"digraph6 takes up to {MOST_VERTICES:,} vertices. Use JSON or a list of edges.")


def write(export: GraphExport) -> Iterator[str]:
    """The edges alone: the format has no place for orders, labels, names or a comment."""
    dag, n = export.dag, export.dag.n
    size = [n] if n < _LONG else [_LONG, n >> 12, n >> 6 & 63, n & 63]
    yield "&" + "".join(chr(ZERO + digit) for digit in size)
    for first in range(0, n, 6):  # six rows fill a whole number of characters
        rows = range(first, min(n, first + 6))
        bits = np.zeros(-(-len(rows) * n // 6) * 6, np.uint8)
        for place, tail in enumerate(rows):
            bits[place * n :][dag.targets[dag.offsets[tail] : dag.offsets[tail + 1]]] = 1
        yield (bits.reshape(-1, 6) @ BITS + ZERO).tobytes().decode()
    yield "\n"

"""nauty's digraph6, one graph a line."""

import io
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.reading import (
    Reading,
    check_size,
    errors_prefixed_with,
    named_graph,
    numbers_as_names,
)
from randdag_gui.formats.writers.digraph6 import BITS, ZERO
from randdag_gui.graph.models import Model

HEADER = ">>digraph6<<"


def read(text: str) -> Iterator[Reading]:
    """Each line's graph, as a labelled DAG."""
    position = 0
    for number, line in enumerate(io.BytesIO(text.encode()), 1):
        checkpoint("Reading", min(1, position / len(text)))
        position += len(line)
        code = line.strip().removeprefix(HEADER.encode())
        if code and not code.startswith(b"#"):
            with errors_prefixed_with(f"Line {number}"):
                yield _reading(code)


def _reading(code: bytes) -> Reading:
    digits = np.frombuffer(code, np.uint8)[1:] - np.uint8(ZERO)
    if not code.startswith(b"&") or not len(digits) or digits.max() > 63:
        raise InputError("A graph in digraph6 is “&” and then characters from “?” to “~”.")
    start, end = (2, 8) if code.startswith(b"&~~") else (1, 4) if code.startswith(b"&~") else (0, 1)
    n = sum(digit << 6 * place for place, digit in enumerate(reversed(digits[start:end].tolist())))
    check_size(n, 0)
    length, cells = end + -(-n * n // 6), digits[end:]
    if len(digits) != length:
        raise InputError(f"In digraph6, {n:,} vertices take {length + 1:,} characters, not {len(code):,}.")
    check_size(n, int(np.count_nonzero(cells)))  # before the characters are spread into bits
    filled = np.flatnonzero(cells)
    bits = cells[filled, None] & BITS
    check_size(n, int(np.count_nonzero(bits)))
    places, offsets = np.nonzero(bits)
    successors: list[list[int]] = [[] for _ in range(n)]
    for bit in (filled[places] * 6 + offsets).tolist():
        if bit >= n * n:
            raise InputError("The last character of this digraph6 sets bits beyond the matrix.")
        successors[bit // n].append(bit % n)
    return Reading(named_graph(successors, numbers_as_names(n), Model.LABELLED))

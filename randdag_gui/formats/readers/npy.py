"""A matrix in NumPy's .npy format. Only numbers are read, so nothing is ever unpickled."""

import io
import mmap
import re
import tokenize

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.base.progress import checkpoint
from randdag_gui.family.provenance import origin_record
from randdag_gui.formats.readers.reading import (
    ADJACENCY_NOTICE,
    Reading,
    attach_origin,
    check_size,
    named_graph,
    numbers_as_names,
)
from randdag_gui.graph.models import DEFAULT_MODEL, Model

MAGIC = b"\x93NUMPY"

_LONGEST_HEADER = 20_000
_COMMENT = re.compile(rf"\}} # ((?:randdag sample|model) ({'|'.join(Model)})\b.*)")
"""Version 0.1.0 recorded the model and the origin in the header."""


def read(data: bytes | mmap.mmap) -> Reading:
    matrix, header = _matrix(data)
    successors, entries = _rows(matrix)
    comment = _COMMENT.search(header)
    model, notices = (Model(comment[2]), []) if comment else _model_of(entries)
    labels = [[int(entry) for entry in row] for row in entries] if model.labels_edges else None
    reading = Reading(named_graph(successors, numbers_as_names(len(matrix)), model, labels), notices)
    if reading.dag.names:
        reading.notices.append("The graph is renumbered, and its vertices keep their old numbers as names.")
    if comment and (record := origin_record(re.sub(r"\\(?:u[0-9a-f]{4}|x[0-9a-f]{2})", _letter, comment[1]))):
        attach_origin(reading, record)
    return reading


def _rows(matrix: Array) -> tuple[list[list[int]], list[list[float]]]:
    """Each row's columns and entries, by increasing entry. The file is read in its own order."""
    n, by_columns = len(matrix), not matrix.flags.c_contiguous
    check_size(n, 0)
    found, edges = [], 0
    for place, line in enumerate(matrix.T if by_columns else matrix):
        checkpoint("Reading", place / n)
        others = np.flatnonzero(line != 0)
        found.append((np.full(len(others), place), others, line[others]))
        check_size(n, edges := edges + len(others))
    if not found:
        return [], []
    tails, heads, values = map(np.concatenate, zip(*found, strict=True))
    if not np.isfinite(values).all():
        raise InputError("The matrix holds NaN or infinity. Write 0 where there is no edge.")
    tails, heads = (heads, tails) if by_columns else (tails, heads)
    order, ends = np.lexsort((heads, values, tails)), np.cumsum(np.bincount(tails, minlength=n))[:-1]
    successors, entries = (
        [row.tolist() for row in np.split(column[order], ends)] for column in (heads, values)
    )
    return successors, entries


def _letter(escape: re.Match[str]) -> str:
    return chr(int(escape[0][2:], 16))


def _matrix(data: bytes | mmap.mmap) -> tuple[Array, str]:
    """The numbers, which are not copied, and the text of the header."""
    stream, npy = io.BytesIO(data[:_LONGEST_HEADER]), np.lib.format
    try:
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(stream)[0] == 1 else npy.read_array_header_2_0
        )
        shape, by_columns, kind = read_header(stream)
    except (ValueError, TypeError, SyntaxError, RecursionError, tokenize.TokenError):
        raise InputError("The header of this NumPy array is damaged.") from None
    if kind.kind not in "biuf":
        raise InputError(
            "This NumPy array does not hold real numbers, and pickled objects are never loaded. "
            "Save a matrix of integers."
        )
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 0:
        raise InputError(f"The NumPy array must be a square matrix, but its shape is {shape}.")
    start, size = stream.tell(), shape[0] ** 2 * kind.itemsize
    if len(data) - start != size:
        raise InputError(f"The NumPy array should have {size:,} bytes of numbers, not {len(data) - start:,}.")
    matrix = np.frombuffer(data, kind, offset=start).reshape(shape, order="F" if by_columns else "C")
    return matrix, data[:start].decode("latin-1")


def _model_of(entries: list[list[float]]) -> tuple[Model, list[str]]:
    """The model that each row's entries, in increasing order, suggest; and a notice if that is a guess."""
    if all(row == list(range(1, len(row) + 1)) for row in entries):
        return DEFAULT_MODEL, []
    values = sorted(entry for row in entries for entry in row)
    if values[0] == values[-1] == 1:
        return Model.LABELLED, [ADJACENCY_NOTICE]
    if values == list(range(1, len(values) + 1)):
        return Model.EDGE_LABELLED, [
            f"The entries are 1 to {len(values):,}, once each, so they are read as the labels of the edges."
        ]
    return Model.LABELLED, ["The entries are taken for weights and dropped. It is read as a labelled DAG."]

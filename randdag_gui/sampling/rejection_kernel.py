"""Random variation matrices, revealed lazily (Pépin–Viola, Algorithms 3, 4 and 6).

An attempt's whole matrix is a function of its key. Row i, of length L = n − 1 − i, is the Fisher–Yates
shuffle of the slots 0 to L − 1; a slot under the row's out-degree is a rank, and the others are zeros.
So a few cells can be looked at with no matrix in memory, and the rows can be filled in any order.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.runtime.kernels import helper, kernel
from randdag_gui.base.streams import below, derive, fill_below, sample_key, small_below


@helper
def _out_degree(row_key: int, length: int) -> int:
    """The length less a Poisson(1) number of zeros that is at most the length, with no floats.

    p is proposed with probability 2^−(p+1) and kept with probability 2^(p−1)/p!.
    """
    key = derive(row_key, length)
    while True:
        zeros, coins = 0, key >> 1
        while coins & 1:
            zeros += 1
            coins = coins >> 1 if zeros % 60 else derive(key, -zeros)
        kept = zeros <= length and (zeros > 0 or key & 1 == 0)
        for j in range(3, zeros + 1):
            kept = kept and below(key, j, j) < 2
        if kept:
            return length - zeros
        key = derive(key, 0)


@helper
def _slot(row_key: int, length: int, cell: int) -> int:
    """What the shuffle leaves in this cell of the row, traced back through the earlier swaps."""
    place = cell + small_below(row_key, cell, length - cell)
    for earlier in range(cell - 1, -1, -1):
        if place == earlier + small_below(row_key, earlier, length - earlier):
            place = earlier
    return place


@helper
def reveal(key: int, first: int, degrees: Array, seen: Array) -> bool:
    """Walk up each column from the diagonal to the staircase, and stop as soon as Theorem 3 fails.

    It starts at row `first` and draws `degrees` on the way.
    If `seen` has rows, (row, column, entry) of each cell goes there in turn.
    """
    n = len(degrees)
    lowest, previous, cells = -1, 0, 0
    for column in range(first + 1, n):
        degrees[column - 1] = _out_degree(derive(key, column - 1), n - column)
        for row in range(column - 1, first - 1, -1):
            slot = _slot(derive(key, row), n - 1 - row, column - row - 1)
            rank = slot + 1 if slot < degrees[row] else 0
            if cells < len(seen):
                seen[cells, 0], seen[cells, 1], seen[cells, 2] = row, column, rank
                cells += 1
            if row == lowest and rank <= previous:
                return False
            if rank:
                lowest, previous = row, rank
                break
    return True


@helper
def _accept(key: int, offsets: Array, degrees: Array, unseen: Array) -> int:
    # Most attempts fail in their short last rows, and the last rows of a DOAG's matrix are those of a DOAG.
    # So look at ever larger corners: the same attempt passes, after O(n) cells in all and not O(n·√n).
    n, attempt, corner = len(degrees), 0, 16
    while True:
        if not reveal(derive(key, attempt), max(0, n - corner), degrees, unseen):
            attempt, corner = attempt + 1, 16
        elif corner >= n:
            break
        else:
            corner *= 8
    for row in range(len(degrees)):
        offsets[row + 1] = offsets[row] + degrees[row]
    return derive(key, attempt)


@helper
def _fill(key: int, first: int, last: int, offsets: Array, targets: Array, scratch: Array) -> None:
    # The swaps, run backwards, give the inverse shuffle: the column of each rank.
    n, slots, picks = len(offsets) - 1, scratch[0], scratch[1]
    for row in range(first, last):
        length = n - 1 - row
        fill_below(derive(key, row), length, picks)
        for size in range(1, length + 1):
            cell = np.uint64(length - size)  # unsigned: no test for negative indices
            other = cell + picks[cell]
            slots[cell] = slots[other]
            slots[other] = n - size
        out = targets[offsets[row] : offsets[row + 1]]
        for rank in range(len(out)):
            out[rank] = slots[rank]


@kernel("i8(i8, i8[::1])")
def accept(key: int, offsets: Array) -> int:
    """The key of the first attempt that is a DOAG. Fills its offsets, from offsets[0] = 0."""
    return _accept(key, offsets, np.zeros(len(offsets) - 1, np.int64), np.zeros((0, 3), np.int64))


@kernel("void(i8, i8[::1])")
def draw_degrees(key: int, offsets: Array) -> None:
    """The offsets of an attempt, be it a DOAG or not."""
    n = len(offsets) - 1
    for row in range(n):
        offsets[row + 1] = offsets[row] + _out_degree(derive(key, row), n - 1 - row)


@kernel("void(i8, i8, i8, i8[::1], u2[::1])")
def fill(key: int, first: int, last: int, offsets: Array, targets: Array) -> None:
    """Write the out-edges of the vertices first to last − 1 of an attempt."""
    _fill(key, first, last, offsets, targets, np.zeros((2, len(offsets)), np.uint16))


@kernel("void(i8, i8, i8[:,::1], u2[:,::1])")
def draw_batch(seed: int, start: int, offsets: Array, targets: Array) -> None:
    """One sample in each row of the two arrays."""
    n = offsets.shape[1] - 1
    degrees, unseen, scratch = np.zeros(n, np.int64), np.zeros((0, 3), np.int64), np.zeros((2, n), np.uint16)
    for j in range(len(offsets)):
        key = _accept(sample_key(seed, start + j), offsets[j], degrees, unseen)
        _fill(key, 0, n, offsets[j], targets[j], scratch)

"""Anticipated rejection, cell by cell, from the sampler's own attempts (Pépin–Viola, Figures 9 to 11)."""

from collections.abc import Iterator
from dataclasses import replace

from randdag_gui.base.streams import sample_key
from randdag_gui.graph.dag import Dag
from randdag_gui.sampling.rejection import attempts
from randdag_gui.teaching.animations.frames import AnimationFrame, RevealedCell, whole_frame

_MOST_LISTED = 8
_KEY_REJECTIONS = 3
ALGORITHM = (
    "Start with no cell drawn.",
    "In each column, draw cells upwards",
    "   until one is not zero.",
    "If that breaks a condition, start again.",
    "At the end, draw the other cells.",
    "Read the graph from the matrix.",
)


def _accepted_cells(dag: Dag) -> list[list[int]]:
    """The (row, column, entry) that the attempt with this matrix reveals: each column up to an entry."""
    matrix, seen = dag.matrix().tolist(), []
    for column in range(1, dag.n):
        for row in reversed(range(column)):
            seen.append([row, column, matrix[row][column]])
            if matrix[row][column]:
                break
    return seen


def frames(dag: Dag) -> Iterator[AnimationFrame]:
    """How anticipated rejection draws this DOAG.

    A sample is replayed with every attempt that was rejected. Any other graph has only the one that passes.
    """
    origin = dag.origin
    tries = (
        attempts(dag.n, sample_key(origin.seed, origin.index)) if origin else [(True, _accepted_cells(dag))]
    )
    n, drawn = dag.n, 0
    cells_in_matrix = n * (n - 1) // 2
    for number, (passed, seen) in enumerate(tries, 1):
        cells, lowest = [RevealedCell(*cell) for cell in seen], [0]

        def tally(so_far: int, tried: int = number) -> str:
            in_full = tried * cells_in_matrix
            return (
                f"Attempt {tried} · cells drawn: {so_far:,}, where filling each matrix would take {in_full:,}"
            )

        start = (
            "Each row gets its numbers in a random order"
            if number == 1
            else "The attempt is dropped, and a new one starts"
        )
        if not origin:
            start = f"This is the attempt that would give this graph. {start}"
        frame = AnimationFrame(
            f"{start}; the grey cells are not drawn yet.",
            range(n),
            revealed=(),
            staircase=(0,),
            line=0,
            tally=tally(drawn),
        )
        yield frame
        for count, cell in enumerate(cells, 1):
            drawn += 1
            faulty = not passed and count == len(cells)
            if not faulty and (cell.entry or not cell.row):
                lowest.append(cell.row + 1 if cell.entry else 0)
            framed = [(cell.row, cell.column)]
            if faulty:
                framed.insert(0, (cell.row, cell.column - 1))
            sentence = _rejection(cell, cells) if faulty else _progress(cell)
            frame = replace(frame, revealed=cells[:count], staircase=tuple(lowest), tally=tally(drawn))
            line = 3 if faulty else 2 if cell.entry else 1
            yield replace(
                frame,
                line=line,
                sentence=sentence,
                framed=framed,
                faulty=faulty,
                lit=(cell.row, cell.column),
                is_key=faulty and number <= _KEY_REJECTIONS,
            )
    frame = replace(frame, line=4)
    yield replace(
        frame,
        sentence="The staircase has reached the last column, so nothing can be rejected any more.",
        is_key=True,
    )
    for row, ranks in enumerate(dag.matrix().tolist()[:-1]):
        known = {cell.column for cell in cells if cell.row == row}
        entries = [ranks[column] for column in range(row + 1, n) if column not in known]
        drawn += len(entries)
        sentence, done = _completion(row, entries), range(row + 1)
        if 0 in ranks[row + 1 :]:
            sentence += " A finished row shows its zeros as blanks."
        yield replace(
            frame, sentence=sentence, edges_of=done, rows_of=done, lit=(row,), lit_row=row, tally=tally(drawn)
        )
    last = whole_frame(
        dag,
        lowest,
        f"This is the {'sample' if origin else 'graph'}: a uniform matrix among those that pass.",
        tally(drawn),
    )
    yield replace(last, line=5)


def _progress(cell: RevealedCell) -> str:
    name = f"Cell ({cell.row + 1}, {cell.column + 1})"
    if cell.entry:
        return f"{name} holds {cell.entry}, so the staircase runs under it, and this column is settled."
    if cell.row:
        return f"{name} is zero, so we look one cell higher."
    return f"{name} is zero, as is its whole column: vertex {cell.column + 1} is a source."


def _completion(row: int, entries: list[int]) -> str:
    if not entries:
        return f"Row {row + 1} was already drawn in full."
    more = ", ".join(map(str, entries)) if len(entries) <= _MOST_LISTED else f"{len(entries)} more cells"
    return f"Row {row + 1} finishes its shuffle with {more}, and needs no check."


def _rejection(cell: RevealedCell, cells: list[RevealedCell]) -> str:
    name = f"Rejected: cell ({cell.row + 1}, {cell.column + 1})"
    if not cell.entry:
        return f"{name} is zero, so the staircase would go up, which it must never do."
    left = next(other.entry for other in cells if (other.row, other.column) == (cell.row, cell.column - 1))
    return f"{name} holds {cell.entry} after {left}, but the numbers along a step must increase."

"""Lays out the recursive method's choices for its kernel, and turns the kernel's rows into samples."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.exact.table import State, Table
from randdag_gui.sampling import recursive_kernel
from randdag_gui.sampling.recursive_kernel import SINK, START, STOPPED_AT, TWISTER_WORDS, VERTICES
from randdag_gui.sampling.sampler import Edges

_MOST_BYTES = 30_000_000
_CELLS_AT_ONCE = 50_000


def _with_room(table: Array, rows: int) -> Array:
    if rows <= len(table):
        return table
    return np.concatenate([table, np.zeros((rows, table.shape[1]), table.dtype)])


class BatchDrawer:
    """Draws many samples in one call of a kernel. A state's choices are listed when a walk first meets it.

    In a large family few states come twice, so the listing ends at about `most_choices`.
    """

    def __init__(
        self, table: Table, starts: Sequence[State], cumulative: list[int], most_choices: int
    ) -> None:
        self._table, spec = table, table.spec
        self._most_edges = spec.max_n * (spec.max_n - 1) // 2 if spec.m is None else spec.m
        self.rows_at_once = 1 + _CELLS_AT_ONCE // (spec.max_n + self._most_edges)
        self._words = max(cumulative[-1], table.largest_weight()).bit_length() // 32 + 1
        self._most_choices = min(most_choices, _MOST_BYTES // (4 * self._words + 24))
        self._numbers: dict[State, int] = {}
        self._met: dict[int, State] = {}
        self._listed = 0
        self._states, self._choices = np.zeros((1, 3), np.int64), np.zeros((1, 3), np.int64)
        self._bounds = np.zeros((1, self._words), np.uint32)
        self._add(START, [(0, 0, self._number(state)) for state in starts], cumulative)

    def _number(self, state: State) -> int:
        if state.n == 1:
            return SINK
        number = self._numbers.setdefault(state, len(self._numbers) + 1)
        self._met[number] = state
        return number

    def _add(self, number: int, choices: list[tuple[int, int, int]], cumulative: list[int]) -> None:
        first, self._listed = self._listed, self._listed + len(choices)
        self._states = _with_room(self._states, len(self._numbers) + 1)
        self._choices = _with_room(self._choices, self._listed)
        self._bounds = _with_room(self._bounds, self._listed)
        self._states[number] = first, self._listed - 1, cumulative[-1].bit_length()
        self._choices[first : self._listed] = choices
        words = b"".join(bound.to_bytes(4 * self._words, "little") for bound in cumulative)
        self._bounds[first : self._listed] = np.frombuffer(words, "<u4").reshape(-1, self._words)

    def _list_choices(self, number: int) -> None:
        choices = list(self._table.choices(self._met[number]))
        steps = [
            (choice.degree, choice.degree - choice.inner, self._number(choice.rest)) for choice in choices
        ]
        self._add(number, steps, list(itertools.accumulate(int(choice.weight) for choice in choices)))

    def draw(self, seed: int, indices: range) -> Iterator[Edges | None]:
        """The samples with these indices; None for each that meets a state that there is no room to list."""
        model, max_n, count = self._table.spec.model, self._table.spec.max_n, len(indices)
        scratch = np.zeros((3, max(TWISTER_WORDS + 1, self._words, max_n)), np.int64)
        outcomes, offsets = np.zeros((count, 2), np.int64), np.zeros((count, max_n + 1), np.int64)
        targets = np.zeros((count, self._most_edges), np.uint16)
        labels = np.zeros((count, max_n if model.labels_vertices else self._most_edges), np.int64)
        results: Any = scratch, outcomes, offsets, targets, labels, model.labels_vertices, model.labels_edges
        while True:
            tables = self._states, self._choices, self._bounds
            recursive_kernel.draw_batch.compiled()(seed, np.array(indices, np.int64), *tables, *results)
            unlisted = set(outcomes[:, STOPPED_AT].tolist()) - {SINK}
            if not unlisted or self._listed >= self._most_choices:
                break
            for number in unlisted:
                checkpoint()
                if self._listed < self._most_choices:
                    self._list_choices(number)
        drawn = outcomes[:, STOPPED_AT] == SINK
        samples = self._labelled(outcomes[drawn, VERTICES], offsets[drawn], targets[drawn], labels[drawn])
        return (next(samples) if is_drawn else None for is_drawn in drawn.tolist())

    def _labelled(self, sizes: Array, offsets: Array, targets: Array, labels: Array) -> Iterator[Edges]:
        """What `assemble` does to one DOAG, for all the rows as if they were parts of one graph."""
        model, (count, width) = self._table.spec.model, offsets[:, 1:].shape
        degrees = np.diff(offsets) * (np.arange(width) < sizes[:, None])
        edge_counts = degrees.sum(axis=1)
        present = np.arange(self._most_edges) < edge_counts[:, None]
        tails, heads = np.repeat(np.arange(count * width), degrees.ravel()), targets[present]
        if model.labels_vertices:
            firsts = tails - tails % width
            tails, heads = firsts + labels.ravel()[tails], labels.ravel()[firsts + heads]
            targets[present] = np.sort(tails * width + heads) % width
            offsets[:, 1:] = np.bincount(tails, minlength=count * width).reshape(count, width).cumsum(axis=1)
        elif model.labels_edges:
            shifts = tails * self._most_edges
            labels[present] = np.sort(shifts + labels[present]) - shifts + 1
        # Copies, so that a sample that is kept does not keep all the others.
        has_labels = model.labels_edges
        for row, (n, m) in enumerate(zip(sizes.tolist(), edge_counts.tolist(), strict=True)):
            edge_labels = labels[row, :m].copy() if has_labels else None
            yield Edges(offsets[row, : n + 1].copy(), targets[row, :m].copy(), edge_labels)

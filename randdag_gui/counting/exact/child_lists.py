"""The numbers of words that a source can have for its list of children, where edges may repeat.

Read the word from the left, with t non-sources to begin with. A letter is either the last edge into the
next vertex to be uncovered, which then drops out, or any one of the non-sources that are left.
"""

import itertools
from collections.abc import Iterator


def word_counts(t: int) -> Iterator[list[int]]:
    """For p = 0, 1, 2, …: the numbers of words of p letters that uncover s = 0 to min(p, t) vertices."""
    counts = [1]
    while True:
        yield counts
        pairs = itertools.pairwise([0, *counts, 0])
        counts = [fewer + (t - s) * same for s, (fewer, same) in zip(range(t + 1), pairs, strict=False)]


def endings(staying: int, uncovered: int, inner: int) -> list[list[int]]:
    """[s][i]: the ways to end a word with i inner edges while s vertices are still to be uncovered."""
    ways, row = [], [1] + [0] * inner
    for letters in range(staying, staying + uncovered + 1):
        row = row.copy()
        for i in range(1, inner + 1):
            row[i] += letters * row[i - 1]
        ways.append(row)
    return ways

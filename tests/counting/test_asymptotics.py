import itertools
import math

import published
import pytest

from randdag_gui import Family, doag_asymptotics


@pytest.fixture(scope="module")
def rows():
    return doag_asymptotics(250)


def test_figure_7(rows):
    assert [round(rows[n - 1].normalised_one_source, 6) for n in (100, 250)] == [0.497041, 0.496696]
    for row, count in zip(rows, published.DOAGS, strict=False):
        scale = math.exp(row.n - 1) * math.prod(map(math.factorial, range(row.n))) / math.sqrt(row.n)
        assert row.normalised == pytest.approx(count / scale, rel=1e-12)


def test_the_numbers_of_variations(rows):
    for n in range(1, 6):
        words = [sorted(filter(None, word)) for word in itertools.product(range(n + 1), repeat=n)]
        assert rows[n - 1].variations == sum(word == list(range(1, len(word) + 1)) for word in words)


def test_the_bounds_hold(rows):
    for n in (*range(1, 12), 60):
        assert rows[n - 1].lower_bound <= Family("doag", n).count() <= rows[n - 1].upper_bound
    matrices = [dag.matrix() for dag in Family("doag", 5)]
    assert rows[4].lower_bound == sum(matrix.diagonal(1).all() for matrix in matrices)


def test_the_law_of_the_sources_and_the_mean_number_of_edges(rows):
    total = Family("doag", 20).count()
    assert rows[19].sources == pytest.approx(
        [Family("doag", 20, k=k).count() / total for k in range(1, 21)], rel=1e-10
    )
    for n, counts in published.DOAGS_BY_EDGES.items():
        assert rows[n - 1].expected_edges == pytest.approx(
            sum(m * c for m, c in enumerate(counts)) / sum(counts)
        )
    assert rows[-1].sources[1] == pytest.approx(1 / 250, rel=0.02)

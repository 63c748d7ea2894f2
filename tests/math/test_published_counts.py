import published
import pytest

from randdag_gui import Family


@pytest.mark.parametrize(
    ("model", "first", "options", "terms"),
    [
        ("doag", 1, {}, published.DOAGS),
        ("doag", 1, {"k": 1}, published.DOAGS_ONE_SOURCE),
        ("doag", 1, {"k": 1, "degrees": "1-"}, published.DOAGS_ONE_SOURCE_ONE_SINK),
        ("doag", 1, {"k": 1, "degrees": "0-2"}, published.DOAGS_ONE_SOURCE_BINARY),
        ("labelled", 0, {}, published.A003024),
        ("labelled", 1, {"k": 1, "degrees": "1-"}, published.A165950),
        ("labelled", 1, {"k": 1}, published.A003025),
        ("labelled", 1, {"degrees": "1-"}, published.A003025),
    ],
)
def test_sequences_by_vertices(model, first, options, terms):
    assert [Family(model, n, **options).count() for n in range(first, first + len(terms))] == terms


@pytest.mark.parametrize(
    ("model", "rows"), [("doag", published.DOAGS_BY_EDGES), ("labelled", published.A081064)]
)
def test_tables_by_edges(model, rows):
    assert {n: [Family(model, n, m).count() for m in range(len(row))] for n, row in rows.items()} == rows


@pytest.mark.parametrize(
    ("model", "rows"),
    [
        ("doag", published.FIGURE_5_DOAGS),
        ("edge-labelled", published.FIGURE_6_EDGE_LABELLED),
        ("labelled", published.FIGURE_7_LABELLED),
    ],
)
def test_tables_with_one_source_and_one_sink(model, rows):
    for n, row in rows.items():
        counts = [Family(model, n, m, 1, degrees="1-").count() for m in range(n - 2, n * (n - 1) // 2 + 2)]
        assert counts == [0, *row, 0]


def test_labelled_dags_by_sources():
    rows = published.A361718
    assert {n: [Family("labelled", n, k=k).count() for k in range(n + 1)] for n in rows} == rows

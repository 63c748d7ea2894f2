import published
import pytest

from randdag_gui import Family, cycle_index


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
        ("labelled", 0, {"connected": True}, published.A082402),
        ("unlabelled", 0, {}, published.ROBINSON_TABLE_2),
        ("unlabelled", 0, {}, published.A003087),
        ("unlabelled", 1, {"connected": True}, published.A101228),
        ("unlabelled", 1, {"k": 1}, published.A350415),
    ],
)
def test_sequences_by_vertices(model, first, options, terms):
    assert [Family(model, n, **options).count() for n in range(first, first + len(terms))] == terms


@pytest.mark.parametrize(
    ("model", "rows"),
    [("doag", published.DOAGS_BY_EDGES), ("labelled", published.A081064), ("unlabelled", published.A350447)],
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


def test_unlabelled_dags_by_non_sources():
    rows = published.A122078
    assert {n: [Family("unlabelled", n, k=n - j).count() for j in range(n + 1)] for n in rows} == rows


def test_robinsons_table_1():
    """Each coefficient by its cycle lengths."""
    printed = {
        "": "1", "1": "1", "11": "3/2", "2": "1/2", "111": "25/6", "21": "3/2", "3": "1/3",
        "1111": "181/8", "211": "25/4", "22": "7/8", "31": "1", "4": "1/4",
        "11111": "29281/120", "2111": "181/4", "221": "57/8", "311": "25/6",
        "32": "1/2", "41": "3/4", "5": "1/5",
        "111111": "420167/80", "21111": "29281/48", "2211": "1215/16", "222": "289/48", "3111": "181/6",
        "321": "25/6", "33": "5/6", "411": "25/8", "42": "7/8", "51": "3/5", "6": "1/6",
    }  # fmt: skip
    assert {"".join(map(str, cycles)): str(term) for cycles, term in cycle_index(6).items()} == printed
    assert len(cycle_index(18)) == 1597

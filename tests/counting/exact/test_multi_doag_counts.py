import itertools

import pytest
from brute_force import members, name_of

from randdag_gui import Dag, Family
from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.counting.exact import modular
from randdag_gui.counting.exact.table import Table
from randdag_gui.family.family import spec_of
from randdag_gui.specs.degrees import Degrees
from randdag_gui.specs.feasibility import edge_range, source_range, vertex_range, why_empty
from randdag_gui.teaching.statistics.result_tables import counts_table, growth_counts

MODEL = "multi-doag"
DEGREE_SETS = [
    None,
    (0,),
    (1,),
    (2,),
    (0, 1),
    (0, 2),
    (1, 2),
    (2, 3),
    (1, 3),
    (0, 3),
    (0, 2, 3),
    (0, *range(2, 7)),
    range(2, 7),
]


def check(n, m, k, degrees, **options):
    family = Family(MODEL, n, m, k, degrees=degrees, **options)
    names = members(MODEL, n, m, k, degrees, **options)
    assert family.count() == len(names), family
    assert (why_empty(spec_of(family)) is None) == bool(names), family
    return family, names


@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("degrees", DEGREE_SETS)
def test_counts_and_emptiness_equal_brute_force(degrees, connected):
    for n, m, k in itertools.product(range(1, 5), [None, *range(7)], [None, *range(6)]):
        if m is not None or (degrees and max(degrees) <= 3):
            check(n, m, k, degrees, connected=connected)


@pytest.mark.parametrize(("degree", "most"), [(1, 5), (2, 5), (3, 4)])
def test_compacted_counts_and_emptiness_equal_brute_force(degree, most):
    for n, k in itertools.product(range(1, most + 1), [None, *range(1, 6)]):
        family, _ = check(n, None, k, (degree,), compacted=True)
        assert (
            Family(MODEL, n, degree * (n - 1), k, degrees=[degree], compacted=True).count() == family.count()
        )


@pytest.mark.parametrize(
    ("n", "m", "k", "degrees", "options"),
    [
        (4, 5, None, None, {}),
        (4, None, None, (0, 2), {}),
        (4, None, None, (0, 2), {"connected": True}),
        (None, 3, 2, None, {}),
        (None, 4, None, (1, 2), {}),
        (None, 3, None, None, {"connected": True}),
        (5, None, None, (2,), {"compacted": True}),
        (4, None, 1, (3,), {"compacted": True}),
    ],
)
def test_lists_equal_brute_force_and_ranks_follow_them(n, m, k, degrees, options):
    family, names = check(n, m, k, degrees, **options)
    listed = list(family)
    assert sorted(map(name_of, listed)) == sorted(names)
    for place in range(0, len(listed), 7 if options.get("connected") else 1):
        dag = listed[place]
        assert dag == Dag(map(dag.successors, range(dag.n)), dag.sources, model=MODEL)
        assert (family.rank(dag), family.unrank(place)) == (place, dag)


@pytest.mark.parametrize(
    ("n", "counts"),
    [(3, [1, 2, 5, 11, 23, 47]), (4, [1, 3, 11, 38, 127, 413]), (5, [1, 4, 19, 85, 376, 1651])],
)
def test_counts_by_edges(n, counts):
    assert [Family(MODEL, n, m).count() for m in range(6)] == counts


@pytest.mark.parametrize(
    ("degree", "compacted", "counts"),
    [
        pytest.param(2, False, [1, 3, 16, 127, 1363, 18628, 311250], id="A082161"),
        pytest.param(3, False, [1, 7, 139, 5711, 408354], id="A082162"),
        pytest.param(4, False, [1, 15, 1000, 189035], id="A128249"),
        pytest.param(2, True, [1, 3, 15, 111, 1119, 14487, 230943], id="A254789"),
    ],
)
def test_trees_and_automata_equal_the_oeis(degree, compacted, counts):
    for n, count in enumerate(counts, 2):
        assert Family(MODEL, n, k=1, degrees=[degree], compacted=compacted).count() == count


@pytest.mark.parametrize(
    ("n", "m", "k", "degrees", "compacted"),
    [
        (1, 0, None, None, False),
        (2, 70, None, None, False),
        (5, 0, None, None, False),
        (20, 50, None, None, False),
        (20, 19, 1, None, False),
        (12, 40, None, "0,3-", False),
        (12, 40, 2, "2-", False),
        (25, 60, 4, "1,3-4,9", False),
        (40, None, None, "0,2", False),
        (40, None, 1, "3", False),
        (40, 78, None, "2", True),
        (40, None, 3, "3", True),
        (None, 25, 2, None, False),
        (None, 30, None, "2-4", False),
        (None, 30, None, "2", True),
    ],
)
def test_modular_counts_equal_the_table(n, m, k, degrees, compacted):
    spec = spec_of(Family(MODEL, n, m, k, degrees=degrees, compacted=compacted))
    assert modular.count(spec) == Table(spec).count() > 0


@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("degrees", [(0, 1, 2), (1, 2), (2,), (2, 3), (0, 2, 3)])
def test_ranges_hold_every_member(degrees, connected):
    allowed = Degrees.parse(degrees)
    every = itertools.product(range(1, 6), range(13), range(1, 6))
    found = [
        (n, m, k) for n, m, k in every if Family(MODEL, n, m, k, degrees=degrees, connected=connected).count()
    ]
    for n, m, k in found:
        edges = [other[1] for other in found if other[::2] == (n, k)]
        assert edge_range(n, k, allowed, connected, repeats=True) == (min(edges), max(edges))
        low, high = source_range(n, m, allowed, connected, repeats=True)
        assert low <= k <= high
        low, high = vertex_range(m, k, allowed, connected, 100, repeats=True)
        assert low <= n <= high


@pytest.mark.parametrize(
    ("m", "options"),
    [
        (5, {}),
        (5, {"connected": True}),
        (None, {"degrees": (0, 2)}),
        (None, {"degrees": (2,), "compacted": True}),
    ],
)
def test_tables_equal_the_counts(m, options):
    spec = spec_of(Family(MODEL, 4, m, **options))
    for n, total, *cells in counts_table(spec, "edges").rows:
        counts = [Family(MODEL, n, edges, **options).count() for edges in range((m or 6) + 1)]
        assert [cell or 0 for cell in cells] == counts
        assert total == sum(counts)
    for n, _, *cells in counts_table(spec, "sources").rows:
        counts = [Family(MODEL, n, m, k, **options).count() for k in range(1, 5)]
        assert [*(cell or 0 for cell in cells), 0, 0, 0, 0][:4] == counts


def test_a_table_cut_at_m_does_not_call_its_totals_all():
    assert counts_table(spec_of(Family(MODEL, 3, 4)), "edges").header[1] == "m=0..4"
    assert MODEL not in growth_counts(3)


@pytest.mark.parametrize(
    ("model", "options", "error", "words"),
    [
        (MODEL, {"n": 2}, InputError, "infinite.*number of edges.*bound the out-degree"),
        (MODEL, {"n": 5, "degrees": "2-"}, InputError, "infinite"),
        (MODEL, {"n": 2, "m": 10**6 + 1}, LimitError, "limit is 1,000,000"),
        (MODEL, {"n": 2000, "degrees": "0-999"}, LimitError, "limit is 1,000,000"),
        (MODEL, {"n": 4, "degrees": "0,2", "compacted": True}, InputError, "single out-degree"),
        (MODEL, {"n": 4, "m": 6, "compacted": True}, InputError, "single out-degree"),
        ("doag", {"n": 4, "degrees": "1", "compacted": True}, InputError, "Only multi-DOAGs"),
    ],
)
def test_bad_families_are_explained(model, options, error, words):
    with pytest.raises(error, match=words):
        Family(model, **options)

import itertools

import pytest
from brute_force import members, name_of

from randdag_gui import Dag, Family
from randdag_gui.counting.feasibility import why_empty
from randdag_gui.family.family import spec_of

MODEL = "multi-doag"
DEGREE_SETS = [None, (0,), (1,), (2,), (0, 1), (0, 2), (1, 2), (2, 3), (1, 3), (0, 3), (0, 2, 3)]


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
        if m is not None or degrees:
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

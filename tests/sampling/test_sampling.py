import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from randdag_gui import Dag, Family, LimitError
from randdag_gui.base import streams
from randdag_gui.base.progress import Cancelled, monitored
from randdag_gui.base.runtime import threads
from randdag_gui.family.cache import TABLES, Cache
from randdag_gui.graph.measures import out_degrees, rows_of
from randdag_gui.graph.theorem3 import first_fault
from randdag_gui.sampling import rejection_kernel
from randdag_gui.sampling.tilted import RarelyHitError


def rebuilt(dag):
    labels = None if dag.edge_labels is None else rows_of(dag, dag.edge_labels)
    return Dag(rows_of(dag, dag.targets), model=dag.model, edge_labels=labels)


@pytest.mark.parametrize(
    ("family", "method"),
    [
        (Family("doag", 12, 20), "recursive"),
        (Family("doag", 5), "rejection"),
        (Family("doag", 2000), "rejection"),
        (Family("doag", 100, 300), "tilted"),
        (Family("doag", 600, degrees="0-3"), "tilted"),
        (Family("labelled", 8), "recursive"),
        (Family("labelled", 300), "layers"),
        (Family("labelled", 90, 200, 7), "tilted"),
        (Family("edge-labelled", 60), "tilted"),
    ],
    ids=str,
)
def test_the_automatic_method_is_named_and_gives_a_graph_in_normal_form(family, method):
    dag = family.sample(3)
    assert dag.origin.method == method
    assert (dag.origin.guarantee == "exact") == (method in ("recursive", "rejection"))
    assert rebuilt(dag) == dag == Family(**dag.origin.family).sample(3, method=method)


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled"])
@pytest.mark.parametrize("method", ["recursive", "tilted"])
def test_one_and_two_vertices(model, method):
    assert Family(model, 1).sample(1, method=method).matrix().tolist() == [[0]]
    assert len(set(Family(model, 2).samples(60, 1, method=method))) == Family(model, 2).count()


@pytest.mark.parametrize("method", ["rejection", "naive"])
def test_rejection_with_one_and_two_vertices(method):
    assert Family("doag", 1).sample(1, method=method) == Dag([[]])
    assert set(Family("doag", 2).samples(40, 1, method=method)) == {Dag([[], []]), Dag([[1], []])}


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled"])
@pytest.mark.parametrize(
    ("n", "m", "k", "degrees"),
    [
        (120, 0, None, None),
        (120, 1, None, None),
        (120, 119, 1, None),
        (120, 7140, None, None),
        (120, 7139, None, None),
        (120, 7137, 3, None),
        (200, 396, None, "0,2"),
        (200, 200, 1, "0,2"),
        (200, 199, None, "1,5"),
        (150, 241, None, "0,40-41"),
    ],
)
def test_tilted_reaches_both_ends_of_the_range_of_edges(model, n, m, k, degrees):
    family = Family(model, n, m, k, degrees=degrees)
    dag = family.sample(1, method="tilted")
    assert (dag.n, dag.m) == (n, m)
    assert k in (None, len(dag.sources))
    assert rebuilt(dag) == dag
    assert all(degree in family._spec.degrees for degree in sorted(out_degrees(dag))[1:])


@pytest.mark.parametrize(("m", "bound", "sizes"), [(1000, 10, range(250, 290)), (1500, 2, range(775, 820))])
def test_the_papers_large_pictures(m, bound, sizes):
    for dag in Family("doag", m=m, k=1, degrees=range(1, bound + 1)).samples(5, 1):
        assert dag.m == m
        assert dag.n in sizes
        assert dag.sources == (0,)
        assert sorted(out_degrees(dag))[1] == 1
        assert out_degrees(dag).max() == bound


@pytest.mark.parametrize(
    "family",
    [Family("doag", 6), Family("labelled", 9, 12), Family("doag", 70, 150), Family("labelled", 80)],
    ids=str,
)
def test_a_sample_depends_only_on_the_seed_and_the_index(family):
    batch = list(family.samples(3000 if family == Family("doag", 6) else 12, 5))
    TABLES.clear()
    assert list(family.samples(4, 5, start=7)) == batch[7:11]
    assert family.sample(5, index=11) == batch[11]
    assert batch[11].origin.index == 11
    assert list(family.samples(4, 6)) != batch[:4]


def test_a_seed_gives_the_same_graph_on_any_number_of_cores(monkeypatch):
    samples = set()
    for cores in (1, 2, 7):
        monkeypatch.setattr(threads, "core_count", lambda cores=cores: cores)
        samples.add(Family("doag", 1500).sample(1))
    assert len(samples) == 1


@given(st.integers(0, 2**63 - 1), st.integers(1, 40))
def test_compiled_and_interpreted_kernels_agree(key, n):
    results = []
    for form in (lambda kernel: kernel.plain, lambda kernel: kernel.compiled()):
        offsets, targets = np.zeros(n + 1, np.int64), np.zeros(n * n, np.uint16)
        accepted = form(rejection_kernel.accept)(key, offsets)
        form(rejection_kernel.fill)(accepted, 0, n, offsets, targets)
        results.append((accepted, offsets.tolist(), targets.tolist()))
    assert results[0] == results[1]


@given(st.integers(0, 10**6), st.integers(1, 25))
def test_anticipated_rejection_accepts_exactly_what_theorem_3_accepts(seed, n):
    dag = Family("doag", n).sample(seed)
    assert first_fault(dag.matrix()) is None
    assert dag == Family("doag", n).sample(seed, method="naive")


def test_a_dense_sample_takes_two_bytes_an_edge():
    dag = Family("doag", 1000).sample(1)
    assert dag.targets.nbytes + dag.offsets.nbytes < 2.1 * dag.m


@pytest.mark.parametrize(
    "job",
    [
        lambda: Family("doag", 120, 400).count(),
        lambda: Family("doag", 60, 200).sample(1, method="recursive"),
        lambda: Family("doag", 700, 2000).sample(1),
        lambda: Family("doag", 6000).sample(1),
        lambda: Family("labelled", 3000).sample(1),
    ],
)
def test_long_jobs_can_be_cancelled(job):
    reports = []

    def monitor(stage, _fraction):
        reports.append(stage)
        if sum(map(bool, reports)) > 5:
            raise Cancelled

    with monitored(monitor), pytest.raises(Cancelled):
        job()


def test_the_cache_keeps_to_its_budget_and_reuses_entries():
    cache = Cache(budget=250)
    first = cache.get("a", lambda: np.zeros(100, np.uint8))
    cache.get("b", lambda: np.zeros(100, np.uint8))
    assert cache.get("a", pytest.fail) is first
    cache.get("c", lambda: np.zeros(100, np.uint8))
    assert cache.nbytes == 200
    assert cache.get("a", pytest.fail) is first
    assert len(cache.get("b", lambda: np.zeros(900, np.uint8))) == cache.nbytes == 900


def test_the_cache_refuses_again_without_building_again():
    def refuse():
        raise RarelyHitError("Too rare.")

    cache = Cache(budget=250)
    for build in (refuse, pytest.fail):
        with pytest.raises(RarelyHitError, match=r"^Too rare\.$"):
            cache.get("a", build)


def test_small_jobs_import_neither_qt_nor_the_compiler():
    program = (
        "import sys; sys.modules.update(PySide6=None, numba=None)\n"
        "from randdag_gui.cli.main import main\n"
        "for line in ('count doag -n 4', 'sample doag -n 30', 'sample labelled -n 12 -m 20 --format svg'):\n"
        "    assert main(line.split()) == 0\n"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[2], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(b"95")


def test_a_row_of_bounded_integers_equals_them_one_by_one_even_past_a_rejection():
    size, rejections = 60_000, 0
    for key in range(4):
        row = np.zeros(size, np.uint16)
        streams.fill_below(key, size, row)
        assert row.tolist() == [streams.small_below(key, j, size - j) for j in range(size)]
        rejections += sum(
            (streams.derive(key, j // 2) >> 32 * (j % 2)) % 2**31 * (size - j) >> 31 != row[j]
            for j in range(size)
        )
    assert rejections


def test_the_recursive_method_takes_over_where_edges_need_a_rare_degree():
    family = Family("labelled", 100, 51, degrees="0,2,49")
    with pytest.raises(LimitError, match="seldom add up to 51"):
        family.sample(1, method="tilted")
    dag = family.sample(1)
    assert dag in family
    assert dag.origin.method == "recursive"


def test_connected_graphs_come_quickly_where_most_graphs_are_not():
    star = Family("labelled", m=4, k=4, connected=True)
    assert set(star.samples(60, 1)) == set(star)
    assert star.count() == 5
    assert next(iter(Family("doag", 16, connected=True))).m == 15

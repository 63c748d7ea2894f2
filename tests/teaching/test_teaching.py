"""The animations show the algorithms' own steps, and the statistics their true laws."""

import math
import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from randdag_gui import Family, InputError
from randdag_gui.family.family import spec_of
from randdag_gui.graph.staircase import Staircase
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.lessons.lesson_files import read_lesson
from randdag_gui.teaching.statistics import measures, uniformity

seeds = st.integers(0, 10**6)


@given(seeds, st.sampled_from(["doag", "labelled", "edge-labelled", "unlabelled"]), st.integers(0, 20))
def test_in_the_decomposition_the_queue_holds_the_sources_of_what_is_left(seed, model, m):
    dag = Family(model, 7, m).sample(seed)
    frames = ANIMATIONS["decomposition"].frames(dag)
    for frame in frames[:-1]:
        covered = {head for vertex in frame.vertices for head in dag.successors(vertex)}
        assert set(frame.badges) == set(frame.vertices) - covered
    assert list(frames[-2].staircase) == Staircase.of(dag).lowest.tolist()


@given(
    seeds, st.sampled_from([Family("doag", 7, 9), Family("doag", 6, degrees="0,2"), Family("doag", m=6, k=2)])
)
def test_the_bars_drawn_multiply_to_one_over_the_count(seed, family):
    dag = family.sample(seed, method="recursive")
    frames = [frame for frame in ANIMATIONS["recursive"].frames(dag) if frame.bars]
    assert all(sum(bar.probability for bar in frame.bars) == 1 for frame in frames)
    drawn = [next(bar for bar in frame.bars if bar.drawn) for frame in frames]
    lowest, ways = Staircase.of(dag).lowest, 1
    for vertex, bar in enumerate(drawn[1 - dag.n :]):
        degree, uncovered = bar.values
        inner = degree - uncovered
        assert (degree, degree - inner) == (len(dag.successors(vertex)), (lowest == vertex + 1).sum())
        ways *= math.comb(degree, inner) * math.perm(int((lowest > vertex + 1).sum()), inner)
    assert math.prod(bar.probability for bar in drawn) / ways == Fraction(1, family.count())


@given(seeds)
def test_a_labelled_graph_grows_from_a_sink_with_its_real_labels(seed):
    dag = Family("labelled", 7, 10).sample(seed)
    for frame in ANIMATIONS["recursive"].frames(dag):
        assert {head for vertex in frame.edges_of for head in dag.successors(vertex)} <= set(frame.vertices)


@given(seeds, st.integers(1, 9))
def test_rejection_ends_on_the_cells_of_the_sample(seed, n):
    dag = Family("doag", n).sample(seed)
    frames, matrix = ANIMATIONS["rejection"].frames(dag), dag.matrix()
    assert all(matrix[row, column] == entry for row, column, entry in frames[-2].revealed)
    assert list(frames[-1].staircase) == Staircase.of(dag).lowest.tolist()
    rejected = [frame for frame in frames if frame.faulty]
    for frame in rejected:
        assert ("must increase" if frame.revealed[-1].entry else "would go up") in frame.sentence
    attempts, drawn, naive = map(int, re.findall(r"\d+", frames[-1].tally.replace(",", "")))
    assert (attempts, naive) == (len(rejected) + 1, attempts * math.comb(n, 2))
    assert drawn == sum(len(frame.revealed) for frame in rejected) + math.comb(n, 2)


@given(seeds, st.integers(2, 9))
def test_rejection_names_the_entries_that_finish_each_row(seed, n):
    dag = Family("doag", n).sample(seed)
    for frame in ANIMATIONS["rejection"].frames(dag)[-n:-1]:
        row, known = frame.lit_row, {(row, column) for row, column, _ in frame.revealed}
        rest = [dag.matrix()[row, column] for column in range(row + 1, n) if (row, column) not in known]
        assert list(map(int, re.findall(r"\d+", frame.sentence))) == [row + 1, *rest]


@pytest.mark.parametrize(
    "family",
    [
        Family("doag", 5),
        Family("labelled", 4, connected=True),
        Family("unlabelled", 6, 6),
        Family("doag", m=5, k=2),
    ],
    ids=str,
)
def test_laws_from_the_counts_equal_those_from_the_list(family, monkeypatch):
    listed = measures.exact_laws(spec_of(family))
    assert listed["edges"] == Counter(dag.m for dag in family)
    monkeypatch.setattr(measures, "_LISTED", 0)
    counted = measures.exact_laws(spec_of(family))
    assert counted["edges"]
    assert counted["sources"]
    assert bool(counted["sinks"]) != family._spec.model.orders_sources
    for name, law in counted.items():
        assert not law or {v: c / law.total() for v, c in (+law).items()} == pytest.approx(
            {v: c / listed[name].total() for v, c in listed[name].items()}
        )


def test_the_p_value_matches_tables_of_chi_square():
    assert uniformity.p_value([60, 40]) == pytest.approx(0.0455, abs=1e-4)
    assert uniformity.p_value([3, 1]) is None


def test_the_shortcut_favours_graphs_by_their_topological_orders():
    *_, hits = uniformity.run_trial(spec_of(Family("labelled", 3)), 9600, 1)
    assert uniformity.p_value(hits.uniform) > 1e-3 > 1e-9 > uniformity.p_value(hits.shortcut)
    edgeless = [dag.m for dag in Family("labelled", 3)].index(0)
    assert np.argmax(hits.shortcut) == edgeless
    assert hits.shortcut[edgeless] == pytest.approx(1200, rel=0.1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('title = "x"', r"no \[\[page\]\]"),
        ("[[page]\n", "line 1"),
        ('[[page]]\ntext = "a"\nn = 3\ncolor = "x"', "page 1: There is no key “color”"),
        ('[[page]]\ntext = "a"\nn = 3\ntab = "x"', "Choose from sample"),
        ('[[page]]\ntext = "a"\nn = 3\nm = 9', "allow 0 to 3 edges"),
        ("[[page]]\nn = 3", "needs a text"),
        ('format = 2\n[[page]]\ntext = "a"\nn = 3', "format “2”"),
    ],
)
def test_a_broken_lesson_names_its_fault(tmp_path, text, message):
    (tmp_path / "mine.toml").write_text(text, encoding="utf-16")
    with pytest.raises(InputError, match=message):
        read_lesson(tmp_path / "mine.toml")


def test_only_a_whole_batch_shows_its_p_value(monkeypatch):
    monkeypatch.setattr(uniformity, "REPORT_SECONDS", -1)
    *_, growing, whole = uniformity.run_trial(spec_of(Family("labelled", 2)), 40, 1)
    assert uniformity.charts(growing)[0].title == "Uniform sampler: no test yet"
    assert uniformity.charts(whole)[0].title.startswith("Uniform sampler: p = ")

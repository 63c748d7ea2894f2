"""What the lessons say: every word is introduced before it is used, and every figure is true."""

import math
import re
from collections import Counter
from fractions import Fraction
from pathlib import Path

import networkx
import numpy as np
import pytest

from randdag_gui import Dag, Family
from randdag_gui.base.errors import InputError
from randdag_gui.base.resources import RESOURCES
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Text, Viewport
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.view_options import COLOURING, ORDERS, SHOW_FORMULA, VIEWS
from randdag_gui.family.family import family_of
from randdag_gui.family.tables import doag_asymptotics
from randdag_gui.graph.decomposition import removals
from randdag_gui.graph.measures import out_degrees
from randdag_gui.graph.theorem3 import Condition
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.lessons.lesson_files import parse_lesson, read_lesson
from randdag_gui.teaching.lessons.tab_options import ANIMATION, STATISTICS, TAB
from randdag_gui.teaching.statistics import measures, uniformity

PAGES = {
    (number, place): page
    for number, path in enumerate(sorted((RESOURCES / "lessons").iterdir()), 1)
    for place, page in enumerate(read_lesson(path).pages, 1)
}
# Each term, as a pattern, and the words that define it.
GLOSSARY = {
    "DAG": "directed acyclic graph, or DAG",
    "DOAG": "a directed ordered acyclic graph",
    "rank": "place in that order is its rank",
    "ports?\\b": "called ports",
    "colour": "each rank has a colour",
    "source": "A source is",
    "sink": "a sink has no edge",
    "badge": "shown by the dark badges",
    "family": "A family is",
    "sampl": "A sample is",
    "uniform": "It is uniform if",
    "decomposition": "The decomposition takes",
    "queue": "wait in a queue",
    "uncover": "is uncovered",
    "out-degree": "The out-degree of a vertex is",
    "inner vert": "inner vertex: one that",
    "recurrence": "Such a rule is a recurrence",
    "matri[xc]": "is the DOAG's matrix",
    "rows?\\b": "Row i lists",
    "column": "the entry in column j is",
    "staircase": "is called the staircase",
    "valid": "is valid, that is",
    "recursive method": "The recursive method lets",
    "shortcut": "A shortcut is tempting",
    "variation": "random variation:",
    "rejection": "That is rejection",
    "dense": "It is dense:",
    "labelled": "A labelled DAG has",
    "histogram": "The histogram shows how often",
    "unlabelled": "a shape, or unlabelled DAG",
    "symmetr": "has a symmetry:",
    "edge-labelled": "which number their edges",
}


def page_with(words):
    return next(place for place, page in PAGES.items() if words in f"{page.text} {page.answer}")


def saying(words):
    return PAGES[page_with(words)]


@pytest.mark.parametrize("term", GLOSSARY)
def test_no_term_is_used_before_the_page_that_defines_it(term):
    uses = (at for at, page in PAGES.items() if re.search(rf"\b{term}", f"{page.text} {page.answer}", re.I))
    assert next(uses) == page_with(GLOSSARY[term])


def test_no_mark_is_shown_before_the_page_that_explains_it():
    for at, page in PAGES.items():
        assert not re.search("free edge|last source", page.text + page.answer)
        if at < page_with("called ports"):
            assert page.view.options[ORDERS] == page.view.options[COLOURING] == "none"
        if at < page_with("dark badges"):
            assert page.view.options[ORDERS] in ("ports", "none")
        if at < page_with("is the DOAG's matrix") and page.settings[TAB] == "sample":
            assert page.view.options[VIEWS] == "graph"
    assert PAGES[1, 1].settings[ANIMATION] == "folding"


def test_ports_and_badges_can_be_left_out():
    scene = lay_out(PAGES[1, 4].graph(), PAGES[1, 4].view.options)
    view = Viewport.fitting(scene.bounds, scene.bounds._replace(left=0, top=0), 1)

    def numbers(orders):
        marks = GraphMarks(scene, Look(settings=ORDERS.set_to(orders)), view).whole()
        return sum(isinstance(mark, Text) for mark in marks)

    assert list(map(numbers, ORDERS.choices)) == [7 + 9, 7 + 9 + 2, 7 + 9, 7]


def test_the_counts():
    assert family_of(saying("Both pictures").spec).count() == 2
    assert family_of(saying("the 11 with 4 vertices, 3 edges and 2 sources").spec).count() == 11
    assert family_of(saying("12 vertices and 20 edges").spec).count() > 10**12
    assert family_of(saying("one of 27 DOAGs").spec).count() == 27
    counts = [Family("doag", saying("peak at 8 edges, of 10").spec.n, m).count() for m in range(12)]
    assert np.argmax(counts) == 8
    assert counts[10] > counts[11] == 0
    labelled = list(family_of(saying("12 labelled DAGs").spec).samples(300, 1))
    shapes = Counter((max(out_degrees(dag)), len(dag.sources)) for dag in set(labelled))
    assert sorted(shapes.values()) == [3, 3, 6]
    assert family_of(saying("in 6 ways").spec).count() == 3


def test_the_question_about_the_queue():
    page = saying("It points at 7, 3 and 4")
    dag = page.graph()
    first, second, *_ = removals(dag.offsets, dag.targets, dag.sources)
    assert dag.successors(0) == (6, 2, 3)
    assert first == (0, [2, 3])
    assert second[0] == 1
    asked, answered = ANIMATIONS["decomposition"].frames(dag)[page.step : page.step + 2]
    assert 0 in asked.vertices
    assert list(asked.lit) == [0]
    assert list(answered.badges) == [1, 2, 3]
    assert saying("One went to an inner vertex").graph() == dag


def test_the_term_of_the_recurrence():
    dag = saying("the 1,891 DOAGs").graph()
    n, m, k = dag.n - 1, dag.m - 3, len(dag.sources) - 1 + 2
    assert Family("doag", n, m, k).count() == 1891
    assert n - k == len(dag.successors(0)) == 3


def test_the_shortcut_is_seen_to_favour_some():
    page = saying("favours some")
    *_, hits = uniformity.run_trial(page.spec, 5000, page.seed)
    fair, shortcut = (uniformity.p_value(counts) for counts in (hits.uniform, hits.shortcut))
    assert fair > 0.01
    assert shortcut < 1e-6


def test_the_questions_about_matrices():
    assert saying("Yes. The staircase").invalid is None
    assert saying("Yes. The staircase").graph().matrix()[0, 1:3].tolist() == [1, 3]
    assert saying("reads 3, 1").invalid.fault[:2] == (Condition.INCREASING, ((0, 1), (0, 2)))
    assert saying("goes up at column 4").invalid.fault[:2] == (Condition.STAIRCASE, ((1, 2), (1, 3)))


def test_the_share_of_valid_matrices():
    def matrices_for_each_doag(n):
        variations = (sum(math.perm(cells, edges) for edges in range(cells + 1)) for cells in range(n))
        return float(Fraction(math.prod(variations), int(Family("doag", n).count())))

    assert round(matrices_for_each_doag(saying("one in 13 for 100").spec.n)) == 13
    assert saying("1.33·√n")
    assert matrices_for_each_doag(100) / 10 == pytest.approx(1.33, abs=0.02)


def test_the_samples_of_rejection_have_zeros_and_failed_attempts():
    for page in (saying("some zeros"), saying("give up an attempt")):
        assert math.comb(page.spec.n, 2) - page.graph().m >= 3
    assert sum(frame.faulty for frame in ANIMATIONS["rejection"].frames(page.graph())) == 2
    assert saying("1,000 vertices and half a million").graph().m == pytest.approx(500_000, rel=0.01)


def test_density_and_growth():
    def mean_edges(model):
        return np.mean([dag.m for dag in Family(model, 20).samples(100, 1)])

    assert 190 - saying("about one zero").graph().m == pytest.approx(20, abs=7)
    assert saying("half of the 190")
    assert mean_edges("labelled") == pytest.approx(95, rel=0.1)
    assert 190 - mean_edges("doag") == pytest.approx(20, rel=0.2)
    last = doag_asymptotics(250)[-1]
    assert saying("0.4965")
    assert abs(last.normalised_one_source - 0.4965) < abs(last.normalised - 0.4965) < 0.003
    labelled, shapes = (Family(model, 10).count() for model in ("labelled", "unlabelled"))
    assert saying("about n! labelled")
    assert 0.9 < labelled / (shapes * math.factorial(10)) < 1


def test_the_large_pictures():
    dag = saying("close to 270").graph()
    degrees = out_degrees(dag)
    assert dag.n == pytest.approx(270, rel=0.06)
    assert dag.m == 1000
    assert (degrees == 0).sum() == 1
    assert degrees[:50].mean() > degrees[-50:].mean()
    assert degrees.max() <= 10
    dag = saying("about 800 vertices").graph()
    assert dag.n == pytest.approx(800, rel=0.05)
    assert dag.m == 1500
    assert (out_degrees(dag) == 2).mean() > 0.5


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("matrix = [[0, 1]]", "square"),
        ('matrix = [["a"]]', "whole numbers"),
        ("matrix = [[0]]\nn = 3", "takes no"),
        ("graph = 3", "table"),
        ("graph.successors = [[2], [1]]", "cycle"),
        ("n = 3\nstep = 2", "needs an animation"),
        ("n = 3\nanswer = 2", "answer must be text"),
        ('n = 3\nmethod = "best"', "no method"),
    ],
)
def test_a_faulty_page_names_its_fault(tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        parse_lesson(f'[[page]]\ntext = "a"\n{keys}', tmp_path / "mine.toml")


def test_the_shares_of_graphs_with_no_symmetry():
    page = saying("29% of the shapes have no symmetry, against 52%")
    law = measures.exact_laws(page.spec, page.settings[STATISTICS])["symmetries"]
    shapes = [[dag.successors(vertex) for vertex in range(dag.n)] for dag in family_of(page.spec)]
    rigid = sum(len(list(isomorphisms(graph, graph))) == 1 for graph in map(as_networkx, shapes))
    assert round(100 * law[1] / law.total()) == round(100 * rigid / len(shapes)) == 29
    assert round(100 * rigid * math.factorial(6) / Family("labelled", 6, 4).count()) == 52


def as_networkx(successors):
    return networkx.DiGraph(dict(enumerate(successors)))


def isomorphisms(one, other):
    return networkx.isomorphism.DiGraphMatcher(one, other).isomorphisms_iter()


def test_the_tall_bar_shows_the_diamond_that_the_shortcut_favours():
    page = saying("favours some")
    *_, hits = uniformity.run_trial(page.spec, 5000, page.seed)
    fair, biased = uniformity.charts(hits)
    assert fair.inset is None
    assert (
        list(family_of(page.spec))[biased.inset.x - 1]
        == biased.inset.scene.dag
        == Dag([[1, 2], [3], [3], []])
    )


def test_lines_are_joined_except_at_paragraphs_and_lists():
    text = '[[page]]\ntext = """One\nline:\n- a\n  b\n- c\n\nEnd."""'
    assert parse_lesson(text, Path("mine.toml")).pages[0].text == "One line:\n- a b\n- c\n\nEnd."


def test_the_recurrence_is_shown_only_where_it_is_explained():
    decompositions = [at for at, page in PAGES.items() if page.settings[ANIMATION] == "decomposition"]
    assert [at for at in decompositions if PAGES[at].view.options[SHOW_FORMULA]] == [
        page_with("The sum counts")
    ]


def test_the_panel_counts_the_family_that_the_recurrence_counts():
    assert family_of(saying("The sum counts").spec).count() == Family("doag", 7, 9, 2).count()

"""A picture shows just the edges, and lights just the part, that were asked for. NetworkX is the judge."""

import itertools
import re
import warnings

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from randdag_gui import Dag, Family, read
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marking.matrix_marks import MatrixMarks
from randdag_gui.drawing.marking.picking import describe, pick
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.marks import Box, Line, Polygon, Text, Viewport
from randdag_gui.drawing.placing import subsets
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.view_options import command_line_options
from randdag_gui.formats.export import GraphExport, sheet_figure
from randdag_gui.graph import reach
from randdag_gui.graph.part import Part
from randdag_gui.teaching.animations.catalogue import ANIMATIONS

DENSE = Family("doag", 30).sample(1)


@st.composite
def graphs(draw):
    model, n = (
        draw(st.sampled_from(["doag", "labelled", "edge-labelled", "multi-doag"])),
        draw(st.integers(2, 12)),
    )
    return Family(model, n, draw(st.integers(0, n * (n - 1) // 2))).sample(draw(st.integers(0, 99)))


def settings_of(**options):
    return Settings.read(command_line_options(), options)


def marks_of(dag, lit=None, **options):
    export = GraphExport(dag, settings_of(legend=False, **options), view=lit or View())
    return [mark for mark in export.figure().marks() if mark]


def named(marks, kind):
    """The vertices, from 0, in the names of the marks of this kind."""
    found = (re.fullmatch(rf"{kind}-(\d+)(?:-(\d+))?(?:-\d+)?", getattr(mark, "name", "")) for mark in marks)
    return sorted(tuple(int(number) - 1 for number in match.groups() if number) for match in found if match)


def over_the_veil(marks):
    veils = [place for place, mark in enumerate(marks) if isinstance(mark, Box) and mark.opacity == 0.62]
    return marks[veils[-1] + 1 :]


@settings(max_examples=30)
@given(graphs(), st.sampled_from(["auto", "arcs", "graphviz"]), st.sampled_from(["", "8.5cm"]))
def test_the_essential_edges_are_the_transitive_reduction(dag, layout, width):
    marks = marks_of(dag, edges_shown="essential", layout=layout, width=width)
    assert named(marks, "edge") == sorted(nx.transitive_reduction(nx.DiGraph(dag.to_networkx())).edges)


@settings(max_examples=30)
@given(graphs().filter(lambda dag: dag.model.orders_sources))
def test_the_staircase_has_the_edge_from_each_last_parent(dag):
    graph = dag.to_networkx()
    expected = [(max(graph.pred[head]), head) for head in graph if graph.pred[head]]
    assert named(marks_of(dag, edges_shown="staircase"), "edge") == sorted(expected)


@settings(max_examples=30)
@given(graphs(), st.sampled_from(["", "8.5cm"]))
def test_missing_pairs_are_the_complement_and_look_like_no_edge(dag, width):
    marks, graph = marks_of(dag, edges_shown="missing", width=width), nx.Graph(dag.to_networkx())
    assert sorted(map(sorted, named(marks, "missing"))) == sorted(map(sorted, nx.complement(graph).edges))
    assert all(mark.dashed for mark in marks if isinstance(mark, Line) and mark.curved)
    assert not any(isinstance(mark, Polygon) for mark in marks)


def test_ports_keep_their_true_ranks():
    marks = marks_of(DENSE, edges_shown="essential", labels="none", badges=False)
    ranks = [DENSE.successors(tail).index(head) + 1 for tail, head in named(marks, "edge")]
    assert sorted(
        int(mark.text) for mark in marks if isinstance(mark, Text) and mark.text.isdigit()
    ) == sorted(ranks)


@pytest.mark.parametrize("shown", ["essential", "staircase", "missing"])
def test_pointing_at_a_line_finds_its_true_ends(shown):
    scene = lay_out(DENSE, settings_of(edges_shown=shown))
    middles = scene.routes.points[scene.routes.starts[1:] - (7 if shown == "missing" else 1)]
    picked = {tuple(pick(scene, *point, 0.5).ends) for point in middles}
    assert picked <= set(
        named(marks_of(DENSE, edges_shown=shown), "missing" if shown == "missing" else "edge")
    )


@pytest.mark.parametrize("view", ["graph", "matrix"])
def test_the_picture_says_what_it_leaves_out(view):
    words = [
        mark.text for mark in marks_of(DENSE, edges_shown="staircase", view=view) if isinstance(mark, Text)
    ]
    assert f"29 of {DENSE.m}" in " ".join(words)


def test_a_sheet_says_once_what_it_leaves_out():
    exports = [
        GraphExport(dag, settings_of(edges_shown="essential")) for dag in Family("doag", 8, 14).samples(6, 1)
    ]
    assert sheet_figure(exports).notices == ("Edges that others imply are left out.",)


def test_a_hidden_edge_says_that_it_is():
    scene = lay_out(DENSE, settings_of(edges_shown="essential"))
    assert "Not drawn" in describe(scene, Focus(0, 29))
    assert "Not drawn" not in describe(scene, Focus(0, 1))


def test_the_matrix_dims_the_other_cells():
    marks = marks_of(DENSE, edges_shown="staircase", view="matrix")
    assert sum(isinstance(mark, Box) for mark in over_the_veil(marks)) == 29


def test_too_many_missing_pairs_are_refused_with_their_number(monkeypatch):
    monkeypatch.setattr(subsets, "EDGE_BUDGET", 44)
    scene = lay_out(Dag([[]] * 10), settings_of(edges_shown="missing"))
    assert len(scene.routes.edges) == 0
    assert "45 such pairs" in scene.notice


@pytest.mark.parametrize("shown", ["essential", "missing"])
@pytest.mark.parametrize("file_format", ["dot", "dot-positions", "json", "csv", "graphml", "randdag"])
def test_files_of_the_graph_keep_every_edge(tmp_path, file_format, shown):
    with warnings.catch_warnings(action="ignore"):  # the formats with positions say what is laid out
        DENSE.write(tmp_path / "graph", format=file_format, edges_shown=shown)
    assert read(tmp_path / "graph") == DENSE


@settings(max_examples=40)
@given(graphs(), st.data())
def test_what_is_painted_over_the_veil_is_the_lit_set_and_nothing_else(dag, data):
    graph, vertex = dag.to_networkx(), data.draw(st.integers(0, dag.n - 1))
    under, over = ({vertex} | found(graph, vertex) for found in (nx.descendants, nx.ancestors))
    cases = [(reach.descendants(dag, vertex), under), (reach.ancestors(dag, vertex), over)]
    for end in sorted(under - {vertex})[:1]:
        on_paths = set(itertools.chain(*nx.all_simple_paths(nx.DiGraph(graph), vertex, end)))
        cases.append((reach.paths_between(dag, vertex, end), on_paths))
    for part, expected in cases:
        lit = over_the_veil(marks_of(dag, View(selected=Focus(vertex), part=part)))
        painted = sorted([*expected, vertex])  # the selected one is painted again, over its ring
        assert named(lit, "vertex") == [(each,) for each in painted]
        assert named(lit, "edge") == sorted(graph.subgraph(expected).edges())


@pytest.mark.parametrize(
    ("successors", "names", "badges"),
    [([[2], [2], []], None, 0), ([[2], [2], []], "abc", 2), ([[1], [2], []], "abc", 0)],
    ids=["numbers", "names", "one source"],
)
def test_badges_show_only_where_they_add_something(successors, names, badges):
    dag = Dag(successors, names=names and list(names))
    assert (len(marks_of(dag)) - len(marks_of(dag, badges=False))) / 2 == badges


@pytest.mark.parametrize("shown", ["essential", "staircase", "missing"])
@pytest.mark.parametrize("name", ANIMATIONS)
def test_every_step_of_every_animation_draws_only_the_edges_that_are_shown(name, shown):
    samples = [Family(model, 5, 8).sample(1) for model in ("doag", "labelled", "edge-labelled", "multi-doag")]
    samples.append(Family("labelled", 5, 7, in_degrees="0-2").sample(1, method="recursive"))
    animation = ANIMATIONS[name]
    for dag in filter(animation.shows, samples):
        allowed = set(named(marks_of(dag, edges_shown=shown), "edge"))
        for step, frame in enumerate(animation.frames(dag)):
            marks = marks_of(dag, View(animation=name, step=step), edges_shown=shown)
            assert frame.stage or set(named(marks, "edge")) <= allowed


def test_a_lit_part_brings_no_left_out_cell_of_the_matrix_back():
    scene = lay_out(DENSE, settings_of(edges_shown="essential"))
    marks = MatrixMarks(DENSE, scene.staircase, Look(), Viewport(1, 0, 0, 2000, 2000))
    drawn = [mark for mark in marks.whole(Part("all", np.arange(DENSE.n)), scene.subset) if mark]
    last_veil = max(place for place, mark in enumerate(drawn) if isinstance(mark, Box) and mark.width >= 2000)
    assert sum(isinstance(mark, Text) for mark in drawn[last_veil:]) == len(scene.subset.edges) < DENSE.m


@pytest.mark.parametrize(("lit", "veils"), [(False, 0), (True, 1)])
@pytest.mark.parametrize("shown", ["essential", "missing"])
def test_only_a_lit_part_dims_the_staircase_of_a_matrix_with_fewer_edges(shown, lit, veils):
    scene, view = lay_out(DENSE, settings_of(edges_shown=shown)), Viewport(0.3, 0, 0, 400, 400)
    part = reach.ancestors(DENSE, 9) if lit else None
    marks = list(MatrixMarks(DENSE, scene.staircase, Look(), view).whole(part, scene.subset))
    stairs = max(j for j, mark in enumerate(marks) if getattr(mark, "name", "") == "staircase")
    assert sum(isinstance(mark, Box) and mark[:4] == (0, 0, 400, 400) for mark in marks[stairs:]) == veils

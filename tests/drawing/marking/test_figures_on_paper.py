"""Figures of a given width are legible at that size, and say what they leave out."""

import functools
import itertools
import re

import numpy as np
import pytest

from randdag_gui import Dag, Family
from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.lengths import points_of
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.marks import Box, Line, Polygon, Raster, Text, text_width
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.themes import LIGHT, channels
from randdag_gui.drawing.view_options import THEME, WINDOW_THEME, command_line_options
from randdag_gui.formats.export import MOST_ON_A_SHEET, GraphExport, sheet_figure
from randdag_gui.formats.saving import given_settings
from randdag_gui.graph.part import Part

MODELS = ["doag", "labelled", "edge-labelled", "unlabelled"]
NAMED = Dag([[1, 2], [2], []], names=["fetch", "a name that is far too long for any narrow column", "link"])


def settings_of(**options):
    return Settings.read(command_line_options(), options)


@functools.cache
def scene_of(model, n, direction="down", named=False):
    """Each vertex has a parent, and some have two. Sampling would take much longer."""
    generator = np.random.default_rng(n)
    pairs = {(int(generator.integers(head)), head) for head in [*range(2, n), *range(2, n, 3)]}
    successors = [sorted(head for tail, head in pairs if tail == vertex) for vertex in range(n)]
    numbers = itertools.count(1)
    labels = [[next(numbers) for _ in row] for row in successors] if model == "edge-labelled" else None
    names = [f"the step called {vertex}" for vertex in range(n)] if named else None
    dag = Dag(successors, model=model, edge_labels=labels, names=names)
    return lay_out(dag, settings_of(direction=direction), most_effort=0)


def figure_of(scene, part=None, selected=None, **options):
    return GraphExport(scene.dag, settings_of(**options), scene, View(selected=selected, part=part)).figure()


def of_kind(figure, kind):
    return [mark for mark in figure.marks() if isinstance(mark, kind)]


def words(figure):
    return [text.text for text in of_kind(figure, Text)]


def assert_fit_to_print(figure, width):
    assert figure.width * 0.75 == pytest.approx(points_of(width))
    assert figure.height * 0.75 <= max(points_of("22cm"), 1.4 * points_of(width)) + 1e-6
    corners = []
    for mark in figure.marks():
        if isinstance(mark, Text):
            assert mark.size * 0.75 >= 6
            length = text_width(mark.text, mark.size)
            start = -length * {"start": 0, "middle": 0.5, "end": 1}[mark.anchor]
            for along in (start, start + length):
                corners.append((mark.x, mark.y - along) if mark.upwards else (mark.x + along, mark.y))
        elif isinstance(mark, Line):
            assert mark.width * 0.75 >= 0.3
            corners += mark.points[:: 3 if mark.curved else 1].tolist()
        elif isinstance(mark, Box):
            assert not mark.outline or mark.outline_width * 0.75 >= 0.3
            corners += [(mark.x, mark.y), (mark.x + mark.width, mark.y + mark.height)]
    low, high = np.min(corners, axis=0), np.max(corners, axis=0)
    assert (low > -0.5).all()
    assert (high < (figure.width + 0.5, figure.height + 0.5)).all()
    assert low[1] < 24
    assert high[1] > figure.height - 24


@pytest.mark.parametrize(("model", "n"), [*itertools.product(MODELS, [1, 12, 30]), ("edge-labelled", 130)])
def test_a_figure_has_its_width_and_nothing_too_small_or_outside(model, n):
    widths = itertools.cycle(["8.5cm", "17.5cm", "3cm", "8.5cm", "25cm"])
    for view, direction, named in itertools.product(["graph", "both"], ["down", "right"], [False, True]):
        width, scene = next(widths), scene_of(model, n, direction, named)
        assert_fit_to_print(figure_of(scene, view=view, width=width), width)
    assert_fit_to_print(figure_of(scene_of(model, n), view="matrix", width="2cm"), "2cm")


def test_a_long_path_fits_a_page_and_a_wide_legend_is_broken_into_rows():
    path, star = Dag([*([v] for v in range(1, 80)), []]), Dag([range(1, 40), *[[]] * 39])
    for dag in (path, star):
        figure = figure_of(lay_out(dag, most_effort=0), width="5cm")
        assert_fit_to_print(figure, "5cm")
        assert "rank of the edge" in words(figure)


@pytest.mark.parametrize("model", ["doag", "labelled"])
@pytest.mark.parametrize("width", ["7cm", "8.5cm", "10cm", "12cm", "14cm", "17.5cm"])
def test_every_edge_has_its_arrowhead(model, width):
    scene = scene_of(model, 30)
    assert len(of_kind(figure_of(scene, width=width), Polygon)) == scene.dag.m


def test_what_has_no_room_is_named_and_nothing_else():
    assert figure_of(scene_of("doag", 12), width="17.5cm", view="both").notices == ()
    crowded = " ".join(figure_of(scene_of("edge-labelled", 300), width="8.5cm", view="both").notices)
    assert all(kind in crowded for kind in ("vertices have", "edges have", "cells of the matrix"))


@pytest.mark.parametrize("seed", range(5, 13))
def test_one_column_shows_every_port_digit_of_thirty_vertices(seed):
    dag = Family("doag", 30, 45, 1).sample(seed)
    figure = figure_of(lay_out(dag), width="8.5cm", legend=False, badges=False)
    ranks = [rank for vertex in range(30) for rank in range(1, len(dag.successors(vertex)) + 1)]
    assert sorted(map(int, words(figure))) == sorted([*range(1, 31), *ranks])
    assert_fit_to_print(figure, "8.5cm")


def test_names_with_no_room_give_way_to_numbers_and_each_advised_size_holds_them():
    scene = scene_of("labelled", 30, named=True)
    narrow = figure_of(scene, width="5cm", height="9cm", legend=False)
    assert sorted(map(int, words(narrow))) == list(range(1, 31))
    advised = dict(re.findall(r"(width|height) of (\S+cm)", narrow.notices[-1]))
    assert set(advised) == {"width", "height"}
    for name, length in advised.items():
        larger = figure_of(scene, **{"width": "5cm", "height": "9cm", name: length}, legend=False)
        assert not larger.notices
        assert "".join(words(larger)) == "".join(scene.dag.names)


@pytest.mark.parametrize("view", ["graph", "both"])
def test_a_figure_keeps_under_its_height(view):
    assert figure_of(scene_of("doag", 30), width="8.5cm", height="6cm", view=view).height * 0.75 <= points_of(
        "6cm"
    )


def test_the_font_size_is_that_of_names_headers_and_legend():
    figure = figure_of(scene_of("labelled", 12), width="17.5cm", font_size="8pt", view="both")
    sizes = [text.size * 0.75 for text in of_kind(figure, Text) if text.text in ("12", "out-degree")]
    assert sizes == pytest.approx([8] * 4)


@pytest.mark.parametrize("option", [{"height": "6cm"}, {"font_size": "8pt"}], ids=str)
def test_a_height_or_a_font_size_needs_a_width(option):
    with pytest.raises(InputError, match="no effect without --width"):
        given_settings(option)


@pytest.mark.parametrize(
    "option", [{"font_size": "5.95pt"}, {"width": "55.9pt"}, {"width": "5670.2pt"}], ids=str
)
def test_a_length_just_past_its_limit_is_refused(option):
    with pytest.raises(InputError, match="must be between"):
        settings_of(**option)


def test_print_has_no_legend_of_greys_that_look_alike():
    few, many = (Dag([range(1, degree + 1), *[[]] * degree]) for degree in (3, 4))
    assert "rank of the edge" in words(figure_of(lay_out(few), theme="print"))
    assert "rank of the edge" not in words(figure_of(lay_out(many), theme="print"))


@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("width", ["", "17.5cm"])
def test_the_matrix_has_every_name_or_label_twice(named, width):
    scene = scene_of("labelled", 48, named=named)
    found = words(figure_of(scene, view="matrix", width=width))
    assert all(found.count(text) >= 2 for text in scene.dag.names or map(str, range(1, 49)))


def test_the_staircase_is_under_small_entries():
    marks = list(figure_of(scene_of("doag", 100), view="matrix", width="8.5cm", legend=False).marks())
    (place,) = (place for place, mark in enumerate(marks) if getattr(mark, "name", "") == "staircase")
    assert sum(isinstance(mark, Box) for mark in marks[place:]) == scene_of("doag", 100).dag.m


def test_names_are_whole_or_else_there_is_a_notice():
    wide, narrow = (GraphExport(NAMED, settings_of(width=w, view="both")).figure() for w in ("25cm", "4cm"))
    assert NAMED.names[1] in words(wide)
    assert not wide.notices
    assert "Some names are shortened in the matrix." in narrow.notices


@pytest.mark.parametrize("colouring", ["rank", "out-degree", "none"])
@pytest.mark.parametrize("model", MODELS)
def test_the_print_theme_has_no_colour_even_in_what_is_lit(model, colouring):
    part = Part("some", np.array([0, 2, 3]))
    figure = figure_of(scene_of(model, 30), part, Focus(2), theme="print", colouring=colouring, view="both")
    marks = of_kind(figure, Line | Polygon | Box | Text | Raster)
    colours = {getattr(mark, field, None) for mark in marks for field in ("colour", "fill", "outline")}
    assert len(colours) > 5
    assert all(len(set(channels(colour))) == 1 for colour in colours - {None})
    assert "print" in THEME.choices
    assert "print" not in WINDOW_THEME.choices


@pytest.mark.parametrize(("part", "selected"), [(Part("two", np.array([0, 9])), None), (None, Focus(9))])
def test_in_print_a_lit_edge_of_high_rank_is_far_darker_than_any_dimmed_edge(part, selected):
    scene = lay_out(Dag([list(range(1, 10)), *[[]] * 9]))
    marks = of_kind(figure_of(scene, part, selected, theme="print", view="graph"), Line | Box)
    veil = max(place for place, mark in enumerate(marks) if mark.opacity == 0.62)
    dimmed, lit = (
        [channels(mark.colour)[0] for mark in some if mark.name.startswith("edge-")]
        for some in (marks[:veil], marks[veil:])
    )
    assert max(lit) < 0.6 * (0.62 * 255 + 0.38 * min(dimmed))


def test_the_ring_of_a_selected_vertex_in_a_lit_part_goes_under_its_ranks():
    scene = lay_out(Dag([[1, 2], [], []], names=["top", "left", "right"]))
    marks = of_kind(figure_of(scene, Part("some", np.array([0, 1])), Focus(0), view="graph"), Box | Text)
    ring = max(place for place, mark in enumerate(marks) if getattr(mark, "outline", None) == LIGHT.halo)
    assert [mark.text for mark in marks[ring:] if isinstance(mark, Text)][:3] == ["top", "1", "2"]


def test_both_views_share_a_legend_and_are_stacked_in_a_narrow_column():
    for width, axis in (("17.5cm", 0), ("8.5cm", 1)):
        figure = figure_of(scene_of("doag", 30), view="both", width=width)
        (staircase,) = (line for line in of_kind(figure, Line) if line.name == "staircase")
        vertices = [box for box in of_kind(figure, Box) if box.name.startswith("vertex")]
        assert len(vertices) == 30
        assert max(box[axis] for box in vertices) < staircase.points[:, axis].min()
        assert words(figure).count("rank of the edge") == 1
        assert any("stands over the matrix" in notice for notice in figure.notices) == axis


@pytest.mark.parametrize("width", ["", "8.5cm"])
def test_labels_badges_legend_and_face_can_be_chosen(width):
    def made(dag=NAMED, **options):
        return GraphExport(dag, settings_of(width=width, legend=False, view="both", **options)).figure()

    def widest(figure):
        return max(box.width for box in of_kind(figure, Box) if box.name.startswith("vertex"))

    assert "fetch" in words(made())
    assert set(words(made(labels="numbers"))) == {"1", "2", "3"}
    assert widest(made(labels="numbers")) < widest(made()) / 1.5
    pair = Dag([[], []])
    assert words(made(pair, labels="none")) == ["1", "2"]
    assert not words(made(pair, labels="none", badges=False))
    assert made(face="serif").face == "serif"


@pytest.mark.parametrize("width", ["4cm", "8.5cm"])
def test_what_is_lit_stays_lit_and_legible(width):
    scene = scene_of("doag", 300)
    figure = figure_of(scene, selected=Focus(150), width=width)
    assert_fit_to_print(figure, width)
    assert "151" in words(figure)
    assert "151" not in words(figure_of(scene, width=width))


def test_the_notice_of_the_scene_is_among_the_notices():
    scene = lay_out(scene_of("doag", 300).dag, settings_of(layout="graphviz"), most_effort=0)
    assert "Graphviz" in scene.notice
    assert figure_of(scene).notices == (scene.notice,)
    assert_fit_to_print(figure_of(scene, width="4cm"), "4cm")


@pytest.mark.parametrize("view", ["graph", "matrix", "both"])
@pytest.mark.parametrize("width", ["4cm", "17.5cm"])
def test_a_sheet_shows_each_graph_with_the_same_options(view, width):
    dags = list(Family("doag", 4, 4).samples(17, 1))
    figure = sheet_figure([GraphExport(dag, settings_of(view=view, width=width)) for dag in dags])
    assert_fit_to_print(figure, width)
    assert sum(line.curved for line in of_kind(figure, Line)) == (0 if view == "matrix" else 17 * 4)
    assert words(figure).count("rank of the edge") == 1


def test_a_sheet_of_too_many_graphs_or_of_none_is_refused():
    with pytest.raises(LimitError, match=f"at most {MOST_ON_A_SHEET}"):
        sheet_figure([GraphExport(NAMED)] * (MOST_ON_A_SHEET + 1))
    with pytest.raises(InputError, match="no graph"):
        sheet_figure([])

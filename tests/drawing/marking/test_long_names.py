"""Long names stay distinct on screen, and whole in exports."""

import xml.etree.ElementTree as ET

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from randdag_gui import Dag
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.matrix_marks import MatrixMarks
from randdag_gui.drawing.marks import Box, Rect, Text, Viewport, text_width
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.names import WHOLE, shortened, wrapped
from randdag_gui.drawing.view_options import PICTURE, Views
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.writers import dot, svg, tex
from randdag_gui.graph.staircase import Staircase

PATHS = [f"build/targets/{part}/generated/library.stamp" for part in ("audio", "video", "subtitles")]
TREE = Dag([[1, 2], [], []], names=PATHS)
FAN = Dag([[14]] * 14 + [[]], names=[*(f"temperature_probe_{i:02}" for i in range(14)), "the average"])


def texts_of(marks):
    return [mark for mark in marks if isinstance(mark, Text)]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.text("ab1#… \n", max_size=14), unique=True, max_size=25), st.sampled_from([6, 9]))
def test_different_names_are_shortened_differently(names, most):
    texts = shortened(tuple(names), most)
    assert len(set(texts)) == len(names)
    assert all(len(text) <= most and text.isprintable() for text in texts)


def test_a_shortened_name_keeps_the_part_that_differs():
    assert shortened(tuple(PATHS), 14) == ("…ets/audio/ge…", "…ets/video/ge…", "…ets/subtitle…")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.text("abcdefgh_/ ", max_size=WHOLE))
def test_wrapping_loses_nothing(name):
    assert "".join(wrapped(name)) == name
    assert len(wrapped(name)) <= 4


@pytest.mark.parametrize("scale", [1, 0.12])
def test_in_an_export_a_wrapped_name_lies_whole_inside_its_vertex(scale):
    scene = lay_out(TREE)
    view = Viewport.fitting(scene.bounds, Rect(0, 0, 2000, 2000), scale, exporting=True)
    marks = list(GraphMarks(scene, Look(), view).whole())
    boxes = [mark for mark in marks if isinstance(mark, Box) and mark.name]
    assert [box.title for box in boxes] == PATHS
    for box in boxes:
        lines = [
            text.text
            for text in texts_of(marks)
            if abs(text.x - box.x - box.width / 2) + text_width(text.text, text.size) / 2 < box.width / 2
            and abs(text.y - box.y - box.height / 2) + text.size / 2 < box.height / 2
        ]
        assert len(lines) > 1
        assert "".join(lines) == box.title


def test_from_afar_every_name_is_legible_and_distinct():
    scene = lay_out(FAN)
    view = Viewport.fitting(scene.bounds, Rect(16, 16, 578, 652), 1.7)
    shown = {text.text for text in texts_of(GraphMarks(scene, Look(), view).whole()) if text.size >= 9}
    assert len(shown) == 15
    assert "the average" in shown


@pytest.mark.parametrize("dag", [TREE, FAN])
def test_the_headers_of_the_matrix_are_distinct(dag):
    matrix = MatrixMarks(dag, Staircase.of(dag), Look(), Viewport(1, 200, 200, 900, 900))
    assert len({text.text for text in texts_of(matrix.headers())}) == dag.n


def test_exports_carry_names_whole():
    matrix = GraphExport(TREE, PICTURE.set_to(Views.MATRIX))
    assert set(PATHS) <= {text.text for text in texts_of(matrix.figure().marks())}
    for chunks in (tex.write_matrix(matrix), dot.write_positions(GraphExport(TREE))):
        content = "".join(chunks)
        assert all(name in content for name in PATHS)


@pytest.mark.parametrize("view", [Views.GRAPH, Views.MATRIX])
def test_svg_has_a_name_too_long_to_draw_as_a_title(view):
    names = [f"{'<a&b> ' * 40}{middle}{'z' * 200}" for middle in "xy"]
    figure = GraphExport(Dag([[1], []], names=names), PICTURE.set_to(view)).figure()
    root = ET.fromstring("".join(svg.write_figure(figure)))
    assert {title.text for title in root.iterfind(".//{*}title")} == set(names)

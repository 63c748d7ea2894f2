"""Labels stay legible from afar, edges still meet their vertices, and sources are marked."""

import functools
import itertools

import numpy as np
import pytest

from randdag_gui import Dag, Family
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.labels import headroom, labels_of
from randdag_gui.drawing.marking.look import Focus, Look
from randdag_gui.drawing.marking.picking import pick_in_view
from randdag_gui.drawing.marks import Box, Line, Polygon, Rect, Text, Viewport, text_width
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.formats.export import GraphExport

LOOK = Look()
WIDTH, HEIGHT = 610, 710
"""The drawing's size in the default window."""


@functools.cache
def scene_of(model, n, m, layout=Layout.LAYERED):
    """A random graph of about m edges, made here since sampling one would take much longer."""
    generator = np.random.default_rng(n + m)
    pairs = {tuple(sorted(generator.choice(n, 2, replace=False).tolist())) for _ in range(m)}
    successors = [sorted(head for tail, head in pairs if tail == vertex) for vertex in range(n)]
    numbers = iter(range(1, m + 1))
    labels = [[next(numbers) for _ in row] for row in successors] if model == "edge-labelled" else None
    return lay_out(Dag(successors, model=model, edge_labels=labels), LAYOUT.set_to(layout))


def figure_of(scene):
    return GraphExport(scene.dag, ready_scene=scene).figure()


def at_fit(scene):
    area = Rect(16, 16, WIDTH - 32, HEIGHT - 58)
    above = headroom(scene, LOOK, Viewport.fitting(scene.bounds, area, 1.7))
    area = area._replace(top=area.top + above, height=area.height - above)
    return Viewport.fitting(scene.bounds, area, 1.7)._replace(width=WIDTH, height=HEIGHT)


def of_kind(marks, kind):
    return [mark for mark in marks if isinstance(mark, kind)]


def bodies(marks):
    return {int(box.name[7:]) - 1: box for box in of_kind(marks, Box) if box.name.startswith("vertex-")}


def legible(marks):
    return [text for text in of_kind(marks, Text) if text.size >= 9]


def assert_apart(texts):
    centres = np.array([(text.x, text.y) for text in texts])
    halves = np.array([(text_width(text.text, text.size) / 2, text.size / 2) for text in texts])
    overlaps = (np.abs(centres[:, None] - centres) < halves[:, None] + halves).all(axis=2)
    assert overlaps.sum() == len(texts)


def outside(box, point):
    return max(
        box.x - point[0], point[0] - box.x - box.width, box.y - point[1], point[1] - box.y - box.height
    )


@pytest.mark.parametrize(
    ("model", "n", "m", "layout"),
    [
        *((model, 100, 150, Layout.LAYERED) for model in ("doag", "labelled", "edge-labelled", "unlabelled")),
        ("doag", 100, 0, Layout.LAYERED),
        ("doag", 100, 25, Layout.LAYERED),
        ("doag", 100, 25, Layout.ARCS),
        ("doag", 100, 900, Layout.ARCS),
        ("labelled", 100, 150, Layout.ARCS),
        ("doag", 60, 80, Layout.GRAPHVIZ),
    ],
)
def test_at_fit_every_number_is_legible_in_view_and_picks_its_vertex(model, n, m, layout):
    scene = scene_of(model, n, m, layout)
    view = at_fit(scene)
    texts = legible(GraphMarks(scene, LOOK, view).whole())
    assert sorted(int(text.text) for text in texts) == list(range(1, n + 1))
    assert_apart(texts)
    for text in texts:
        assert 5 < text.x < WIDTH - 5
        assert 4 < text.y < HEIGHT - 4
        picked = pick_in_view(scene, labels_of(scene, LOOK, view), view, text.x + 2, text.y + 3)
        assert picked == Focus(int(text.text) - 1)


@pytest.mark.parametrize(("model", "n"), [("doag", 100), ("labelled", 100), ("doag", 300)])
def test_edges_run_from_their_tails_to_an_arrowhead_on_their_heads(model, n):
    scene = scene_of(model, n, n + 40)
    marks = list(GraphMarks(scene, LOOK, at_fit(scene)).whole())
    boxes, edges, arrows = bodies(marks), 0, 0
    for mark, following in itertools.pairwise(marks):
        if isinstance(mark, Line) and mark.name:
            tail, head = (boxes[int(end) - 1] for end in mark.name.split("-")[1:])
            assert outside(tail, mark.points[0]) < 0.01
            assert outside(head, mark.points[-1]) < 0.01
            edges += 1
            if isinstance(following, Polygon):
                assert -0.2 * head.height < outside(head, following.points[0]) < 1
                arrows += 1
    assert edges > scene.dag.m / 2
    assert arrows > edges / 2


def test_the_numbers_of_a_long_path_stand_beside_it():
    path = Dag([*([vertex] for vertex in range(1, 100)), []])
    scene = lay_out(path, LAYOUT.set_to(Layout.LAYERED))
    figure = figure_of(scene)
    for marks, width in (
        (GraphMarks(scene, LOOK, at_fit(scene)).whole(), WIDTH),
        (figure.marks(), figure.width),
    ):
        texts = [text for text in legible(marks) if text.text.isdigit() and not text.bold]
        assert len(texts) == 100
        assert all(5 < text.x < width - 5 for text in texts)
        assert_apart(texts)


def test_ports_give_way_before_numbers_do():
    scene = lay_out(Dag([[1, 2], [], []]), LAYOUT.set_to(Layout.LAYERED))
    for scale, ranks in ((0.5, ["1", "2"]), (0.3, [])):
        view = Viewport.fitting(scene.bounds, Rect(0, 0, WIDTH, HEIGHT), scale)
        texts = of_kind(GraphMarks(scene, LOOK, view).vertices(range(3)), Text)
        assert [text.text for text in texts if text.size < 9] == ranks
        assert [text.text for text in legible(texts)] == ["1", "2", "3"]


def test_a_large_graph_has_labels_where_there_is_room_and_panning_does_not_change_them():
    scene = scene_of("labelled", 400, 500)
    view = Viewport.fitting(scene.bounds, Rect(0, 0, 900, 900), 0.2)
    everything = list(GraphMarks(scene, LOOK, view).whole())
    texts = legible(everything)
    assert 20 < len(texts) < 400
    assert_apart(texts)
    for left in (150, 333.3, 470):
        part = view._replace(x=view.x - left, y=view.y - 200, width=250, height=400)
        seen = legible(GraphMarks(scene, LOOK, part).whole())
        expected = {t.text for t in texts if 0 < t.x - left < 250 and 0 < t.y - 200 < 400}
        assert expected
        assert {t.text for t in seen if 0 < t.x < 250 and 0 < t.y < 400} == expected


def test_far_vertices_are_dots_and_the_lit_ones_get_labels():
    scene = scene_of("doag", 400, 900)
    view, dag = Viewport.fitting(scene.bounds, Rect(0, 0, 300, 300), 1), scene.dag
    marks = list(GraphMarks(scene, LOOK, view).whole())
    labelled = {int(text.text) - 1 for text in legible(marks)}
    dots = {vertex: box for vertex, box in bodies(marks).items() if vertex not in labelled}
    assert len(dots) > 200
    assert all(2.5 <= box.width == box.height <= 7 for box in dots.values())
    for vertex in list(dots)[::40]:
        around = {vertex, *dag.successors(vertex), *(v for v in range(400) if vertex in dag.successors(v))}
        texts = legible(GraphMarks(scene, LOOK, view).lit(Focus(vertex)))
        assert {int(text.text) - 1 for text in texts} == around
        assert_apart(texts)


def test_an_export_of_300_vertices_shows_every_vertex_and_number():
    figure = figure_of(scene_of("doag", 300, 340))
    marks = list(figure.marks())
    texts = [text for text in legible(marks) if not text.bold and text.text.isdigit()]
    assert {int(text.text) for text in texts} == set(range(1, 301))
    assert all(0 < text.x < figure.width and 0 < text.y < figure.height for text in texts)
    assert min(box.height for box in bodies(marks).values()) >= 6


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled", "unlabelled"])
@pytest.mark.parametrize("scale", [0.05, 0.25, 1])
def test_sources_with_no_order_are_square_and_the_legend_says_so(model, scale):
    scene = lay_out(Family(model, 7, 7).sample(1), LAYOUT.set_to(Layout.LAYERED))
    view = Viewport.fitting(scene.bounds, Rect(0, 0, 3000, 3000), scale)
    boxes = bodies(GraphMarks(scene, LOOK, view).whole())
    square = {vertex for vertex, box in boxes.items() if box.radius < box.height / 8}
    assert square == (set() if scene.dag.model.orders_sources else set(scene.dag.sources))
    words = {text.text for text in of_kind(figure_of(scene).marks(), Text)}
    assert ("source" in words) == bool(square)

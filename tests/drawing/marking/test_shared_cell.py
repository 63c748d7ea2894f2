import re

import pytest

from randdag_gui import Dag
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.matrix_marks import MatrixMarks
from randdag_gui.drawing.marks import Box, Text, Viewport
from randdag_gui.graph.staircase import Staircase


@pytest.mark.parametrize(
    ("count", "scale", "texts"),
    [(3, 1, ["1", "2", "3"]), (20, 1, ["×20"]), (20, 4, [str(rank) for rank in range(1, 21)])],
)
def test_a_cell_shows_every_colour_with_its_rank_or_else_a_count(count, scale, texts):
    dag = Dag([[1] * count, []], model="multi-doag")
    matrix = MatrixMarks(dag, Staircase.of(dag), Look(), Viewport(scale, 0, 0, 400, 400))
    marks = list(matrix.entries(range(2)))
    assert [mark.text for mark in marks if isinstance(mark, Text)] == texts
    tiles = [mark for mark in marks if isinstance(mark, Box)][:count]
    assert [tile.fill for tile in tiles] == [matrix.colours.rank(rank) for rank in range(1, count + 1)]
    assert len({tile[:2] for tile in tiles}) == count
    assert any("repeated edges" in notice for notice in matrix.left_out()) == (len(texts) < count)


def test_a_very_full_cell_is_covered_by_a_few_stripes():
    dag = Dag([[1] * 5003, []], model="multi-doag")
    matrix = MatrixMarks(dag, Staircase.of(dag), Look(), Viewport(2, 0, 0, 400, 400))
    *stripes, _, count = filter(None, matrix.entries(range(2)))
    assert count.text == "×5003"
    assert len(stripes) < 30
    assert sum(stripe.width for stripe in stripes) == pytest.approx(stripes[0].height)


def test_each_repeat_has_its_own_id_in_svg(tmp_path):
    Dag([[1, 1, 1], []], model="multi-doag").write(tmp_path / "graph.svg")
    ids = re.findall(r'id="(edge-[^"]*)"', (tmp_path / "graph.svg").read_text(encoding="utf-8"))
    assert ids == ["edge-1-2", "edge-1-2-2", "edge-1-2-3"]

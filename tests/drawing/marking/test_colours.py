"""A rank or an out-degree has one colour in every graph, and the legends say which."""

import pytest

from randdag_gui import Family
from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.marking.legend import Legend
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Text, text_width
from randdag_gui.drawing.themes import DARK, LIGHT, channels
from randdag_gui.drawing.view_options import Colouring
from randdag_gui.graph.measures import out_degrees
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.gallery.pages import make_pages
from randdag_gui.teaching.gallery.thumbnail_grid import ThumbnailGrid

SIZES = (3, 9, 14, 30, 200)


def colours_of(n, colouring=Colouring.RANK, theme=LIGHT):
    return Colours(Family("doag", n).sample(1), colouring, theme)


@pytest.mark.parametrize("colouring", [Colouring.RANK, Colouring.DEGREE])
def test_a_value_has_one_colour_in_every_graph(colouring):
    seen = {}
    for n in SIZES:
        dag = Family("doag", n).sample(1)
        colours = Colours(dag, colouring, LIGHT)
        for tail, degree in enumerate(out_degrees(dag).tolist()):
            for rank in range(1, degree + 1):
                colour = colours.edge(tail, rank)
                assert seen.setdefault(rank if colouring is Colouring.RANK else degree, colour) == colour
    assert len(set(seen.values())) > 50


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=lambda theme: theme.name)
def test_low_ranks_all_differ_and_no_rank_is_red(theme):
    colours = colours_of(3, theme=theme)
    assert len({colours.rank(rank) for rank in range(1, 41)}) == 40
    assert len({colours.rank(rank) for rank in (100, 300, 1000, 3000, 10_000, 30_000)}) == 6
    for red, green, blue in map(channels, colours.table):
        assert not (red > 150 and max(green, blue) < 0.5 * red)


@pytest.mark.parametrize("n", SIZES)
def test_the_legend_is_true_and_keeps_within_its_width(n):
    colours = colours_of(n)
    legend = Legend(colours, sources=False)
    marks = list(legend.marks(0, 0, 12))
    fills = [mark.fill for mark in marks if isinstance(mark, Box)]
    by_rank = [colours.rank(rank) for rank in range(1, colours.high + 1)]
    assert fills[:9] == by_rank[:9]
    assert fills[-1] == by_rank[-1]
    assert [by_rank.index(fill) for fill in fills] == sorted(by_rank.index(fill) for fill in fills)
    last = marks[-1]
    assert last.text == str(colours.high)
    assert last.x + text_width(last.text, 12) / 2 < legend.width(12) < 500


def test_the_legend_of_a_gallery_covers_every_graph_of_the_page():
    *_, page = make_pages(Spec(Model.DOAG, 10, 16), False, 0, 2, DEFAULTS)
    degrees = [int(out_degrees(scene.dag).max()) for scene in page.scenes]
    assert degrees[0] < max(degrees)
    texts = [
        mark.text for mark in ThumbnailGrid(page, 1.5).figure(Look(), "").marks() if isinstance(mark, Text)
    ]
    assert texts[texts.index("rank of the edge") + 1 :] == [str(rank + 1) for rank in range(max(degrees))]

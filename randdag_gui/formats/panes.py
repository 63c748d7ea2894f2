"""Pictures that are drawn once it is known how much room they get, for slides and web pages."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from randdag_gui.base.lengths import POINTS_A_PIXEL
from randdag_gui.drawing.marking.figures import graph_figure
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.panels import Depicted, PaperShare
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import FONT_SIZE, HEIGHT, LEGEND, PICTURE, WIDTH, Views
from randdag_gui.formats.export import GraphExport


class Pane(NamedTuple):
    """One picture of several that stand side by side."""

    kind: str
    """What it shows: graph, matrix, pin, board, gallery, chart or table."""
    draw: Callable[[PaperShare | None], Figure]
    """Sets it for this room on paper; or with None, at a size of its own, for a reader who can zoom."""
    least_width: float = 0.0
    """What it needs on paper, if it cannot make do with less."""
    graph: Depicted | None = None
    caption: str = ""


def look_in(look: Look, room: PaperShare | None) -> Look:
    """The look of a figure that fills this room on paper, or has its natural size."""
    settings = look.settings.without(WIDTH).without(HEIGHT).without(FONT_SIZE)
    if room:
        for option, length in ((WIDTH, room.width), (HEIGHT, room.height)):
            settings |= option.set_to(f"{length * POINTS_A_PIXEL:.1f}pt")
    return replace(look, settings=settings)


def graph_panes(graph: Depicted, look: Look, legend: bool = True) -> list[Pane]:
    """The drawing, the matrix or both, as the look says. Only the first has a legend."""

    def draw(picture: Views, with_legend: bool, room: PaperShare | None) -> Figure:
        settings = look.settings | PICTURE.set_to(picture) | LEGEND.set_to(with_legend)
        return graph_figure(graph, look_in(replace(look, settings=settings), room), advise=False)

    pictures = (
        [Views.GRAPH, Views.MATRIX] if look.settings[PICTURE] is Views.BOTH else [look.settings[PICTURE]]
    )
    legend = legend and look.settings[LEGEND]
    return [
        Pane(str(picture), partial(draw, picture, legend and picture is pictures[0]), graph=graph)
        for picture in pictures
    ]


def panes_of(export: GraphExport) -> list[Pane]:
    """The drawings of the pins, and then the graph's own pictures."""
    panes, look = [], export.look
    pin_look = replace(look, settings=look.settings | PICTURE.set_to(Views.GRAPH))
    for pinned, caption in export.pinned():
        (pane,) = graph_panes(pinned.depicted(pin_look), pin_look, legend=False)
        panes.append(pane._replace(kind="pin", caption=caption))
    return panes + graph_panes(export.depicted(look), look)

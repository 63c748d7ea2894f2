"""How a graph shows in a notebook."""

from randdag_gui.drawing.view_options import PICTURE, Views
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.writers import svg
from randdag_gui.graph.dag import Dag

_MOST_DRAWN = 3000
"""A larger graph shows its matrix, which keeps the notebook small."""


def picture(dag: Dag) -> str | None:
    if not dag.n:
        return None
    view = Views.GRAPH if dag.n + dag.m <= _MOST_DRAWN else Views.MATRIX
    return "".join(svg.write_figure(GraphExport(dag, PICTURE.set_to(view)).figure()))

"""Asks the user for a vertex, by its number or its name."""

from PySide6.QtWidgets import QInputDialog, QWidget

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import find_vertices


def ask_for_vertex(parent: QWidget, title: str, question: str, dag: Dag) -> int | None:
    """None if the user gives no answer. Raises InputError if the graph has no such vertex."""
    text, accepted = QInputDialog.getText(parent, title, question)
    if not (accepted and text.strip()):
        return None
    if not (vertices := find_vertices(dag, text)):
        raise InputError(f"There is no vertex {quoted(text.strip())}.")
    return vertices[0]

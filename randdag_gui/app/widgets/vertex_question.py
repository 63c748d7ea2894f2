"""Asks the user for a vertex, by its number or its name."""

from PySide6.QtWidgets import QInputDialog, QWidget

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import find_vertices, vertex_name


def ask_for_vertex(parent: QWidget, title: str, question: str, dag: Dag) -> int | None:
    """None if the user gives no answer. Raises InputError unless the answer singles out one vertex."""
    text, accepted = QInputDialog.getText(parent, title, question)
    if not (accepted and (text := text.strip())):
        return None
    if not (vertices := find_vertices(dag, text)):
        raise InputError(f"There is no vertex {quoted(text)}.")
    for vertex in vertices:
        if len(vertices) == 1 or text.casefold() in (vertex_name(dag, vertex).casefold(), str(vertex + 1)):
            return vertex
    examples = " and ".join(quoted(vertex_name(dag, vertex)) for vertex in vertices[:2])
    raise InputError(f"{len(vertices):,} names hold {quoted(text)}, such as {examples}. Type more of one.")

"""Reads a text or bytes as a file would be read."""

from randdag_gui.formats.readers.choices import Choices
from randdag_gui.formats.readers.detect import InputFile
from randdag_gui.graph.measures import vertex_name


def read_data(data, extension="", **choices):
    return InputFile(data, f"a{extension}" if extension else "").read(Choices.checked(**choices))


def edges(dag):
    """The edges by name, and the vertices that have none."""
    pairs = [(v, head) for v in range(dag.n) for head in dag.successors(v)]
    alone = set(range(dag.n)).difference(*pairs)
    items = [">".join(vertex_name(dag, v) for v in pair) for pair in pairs]
    return " ".join(sorted(items + [vertex_name(dag, v) for v in alone]))

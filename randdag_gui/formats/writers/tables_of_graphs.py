"""A graph as a table: its matrix as CSV or .npy, and its list of edges."""

import io
from collections import Counter
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.phrases import quoted
from randdag_gui.drawing.view_options import COMMENT, HEADER
from randdag_gui.family.provenance import description
from randdag_gui.formats.export import GraphExport, out_edges
from randdag_gui.formats.writers.spreadsheet import csv_line
from randdag_gui.graph.dag import Dag, entries_of
from randdag_gui.graph.measures import vertex_name


def _matrix_rows(dag: Dag) -> Iterator[Array]:
    for tail in range(dag.n):
        row = np.zeros(dag.n, np.int32)
        row[dag.targets[dag.offsets[tail] : dag.offsets[tail + 1]]] = entries_of(dag, tail)
        yield row


def _distinct_names(dag: Dag) -> list[str]:
    """A table knows vertices by name, so a blank or repeated name gets its vertex's number, as in “a (3)”."""
    names = [vertex_name(dag, vertex) for vertex in range(dag.n)]
    uses = Counter(name.strip() for name in names)
    for vertex, name in enumerate(names):
        if not name.strip() or uses[name.strip()] > 1:
            while not name.strip() or name.strip() in uses:
                name = f"{name.strip()} ({vertex + 1})".strip()
            names[vertex], uses[name] = name, 1
    return names


def renaming_notice(dag: Dag) -> str | None:
    """What to tell the user if a table cannot hold the names as they are."""
    for vertex, name in enumerate(_distinct_names(dag) if dag.names else ()):
        if name != vertex_name(dag, vertex):
            return f"Blank or repeated names get their vertex's number in a table, as in {quoted(name)}."
    return None


def _name_cell(name: str) -> str:
    return csv_line([name]).removesuffix("\n")


def _comment(export: GraphExport) -> str:
    return f"# {description(export.dag)}\n" if export.settings[COMMENT] else ""


def write_matrix_csv(export: GraphExport) -> Iterator[str]:
    """With headers only if the vertices have names, so that `numpy.loadtxt` reads a sample as it is."""
    dag = export.dag
    names = dag.names and _distinct_names(dag)
    yield _comment(export) + (csv_line(["", *names]) if names else "")
    for tail, row in enumerate(_matrix_rows(dag)):
        entries = str(row.tolist())[1:-1].replace(" ", "")
        yield f"{_name_cell(names[tail])},{entries}\n" if names else f"{entries}\n"


def write_npy(export: GraphExport) -> Iterator[bytes]:
    """The numbers alone. NumPy would allow a comment in the header, but Julia's reader does not."""
    dag = export.dag
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<i4", "fortran_order": False, "shape": (dag.n, dag.n)}
    )
    yield header.getvalue()
    yield from (row.astype("<i4").tobytes() for row in _matrix_rows(dag))


def write_edges(export: GraphExport) -> Iterator[str]:
    """A vertex alone on a row has no edge, or is there to fix the order of the vertices."""
    dag = export.dag
    cells = [_name_cell(name) for name in _distinct_names(dag)]
    labelled = dag.edge_labels is not None
    header, empty_cells = ("from,to,label\n", ",,") if labelled else ("from,to\n", ",")
    if not export.settings[HEADER]:  # NetworkX would take an empty cell for a vertex
        header = empty_cells = ""
    yield _comment(export) + header
    # Without the comment the model is lost anyway, and other programs take these rows for edges.
    lists_vertices_first = export.settings[COMMENT] and dag.names is not None and not dag.model.orders_sources
    if lists_vertices_first:
        yield from (f"{cell}{empty_cells[:1]}\n" for cell in cells)
    sources = set(dag.sources)
    for tail in range(dag.n):
        entries = out_edges(dag, tail)
        if not entries and tail in sources and not lists_vertices_first:
            yield f"{cells[tail]}{empty_cells}\n"
        if labelled:
            yield "".join(f"{cells[tail]},{cells[head]},{label}\n" for head, label in entries)
        else:
            yield "".join(f"{cells[tail]},{cells[head]}\n" for head, _ in entries)

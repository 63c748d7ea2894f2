"""A graph as a table: its matrix as CSV or .npy, and its list of edges."""

import struct
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.family.provenance import description
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.spreadsheet import csv_line
from randdag_gui.graph.dag import Dag, entries_by_head, entries_of
from randdag_gui.graph.measures import vertex_name


def _matrix_rows(dag: Dag) -> Iterator[Array]:
    for tail in range(dag.n):
        row = np.zeros(dag.n, np.int32)
        row[dag.targets[dag.offsets[tail] : dag.offsets[tail + 1]]] = entries_of(dag, tail)
        yield row


def _distinct_names(dag: Dag) -> list[str]:
    names = [vertex_name(dag, vertex) for vertex in range(dag.n)]
    if len({name.strip() for name in names} - {""}) < dag.n:
        raise InputError(
            "A table knows vertices by name, and some names here are blank or repeated. Use JSON or DOT."
        )
    return names


def _name_cell(name: str) -> str:
    return csv_line([name]).removesuffix("\n")


def _comment(dag: Dag) -> str:
    return f"# {description(dag)}\n"


def write_matrix_csv(export: GraphExport) -> Iterator[str]:
    """With headers only if the vertices have names, so that `numpy.loadtxt` reads a sample as it is."""
    dag = export.dag
    names = dag.names and _distinct_names(dag)
    yield _comment(dag) + (csv_line(["", *names]) if names else "")
    for tail, row in enumerate(_matrix_rows(dag)):
        entries = str(row.tolist())[1:-1].replace(" ", "")
        yield f"{_name_cell(names[tail])},{entries}\n" if names else f"{entries}\n"


def write_npy(export: GraphExport) -> Iterator[bytes]:
    """The header of the format is a Python literal, so the family and the seed fit in a comment."""
    dag = export.dag
    fields = {"descr": "<i4", "fortran_order": False, "shape": (dag.n, dag.n)}
    header = f"{fields} # {description(dag)[:9000]}".encode("ascii", "backslashreplace")
    header += b" " * (-(len(header) + 11) % 64) + b"\n"
    yield b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header
    yield from (row.astype("<i4").tobytes() for row in _matrix_rows(dag))


def write_edges(export: GraphExport) -> Iterator[str]:
    """A vertex alone on a row has no edge, or is there to fix the order of the vertices."""
    dag = export.dag
    cells = [_name_cell(name) for name in _distinct_names(dag)]
    labelled = dag.edge_labels is not None
    yield _comment(dag) + ("from,to,label\n" if labelled else "from,to\n")
    lists_vertices_first = dag.names is not None and not dag.model.orders_sources
    if lists_vertices_first:
        yield from (f"{cell},\n" for cell in cells)
    sources = set(dag.sources)
    for tail in range(dag.n):
        entries = entries_by_head(dag, tail)
        if not entries and tail in sources and not lists_vertices_first:
            yield f"{cells[tail]},,\n" if labelled else f"{cells[tail]},\n"
        if labelled:
            yield "".join(f"{cells[tail]},{cells[head]},{label}\n" for head, label in entries.items())
        else:
            yield "".join(f"{cells[tail]},{cells[head]}\n" for head in entries)

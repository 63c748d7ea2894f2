"""The one table of the formats that can be written."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.words import quoted
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import ViewOption, Views
from randdag_gui.formats import dot_writer, graphml, json_graph, pdf, png, svg, tables_of_graphs, tex
from randdag_gui.formats.atomic import Chunks
from randdag_gui.formats.export import GraphExport

FigureWriter = Callable[[Figure, Settings], Chunks]


@dataclass(frozen=True)
class Format:
    """A kind of file that a graph can be written as."""

    name: str
    title: str
    extensions: tuple[str, ...]
    write: Callable[[GraphExport], Chunks]
    write_figure: FigureWriter | None = None
    """Set for a picture format, which can hold any figure."""
    binary: bool = False
    drawn: bool = False
    """Whether it shows a view, with the look that was chosen."""
    joins: bool = False
    """Whether one file can hold many graphs, one after the other."""

    def takes(self, option: ViewOption[Any]) -> bool:
        """Whether an export option has any effect on this format."""
        return self.name in option.formats if option.formats else self.drawn


def _picture(name: str, title: str, extension: str, writer: FigureWriter, binary: bool = False) -> Format:
    return Format(
        name,
        title,
        (extension,),
        lambda export: writer(export.figure(), export.settings),
        writer,
        binary,
        True,
    )


_DOT = (".dot", ".gv")

FORMATS = {
    entry.name: entry
    for entry in (
        _picture("png", "PNG image", ".png", png.write_figure, binary=True),
        _picture("svg", "SVG", ".svg", svg.write_figure),
        _picture("pdf", "PDF", ".pdf", pdf.write_figure, binary=True),
        Format("tikz", "TikZ", (".tex",), tex.write_tikz, drawn=True),
        Format("dot", "DOT for Graphviz, with ports", _DOT, dot_writer.write, joins=True),
        Format("dot-plain", "DOT for other programs", _DOT, dot_writer.write_plain, joins=True),
        Format("dot-positions", "DOT with these positions", _DOT, dot_writer.write_positions, joins=True),
        Format("json", "JSON", (".json", ".jsonl"), json_graph.write, joins=True),
        Format("graphml", "GraphML", (".graphml",), graphml.write),
        Format("latex", "Matrix as LaTeX", (".tex",), tex.write_matrix),
        Format("csv", "Matrix as CSV", (".csv",), tables_of_graphs.write_matrix_csv),
        Format("npy", "Matrix as NumPy array", (".npy",), tables_of_graphs.write_npy, binary=True),
        Format("edges", "List of edges", (".csv", ".txt", ".edges"), tables_of_graphs.write_edges),
    )
}


def choose_format(name: str | None, path: Path | None, picture: Views = Views.GRAPH) -> Format:
    """By its name, else by the extension, else DOT."""
    if name is not None:
        if name.lower() not in FORMATS:
            raise InputError(f"There is no format {quoted(name)}. Choose from {', '.join(FORMATS)}.")
        return FORMATS[name.lower()]
    extension = path.suffix.lower() if path else ""
    if (extension, picture) == (".tex", Views.MATRIX):
        return FORMATS["latex"]
    return next((entry for entry in FORMATS.values() if extension in entry.extensions), FORMATS["dot"])

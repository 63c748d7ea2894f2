"""The one table of the formats that can be written."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.phrases import quoted
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import FONT_SIZE, HEIGHT, PICTURE, TRANSPARENT, WIDTH, ViewOption, Views
from randdag_gui.formats import document
from randdag_gui.formats.atomic import Chunks
from randdag_gui.formats.export import GraphExport, refuse_repeats
from randdag_gui.formats.writers import (
    digraph6,
    dot,
    graphml,
    json_graph,
    pdf,
    png,
    svg,
    tables_of_graphs,
    tex,
    tikz,
    web_page,
)
from randdag_gui.graph.dag import Dag

FigureWriter = Callable[[Figure, Settings], Chunks]
Tell = Callable[[str], None]


@dataclass(frozen=True)
class Format:
    """A kind of file that a graph can be written as."""

    name: str
    title: str
    extensions: tuple[str, ...]
    write_graph: Callable[[GraphExport], Chunks] | None
    """Set for a format that is not a picture."""
    write_figure: FigureWriter | None = None
    """Set for a picture format, which can hold any figure."""
    binary: bool = False
    drawn: bool = False
    """Whether it shows a view, with the look that was chosen."""
    ignores: tuple[ViewOption[Any], ...] = ()
    """The options of pictures that have no effect on it, although it is drawn."""
    joins: bool = False
    """Whether one file can hold many graphs, one after the other."""
    placed: bool = False
    """Whether it holds the places of the vertices, without being a picture."""
    check: Callable[[GraphExport], None] = lambda _: None
    """Refuses a graph that the format cannot hold, before it is laid out."""
    notice: Callable[[Dag], str | None] = lambda _: None
    """What the user should know about how this graph is written."""
    figure_notice: Callable[[Figure], str | None] = lambda _: None

    def notices_of(self, figure: Figure) -> tuple[str, ...]:
        return (*figure.notices, *filter(None, [self.figure_notice(figure)]))

    def write(self, export: GraphExport, tell: Tell = lambda _: None) -> Chunks:
        """The file's content. `tell` is given each notice of the picture or the layout."""
        self.check(export)
        if self.write_figure:
            return self.write_picture(export.figure(), export.settings, tell)
        if self.placed and export.dag.n:
            export = replace(export, ready_scene=export.scene())
            if notice := export.scene().notice:
                tell(notice)
        if remark := self.notice(export.dag):
            tell(remark)
        assert self.write_graph
        return self.write_graph(export)

    def write_picture(self, figure: Figure, settings: Settings, tell: Tell) -> Chunks:
        assert self.write_figure
        chunks = self.write_figure(figure, settings)
        for notice in self.notices_of(figure):
            tell(notice)
        return chunks

    def takes(self, option: ViewOption[Any]) -> bool:
        """Whether an export option has any effect on this format."""
        return self.name in option.formats if option.formats else self.drawn and option not in self.ignores


def _picture(name: str, title: str, extension: str, writer: FigureWriter, **traits: Any) -> Format:
    return Format(name, title, (extension,), None, writer, drawn=True, **traits)


_DOT = (".dot", ".gv")

FORMATS = {
    entry.name: entry
    for entry in (
        _picture("png", "PNG image", ".png", png.write_figure, binary=True),
        _picture("svg", "SVG", ".svg", svg.write_figure),
        _picture("pdf", "PDF", ".pdf", pdf.write_figure, binary=True),
        _picture("tikz", "TikZ", ".tex", tikz.write_figure, check=tikz.check_size, figure_notice=tikz.notice),
        Format(
            "html",
            "Web page",
            (".html", ".htm"),
            web_page.write,
            drawn=True,
            ignores=(PICTURE, WIDTH, HEIGHT, FONT_SIZE, TRANSPARENT),
            placed=True,
            notice=web_page.notice,
        ),
        Format("dot", "DOT for Graphviz, with ports", _DOT, dot.write, joins=True),
        Format("dot-plain", "DOT for other programs", _DOT, dot.write_plain, joins=True),
        Format(
            "dot-positions",
            "DOT with these positions",
            _DOT,
            dot.write_positions,
            joins=True,
            placed=True,
        ),
        Format("json", "JSON", (".json", ".jsonl"), json_graph.write, joins=True),
        Format("graphml", "GraphML", (".graphml",), graphml.write),
        Format("latex", "Matrix as LaTeX", (".tex",), tex.write_matrix, notice=tex.notice),
        Format(
            "csv",
            "Matrix as CSV",
            (".csv",),
            tables_of_graphs.write_matrix_csv,
            check=refuse_repeats,
            notice=tables_of_graphs.renaming_notice,
        ),
        Format(
            "npy",
            "Matrix as NumPy array",
            (".npy",),
            tables_of_graphs.write_npy,
            binary=True,
            check=refuse_repeats,
        ),
        Format(
            "edges",
            "List of edges",
            (".csv", ".txt", ".edges"),
            tables_of_graphs.write_edges,
            notice=tables_of_graphs.renaming_notice,
        ),
        Format(
            "digraph6",
            "digraph6, for nauty and Sage",
            (".d6",),
            digraph6.write,
            joins=True,
            check=digraph6.check_writable,
        ),
        Format(
            "randdag",
            "Document",
            (document.EXTENSION,),
            document.write_export,
            placed=True,
            check=lambda export: document.check_size(export.dag),
        ),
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

"""The options that say what to write and where, and the writing itself."""

import argparse
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from randdag_gui.base.errors import InputError
from randdag_gui.base.number_table import NumberTable
from randdag_gui.drawing.marking.colours import Colouring
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.placing.layouts import Layout
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.themes import THEMES
from randdag_gui.formats import batches, document, spreadsheet
from randdag_gui.formats.atomic import Chunks, write_chunks, write_file
from randdag_gui.formats.export import GraphExport, View
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.formats.table import FORMATS, choose_format
from randdag_gui.graph.dag import Dag


def add_output_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("-o", "--output", metavar="FILE", help="a file, or a folder/ for one file a graph")
    group.add_argument(
        "--format", metavar="F", help=f"{' | '.join(FORMATS)} (by default the extension, else dot)"
    )
    group = parser.add_argument_group("pictures")
    group.add_argument("--view", choices=[*map(str, View)], default=View.GRAPH, help="what to draw")
    group.add_argument("--layout", choices=[*map(str, Layout)], default=Layout.AUTO, help="where vertices go")
    group.add_argument(
        "--colour",
        "--color",
        choices=[*map(str, Colouring)],
        default=Colouring.RANK,
        help="what the colours show",
    )
    group.add_argument("--theme", choices=THEMES, default="light", help="the background and the ink")
    group.add_argument("--scale", type=float, default=2.0, metavar="X", help="of a PNG (by default 2)")
    group.add_argument("--transparent", action="store_true", help="no background")
    group.add_argument("--no-legend", action="store_true", help="leave out the key to the colours")


def write_graphs(options: argparse.Namespace, dags: Iterable[Dag], total: int) -> None:
    _write(options, ((dag, None) for dag in dags), total)


def write_readings(options: argparse.Namespace, readings: Sequence[Reading]) -> None:
    """A document is drawn with its saved positions, unless a layout is asked for."""

    def scene(reading: Reading) -> Scene | None:
        extras = document.extras_of(reading)
        saved = extras.positions is not None and options.layout == Layout.AUTO
        return document.scene_of(reading.dag, extras, Layout.AUTO)[0] if saved else None

    _write(options, ((reading.dag, scene(reading)) for reading in readings), len(readings))


def _write(options: argparse.Namespace, graphs: Iterable[tuple[Dag, Scene | None]], total: int) -> None:
    if not 0.05 <= options.scale <= 100:
        raise InputError(f"The scale must be between 0.05 and 100, not {options.scale:g}.")
    path = None if options.output in (None, "-") else Path(options.output)
    entry = choose_format(options.format, path, View(options.view))
    look = Look(THEMES[options.theme], Colouring(options.colour), legend=not options.no_legend)
    style = (View(options.view), Layout(options.layout), look, options.scale, options.transparent)
    exports = (GraphExport(dag, *style, scene) for dag, scene in graphs)
    if path and (options.output.endswith(("/", os.sep)) or os.path.isdir(path)):  # noqa: PTH112 (never raises)
        batches.write_folder(path, exports, total, entry)
    elif path:
        write_file(path, batches.joined(exports, total, entry))
    elif entry.binary and sys.stdout.isatty():
        raise InputError(f"A {entry.name} file is not for the terminal. Name a file with -o.")
    else:
        write_standard_output(batches.joined(exports, total, entry))


def write_table(options: argparse.Namespace, sheet: NumberTable) -> None:
    latex = options.format == "latex" or (
        options.format is None and str(options.output).lower().endswith(".tex")
    )
    chunks = (spreadsheet.write_latex if latex else spreadsheet.write_csv)(sheet)
    if options.output in (None, "-"):
        write_standard_output(chunks)
    else:
        write_file(Path(options.output), chunks)


def write_standard_output(chunks: Chunks) -> None:
    try:
        write_chunks(sys.stdout.buffer, chunks)
    except OSError as error:
        # Python flushes once more on its way out, and would report the same failure again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise
        raise InputError(f"Cannot write the output: {error.strerror}.") from None


def notice(text: str) -> None:
    print(text, file=sys.stderr)

"""The options that say what to write and where, and the writing itself."""

import argparse
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from randdag_gui.base.errors import InputError
from randdag_gui.base.number_table import NumberTable
from randdag_gui.base.options import Settings
from randdag_gui.drawing.view_options import PICTURE, command_line_options
from randdag_gui.formats import batches, document, spreadsheet
from randdag_gui.formats.atomic import Chunks, write_chunks, write_file
from randdag_gui.formats.export import GraphExport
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
    for option in command_line_options():
        if option.is_switch:
            action = "store_false" if option.default else "store_true"
            text = f"leave out {option.help[0].lower()}{option.help[1:]}" if option.default else option.help
            group.add_argument(*option.flags, dest=option.key, action=action, default=None, help=text)
        else:
            values = option.key.upper() if option.parse else "|".join(option.choices)
            text = f"{option.help} (by default {option.default})"
            group.add_argument(*option.flags, dest=option.key, metavar=values, help=text)


def _settings_given(options: argparse.Namespace) -> Settings:
    """The view options that stand on the command line, and no other."""
    given = {key: value for key, value in vars(options).items() if value is not None}
    return Settings.read(command_line_options(), given)


def write_graphs(options: argparse.Namespace, dags: Iterable[Dag], total: int) -> None:
    settings = _settings_given(options)
    _write(options, (GraphExport(dag, settings) for dag in dags), total)


def write_readings(options: argparse.Namespace, readings: Sequence[Reading]) -> None:
    settings = _settings_given(options)
    _write(options, (document.export_of(reading, settings) for reading in readings), len(readings))


def _write(options: argparse.Namespace, exports: Iterable[GraphExport], total: int) -> None:
    path = None if options.output in (None, "-") else Path(options.output)
    file_format = choose_format(options.format, path, _settings_given(options)[PICTURE])
    if path and (options.output.endswith(("/", os.sep)) or os.path.isdir(path)):  # noqa: PTH112 (never raises)
        batches.write_folder(path, exports, total, file_format)
    elif path:
        write_file(path, batches.joined(exports, total, file_format))
    elif file_format.binary and sys.stdout.isatty():
        raise InputError(f"A {file_format.name} file is not for the terminal. Name a file with -o.")
    else:
        write_standard_output(batches.joined(exports, total, file_format))


def write_table(options: argparse.Namespace, table: NumberTable) -> None:
    latex = options.format == "latex" or (
        options.format is None and str(options.output).lower().endswith(".tex")
    )
    chunks = (spreadsheet.write_latex if latex else spreadsheet.write_csv)(table)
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

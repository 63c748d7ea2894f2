"""The options that say what to write and where, and the writing itself."""

import argparse
import functools
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from randdag_gui.base.errors import InputError
from randdag_gui.base.number_table import NumberTable
from randdag_gui.drawing.view_options import PICTURE, Views, command_line_options
from randdag_gui.formats import batches, document
from randdag_gui.formats.atomic import Chunks, write_chunks, write_file
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.formats.registry import FORMATS, Format, Tell, choose_format
from randdag_gui.formats.saving import format_for, given_settings
from randdag_gui.formats.writers import spreadsheet
from randdag_gui.graph.dag import Dag


def add_output_options(parser: argparse.ArgumentParser, several: bool = True) -> None:
    """`several` says whether the command can give more than one graph."""
    group = parser.add_argument_group("output")
    group.add_argument("-o", "--output", metavar="FILE", help="a file, or a folder/ for one file a graph")
    group.add_argument(
        "--format", metavar="F", help=f"{' | '.join(FORMATS)} (by default the extension, else dot)"
    )
    parser.set_defaults(sheet=False)
    if several:
        group.add_argument("--sheet", action="store_true", help="all the graphs in one picture")
    group = parser.add_argument_group("pictures")
    for option in command_line_options():
        text = option.help if option.help.startswith("TeX") else option.help[0].lower() + option.help[1:]
        if option.is_switch:
            action = "store_false" if option.default else "store_true"
            text = f"leave out {text}" if option.default else text
            group.add_argument(*option.flags, dest=option.key, action=action, default=None, help=text)
        else:
            values = option.key.upper() if option.parse else "|".join(option.choices)
            text += f" (by default {option.default})" if option.default else ""
            group.add_argument(*option.flags, dest=option.key, metavar=values, help=text)


def write_graphs(options: argparse.Namespace, dags: Iterable[Dag], total: int) -> None:
    settings = given_settings(vars(options))
    _write(options, (GraphExport(dag, settings) for dag in dags), total)


def write_readings(options: argparse.Namespace, readings: Sequence[Reading]) -> None:
    settings, tell = given_settings(vars(options)), _once_each()

    def exports() -> Iterator[GraphExport]:
        for reading in readings:
            told = len(reading.notices)
            export = document.export_of(reading, settings)
            for text in reading.notices[told:]:  # of a document's damaged parts
                tell(text)
            yield export

    _write(options, exports(), len(readings))


def _once_each() -> Tell:
    """Prints notices, but not one that an earlier graph has had."""
    return functools.cache(notice)


def _write(options: argparse.Namespace, exports: Iterable[GraphExport], total: int) -> None:
    path = _output_path(options)
    picture, tell = given_settings(vars(options))[PICTURE], _once_each()
    if path and (options.output.endswith(("/", os.sep)) or os.path.isdir(path)):  # noqa: PTH112 (never raises)
        if options.sheet:
            raise InputError("A sheet is one picture. Name a file with -o, not a folder.")
        batches.write_folder(path, exports, total, choose_format(options.format, path, picture), tell)
        return
    # On a sheet, matrices too are TikZ, not a LaTeX array.
    file_format = format_for(options.format, path, Views.BOTH if options.sheet else picture)
    _refuse_terminal(path, file_format)
    _send(path, (batches.sheet if options.sheet else batches.joined)(exports, total, file_format, tell))


def _refuse_terminal(path: Path | None, file_format: Format) -> None:
    if not path and file_format.binary and sys.stdout.isatty():
        raise InputError(f"A {file_format.name} file is not for the terminal. Name a file with -o.")


def _output_path(options: argparse.Namespace) -> Path | None:
    return None if options.output in (None, "-") else Path(options.output)


def _send(path: Path | None, chunks: Chunks) -> None:
    if path:
        write_file(path, chunks)
    else:
        write_standard_output(chunks)


def write_lessons(options: argparse.Namespace, source: Path) -> None:
    from randdag_gui.formats.lessons import handouts  # no other command needs the animations

    path, handout = _output_path(options), handouts.handout_of(source, given_settings(vars(options)))
    file_format = choose_format(options.format, path)
    _refuse_terminal(path, file_format)
    _send(path, handouts.write(handout._replace(answers=not options.no_answers), file_format.name, notice))


def write_table(options: argparse.Namespace, table: NumberTable) -> None:
    latex = options.format == "latex" or (
        options.format is None and str(options.output).lower().endswith(".tex")
    )
    _send(_output_path(options), (spreadsheet.write_latex if latex else spreadsheet.write_csv)(table))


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

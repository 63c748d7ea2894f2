"""The subcommand `compact`, whose argument is a formula, a file, or - for standard input."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.text_files import clean, decode, read_bytes, read_stream
from randdag_gui.cli.output import add_output_options, notice, write_graphs
from randdag_gui.formats.readers import safe_xml
from randdag_gui.formulas.compaction import MAX_LENGTH, SYNTAXES, compact

_FILE_NAME = re.compile(
    r"(?:\.{0,2}/|~\w*/|\.{1,2}\\|[A-Za-z]:[\\/])[^()]*|[^][()<>*+=^,;&|!\"]*\.[A-Za-z]\w*"
)
_OPTION = re.compile(r"-|--|-h|-o|-o[\w./=-]*\.[A-Za-z]\w*|--[a-z][a-z-]+(?:=.*)?")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "formula",
        metavar="FORMULA",
        help="arithmetic, an S-expression or XML; or a file that holds one; or - for standard input",
    )
    parser.add_argument("--syntax", choices=list(SYNTAXES), help="by default, told from the text")
    parser.add_argument("--encoding", metavar="NAME", help="of a file in a legacy code page, as in cp1252")
    add_output_options(parser, several=False)


def with_formula_guarded(arguments: Sequence[str]) -> list[str]:
    """A formula such as -x*y gets a space before it, or argparse would take it for an option."""
    if not arguments or arguments[0] != "compact":
        return list(arguments)
    return [
        f" {word}" if word.startswith("-") and not _OPTION.fullmatch(word) else word for word in arguments
    ]


def run(options: argparse.Namespace) -> None:
    argument = options.formula[1:] if options.formula.startswith(" -") else options.formula
    compaction = compact(_text_of(argument, options.encoding), options.syntax, safe_xml.elements)
    write_graphs(options, [compaction.dag], 1)
    notice(compaction.summary)


def _text_of(argument: str, encoding: str | None) -> str:
    if argument == "-":
        data = read_stream(sys.stdin.buffer, MAX_LENGTH)
    elif os.path.isfile(argument) or _FILE_NAME.fullmatch(argument):  # noqa: PTH113 (never raises)
        try:
            data = read_bytes(Path(argument), MAX_LENGTH)
        except InputError as error:
            raise InputError(f"{quoted(argument, 200)} is taken for a file. {error}") from None
    else:
        return clean(argument)
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data[:200])
    return decode(data, encoding, declared[1].decode() if declared else None)

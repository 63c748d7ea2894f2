"""The options that the two commands share."""

import argparse
import re
from typing import NoReturn

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import parse_digits, quoted
from randdag_gui.base.version import __version__
from randdag_gui.family.family import Family
from randdag_gui.formats.readers.choices import KINDS, NAMES, Choices
from randdag_gui.graph.models import Model
from randdag_gui.specs.degrees import Degrees

MODELS = " | ".join(Model)


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, as every other bad input is reported."""

    def __init__(self, **options: object) -> None:
        # No abbreviations: a later option must not break a command that works today.
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **options)  # type: ignore[arg-type]

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")

    def add_version(self) -> None:
        self.add_argument("--version", action="version", version=f"randdag-gui {__version__}")


def integer(text: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9][0-9_]*", text.strip()):
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a whole number")
    return parse_digits(text.strip().lstrip("+").replace("_", ""))


def add_family_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("family (what is left out is free)")
    group.add_argument("-n", "--vertices", type=integer, metavar="N", help="the number of vertices")
    group.add_argument("-m", "--edges", type=integer, metavar="M", help="the number of edges")
    group.add_argument("-k", "--sources", type=integer, metavar="K", help="the number of sources")
    group.add_argument("-b", "--bound", type=integer, metavar="B", help="the largest out-degree")
    group.add_argument("--degrees", metavar="SET", help="the allowed out-degrees, as in 0,2,5-7 or 1-")
    group.add_argument("--in-degrees", metavar="SET", help="the allowed in-degrees, for labelled DAGs")
    group.add_argument("--one-sink", action="store_true", help="exactly one vertex has no out-edge")
    group.add_argument("--connected", action="store_true", help="in one piece, directions apart")
    group.add_argument(
        "--compacted",
        action="store_true",
        help="no two vertices have the same list of children (multi-doag with one out-degree)",
    )


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", metavar="NAME", help="of a file in a legacy code page, as in cp1252")
    parser.add_argument(
        "--names",
        choices=NAMES,
        help="what names the vertices in DOT, GraphML or node-link JSON (by default the file tells)",
    )
    parser.add_argument(
        "--read-as",
        choices=list(KINDS),
        metavar="KIND",
        help=f"{' | '.join(KINDS)} (by default the content tells)",
    )
    parser.add_argument(
        "--header",
        dest="has_header",
        choices=["yes", "no"],
        help="whether the first line of a table is a header",
    )


def choices_from(options: argparse.Namespace, model: str | None = None) -> Choices:
    return Choices.checked(
        encoding=options.encoding,
        names=options.names,
        model=model,
        read_as=options.read_as,
        header=options.has_header,
    )


def family_from(options: argparse.Namespace) -> Family:
    degrees = Degrees.parse(options.degrees).restricted(options.bound, options.one_sink)
    return Family(
        options.model,
        options.vertices,
        options.edges,
        options.sources,
        degrees=str(degrees),
        connected=options.connected,
        in_degrees=options.in_degrees,
        compacted=options.compacted,
    )

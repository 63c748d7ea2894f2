"""The `randdag-gui` command: its options, and what it checks before Qt is loaded."""

import contextlib
import sys
from collections.abc import Sequence
from pathlib import Path

from randdag_gui.app.display import check_display
from randdag_gui.base.errors import InputError
from randdag_gui.base.streams import MAX_SEED
from randdag_gui.cli.options import (
    MODELS,
    Parser,
    add_family_options,
    add_reading_options,
    choices_from,
    family_from,
    integer,
)
from randdag_gui.family.family import spec_of
from randdag_gui.family.methods import METHODS, choose_method
from randdag_gui.family.parameters import whole_number
from randdag_gui.graph.models import DEFAULT_MODEL

FIRST_SAMPLE = {"vertices": 12, "edges": 20, "seed": 122}

_EXAMPLES = """examples:
  randdag-gui
  randdag-gui graph.dot
  randdag-gui --model labelled -n 30 -m 45 -b 3
  randdag-gui --model doag -n 12 -m 20 --seed 1 --screenshot sample.png
"""


def _parser() -> Parser:
    parser = Parser(prog="randdag-gui", description="See random directed acyclic graphs.", epilog=_EXAMPLES)
    parser.add_version()
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        metavar="FILE",
        help="a document, DOT, JSON, matrix, list of edges or lesson",
    )
    add_reading_options(parser)
    parser.add_argument("--model", default=DEFAULT_MODEL, help=MODELS)
    add_family_options(parser)
    parser.add_argument("--seed", type=integer, metavar="S", help="by default a fresh one")
    parser.add_argument("--method", metavar="NAME", help=" | ".join(METHODS))
    parser.add_argument(
        "--screenshot", type=Path, metavar="OUT.png", help="save a picture of the window, and quit"
    )
    return parser


def _complain(message: str) -> None:
    """In a dialog where there is no console, as under Windows."""
    if sys.stderr:
        print(f"randdag-gui: {message}", file=sys.stderr)
        return
    with contextlib.suppress(InputError, ImportError):
        check_display(needed=True)
        from randdag_gui.app.application import show_refusal

        show_refusal(message)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        options = _parser().parse_args(arguments)
        if options.vertices is None and options.edges is None:
            plain = options.sources is options.bound is options.degrees is options.in_degrees is None
            options.vertices, options.edges = (
                FIRST_SAMPLE["vertices"],
                FIRST_SAMPLE["edges"] if plain else None,
            )
            options.seed = FIRST_SAMPLE["seed"] if options.seed is None else options.seed
        spec = spec_of(family_from(options))
        choose_method(spec, options.method)
        seed = None if options.seed is None else whole_number(options.seed, "seed", MAX_SEED)
        if options.file and not options.file.exists():
            raise InputError(f"There is no file {options.file}.")
        has_display = check_display(needed=options.screenshot is None)
        try:
            from randdag_gui.app.application import Start, run
        except ImportError as error:
            raise InputError(f"Qt cannot be loaded ({error}). Try: pip install PySide6-Essentials") from None
        start = Start(spec, seed, options.method, options.file, choices_from(options))
        return run(start, options.screenshot, has_display)
    except InputError as error:
        _complain(str(error))
        return 2
    except KeyboardInterrupt:
        return 130

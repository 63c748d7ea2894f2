"""The `randdag` command: its subcommands, and how it ends."""

import argparse
import itertools
from collections.abc import Callable, Sequence

from randdag_gui.base.errors import OUT_OF_MEMORY, InputError
from randdag_gui.base.words import digits
from randdag_gui.cli.options import MODELS, Parser, add_family_options, family_from, integer
from randdag_gui.cli.output import add_output_options, notice, write_graphs, write_standard_output
from randdag_gui.cli.progress_bar import progress_bar
from randdag_gui.counting.feasibility import why_empty
from randdag_gui.family.family import spec_of
from randdag_gui.family.methods import METHODS

_EXAMPLES = """examples:
  randdag count doag -n 50 -m 200
  randdag sample doag -n 12 -m 20 --seed 1 -o sample.pdf
  randdag sample labelled -n 100 -m 150 -b 3 --samples 1000 --format json
  randdag sample doag -m 1000 -b 10 -k 1 --one-sink --colour out-degree -o large.png
"""


def _count(options: argparse.Namespace) -> None:
    family = family_from(options)
    count = family.count()
    if not count:
        notice(why_empty(spec_of(family)) or "")
    write_standard_output([digits(count), "\n"])


def _sample(options: argparse.Namespace) -> None:
    samples = family_from(options).samples(
        options.samples, options.seed, start=options.start, method=options.method
    )
    first = list(itertools.islice(samples, 1))
    write_graphs(options, itertools.chain(first, samples), options.samples)
    if first and (origin := first[0].origin):
        notice(f"seed {origin.seed}, {origin.method} method, {origin.guarantee}")


def _parser() -> Parser:
    parser = Parser(prog="randdag", description="Count and sample directed acyclic graphs.", epilog=_EXAMPLES)
    parser.add_version()
    commands = parser.add_subparsers(required=True, metavar="COMMAND", parser_class=Parser)

    def command(
        name: str, run: Callable[[argparse.Namespace], None], text: str, family: bool = True
    ) -> Parser:
        examples = [line for line in _EXAMPLES.splitlines() if f"randdag {name} " in line]
        sub = commands.add_parser(
            name, help=text, description=text, epilog="\n".join(["examples:", *examples])
        )
        sub.set_defaults(run=run)
        if family:
            sub.add_argument("model", metavar="MODEL", help=MODELS)
            add_family_options(sub)
        return sub

    command("count", _count, "print the exact number of graphs in a family")
    sample = command("sample", _sample, "draw graphs of a family, uniformly at random")
    sample.add_argument("--seed", type=integer, metavar="S", help="by default a fresh one")
    sample.add_argument("--samples", type=integer, default=1, metavar="R", help="how many graphs")
    sample.add_argument(
        "--start", type=integer, default=0, metavar="I", help="the index of the first, from 0"
    )
    sample.add_argument("--method", metavar="NAME", help=f"{' | '.join(METHODS)} (by default chosen for you)")
    add_output_options(sample)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        options = _parser().parse_args(arguments)
        with progress_bar():
            options.run(options)
    except InputError as error:
        notice(f"randdag: {error}")
        return 2
    except MemoryError:
        notice(f"randdag: {OUT_OF_MEMORY}")
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        return 141
    return 0

"""The `randdag` command: its subcommands, and how it ends."""

import argparse
import sys
from collections.abc import Callable, Sequence

from randdag_gui.base.errors import OUT_OF_MEMORY, InputError
from randdag_gui.cli import compacting, subcommands
from randdag_gui.cli.options import MODELS, Parser, add_family_options, add_reading_options, integer
from randdag_gui.cli.output import add_output_options, notice
from randdag_gui.cli.progress_bar import progress_bar
from randdag_gui.family.methods import METHODS
from randdag_gui.painting import painters

_EXAMPLES = """examples:
  randdag count doag -n 50 -m 200
  randdag sample doag -n 12 -m 20 --seed 1 -o sample.pdf
  randdag sample labelled -n 100 -m 150 -b 3 --samples 1000 --format json
  randdag sample doag -m 1000 -b 10 -k 1 --one-sink --colour out-degree -o large.png
  randdag sample doag -n 30 -m 45 --width 8.5cm --theme print -o column.pdf
  randdag list doag -n 3 --sheet -o family.svg
  randdag list unlabelled -n 4 --connected --format json
  randdag unrank doag -n 6 4711
  randdag table edges doag -n 6
  randdag table cycle-index -n 6
  randdag convert graph.dot --view matrix -o matrix.pdf
  randdag convert lesson.toml --no-answers -o handout.html
  randdag convert course -o course.html
  randdag compact "(a-b)*(a-b)" -o square.svg
  randdag info graph.dot
  randdag rank doag -n 6 graph.dot
  randdag member doag -n 6 -b 2 graph.dot
"""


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

    command("count", subcommands.count, "print the exact number of graphs in a family")
    sample = command("sample", subcommands.sample, "draw graphs of a family, uniformly at random")
    sample.add_argument("--seed", type=integer, metavar="S", help="by default a fresh one")
    sample.add_argument("--samples", type=integer, default=1, metavar="R", help="how many graphs")
    sample.add_argument(
        "--start", type=integer, default=0, metavar="I", help="the index of the first, from 0"
    )
    sample.add_argument("--method", metavar="NAME", help=f"{' | '.join(METHODS)} (by default chosen for you)")
    add_output_options(sample)
    add_output_options(command("list", subcommands.list_members, "write every graph of a family, once"))
    unrank = command("unrank", subcommands.unrank, "write the DOAG with this number in its family")
    unrank.add_argument("number", type=integer, metavar="NUMBER", help="from 1")
    add_output_options(unrank, several=False)
    table = command(
        "table", subcommands.table, "print a table of counts, or one of the papers' tables", False
    )
    table.add_argument(
        "name",
        choices=["edges", "sources", "cycle-index", "asymptotics"],
        help="counts by n and m, or by n and k; Robinson's Z(A); Pépin–Viola §5",
    )
    table.add_argument("model", nargs="?", metavar="MODEL", help=MODELS)
    add_family_options(table)
    table.add_argument("-o", "--output", metavar="FILE", help="by default, standard output")
    table.add_argument(
        "--format", choices=["csv", "latex"], help="by default LaTeX for a .tex file, else CSV"
    )
    compacting.add_arguments(
        command("compact", compacting.run, "share the equal subtrees of a formula", False)
    )
    convert = command("convert", subcommands.convert, "write a graph or a lesson in another format", False)
    add_output_options(convert)
    convert.add_argument_group(
        "lessons", "IN may be a lesson's .toml file, a folder of them, or the word course for those built in."
    ).add_argument(
        "--no-answers", action="store_true", help="leave the answers out of the web page or the slides"
    )
    for reader in (
        convert,
        command("info", subcommands.info, "describe the graph in a file", False),
        command("rank", subcommands.rank, "print the number, from 1, of a DOAG in a family"),
        command("member", subcommands.member, "say whether the graph in a file is in a family"),
    ):
        reader.add_argument(
            "input", metavar="IN", help="DOT, JSON, a matrix or a list of edges; - for standard input"
        )
        add_reading_options(reader)
        if reader.get_default("run") in (subcommands.convert, subcommands.info):  # the others have MODEL
            reader.add_argument(
                "--model", help="multi-doag keeps every repeated edge; any other must be the file's own"
            )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        if arguments is None:  # this is the command's own process
            painters.own_qt()
        words = sys.argv[1:] if arguments is None else arguments
        options = _parser().parse_args(compacting.with_formula_guarded(words))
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

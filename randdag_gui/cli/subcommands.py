"""What each subcommand of `randdag` does."""

import argparse
import itertools
import os
import sys
from pathlib import Path

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import digits, short_form
from randdag_gui.base.text_files import read_stream
from randdag_gui.cli.facts import facts
from randdag_gui.cli.options import choices_from, family_from
from randdag_gui.cli.output import (
    notice,
    write_graphs,
    write_lessons,
    write_readings,
    write_standard_output,
    write_table,
)
from randdag_gui.family import listing
from randdag_gui.family.family import Family, spec_of
from randdag_gui.family.limits import affordable
from randdag_gui.family.sizes import count_cost
from randdag_gui.family.tables import doag_asymptotics
from randdag_gui.formats.readers.detect import InputFile
from randdag_gui.formats.readers.other_readings import other_readings
from randdag_gui.formats.readers.reading import MAX_BYTES, Reading
from randdag_gui.formats.readers.repeated_edges import with_repeats
from randdag_gui.graph.models import DEFAULT_MODEL
from randdag_gui.specs.feasibility import why_empty
from randdag_gui.teaching.lessons import lesson_files
from randdag_gui.teaching.statistics import result_tables

MAX_LISTED_TO_A_FILE = 10**7


def count(options: argparse.Namespace) -> None:
    family = family_from(options)
    size = family.count()
    if not size:
        notice(why_empty(spec_of(family)) or "")
    write_standard_output([digits(size), "\n"])


def sample(options: argparse.Namespace) -> None:
    samples = family_from(options).samples(
        options.samples, options.seed, start=options.start, method=options.method
    )
    first = list(itertools.islice(samples, 1))
    write_graphs(options, itertools.chain(first, samples), options.samples)
    if first and (origin := first[0].origin):
        notice(f"seed {origin.seed}, {origin.method} method, {origin.guarantee}")


def list_members(options: argparse.Namespace) -> None:
    family = family_from(options)
    members, spec = iter(family), spec_of(family)
    total = family.count() if affordable(count_cost(spec)) else MAX_LISTED_TO_A_FILE + 1
    if total > MAX_LISTED_TO_A_FILE and options.output not in (None, "-"):
        raise LimitError(
            f"This family has more than {short_form(MAX_LISTED_TO_A_FILE)} graphs, the most that are listed "
            "to a file. Leave out -o to read the first ones, or sample it."
        )
    if not total:
        notice(why_empty(spec) or "")
    write_graphs(options, members, total)


def unrank(options: argparse.Namespace) -> None:
    write_graphs(options, [listing.unrank(spec_of(family_from(options)), options.number, first=1)], 1)


def table(options: argparse.Namespace) -> None:
    if options.vertices is None:
        raise InputError("A table needs -n, the number of vertices of its last row.")
    if options.name in ("edges", "sources"):
        options.model = options.model or DEFAULT_MODEL
        write_table(options, result_tables.counts_table(spec_of(family_from(options)), options.name))
        return
    model, make = {
        "cycle-index": ("unlabelled", result_tables.cycle_index_table),
        "asymptotics": ("doag", lambda n: result_tables.asymptotics_table(doag_asymptotics(n))),
    }[options.name]
    options.model = options.model or model
    if family_from(options) != Family(model, options.vertices):
        raise InputError(f"The table {options.name} is of the model {model}, and takes -n alone.")
    write_table(options, make(options.vertices))


def _read(options: argparse.Namespace, family: Family | None = None) -> list[Reading]:
    """The input's graphs. Repeated edges are kept if `--model` or the family allows them."""
    choices = choices_from(options, options.model if family is None else None)
    if options.input == "-":
        file = InputFile(read_stream(sys.stdin.buffer, MAX_BYTES))
    else:
        file = InputFile.at(Path(options.input))
    try:
        readings = file.read(choices)
    except InputError as error:
        ways = " or with ".join(f"{other.flags} ({other.size})" for other in other_readings(file, choices))
        raise type(error)(f"{error} It can be read with {ways}." if ways else str(error)) from None
    if family is not None and spec_of(family).model.repeats_edges:
        readings = [with_repeats(reading) for reading in readings]
    for text in dict.fromkeys(text for reading in readings for text in reading.notices):
        notice(text)
    return readings


def convert(options: argparse.Namespace) -> None:
    path = Path(options.input)
    if options.input == "course" and not os.path.lexists(path):
        write_lessons(options, lesson_files.COURSE)
    elif lesson_files.is_lesson(path) or os.path.isdir(path):  # noqa: PTH112 (never raises)
        write_lessons(options, path)
    else:
        write_readings(options, _read(options))


def info(options: argparse.Namespace) -> None:
    reports = (facts(reading.dag) for reading in _read(options))
    write_standard_output(f"\n{report}" if place else report for place, report in enumerate(reports))


def rank(options: argparse.Namespace) -> None:
    family = family_from(options)
    write_standard_output([f"{digits(family.rank(reading.dag) + 1)}\n" for reading in _read(options, family)])


def member(options: argparse.Namespace) -> None:
    family = family_from(options)
    reasons = (listing.why_not_member(spec_of(family), reading.dag) for reading in _read(options, family))
    write_standard_output(f"no: {reason}\n" if reason else "yes\n" for reason in reasons)

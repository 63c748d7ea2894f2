"""Finds the `randdag` command that writes the same file as the export dialog."""

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from randdag_gui.app.state.file_version import FileVersion
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.phrases import digits
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.marking.view_keys import keys_of_view
from randdag_gui.drawing.view_options import KEEP_LIT, PICTURE, Views, command_line_options
from randdag_gui.family import listing
from randdag_gui.family.family import Family
from randdag_gui.family.provenance import command_line, family_words
from randdag_gui.formats import document
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers.detect import read_file
from randdag_gui.formats.readers.reading import Reading
from randdag_gui.formats.registry import Format, choose_format
from randdag_gui.graph.dag import written_alike

_ROUNDING = 0.01
"""A document holds places to this many pixels, so those on screen may be as far from the saved ones."""
_SAVE_FIRST = "Save it as a document (File › Save), and copy the command then."


def shows_places(settings: Settings, file_format: Format) -> bool:
    """Whether the file depends on where the vertices are."""
    if file_format.drawn:
        return settings[PICTURE] is not Views.MATRIX
    return file_format.placed


def export_command(
    graph: OpenGraph, file: FileVersion | None, stem: str, export: GraphExport, file_format: Format
) -> str:
    """A command for a POSIX shell. If there is none, an InputError says what to do.

    Each command that might serve is followed as far as the graph and its places, so this can be slow.
    """
    shown = _beyond_options(export.kept_view if file_format.write_figure else View())
    rounded = ""
    for start, reading in _sources(graph, file):
        if not written_alike(reading.dag, export.dag):
            continue
        saved = document.export_of(reading, DEFAULTS)
        if shown and shown != _beyond_options(saved.view):
            continue
        unasked = saved.settings
        given = Settings(
            {
                option: export.settings[option]
                for option in command_line_options()
                if export.settings[option] != unasked[option] and option is not KEEP_LIT
            }
        )
        if file_format.write_figure and not (shown or saved.view.is_plain):
            given |= KEEP_LIT.set_to(False)
        command = f"{start} {shlex.join([*_flags(given), *_output_words(stem, export, file_format)])}"
        if not shows_places(export.settings, file_format):
            return command
        distance = np.abs(document.export_of(reading, given).scene().centres - export.scene().centres)
        if not distance.any():
            return command
        if distance.max() <= _ROUNDING:
            rounded = rounded or command
    if rounded:
        return rounded
    if shown:
        raise InputError(
            f"Only a document can give a command what is lit, pinned or played. {_SAVE_FIRST} Or untick it."
        )
    if graph.by_hand:
        raise InputError(f"No command puts the vertices where you dragged them. {_SAVE_FIRST}")
    raise InputError(f"No seed and no file gives this graph alone, as it is now. {_SAVE_FIRST}")


def _beyond_options(view: View) -> dict[str, object]:
    """What is lit, pinned or played, in a form that can be compared."""
    keys = keys_of_view(replace(view, options=DEFAULTS))
    pins = [(pin.caption, pin.scene.dag, _beyond_options(pin.view)) for pin in view.pins or ()]
    return keys | ({"pins": pins} if pins else {})


def _sources(graph: OpenGraph, file: FileVersion | None) -> Iterator[tuple[str, Reading]]:
    """The start of each command that may give this graph, with the graph that it does give."""
    if file and file.path.is_file():
        with suppress(InputError):  # the file may have been spoilt since
            readings = read_file(file.path, file.choices)
            if len(readings) == 1:
                # An absolute path works from any folder, and cannot be taken for a flag.
                yield (
                    shlex.join(["randdag", "convert", str(file.path.absolute()), *file.choices.flags]),
                    readings[0],
                )
    if origin := graph.dag.origin:
        with suppress(InputError):  # a file may name a sample that this version does not draw
            sample = Family(**origin.family).sample(origin.seed, index=origin.index, method=origin.method)
            yield command_line(origin), Reading(sample)
    elif (spec := graph.spec) and not (file or graph.edited) and listing.ranks_quickly(spec):
        with suppress(InputError):
            number = listing.rank(spec, graph.dag)
            start = f"randdag unrank {family_words(spec.arguments())} {digits(number + 1)}"
            yield start, Reading(listing.unrank(spec, number))


def _flags(given: Settings) -> Iterator[str]:
    for option in command_line_options():
        if option in given:
            yield option.flags[0]
            if not option.is_switch:
                yield str(given[option])


def _output_words(stem: str, export: GraphExport, file_format: Format) -> list[str]:
    name = stem + file_format.extensions[0]
    implied = choose_format(None, Path(name), export.settings[PICTURE]) is file_format
    return ["-o", name] if implied else ["--format", file_format.name, "-o", name]

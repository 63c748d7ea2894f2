"""From a file to an `OpenDocument` and back. These functions run in the background, and touch no widget."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from randdag_gui.app.state.file_version import NO_CHOICES, FileVersion, digest_of, stamp_of
from randdag_gui.app.state.open_document import OpenDocument, Source
from randdag_gui.app.state.open_graph import OpenGraph, panel_values
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.text_files import UnknownEncodingError
from randdag_gui.drawing.placing.framing.choosing import in_pane
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.drawing.placing.scene import Frame
from randdag_gui.formats import document
from randdag_gui.formats.atomic import write_file
from randdag_gui.formats.readers.choices import Choices
from randdag_gui.formats.readers.detect import InputFile
from randdag_gui.formats.readers.other_readings import OtherReading, other_readings
from randdag_gui.graph.theorem3 import InvalidMatrix, first_fault

_FLAG = re.compile(r"use --(?:header (?:yes|no)|names labels)")
"""A notice's advice for the command line. The window has a button in its place."""


class RefusedFileError(InputError):
    """A file that cannot be read as it was asked, with the ways in which it can."""

    other_readings: Sequence[OtherReading] = ()


def read_content(content: InputFile, choices: Choices, title: str) -> Source:
    try:
        readings = content.read(choices)
    except UnknownEncodingError:
        raise
    except InputError as error:
        refusal = RefusedFileError(str(error))
        refusal.other_readings = other_readings(content, choices)
        raise refusal from None
    first = readings[0]
    in_doubt = first.document is None and (first.notices or choices.read_as)
    return Source(readings, 0, title, None, other_readings(content, choices, first.dag) if in_doubt else ())


def read_source(path: Path, choices: Choices = NO_CHOICES) -> Source:
    stamp = stamp_of(path)
    source = read_content(InputFile.at(path), choices, path.name)
    readings = source.readings
    if stamp is None:  # a pipe cannot be read again
        return source
    digest = digest_of(path)
    is_document = len(readings) == 1 and readings[0].document is not None
    # If the file changed while it was read, no version of it is known to hold these graphs.
    digest = digest if stamp_of(path) == stamp else "unknown"
    return source._replace(file=FileVersion(path.absolute(), stamp, digest, is_document, choices))


def document_of(
    source: Source, usual: Settings, kept: Settings | None = None, frame: Frame | None = None
) -> OpenDocument:
    """The source's graph with its own view. `usual` fills that in, and `kept` options replace it."""
    reading, count = source.readings[source.place], len(source.readings)
    dag, extras = reading.dag, document.extras_of(reading)
    own = replace(extras.view, options=usual | extras.view.options)
    if extras.positions is not None:  # they were made under the default of any option that the file omits
        own = replace(own, options=own.options | extras.view.placing)
    view = own if kept is None else replace(own, options=kept)
    same_layout = view.placing == own.placing
    saved_scene = document.saved_scene(dag, extras, view.options) if same_layout else None
    fault = None if extras.typed is None or not dag.model.orders_edges else first_fault(extras.typed)
    offered = reading.repeats.notice if reading.repeats else None  # the offer bar says that one
    notices = [notice for notice in dict.fromkeys(reading.notices) if notice != offered]
    if source.other_readings:
        notices = [_FLAG.sub("choose that reading above", notice) for notice in notices]
    if count > 1:
        notices.append(
            f"This is graph {source.place + 1:,} of {count:,} in the file; the File menu has the others."
        )
    graph = OpenGraph(
        saved_scene or in_pane(first_picture(dag, view.options), frame),
        view,
        *panel_values(dag, extras.spec, extras.method),
        typed=InvalidMatrix(extras.typed, fault) if fault and extras.typed is not None else None,
    )
    needed_later = count > 1 or reading.repeats  # for the other graphs, or for the offer to keep the repeats
    title = source.title or extras.title
    return OpenDocument(graph, title, source.file, graph, " ".join(notices), source if needed_later else None)


def write_document(path: Path, graph: OpenGraph, title: str = "", **more: Any) -> FileVersion | None:
    """Returns None if the path is that of a device or a pipe, which keeps nothing."""
    typed = graph.typed.matrix if graph.typed else None
    extras = document.Extras(graph.spec, graph.method, view=graph.view, typed=typed, title=title)
    write_file(path, document.write(graph.dag, extras.with_places(graph.scene), **more))
    stamp = stamp_of(path)
    return stamp and FileVersion(path.absolute(), stamp, digest_of(path), is_document=True)

"""PDF, as real vectors."""

import itertools
import pickle
import sys
import threading
from collections.abc import Iterator
from dataclasses import replace

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.processes import python_command, run_child
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import Figure, Line, Mark
from randdag_gui.formats.qt_backend import devices

_MANY_POINTS = 20_000


def write_figure(figure: Figure, _settings: Settings) -> Iterator[bytes]:
    """The figure as a PDF file.

    Qt holds the GIL while it compresses the page, which would freeze the window. So on any thread but the
    main one, a heavy figure is painted by a child process.
    """
    marks, points = [], 0
    for mark in filter(None, figure.marks()):
        checkpoint()
        marks.append(mark)
        points += len(mark.points) if isinstance(mark, Line) else 8
    if points <= _MANY_POINTS or threading.current_thread() is threading.main_thread():
        yield devices().pdf_bytes(replace(figure, marks=marks.__iter__))
        return
    parts = [pickle.dumps((figure.width, figure.height, figure.background, figure.description, figure.face))]
    for start in range(0, len(marks), 200):
        checkpoint()
        parts.append(pickle.dumps(marks[start : start + 200]))
    status, output = run_child(
        python_command(__name__, "paint_from_input"), b"".join(parts), "Painting the PDF"
    )
    if status:
        raise InputError(f"The PDF could not be painted (exit status {status}). Try SVG.")
    yield output


def paint_from_input() -> None:
    """Read a pickled figure from standard input and write its PDF to standard output, as the child."""

    def batches() -> Iterator[list[Mark]]:
        while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
            yield pickle.load(sys.stdin.buffer)

    width, height, background, description, face = pickle.load(sys.stdin.buffer)
    marks = itertools.chain.from_iterable(batches())
    figure = Figure(width, height, background, lambda: marks, description, face=face)
    sys.stdout.buffer.write(devices().pdf_bytes(figure))

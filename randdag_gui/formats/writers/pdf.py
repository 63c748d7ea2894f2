"""PDF, as real vectors."""

import threading
from collections.abc import Iterator
from dataclasses import replace

from randdag_gui.base.options import Settings
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import Figure, Line, Marks
from randdag_gui.painting import painters

_MANY_POINTS = 20_000


def write_figure(figure: Figure, _settings: Settings) -> Iterator[bytes]:
    yield of_pages([figure])


def _cancellably(marks: Marks) -> Marks:
    for mark in marks:
        checkpoint()
        yield mark


def of_pages(pages: list[Figure]) -> bytes:
    """A file with a page for each of these figures, which have one size.

    Qt holds the GIL while it compresses a page, which would freeze the window. So even the window has a
    child process paint a heavy file.
    """
    points = 0
    if painters.qt_is_ours() and threading.current_thread() is not threading.main_thread():
        made = [list(_cancellably(page.marks())) for page in pages]
        points = sum(len(mark.points) if isinstance(mark, Line) else 8 for marks in made for mark in marks)
        pages = [replace(page, marks=marks.__iter__) for page, marks in zip(pages, made, strict=True)]
    return painters.painted("pdf_file", pages, aside=points > _MANY_POINTS)

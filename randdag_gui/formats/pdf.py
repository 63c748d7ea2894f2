"""PDF, as real vectors."""

from collections.abc import Iterator

from randdag_gui.drawing.marks import Figure
from randdag_gui.formats.qt_backend import devices


def write_figure(figure: Figure, _scale: float) -> Iterator[bytes]:
    yield devices().pdf_bytes(figure)

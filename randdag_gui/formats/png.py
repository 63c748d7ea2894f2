"""PNG. Painting a figure needs Qt; encoding pixels does not."""

import struct
import zlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marks import Figure
from randdag_gui.drawing.view_options import DPI, SCALE, WIDTH
from randdag_gui.formats.qt_backend import devices

UNITS_AN_INCH = 96
_PRINT_DPI = 300
_METRES_AN_INCH = 0.0254


def pixels_a_unit(settings: Settings) -> float:
    """A PNG's pixels for each unit of a figure: by the dpi, else by a chosen scale, else by a width."""
    if settings[DPI]:
        return settings[DPI] / UNITS_AN_INCH
    if settings[WIDTH] and settings[SCALE] == SCALE.default:
        return _PRINT_DPI / UNITS_AN_INCH
    return settings[SCALE]


def pixel_size(figure: Figure, settings: Settings) -> tuple[int, int]:
    """The width and height of the figure's PNG. Raises LimitError if it would be too large."""
    return _on_whole_pixels(figure, settings).pixel_size(pixels_a_unit(settings))


def _has_real_size(settings: Settings) -> bool:
    return bool(settings[DPI] or settings[WIDTH])


def _on_whole_pixels(figure: Figure, settings: Settings) -> Figure:
    """A figure of a real size takes the nearest number of pixels, where any other is rounded up."""
    if not _has_real_size(settings):
        return figure
    scale = pixels_a_unit(settings)
    width, height = ((max(1, round(side * scale)) - 1e-6) / scale for side in (figure.width, figure.height))
    return replace(figure, width=width, height=height)


def write_figure(figure: Figure, settings: Settings) -> Iterator[bytes]:
    scale = pixels_a_unit(settings)
    pixels = devices().render_pixels(_on_whole_pixels(figure, settings), scale)
    return encode(pixels, figure.description, scale * UNITS_AN_INCH if _has_real_size(settings) else None)


def encode(pixels: Array, description: str = "", dpi: float | None = None) -> Iterator[bytes]:
    """Rows of RGBA bytes as a file, a few rows at a time. Qt's own encoder could not be cancelled."""
    height, width, _ = pixels.shape
    yield b"\x89PNG\r\n\x1a\n" + _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
    if dpi:
        per_metre = round(dpi / _METRES_AN_INCH)
        yield _chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1))
    if description:
        yield _chunk(b"iTXt", b"Description\0\0\0\0\0" + description.encode())
    compressor, step = zlib.compressobj(), max(1, 60_000 // width)
    for top in range(0, height, step):
        rows = pixels[top : top + step].reshape(-1, 4 * width)
        data = compressor.compress(np.pad(rows, ((0, 0), (1, 0))).tobytes())  # each row starts with filter 0
        yield _chunk(b"IDAT", data) if data else b""
    yield _chunk(b"IDAT", compressor.flush()) + _chunk(b"IEND", b"")


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

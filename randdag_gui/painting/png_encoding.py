"""From pixels to the bytes of a PNG file. This needs no Qt."""

import struct
import zlib
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.progress import checkpoint

_METRES_AN_INCH = 0.0254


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
        checkpoint()
        rows = pixels[top : top + step].reshape(-1, 4 * width)
        data = compressor.compress(np.pad(rows, ((0, 0), (1, 0))).tobytes())  # each row starts with filter 0
        if data:
            yield _chunk(b"IDAT", data)
    yield _chunk(b"IDAT", compressor.flush()) + _chunk(b"IEND", b"")


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

"""The one place where a user's file becomes text."""

import codecs
import unicodedata
from pathlib import Path
from typing import BinaryIO

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import memory, quoted

# UTF-32 first: its little-endian mark starts like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class UnknownEncodingError(InputError):
    """The file is in some legacy code page, and does not say which."""


def read_bytes(path: Path, most: int) -> bytes:
    """The content of a file. One of more than `most` bytes is refused."""
    try:
        if path.stat().st_size > most:
            raise LimitError(f"The file has {path.stat().st_size:,} bytes, and the limit is {memory(most)}.")
        with path.open("rb") as stream:
            return read_stream(stream, most)
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"Cannot read it: {cause}.") from None


def read_stream(stream: BinaryIO, most: int) -> bytes:
    data = stream.read(most + 1)
    if len(data) > most:
        raise LimitError(f"The input is longer than the limit of {memory(most)}.")
    return data


def read_text(path: Path, most: int) -> str:
    return decode(read_bytes(path, most))


def decode(data: bytes, encoding: str | None = None, declared: str | None = None) -> str:
    """The bytes as text, with Unix line ends.

    A byte-order mark decides the encoding. Without one we take the user's `encoding`, then UTF-8, then
    the one `declared` in the file. That comes last because editors convert a file to UTF-8 and leave its
    declaration as it was.
    """
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"There is no encoding {quoted(known)}.") from None
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        if known:
            raise InputError(f"Line {line} is not valid {known}.") from None
        if b"\0" in data:
            raise InputError("This is not a text file.") from None
        if declared:
            return decode(data, declared)
        raise UnknownEncodingError(
            f"Line {line} is not UTF-8, and the file does not say which code page it uses. "
            "Save it as UTF-8, or name its encoding, as in --encoding cp1252."
        ) from None
    return clean(text)


def _unmarked_utf16(data: bytes) -> str | None:
    """UTF-16 with no mark, known by the zero half of its ASCII characters."""
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if len(data) % 2 == 0 and max(even, odd) * 5 > len(data[:400]) and min(even, odd) * 10 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def clean(text: str) -> str:
    """The text with Unix line ends and composed accents, without byte-order marks or end padding."""
    if "\0" in text.rstrip("\0"):
        raise InputError("This is not a text file.")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", text.replace("\n\ufeff", "\n"))

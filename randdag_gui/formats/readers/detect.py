"""Opens a file or a text, whatever its kind."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from randdag_gui.base import text_files
from randdag_gui.base.errors import InputError
from randdag_gui.formats.readers import json_records
from randdag_gui.formats.readers.reading import MAX_BYTES, Reading
from randdag_gui.formats.readers.text_tables import read_table

EXTENSIONS = (".randdag", ".dot", ".gv", ".json", ".jsonl", ".csv", ".tsv", ".txt")

_DOT_START = re.compile(
    r"(?:\s+|//[^\n]*|#[^\n]*|/\*.*?\*/)*+(?:strict\s+)?(?:digraph\b|graph\b[^\n]*\s*\{)", re.I | re.S
)
_CHARSET = re.compile(rb'charset"?\s*=\s*"?([\w-]+)')
_GRAPHVIZ_CHARSETS = {
    "big-5": "big5",
    "latin-1": "cp1252",
    "latin1": "cp1252",
    "l1": "cp1252",
    "iso-8859-1": "cp1252",
}


@contextmanager
def _errors_prefixed_with(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


def read_file(path: Path, encoding: str | None = None, names: str | None = None) -> list[Reading]:
    """The graphs in a file: at least one. An error's message starts with the file's name."""
    with _errors_prefixed_with(path.name or str(path)):
        return read_data(text_files.read_bytes(path, MAX_BYTES), path.suffix.lower(), encoding, names)


def read_data(
    data: bytes, extension: str = "", encoding: str | None = None, names: str | None = None
) -> list[Reading]:
    """The graphs in a file's bytes. The content decides the format; the extension only settles doubts.

    `names` says whether "labels" or "identifiers" name the vertices of a DOT file.
    """
    stated = _CHARSET.search(data)
    charset = stated[1].decode().lower() if stated else None
    text = text_files.decode(data, encoding, _GRAPHVIZ_CHARSETS.get(charset or "", charset))
    if text.lstrip().startswith("```"):  # pasted from a page of Markdown
        text = re.sub(r"(?m)^```.*", "", text)
    readings = list(_read_text(text, extension, names))
    if not readings:
        raise InputError("There is no graph in it.")
    return readings


def _read_text(text: str, extension: str, names: str | None) -> Iterator[Reading]:
    start = "".join(text[:1000].split())[:2]
    if not text.strip():
        raise InputError("It is empty.")
    if start[:1] == "{" or start in ("[{", "[]"):
        yield from json_records.read(text)
    elif _DOT_START.match(text) or extension in (".dot", ".gv"):
        from randdag_gui.formats.readers import dot  # its parser takes a while to load

        yield from dot.read(text, names)
    elif start in ("<?", "<!") or text.lstrip().startswith(("<svg", "<graphml", "%", "\\documentclass")):
        raise InputError(
            "Pictures, XML and TeX cannot be opened; DOT, JSON, matrices and lists of edges can."
        )
    elif extension in (".json", ".jsonl", ".randdag") and start != "[[":
        yield from json_records.read(text)
    else:
        yield read_table(text)

"""Opens a file or a text, whatever its kind."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, NoReturn

from randdag_gui.base import text_files
from randdag_gui.base.errors import InputError
from randdag_gui.formats.readers import digraph6_reader, foreign, graphml_reader, json_records, npy
from randdag_gui.formats.readers.reading import MAX_BYTES, Reading
from randdag_gui.formats.readers.repeated_edges import in_model
from randdag_gui.formats.readers.text_tables import read_table
from randdag_gui.graph.models import Model

EXTENSIONS = (
    *(".randdag", ".dot", ".gv", ".json", ".jsonl", ".graphml", ".npy", ".d6"),
    *(".csv", ".tsv", ".txt", ".edges", ".md"),
)

_START = 50_000
"""The characters in which a refused kind of file is looked for."""
_DOT_COMMENTS = r"(?is)(?:\s+|//[^\n]*|#[^\n]*|/\*.*?\*/)*+(?:strict\s+)?"
_DIGRAPH6 = rf"(?:\s+|#.*)*+(?:{digraph6_reader.HEADER}|&[?-~]++[ \t]*(?:\n\s*&|\s*\Z))"
_FENCE = r"[ \t]*(?:```|~~~)"
_CHARSET = re.compile(rb'charset"?\s*=\s*"?([\w-]+)')
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")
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


def read_file(
    path: Path, encoding: str | None = None, names: str | None = None, model: str | None = None
) -> list[Reading]:
    """The graphs in a file: at least one. An error's message starts with the file's name."""
    with _errors_prefixed_with(path.name or str(path)):
        return read_data(text_files.read_bytes(path, MAX_BYTES), path.suffix.lower(), encoding, names, model)


def read_data(
    data: bytes,
    extension: str = "",
    encoding: str | None = None,
    names: str | None = None,
    model: str | None = None,
) -> list[Reading]:
    """The graphs in a file's bytes. The content decides the format; the extension only settles doubts.

    `names` says whether "labels" or "identifiers" name the vertices of a DOT file. `model` is the one that
    the graphs must have; "multi-doag" keeps repeated edges.
    """
    wanted = None if model is None else Model.parse(model)
    readings = _readings(data, extension, encoding, names)
    return [in_model(reading, wanted) for reading in readings] if wanted else readings


def _readings(data: bytes, extension: str, encoding: str | None, names: str | None) -> list[Reading]:
    if data.startswith(npy.MAGIC):
        return [npy.read(data)]
    if kind := foreign.of_bytes(data):
        raise kind.refusal()
    text = _decoded(data, encoding)
    if not text.strip():
        raise InputError("It is empty.")
    source = _Source(text, extension, names)
    readings = list(next(entry for entry in _RECOGNISERS if entry.fits(source)).read(source))
    if not readings:
        raise InputError("There is no graph in it.")
    return readings


def _decoded(data: bytes, encoding: str | None) -> str:
    stated = _XML_ENCODING.match(data) or _CHARSET.search(data)
    charset = stated[1].decode().lower() if stated else None
    text = text_files.decode(data, encoding, _GRAPHVIZ_CHARSETS.get(charset or "", charset))
    if re.match(rf"\s*+{_FENCE}", text) and not re.match(rf"\s*+{_FENCE}\W*mermaid", text):
        return re.sub(rf"(?m)^{_FENCE}.*", "", text)  # pasted from a page of Markdown
    return text


class _Source(NamedTuple):
    """A text to be read, with what else is known about it."""

    text: str
    extension: str
    names: str | None


class _Recogniser(NamedTuple):
    """How to know one kind of text, and how to read it."""

    fits: Callable[[_Source], object]
    read: Callable[[_Source], Iterable[Reading]]


def _starts(pattern: str) -> Callable[[_Source], object]:
    return lambda source: re.match(pattern, source.text)


def _named(*extensions: str) -> Callable[[_Source], object]:
    return lambda source: source.extension in extensions


def _json(source: _Source) -> Iterable[Reading]:
    return json_records.read(source.text)


def _dot(source: _Source) -> Iterable[Reading]:
    from randdag_gui.formats.readers import dot  # its parser takes a while to load

    return dot.read(source.text, source.names)


def _digraph6(source: _Source) -> Iterable[Reading]:
    return digraph6_reader.read(source.text)


def _table(source: _Source) -> Iterable[Reading]:
    return [read_table(source.text)]


def _foreign_kind(source: _Source) -> foreign.Foreign | None:
    return foreign.of_text(source.text[:_START])


def _refuse(source: _Source) -> NoReturn:
    kind = _foreign_kind(source)
    assert kind
    raise kind.refusal()


# The first that fits decides: sure signs, then the kinds that we refuse, then weaker signs and extensions.
_RECOGNISERS = (
    _Recogniser(
        _starts(r'\s*+(?:\[\s*+)?\{\s*+"(?:[^"\\\n]|\\.)*+"\s*:|\s*+(?:\{\s*\}|\[\s*\])\s*\Z'), _json
    ),
    _Recogniser(_starts(_DOT_COMMENTS + r"digraph\b"), _dot),
    _Recogniser(_starts(foreign.xml_root("graphml")), lambda source: graphml_reader.read(source.text)),
    _Recogniser(_starts(_DIGRAPH6), _digraph6),
    _Recogniser(_starts(r"# (?:randdag sample|model) .*\n(?:from,to|,)"), _table),  # ours, whatever its names
    _Recogniser(_foreign_kind, _refuse),
    _Recogniser(_starts(_DOT_COMMENTS + r"graph\b[^\n]*\s*\{"), _dot),
    _Recogniser(_starts(r"\s*+(?:\[\s*\[|\{\s*\{)"), _table),
    _Recogniser(_named(".dot", ".gv"), _dot),
    _Recogniser(_named(".json", ".jsonl", ".randdag"), _json),
    _Recogniser(_named(".d6"), _digraph6),
    _Recogniser(lambda _: True, _table),
)

"""Opens a file or a text, whatever its kind."""

import mmap
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from randdag_gui.base import text_files
from randdag_gui.base.errors import InputError
from randdag_gui.formats.readers import digraph6, foreign, graphml, json_records, npy
from randdag_gui.formats.readers.choices import KINDS, NO_CHOICES, PLAIN_KINDS, Choices
from randdag_gui.formats.readers.reading import MAX_BYTES, Reading, errors_prefixed_with
from randdag_gui.formats.readers.repeated_edges import in_model
from randdag_gui.formats.readers.text.plain_text import read_table
from randdag_gui.graph.models import Model

EXTENSIONS = (
    *(".randdag", ".dot", ".gv", ".json", ".jsonl", ".graphml", ".npy", ".d6"),
    *(".csv", ".tsv", ".txt", ".edges", ".md"),
)

_START = 50_000
"""The characters in which a refused kind of file is looked for."""
_DOT_COMMENTS = r"(?is)(?:\s+|//[^\n]*|#[^\n]*|/\*.*?\*/)*+(?:strict\s+)?"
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

# The first that fits decides: sure signs, then the kinds that we refuse, then weaker signs and extensions.
_SURE_SIGNS = {
    r'\s*+(?:\[\s*+)?\{\s*+"(?:[^"\\\n]|\\.)*+"\s*:|\s*+(?:\{\s*\}|\[\s*\])\s*\Z': "json",
    r'\s*+"\[?\{(?:\s|\\n)*+\\"': "json",  # inside a string
    _DOT_COMMENTS + r"digraph\b": "dot",
    foreign.xml_root("graphml"): "graphml",
    rf"(?:\s+|#.*)*+(?:{digraph6.HEADER}|&[?-~]++[ \t]*(?:\n\s*&|\s*\Z))": "digraph6",
    r"# (?:randdag sample|model) .*\n(?:from,to|,)": "table",  # ours, whatever its names
}
_WEAK_SIGNS = {_DOT_COMMENTS + r"graph\b[^\n]*\s*\{": "dot", r"\s*+(?:\[\s*\[|\{\s*\{)": "table"}
_BY_EXTENSION = {
    ".dot": "dot",
    ".gv": "dot",
    ".json": "json",
    ".jsonl": "json",
    ".randdag": "json",
    ".d6": "digraph6",
}


class InputFile(NamedTuple):
    """The content of a file, or of a text that was pasted, which can be read in one way or in several."""

    data: bytes | mmap.mmap
    name: str = ""
    """It starts the message of an error. Its extension only settles doubts."""

    @classmethod
    def at(cls, path: Path) -> "InputFile":
        """A NumPy array is mostly zeros, and may be of any size: it is mapped, and never loaded whole."""
        name = path.name or str(path)
        with suppress(OSError, ValueError):
            if path.is_file() and path.stat().st_size > MAX_BYTES:
                with path.open("rb") as stream:
                    if stream.read(len(npy.MAGIC)) == npy.MAGIC:
                        return cls(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ), name)
        with errors_prefixed_with(name):
            return cls(text_files.read_bytes(path, MAX_BYTES), name)

    def read(self, choices: Choices = NO_CHOICES) -> list[Reading]:
        """Its graphs: at least one."""
        with errors_prefixed_with(self.name):
            wanted = None if choices.model is None else Model.parse(choices.model)
            kind, text = self._kind_and_text(choices)
            if choices.header is not None and kind not in ("table", *PLAIN_KINDS):
                raise InputError(f"It is read as {KINDS[kind]}, which has no header to decide on.")
            try:
                readings = list([npy.read(self.data)] if kind == "npy" else _read_text(kind, text, choices))
            except InputError:
                if not choices.read_as and (named := foreign.BY_EXTENSION.get(self._extension)):
                    raise named.refusal() from None
                raise
            if not readings:
                raise InputError("There is no graph in it.")
            return [in_model(reading, wanted) for reading in readings] if wanted else readings

    def kind(self, choices: Choices) -> str | None:
        """One of `KINDS`, or "table" for any plain text. None if it is of a kind that is refused."""
        with suppress(InputError):
            return None if self._extension in foreign.BY_EXTENSION else self._kind_and_text(choices)[0]
        return None

    @property
    def _extension(self) -> str:
        return Path(self.name).suffix.lower()

    def _kind_and_text(self, choices: Choices) -> tuple[str, str]:
        start = self.data[:4096]
        if choices.read_as == "npy" or (start.startswith(npy.MAGIC) and not choices.read_as):
            return "npy", ""
        foreign.refuse_bytes(start)
        text = _decoded(self.data[:MAX_BYTES], choices.encoding)
        if not text.strip():
            raise InputError("It is empty.")
        if kind := choices.read_as or _by_signs(_SURE_SIGNS, text):
            return kind, text
        foreign.refuse_text(text[:_START], self._extension)
        return _by_signs(_WEAK_SIGNS, text) or _BY_EXTENSION.get(self._extension, "table"), text


def read_file(path: Path, choices: Choices = NO_CHOICES) -> list[Reading]:
    return InputFile.at(path).read(choices)


def _by_signs(signs: dict[str, str], text: str) -> str | None:
    return next((kind for pattern, kind in signs.items() if re.match(pattern, text)), None)


def _decoded(data: bytes, encoding: str | None) -> str:
    stated = _XML_ENCODING.match(data) or _CHARSET.search(data)
    charset = stated[1].decode().lower() if stated else None
    text = text_files.decode(data, encoding, _GRAPHVIZ_CHARSETS.get(charset or "", charset))
    if re.match(rf"\s*+{_FENCE}", text) and not re.match(rf"\s*+{_FENCE}\W*mermaid", text):
        return re.sub(rf"(?m)^{_FENCE}.*", "", text)  # pasted from a page of Markdown
    return text


def _read_text(kind: str, text: str, choices: Choices) -> Iterable[Reading]:
    if kind == "dot":
        from randdag_gui.formats.readers.dot import meaning

        return meaning.read(text, choices.names)
    if kind in ("json", "json-by-position"):
        return json_records.read(text, choices)
    if kind == "graphml":
        return graphml.read(text, choices.names)
    if kind == "digraph6":
        return digraph6.read(text)
    return [read_table(text, choices.read_as, choices.header)]

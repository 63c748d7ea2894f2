"""The text that Graphviz shows for a node, and the choice between that text and the node's identifier."""

import re
import sys
from html.entities import name2codepoint
from typing import NamedTuple

from randdag_gui.formats.readers.dot.declarations import Attributes, Html

_ENTITY = r"&(\w+|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});"
_ESCAPE_OR_ENTITY = re.compile(rf"\\(.)|{_ENTITY}", re.DOTALL)
_ENTITIES = {**name2codepoint, "apos": ord("'")}
_LINE_ENDS = dict.fromkeys("nlr", "\n")
_RECORD_FIELD = re.compile(r"(?:\\.|[^\\{}|])+", re.DOTALL)
_RECORD_PORT = re.compile(r"((?:\\.|[^\\<])*+)<((?:\\.|[^\\>])*+)>(.*)", re.DOTALL)
_HTML_TAG = re.compile(r"<!--.*?-->|<(/?\w+)[^>]*>", re.DOTALL)
_HTML_BREAKS = {"br": "\n", "/tr": "\n", "/td": " "}
_HTML_PORT = re.compile(r"""<td\b[^>]*?\bport\s*=\s*["']([^"']*)""", re.IGNORECASE)
_WORDS = re.compile(r"(?![a-f]{7,}$)[^\W\d]+(?:[\s-][^\W\d]+)*")
"""Letters with no digits and no punctuation. A hash can happen to have no digit."""


class Field(NamedTuple):
    """One box of a record: its port, or "", and its text, with the escapes still in it."""

    port: str
    text: str


def _character(entity: str) -> str:
    code = _ENTITIES.get(entity)
    if entity[0] == "#":
        code = int(entity[2:], 16) if entity[1] in "xX" else int(entity[1:])
    return f"&{entity};" if code is None or code > sys.maxunicode or 0xD800 <= code < 0xE000 else chr(code)


def unescape(label: str, node: str = "", graph: str = "") -> str:
    """A quoted label as Graphviz shows it."""
    if "\\" not in label and "&" not in label:
        return label
    escapes = {**_LINE_ENDS, "N": node, "G": graph}
    return _ESCAPE_OR_ENTITY.sub(
        lambda match: escapes.get(match[1], match[1]) if match[1] else _character(match[2]), label
    )


def shown_identifier(identifier: str) -> str:
    """With its line ends. Any other escape marks a Windows path or TeX, which stays as it was written."""
    if "\\" not in identifier or set(re.findall(r"(?s)\\(.)", identifier)) - set("nlr\\"):
        return identifier
    return (
        re.sub(r"\\(.)", lambda match: _LINE_ENDS.get(match[1], "\\"), identifier).rstrip("\n") or identifier
    )


def _is_record(attributes: Attributes) -> bool:
    return attributes.get("shape", "").lower() in ("record", "mrecord")


def _fields(label: str) -> list[Field]:
    found = ((_RECORD_PORT.match(text), text) for text in _RECORD_FIELD.findall(label))
    return [Field(port[2].strip(), port[1] + port[3]) if port else Field("", text) for port, text in found]


def ports_of(attributes: Attributes) -> list[str]:
    """The ports of a record or an HTML table, in the order of its boxes."""
    label = attributes.get("label", "")
    if isinstance(label, Html):
        return _HTML_PORT.findall(label)
    return [field.port for field in _fields(label) if field.port] if _is_record(attributes) else []


def _html_text(label: str, node: str, graph: str) -> str:
    text = _HTML_TAG.sub(lambda tag: _HTML_BREAKS.get((tag[1] or "").lower(), ""), label.replace("\n", " "))
    text = re.sub(r"[ \t]+", " ", text).replace("\\N", node).replace("\\G", graph)
    return re.sub(_ENTITY, lambda match: _character(match[1]), text)


def _tidy(text: str) -> str:
    return "\n".join(filter(None, map(str.strip, text.split("\n"))))


def label_text(identifier: str, attributes: Attributes, graph: str) -> str:
    """The text of a node's label, or "" if it has none. A record gives its first field, ports last."""
    node, label = shown_identifier(identifier), attributes.get("label", "")
    if isinstance(label, Html):
        texts = [_html_text(label, node, graph)]
    elif label == "\\N":  # the default, which Graphviz writes into all its output
        texts = []
    elif _is_record(attributes):
        fields = sorted(_fields(label), key=lambda field: bool(field.port))
        texts = [unescape(re.sub(" +", " ", field.text), node, graph) for field in fields]
    else:
        texts = [unescape(label, node, graph)]
    return next(filter(None, map(_tidy, texts)), "")


def exported_name(identifier: str, attributes: Attributes) -> str | None:
    """The name in a file that we wrote, where spaces count and an empty label is a name."""
    label = attributes.get("label")
    if label is None or isinstance(label, Html):
        return None
    if _is_record(attributes):
        return identifier if label.startswith(f"{{{identifier}|") else None
    return unescape(label, identifier)


def label_is_better(identifier: str, label: str) -> bool:
    """Whether the identifier is only a handle. One that is made of words was chosen as a name."""
    if not _WORDS.fullmatch(identifier):
        return True
    label_letters, own_letters = (re.sub(r"[\W_]", "", text).casefold() for text in (label, identifier))
    return bool(label_letters) and (len(identifier) == 1 or label_letters == own_letters)

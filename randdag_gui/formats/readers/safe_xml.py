"""XML from anywhere, read piece by piece. No entity can be declared, and nothing is fetched."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.parsers import expat

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers.reading import MAX_NESTING

_CHUNK = 500_000


@dataclass(slots=True)
class Element:
    """An element, which knows its parent but not its children, so that a large file takes little memory."""

    tag: str
    """Without its namespace's prefix."""
    attributes: dict[str, str]
    parent: "Element | None"
    line: int
    text: str = ""
    """The text directly inside it."""

    def enclosing(self, *tags: str) -> "Element | None":
        """The nearest element around this one that has one of the tags."""
        element = self.parent
        while element and element.tag not in tags:
            element = element.parent
        return element


def elements(text: str) -> Iterator[Element]:
    """Each element as it closes: children come before their parent, and the root comes last."""
    if "<!DOCTYPE" in text:  # the entities of a DTD that is not fetched stay as they are written
        text = re.sub(r"&(?!(?:amp|lt|gt|quot|apos);)(?=[^\W\d][\w.-]{0,40};)", "&amp;", text)
    parser = expat.ParserCreate()
    opened: list[tuple[Element, list[str]]] = []
    closed: list[Element] = []
    first = len(text) - len(text.lstrip())  # XML allows no blank line above its declaration
    skipped_lines = text.count("\n", 0, first)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(opened) >= MAX_NESTING:
            raise LimitError(f"The XML nests more than {MAX_NESTING} deep, the most that can be opened.")
        parent, line = opened[-1][0] if opened else None, parser.CurrentLineNumber + skipped_lines
        opened.append((Element(tag.rpartition(":")[2], attributes, parent, line), []))

    def end(_tag: str) -> None:
        element, pieces = opened.pop()
        element.text = "".join(pieces)
        closed.append(element)

    def refuse_entity(name: str, *_details: object) -> None:
        raise InputError(
            f"Line {parser.CurrentLineNumber + skipped_lines}: the DOCTYPE declares the entity "
            f"{quoted(name)}. Entities can grow without bound or name other files. "
            "Write its text in its place."
        )

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: opened[-1][1].append(piece)
    parser.EntityDeclHandler = refuse_entity
    parser.specified_attributes = True  # a DOCTYPE could give each element any number of defaults
    for position in range(first, len(text), _CHUNK):
        checkpoint("Reading", position / len(text))
        try:
            parser.Parse(text[position : position + _CHUNK], position + _CHUNK >= len(text))
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"Line {error.lineno + skipped_lines}: not valid XML ({cause}).") from None
        yield from closed
        closed.clear()

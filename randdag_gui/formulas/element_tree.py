"""The tree of an XML document's elements."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Protocol

from randdag_gui.formulas.sharing import Subtrees


class Element(Protocol):
    """What compaction needs of an XML element."""

    @property
    def tag(self) -> str: ...

    @property
    def parent(self) -> object: ...


XmlReader = Callable[[str], Iterable[Element]]
"""Gives each element after its children. The one in `formats/` lies in a layer above this one."""


def subtrees_of(elements: Iterable[Element]) -> Subtrees:
    subtrees = Subtrees()
    children: dict[int, list[int]] = defaultdict(list)  # by the identity of each element that is still open
    for element in elements:
        children[id(element.parent)].append(subtrees.add(element.tag, children.pop(id(element), ())))
    subtrees.roots = children[id(None)]
    return subtrees

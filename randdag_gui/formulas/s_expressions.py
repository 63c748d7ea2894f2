"""S-expressions, as in (* (- a b) (- a b))."""

import re
from dataclasses import dataclass, field

from randdag_gui.base.progress import checkpoint
from randdag_gui.formulas.places import FormulaError, check_depth
from randdag_gui.formulas.sharing import Subtrees

_TOKEN = re.compile(r';[^\n]*|"(?:[^"\\]|\\.)*+"|[()"]|[^\s()";]+', re.DOTALL)
_HEADLESS = "()"
"""The name of a list that does not begin with an atom."""


@dataclass
class _OpenList:
    position: int
    head: str | None = None
    children: list[int] = field(default_factory=list)

    @property
    def name(self) -> str:
        """(f) is named f(), since it is not the atom f."""
        if self.head is None:
            return _HEADLESS
        return self.head if self.children else f"{self.head}()"


def parse(text: str) -> Subtrees:
    """A list's first atom names its vertex, and its other items are the children."""
    subtrees, outside = Subtrees(), _OpenList(0, head="")
    lists = [outside]
    for token in _TOKEN.finditer(text):
        word, current = token[0], lists[-1]
        if word.startswith(";"):
            checkpoint()
        elif word == '"':
            raise FormulaError(text, token.start(), "this string is never closed")
        elif word == ")":
            if current is outside:
                raise FormulaError(text, token.start(), "this bracket was never opened")
            lists.pop()
            lists[-1].children.append(subtrees.add(current.name, current.children))
        elif outside.children:
            raise FormulaError(text, token.start(), "a second expression begins; put both into one list")
        elif word == "(":
            check_depth(len(lists))
            lists.append(_OpenList(token.start()))
        elif current.head is None and not current.children:
            current.head = word
        else:
            current.children.append(subtrees.add(word))
    if len(lists) > 1:
        raise FormulaError(text, lists[-1].position, "this bracket is never closed")
    if not outside.children:
        raise FormulaError(text, len(text.rstrip()), "there are only comments")
    return subtrees

"""S-expressions, as in (* (- a b) (- a b))."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from randdag_gui.base.progress import checkpoint
from randdag_gui.formulas.places import CLOSING, FormulaError, check_depth
from randdag_gui.formulas.sharing import Subtrees

_TOKEN = re.compile(
    r"(?P<block>\#\||\(;)|(?P<comment>;[^\n]*|\#(?:lang |!/)[^\n]*)|(?P<prefix>\#[';]|,@|['`,])(?=[^\s)\]}])"
    r"|(?P<opening>\#?[(\[{])|(?P<closing>[)\]}])"
    r"|(?<=[(\[{])\|[^\w\s()]*+(?=\s)"  # an operator, as in (| a b)
    r"""|\|(?P<barred>[^|]++)\||(?:"(?:[^"\\]|\\.)*+")++|"|(?:\#\\.)?+[^][\s(){}";]*+(?<=\S)""",
    re.DOTALL,
)
_BLOCK_MARKS = {"#|": re.compile(r"(#\|)|\|#"), "(;": re.compile(r"(\(;)|;\)")}
_PREFIXES = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing", "#'": "function"}
_SPACE = re.compile(r"\s*+")
_HEADLESS = "()"
"""The name of a list that does not begin with an atom."""


@dataclass
class _OpenList:
    position: int
    closing: str
    """Empty for the list that a prefix stands for, as 'a does for (quote a). That ends after one item."""
    head: str | None = None
    children: list[int] = field(default_factory=list)

    @property
    def name(self) -> str:
        """(f) is named f(), since it is not the atom f."""
        if self.head is None:
            return _HEADLESS
        return self.head if self.children else f"{self.head}()"


def _end_of_block(text: str, opening: re.Match[str]) -> int | None:
    """Such comments nest."""
    depth = 0
    for mark in _BLOCK_MARKS[opening[0]].finditer(text, opening.start()):
        checkpoint()
        depth += 1 if mark[1] else -1
        if not depth:
            return mark.end()
    return None


def _tokens(text: str) -> Iterator[re.Match[str]]:
    """Without the comments, apart from the prefix #; which makes one of the next item."""
    position, has_block_ends = 0, ";)" in text
    while token := _TOKEN.match(text, _SPACE.match(text, position).end()):  # type: ignore[union-attr]
        if not token[0]:
            return
        position = token.end()
        if token[0] == "(;" and not has_block_ends:  # a list, and then a comment to the end of the line
            position -= 1
            yield _TOKEN.match(text, token.start(), position)  # type: ignore[misc]
        elif token["block"]:
            if (end := _end_of_block(text, token)) is None:
                raise FormulaError(text, token.start(), "this comment is never closed")
            position = end
        elif token["comment"]:
            checkpoint()
        else:
            yield token


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self.subtrees = text, Subtrees()
        self._lists: list[_OpenList] = []
        self._skipped = 0
        """How many of the open lists are the comment #; of an item."""

    def run(self) -> None:
        lists, text, first_atom = self._lists, self._text, None
        for token in _tokens(text):
            word = token[0]
            if word == '"':
                raise FormulaError(text, token.start(), "this string is never closed")
            if token["closing"]:
                if not lists or lists[-1].closing != word:
                    raise FormulaError(text, token.start(), "this bracket was never opened")
                closed = lists.pop()
                self._add(closed.name, closed.children)
            elif token["opening"]:
                self._open(_OpenList(token.start(), CLOSING[word[-1]], "#()" if word[1:] else None))
            elif token["prefix"]:
                self._skipped += word == "#;"
                self._open(_OpenList(token.start(), "", _PREFIXES.get(word)))
            elif lists and lists[-1].closing and lists[-1].head is None and not lists[-1].children:
                lists[-1].head = token["barred"] or word
            else:
                first_atom = first_atom or (None if lists else token)
                self._add(token["barred"] or word, [])
        if lists:
            raise FormulaError(text, lists[-1].position, "this bracket is never closed")
        if not self.subtrees.roots:
            raise FormulaError(text, len(text.rstrip()), "there are only comments")
        if first_atom and len(self.subtrees.roots) > 1:  # most likely it is mistyped arithmetic
            raise FormulaError(text, first_atom.start(), "this stands outside the lists")

    def _open(self, opened: _OpenList) -> None:
        self._lists.append(opened)
        check_depth(len(self._lists))

    def _add(self, name: str, children: list[int]) -> None:
        """A finished item goes to its list. It also finishes the prefixes that stand before it."""
        lists = self._lists
        item = 0 if self._skipped else self.subtrees.add(name, children)
        while lists and not lists[-1].closing:
            if (head := lists.pop().head) is None:
                self._skipped -= 1
                return
            item = 0 if self._skipped else self.subtrees.add(head, [item])
        (lists[-1].children if lists else self.subtrees.roots).append(item)


def parse(text: str) -> Subtrees:
    """A list's first atom names its vertex, and its other items are the children."""
    parser = _Parser(text)
    parser.run()
    return parser.subtrees

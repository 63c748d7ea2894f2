"""Arithmetic, comparisons, logic and calls, parsed with two stacks (the shunting-yard algorithm)."""

import itertools
from enum import IntEnum, auto
from typing import NamedTuple

from randdag_gui.base.phrases import quoted
from randdag_gui.formulas.arithmetic_tokens import Token, TokenKind, tokens
from randdag_gui.formulas.places import CLOSING, FormulaError, check_depth
from randdag_gui.formulas.sharing import Subtrees


class _Level(IntEnum):
    """How tightly an operator binds, from the loosest."""

    BRACKET = auto()
    EQUIVALENCE = auto()
    IMPLICATION = auto()
    OR = auto()
    XOR = auto()
    AND = auto()
    NOT = auto()
    EQUALITY = auto()
    ORDER = auto()
    BIT_OR = auto()
    BIT_AND = auto()
    SHIFT = auto()
    SUM = auto()
    PRODUCT = auto()
    SIGN = auto()
    POWER = auto()


_BETWEEN = {
    operator: level
    for level, operators in {
        _Level.EQUIVALENCE: "<=> <-> ↔ ⇔ iff",
        _Level.IMPLICATION: "=> ==> -> → ⇒ implies",
        _Level.OR: "|| ∨ or nor",
        _Level.XOR: "⊕ ⊻ xor",
        _Level.AND: "&& ∧ and nand",
        _Level.EQUALITY: "= == != <> === !==",
        _Level.ORDER: "< <= > >=",
        _Level.BIT_OR: "|",
        _Level.BIT_AND: "&",
        _Level.SHIFT: "<< >> >>> shl shr",
        _Level.SUM: "+ -",
        _Level.PRODUCT: "* / % // mod",
        _Level.POWER: "^",
    }.items()
    for operator in operators.split()
}
_FROM_THE_RIGHT = (_Level.POWER, _Level.IMPLICATION)
_BEFORE = ("+", "-", "!", "~", "¬", "√")
_COMPARING, _ON_BITS = {_Level.EQUALITY, _Level.ORDER}, {_Level.BIT_OR, _Level.BIT_AND}


class _Waiting(NamedTuple):
    """An operator, a call, a list or a plain bracket (which has no name) whose operands are being read."""

    name: str
    level: _Level
    first_operand: int
    position: int
    closing: str = ""


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self.subtrees = text, Subtrees()
        self._operands: list[int] = []
        self._waiting: list[_Waiting] = []
        self._open_brackets = 0
        self._tokens = tokens(text)
        self._next = next(self._tokens)
        self._is_spreadsheet = self._next.text == "="
        self._levels_seen: set[_Level] = set()

    def _take(self) -> Token:
        token, self._next = self._next, next(self._tokens, self._next)
        return token

    def run(self) -> None:
        while self._next.kind is not TokenKind.END or not self.subtrees.roots:
            self._read_expression()
        if _Level.POWER in self._levels_seen and self._levels_seen & _ON_BITS:
            self.subtrees.note("^ is read as a power.")

    def _read_expression(self) -> None:
        if self._is_spreadsheet and self._next.text == "=":
            self._take()
        wants_operand = True
        while wants_operand or not self._is_at_end():
            wants_operand = (self._read_operand if wants_operand else self._read_operator)(self._take())
        self._apply_down_to(_Level.EQUIVALENCE)
        if self._waiting:
            raise FormulaError(self._text, self._waiting[-1].position, "this bracket is never closed")
        self.subtrees.roots.append(self._operands.pop())
        while self._next.text == ";":
            self._take()

    def _is_at_end(self) -> bool:
        """After an operand. A new line ends an expression, unless it begins with an operator."""
        token = self._next
        if token.kind is TokenKind.END or self._open_brackets:
            return token.kind is TokenKind.END
        if "\n" not in token.gap:
            return token.text == ";"
        if token.text in _BEFORE and token.text in _BETWEEN and token.gap.endswith("\n"):
            self.subtrees.note(
                "A line that begins with + or - goes on from the last, unless that ends in “;”."
            )
        return token.text.lower() not in _BETWEEN or (self._is_spreadsheet and token.text == "=")

    def _read_operand(self, token: Token) -> bool:
        """Returns whether an operand is still wanted."""
        here, following = len(self._operands), self._next
        if token.text in CLOSING:
            self._open("" if token.text == "(" else token.text + CLOSING[token.text], token, here)
        elif token.text in _BEFORE:
            self._wait(_Waiting(token.text, _Level.SIGN, here, token.position))
        elif token.text.lower() == "not" and following.gap and self._starts_operand(following):
            self._wait(_Waiting(token.text, _Level.NOT, here, token.position))
        elif token.kind is TokenKind.NAME and self._is_call(following):
            self._open(token.text, self._take(), here)
        elif token.kind in (TokenKind.NAME, TokenKind.VALUE):
            self._operands.append(self.subtrees.add(token.text))
            return False
        elif self._closes_empty_call(token):
            self._open_brackets -= 1
            name = self._waiting.pop().name
            self._operands.append(self.subtrees.add(name if name[0] in CLOSING else f"{name}()"))
            return False
        else:
            raise self._unexpected(token, "a name, a number or a bracket")
        return True

    @staticmethod
    def _starts_operand(token: Token) -> bool:
        return (
            token.kind in (TokenKind.NAME, TokenKind.VALUE) or token.text in CLOSING or token.text in _BEFORE
        )

    def _is_call(self, bracket: Token) -> bool:
        if bracket.text == "(":
            return bool(self._open_brackets) or "\n" not in bracket.gap
        return bracket.text == "[" and not bracket.gap

    def _closes_empty_call(self, token: Token) -> bool:
        last = self._waiting[-1] if self._waiting else None
        return bool(
            last
            and last.name
            and last.closing == token.text != ""
            and last.first_operand == len(self._operands)
        )

    def _read_operator(self, token: Token) -> bool:
        """Returns whether an operand is wanted next."""
        last = len(self._operands) - 1
        if token.text == "!" or (token.text == "%" and self._is_spreadsheet):
            self._operands[last] = self.subtrees.add(f"…{token.text}", self._operands[last:])
            return False
        if level := _BETWEEN.get(token.text.lower()):
            self._read_between(token, level)
            return True
        if token.text == "[" and not token.gap:  # as in a[i][j]
            self._open("…[]", token, last)
            return True
        if token.text not in (",", ";", *CLOSING.values()):
            raise self._unexpected(token, "an operator")
        return self._end_item(token)

    def _read_between(self, token: Token, level: _Level) -> None:
        self._levels_seen.add(level)
        last = self._waiting[-1] if self._waiting else None
        if last and last.name == "=" and len(self._waiting) == 1 and level < _Level.EQUALITY:
            self.subtrees.note("= compares, so it binds more tightly than the logic after it.")
        for waiting in itertools.takewhile(lambda each: not each.closing, self._waiting[: -len(_Level) : -1]):
            if {waiting.level, level} & _COMPARING and {waiting.level, level} & _ON_BITS:
                self.subtrees.note("& and | bind more tightly than comparisons, as in Python.")
        self._apply_down_to(level + (level in _FROM_THE_RIGHT))
        self._wait(_Waiting(token.text, level, len(self._operands) - 1, token.position))

    def _end_item(self, token: Token) -> bool:
        """At a comma or a closing bracket. Returns whether an operand is wanted next."""
        self._apply_down_to(_Level.EQUIVALENCE)
        bracket = self._waiting[-1] if self._waiting else None
        if token.text in ",;":
            if not (bracket and bracket.name):
                raise FormulaError(self._text, token.position, "this belongs between a function's arguments")
            return True
        if not bracket or bracket.closing != token.text:
            raise FormulaError(self._text, token.position, "this bracket was never opened")
        self._open_brackets -= 1
        if bracket.name:
            self._apply_last()
        else:
            self._waiting.pop()
        return False

    def _open(self, name: str, bracket: Token, first_operand: int) -> None:
        self._open_brackets += 1
        self._wait(_Waiting(name, _Level.BRACKET, first_operand, bracket.position, CLOSING[bracket.text]))

    def _wait(self, waiting: _Waiting) -> None:
        self._waiting.append(waiting)
        check_depth(len(self._waiting))

    def _apply_down_to(self, level: int) -> None:
        while self._waiting and self._waiting[-1].level >= level:
            self._apply_last()

    def _apply_last(self) -> None:
        name, _, first, *_ = self._waiting.pop()
        self._operands[first:] = [self.subtrees.add(name, self._operands[first:])]

    def _unexpected(self, token: Token, wanted: str) -> FormulaError:
        if token.kind is TokenKind.END:
            return FormulaError(self._text, token.position, "the formula ends too soon")
        if token.text in "\"'":
            return FormulaError(self._text, token.position, "this string is never closed")
        return FormulaError(self._text, token.position, f"expected {wanted}, not {quoted(token.text)}")


def parse(text: str) -> Subtrees:
    parser = _Parser(text)
    parser.run()
    return parser.subtrees

"""Arithmetic, comparisons and function calls, parsed with two stacks (the shunting-yard algorithm)."""

import re
from typing import NamedTuple

from randdag_gui.base.words import quoted
from randdag_gui.formulas.places import FormulaError, check_depth
from randdag_gui.formulas.sharing import Subtrees

_TOKEN = re.compile(
    r"(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)"
    r"|(?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)*'*)(?P<call>\s*\()?"
    r"|\*\*|[<>=!]=|\S"
)
_SPELLINGS = {"**": "^", "−": "-", "×": "*", "·": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!="}
_BRACKET, _EQUALITY, _ORDER, _SUM, _PRODUCT, _SIGN, _POWER = range(7)
_PRECEDENCE = {
    **dict.fromkeys(["=", "==", "!="], _EQUALITY),
    **dict.fromkeys(["<", "<=", ">", ">="], _ORDER),
    **dict.fromkeys(["+", "-"], _SUM),
    **dict.fromkeys(["*", "/", "%"], _PRODUCT),
    "^": _POWER,
}


class _Waiting(NamedTuple):
    """An operator, a call or a plain bracket (which has no name) whose operands are still being read."""

    name: str
    precedence: int
    first_operand: int
    position: int


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self.subtrees = text, Subtrees()
        self._operands: list[int] = []
        self._waiting: list[_Waiting] = []

    def run(self) -> None:
        wants_operand = True
        for token in _TOKEN.finditer(self._text):
            symbol = _SPELLINGS.get(token[0], token[0])
            read = self._read_operand if wants_operand else self._read_operator
            wants_operand = read(token, symbol)
        if wants_operand:
            raise FormulaError(self._text, len(self._text.rstrip()), "the formula ends too soon")
        self._apply_down_to(_EQUALITY)
        if self._waiting:
            raise FormulaError(self._text, self._waiting[-1].position, "this bracket is never closed")

    def _read_operand(self, token: re.Match[str], symbol: str) -> bool:
        """Returns whether an operand is still wanted."""
        here, last = len(self._operands), self._waiting[-1] if self._waiting else None
        if token["call"] or symbol == "(":
            self._wait(_Waiting(token["name"] or "", _BRACKET, here, token.end() - 1))
            return True
        if symbol in ("+", "-"):
            self._wait(_Waiting(symbol, _SIGN, here, token.start()))
            return True
        if token["name"] or token["number"]:
            self._operands.append(self.subtrees.add(symbol))
        elif (
            symbol == ")" and last and last.name and (last.precedence, last.first_operand) == (_BRACKET, here)
        ):
            self._operands.append(self.subtrees.add(f"{self._waiting.pop().name}()"))
        else:
            raise self._unexpected(token, "a name, a number or a bracket")
        return False

    def _read_operator(self, token: re.Match[str], symbol: str) -> bool:
        """Returns whether an operand is wanted next."""
        if precedence := _PRECEDENCE.get(symbol):
            if precedence != _POWER:  # powers group from the right, and nothing binds more tightly
                self._apply_down_to(precedence)
            self._wait(_Waiting(symbol, precedence, len(self._operands) - 1, token.start()))
            return True
        if symbol not in (")", ","):
            raise self._unexpected(token, "an operator")
        self._apply_down_to(_EQUALITY)
        in_call = bool(self._waiting and self._waiting[-1].name)
        if symbol == ",":
            if not in_call:
                raise FormulaError(
                    self._text, token.start(), "a comma belongs between a function's arguments"
                )
            return True
        if not self._waiting:
            raise FormulaError(self._text, token.start(), "this bracket was never opened")
        if in_call:
            self._apply_last()
        else:
            self._waiting.pop()
        return False

    def _wait(self, waiting: _Waiting) -> None:
        self._waiting.append(waiting)
        check_depth(len(self._waiting))

    def _apply_down_to(self, precedence: int) -> None:
        while self._waiting and self._waiting[-1].precedence >= precedence:
            self._apply_last()

    def _apply_last(self) -> None:
        name, _, first, _ = self._waiting.pop()
        self._operands[first:] = [self.subtrees.add(name, self._operands[first:])]

    def _unexpected(self, token: re.Match[str], wanted: str) -> FormulaError:
        found = quoted(token["name"] or token[0])
        return FormulaError(self._text, token.start(), f"expected {wanted}, not {found}")


def parse(text: str) -> Subtrees:
    parser = _Parser(text)
    parser.run()
    return parser.subtrees

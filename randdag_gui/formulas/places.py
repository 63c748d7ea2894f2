"""What the parsers share: brackets, the limit on their depth, and errors that point at their place."""

from randdag_gui.base.errors import InputError, LimitError

MAX_DEPTH = 10_000
CLOSING = {"(": ")", "[": "]", "{": "}"}
_CONTEXT = 30


class FormulaError(InputError):
    """A syntax error. Its text ends with two lines: the formula around the place, and a caret under it."""

    def __init__(self, text: str, position: int, cause: str) -> None:
        start = text.rfind("\n", 0, position) + 1
        line, column = text.count("\n", 0, position) + 1, position - start + 1
        place = f"Line {line}, column {column}" if "\n" in text.rstrip() else f"Column {column}"
        before = text[max(start, position - _CONTEXT) : position]
        after = text[position : position + _CONTEXT].partition("\n")[0]
        excerpt = "".join(letter if letter.isprintable() else " " for letter in before + after)
        self.position = position
        self.sentence = f"{place}: {cause}."
        super().__init__(f"{self.sentence}\n  {excerpt}\n  {' ' * len(before)}^")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise LimitError(f"The formula nests more than {MAX_DEPTH:,} deep, the most that is compacted.")

"""Compaction: tell a text's syntax, parse it, and share its equal subtrees."""

import re
from typing import NamedTuple

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import counted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formulas import arithmetic, element_tree, s_expressions
from randdag_gui.formulas.places import FormulaError
from randdag_gui.formulas.sharing import Subtrees
from randdag_gui.graph.dag import Dag

MAX_LENGTH = 20_000_000
SYNTAXES = {"arithmetic": "arithmetic", "s-expression": "an S-expression", "xml": "XML"}

_OPERATOR = r"[-+*/%^<>=!&|~∧∨¬⊕→↔−×·÷≤≥≠]++"
_OPERATOR_FIRST = re.compile(rf"\s*+\(\s*+{_OPERATOR}\s")
_OPERATOR_BETWEEN = re.compile(rf"[^\s(]\s++{_OPERATOR}\s|\){_OPERATOR}|\w[+*/%^&|][\w(]")
_LISP_FIRST = re.compile(
    r"\s*+(?:;|#[|;]|#lang |\(;|['`#]\(|\(\s*+[\w-]++\s++(?:[|&][^\s|&]|\*[\w-]++\*[\s)]))"
)
"""A comment, a quotation, or a second item such as |a b|, &rest or *limit*."""
_TWO_ITEMS_FIRST = re.compile(
    rf"(?m)^[ \t]*+[(\[][\s(\[]*+[\w?!:<>=*/.$|-]++\s++"
    rf"(?![,)]|{_OPERATOR}\s|[+*/%^<>=!]++\))"
)
"""A line that begins like (f x, and not like (a +."""


class Compaction(NamedTuple):
    """A compacted formula: its graph, the number of nodes of its tree, and the syntax that it was read in."""

    dag: Dag
    tree_nodes: int
    syntax: str
    expressions: int
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        dag = self.dag
        size = f"{counted(dag.n, 'vertex')} and {counted(dag.m, 'edge')}"
        left_out = ", without its attributes and text" if self.syntax == "xml" else ""
        trees = "tree" if self.expressions == 1 else f"{self.expressions:,} trees"
        sentences = [
            f"Read as {SYNTAXES[self.syntax]}{left_out}.",
            f"The {trees} had {counted(self.tree_nodes, 'node')}; the {dag.model} has {size}.",
        ]
        if shared := self.expressions - len(dag.sources):
            sentences.append(
                f"Not a source, since another expression holds the same: {counted(shared, 'expression')}."
            )
        return " ".join([*sentences, *self.notes])


def compact(
    text: str, syntax: str | None = None, read_xml: element_tree.XmlReader | None = None
) -> Compaction:
    """The graph with one vertex for each distinct subtree of the text's tree, in linear time.

    With no `syntax`, the text tells which it is. XML is taken only if `read_xml` is given.
    """
    if len(text) > MAX_LENGTH:
        raise LimitError(f"The formula is longer than the limit of {MAX_LENGTH:,} characters.")
    if not text.strip():
        raise InputError("The formula is empty.")
    if surrogate := re.search("[\ud800-\udfff]", text):
        raise FormulaError(text, surrogate.start(), "this is not a character")
    checkpoint("Compacting")
    errors = {}
    for name in [syntax] if syntax else _likely_syntaxes(text):
        try:
            subtrees = _parse(text, name, read_xml)
        except FormulaError as error:
            errors[name] = error
        else:
            return Compaction(
                subtrees.dag(), subtrees.nodes, name, len(subtrees.roots), tuple(subtrees.notes)
            )
    # A text that was tried in both syntaxes looks like an S-expression.
    raise errors.get("s-expression", errors[name])


def _likely_syntaxes(text: str) -> list[str]:
    """In the order in which to try them. Mistyped arithmetic must not pass for an S-expression."""
    if text.lstrip().startswith("<"):
        return ["xml"]
    if _OPERATOR_FIRST.match(text):
        is_signed = re.match(r"\s*\(\s*[-+!~]+\s", text) and _OPERATOR_BETWEEN.search(text)
        return ["arithmetic"] if is_signed else ["s-expression", "arithmetic"]
    if _LISP_FIRST.match(text):
        return ["s-expression"]
    if text.lstrip()[0] in "([" and _TWO_ITEMS_FIRST.search(text):
        return ["arithmetic", "s-expression"]  # as in (a -b) or (sin (x) + 1), two items may be arithmetic
    return ["arithmetic"]


def _parse(text: str, syntax: str, read_xml: element_tree.XmlReader | None) -> Subtrees:
    if syntax != "xml":
        return arithmetic.parse(text) if syntax == "arithmetic" else s_expressions.parse(text)
    if read_xml is None:
        raise InputError("This formula must be arithmetic or an S-expression, not XML.")
    return element_tree.subtrees_of(read_xml(text))

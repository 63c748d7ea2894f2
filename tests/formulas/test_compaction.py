import ast
import random

import pytest

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.formats.readers.safe_xml import elements
from randdag_gui.formulas import sharing
from randdag_gui.formulas.compaction import compact
from randdag_gui.formulas.places import MAX_DEPTH, FormulaError

SYMBOLS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Mod: "%", ast.Pow: "^"}


def tree_of(dag, vertex=0):
    return (dag.names[vertex], *(tree_of(dag, child) for child in dag.successors(vertex)))


def pythons_tree(node):
    match node:
        case ast.BinOp():
            return SYMBOLS[type(node.op)], pythons_tree(node.left), pythons_tree(node.right)
        case ast.UnaryOp():
            return "-" if isinstance(node.op, ast.USub) else "+", pythons_tree(node.operand)
        case ast.Call():
            return (node.func.id, *map(pythons_tree, node.args))
    return (ast.unparse(node),)


def subtrees(tree):
    return [tree, *(subtree for child in tree[1:] for subtree in subtrees(child))]


def random_formula(rng, depth):
    if not depth:
        return rng.choice("ab2")
    shapes = ["{}+{}", "{} - {}", "{}*{}", "{}/{}", "{}%{}", "{}**{}", "-{}", "+{}", "({})", "f({}, {})"]
    return rng.choice(shapes).format(*(random_formula(rng, rng.randrange(depth)) for _ in range(2)))


def test_arithmetic_is_grouped_as_python_groups_it_and_each_subtree_is_kept_once():
    rng = random.Random(1)
    for _ in range(500):
        text = random_formula(rng, 7)
        expected, (dag, nodes, _) = pythons_tree(ast.parse(text, mode="eval").body), compact(text)
        assert tree_of(dag) == expected, text
        assert (nodes, dag.n) == (len(subtrees(expected)), len(set(subtrees(expected))))


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("(* (- a b) (- a b))", "(a-b)*(a-b)"),
        ("(+ x -1)", "(+ x -1 ) ; a comment"),
        ("(f (g x) (h))", "f(g(x), h())"),
        ("(- a + b)", "(-a)+b"),
        ("(a -b)", "a-b"),
        ("(- (a+b))", "-(a+b)"),
        ("(- a)*b", "-a*b"),
        ("a+1 < b == c ≥ 2", "((a+1)<b) == (c>=2)"),
        ('<f k="1">text<g><x/></g><n:g><x>more</x></n:g></f>', "f(g(x), g(x))"),
    ],
)
def test_two_spellings_give_one_tree(text, same):
    assert tree_of(compact(text, read_xml=elements).dag) == tree_of(compact(same).dag)


def test_the_model_repeats_edges_only_when_it_must():
    assert [compact(text).dag.model for text in ("x*x", "x*(x+1)")] == ["multi-doag", "doag"]


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("a+*b", 2),
        ("a+", 2),
        ("( a-b )*( a+ )", 13),
        ("f(a", 1),
        ("a)", 1),
        ("(a + b c)", 7),
        ("(a,b)", 2),
        ("f(a,)", 4),
        ("(f a", 0),
    ],
)
def test_an_error_points_at_its_place(text, position):
    with pytest.raises(FormulaError) as caught:
        compact(text)
    assert str(caught.value).splitlines()[1:] == [f"  {text}", f"  {' ' * position}^"]


def test_limits(monkeypatch):
    for opening in ("f(", "(f "):
        assert compact(opening * MAX_DEPTH + "x" + ")" * MAX_DEPTH).dag.n == MAX_DEPTH + 1
        with pytest.raises(LimitError, match="deep"):
            compact(opening * (MAX_DEPTH + 1))
    monkeypatch.setattr(sharing, "MAX_NODES", 4)
    with pytest.raises(LimitError, match="nodes"):
        compact("a+b+c")


def test_no_entity_is_expanded():
    with pytest.raises(InputError, match="DOCTYPE"):
        compact('<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>', read_xml=elements)

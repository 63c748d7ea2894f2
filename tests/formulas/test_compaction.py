import ast
import contextlib
import functools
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
        expected, (dag, nodes, *_) = pythons_tree(ast.parse(text, mode="eval").body), compact(text)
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
        ("((wet && cold) || (wet && windy))", "(|| (&& wet cold) (&& wet windy))"),
        ("(a or b) AND NOT c = d", "(AND (or a b) (NOT (= c d)))"),
        ("(not a or b)", "(or (not a) b)"),
        ("(reduce or no xs)", "reduce(or, no, xs)"),
        ("(! a && b)", "(&& (! a) b)"),
        ("¬p ∧ q → r → s", "(→ (∧ (¬ p) q) (→ r s))"),
        ("r² + x⁻¹ + (a+b)ⁿ⁺¹", "r^2 + x^-1 + (a+b)^(n+1)"),
        ("Plus[f[x], g[], {1, 2}]", "Plus(f(x), g(), {1, 2})"),
        ("=SUM($A$1:B5; Sheet1!C2)<>'My sheet'!D$4", "(<> (SUM $A$1:B5 Sheet1!C2) |'My sheet'!D$4|)"),
        ("""Symbol('u', "a, \\"b")""", """(Symbol |'u'| "a, \\"b")"""),
        ("f'(x) + g'", "(+ (f' x) g')"),
        ("(let ([w 1] {h 2}) w)", "(let ((w 1) (h 2)) w)"),
        ("(f |a b| |c|)", "(f |a b| c)"),
        ("(| (| a b) c)", "a | b | c"),
        (
            "(f 'x `(g ,y ,@z) #'h)",
            "(f (quote x) (quasiquote (g (unquote y) (unquote-splicing z))) (function h))",
        ),
        ("#| a #| nested |# (|# (f #;(g 'x) y (; b (; c ;) ;) z)", "f(y, z)"),
        ("(;; a comment\n f x)", "f(x)"),
        ("#lang racket\n(f #\\( x)", "(f |#\\(| x)"),
        ("(i64.sub (local.get $a) 1)", "i64.sub(local.get($a), 1)"),
        ("(define *limit* 3)", "(define |*limit*| 3)"),
        ('<!DOCTYPE f SYSTEM "f.dtd"><f>&nbsp;<x/></f>', "f(x)"),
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
        ("(f [a)", 5),
        ("f[a)", 3),
        ("(a && b c)", 8),
        ("(f x) * 2", 6),
        ("(f #| x)", 3),
        ("f('a)", 2),
        ("x²y", 2),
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
    with pytest.raises(InputError, match="declares the entity"):
        compact('<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&e;</a>', read_xml=elements)


LOGIC = {ast.BitAnd: "&", ast.BitOr: "|", ast.LShift: "<<", ast.FloorDiv: "//", ast.Add: "+"}
LOGIC |= {ast.And: "and", ast.Or: "or", ast.Not: "not", ast.Invert: "~"}


def pythons_logic(node):
    match node:
        case ast.BinOp():
            return LOGIC[type(node.op)], pythons_logic(node.left), pythons_logic(node.right)
        case ast.BoolOp():
            return functools.reduce(
                lambda *two: (LOGIC[type(node.op)], *two), map(pythons_logic, node.values)
            )
        case ast.UnaryOp():
            return LOGIC[type(node.op)], pythons_logic(node.operand)
        case ast.Compare():
            return functools.reduce(
                lambda *two: ("<", *two), map(pythons_logic, [node.left, *node.comparators])
            )
    return (node.id,)


def test_logic_and_bits_are_grouped_as_python_groups_them():
    rng, compared = random.Random(2), 0
    shapes = [
        *(f"{{}} {sign} {{}}" for sign in ["&", "|", "<<", "//", "+", "<", "and", "or"]),
        "not {}",
        "~{}",
        "({})",
    ]

    def formula(depth):
        return (
            rng.choice(shapes).format(*map(formula, rng.choices(range(depth), k=2)))
            if depth
            else rng.choice("ab")
        )

    for text in map(formula, [6] * 1000):
        with contextlib.suppress(SyntaxError):  # Python has no `a + not b`
            expected = pythons_logic(ast.parse(text, mode="eval").body)
            assert tree_of(compact(text).dag) == expected, text
            compared += 1
    assert compared > 700


@pytest.mark.parametrize(
    "text",
    [
        "(g (* k k)) ; one\n(f (* k k) 3)\n(h)",
        "g(k*k); f(k*k, 3); h();",
        "g(k*k)  # one\nf(k\n*k,\n3)\n\n(h())",
        "=g(k*k)\n=f(k*k; 3)\n=h()",
    ],
)
def test_several_expressions_are_sources_in_order_that_share_their_parts(text):
    dag = compact(text).dag
    assert [dag.names[source] for source in dag.sources] == ["g", "f", "h()"]
    assert dag.n == 6


def test_a_file_may_begin_with_a_list_of_one_item():
    assert compact("(reset)\n(assert (> k 3))").syntax == "s-expression"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(f x) (g (f x)) (g (f x))", "holds the same: 2 expressions"),
        ("x > 0 & y > 0", "as in Python"),
        ("a & b ^ c", "read as a power"),
        ("y = a or b", "= compares"),
        ("a\n-b", "goes on from the last"),
    ],
)
def test_the_summary_tells_what_could_be_read_otherwise(text, words):
    assert words in compact(text).summary


def test_brackets_leave_nothing_to_tell():
    assert compact("(x > 0) & (y > 0)").notes == ()

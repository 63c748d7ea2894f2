import json
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import randdag_gui
from randdag_gui import InputError, LimitError
from randdag_gui.formats.readers import reading
from randdag_gui.formats.readers.dot import meaning, runs, syntax
from randdag_gui.formats.readers.dot.declarations import DotGraph
from randdag_gui.graph.measures import vertex_name


def read(body, names=None):
    (only,) = meaning.read(f"digraph G {{\n{body}\n}}", names)
    return only


def edges(body, names=None):
    dag = read(body, names).dag
    return [(vertex_name(dag, v), vertex_name(dag, c)) for v in range(dag.n) for c in dag.successors(v)]


# In the style of each tool: statements that declare one edge, and the names at its ends.
AS_GRAPHVIZ_SHOWS = {
    "terraform": (
        r"""subgraph "root" { "[root] aws_vpc.main (expand)" [label = "aws_vpc.main", shape = "box"]
        "[root] provider[\"aws\"]" [label = "provider[\"aws\"]", shape = "diamond"]
        "[root] aws_vpc.main (expand)" -> "[root] provider[\"aws\"]" }""",
        ("aws_vpc.main", 'provider["aws"]'),
    ),
    "bazel": (r'node [shape=box]; "//a:lib" -> "//a:x.cc\n//a:y.cc"', ("//a:lib", "//a:x.cc\n//a:y.cc")),
    "cmake": (
        r'"node0" [ label = "app" ]; "node1" [ label = "z\n(Z::z)" ]; "node0" -> "node1"',
        ("app", "z\n(Z::z)"),
    ),
    "doxygen": (
        r'node [shape=record]; Node1 [label="List\< T \>"]; Node2 [label="ns::\lBase"]; Node1 -> Node2',
        ("List< T >", "ns::\nBase"),
    ),
    "snakemake": ('0[label = "all"]; 1[label = "map\\nsample: A"]; 1 -> 0', ("map\nsample: A", "all")),
    "dask": ('"-71" [label=add shape=circle]; -5 [label=inc]; -5 -> "-71"', ("inc", "add")),
    "git": ('"3fa9c1e" [label="Fix it"]; deadbee [label="Start"]; "3fa9c1e" -> deadbee', ("Fix it", "Start")),
    "ninja": ('"0x55d0" [label="a.o"]; "0x55e8" [label="cc"]; "0x55e8" -> "0x55d0"', ("cc", "a.o")),
    "gcc": (
        'fn_0_basic_block_0 [label="ENTRY"]; fn_0_basic_block_1 [label="EXIT"];'
        "fn_0_basic_block_0:s -> fn_0_basic_block_1:n",
        ("ENTRY", "EXIT"),
    ),
    "pydeps": ('pkg_util [label="pkg.util"]; pkg_util -> pkg', ("pkg.util", "pkg")),
    "graphviz": (r'node [label="\N"]; n1 [label="\N of \G"]; n1 -> b', ("n1 of G", "b")),
    "by hand": ('A [label="Caf&eacute; &#x3b1;&#946; &no;"]; A -> test', ("Café αβ &no;", "test")),
    "no-break space": ("New\xa0York -> b", ("New\xa0York", "b")),
}


@pytest.mark.parametrize("tool", AS_GRAPHVIZ_SHOWS)
def test_names_are_the_text_that_graphviz_draws(tool):
    body, ends = AS_GRAPHVIZ_SHOWS[tool]
    assert (edges(body), read(body).notices) == ([ends], [])
    if shutil.which("dot"):
        drawn = json.loads(
            subprocess.check_output(["dot", "-Tjson"], input=f"digraph G {{{body}\n}}".encode())
        )
        nodes = (drawn["objects"][drawn["edges"][0][end]] for end in ("tail", "head"))
        texts = ("\n".join(step["text"] for step in node["_ldraw_"] if "text" in step) for node in nodes)
        assert tuple(texts) == ends


@pytest.mark.parametrize(
    ("node", "name"),
    [
        (r'n1 [shape=record, label="{entry:\l  ret\l|{<s0>T|<s1>F}}"]', "entry:\nret"),
        ('n1 [shape=Mrecord, label="{{<a>x|<b>y}| add |{<o>out}}"]', "add"),
        (r'n1 [shape=record, label="<l> |<m> a\|b|<r> "]', "a|b"),
        ('n1 [label="{a|b}"]', "{a|b}"),
        ("n1 [label=<<b>R&amp;D</b><BR/>lab <!-- x -->>]", "R&D\nlab"),
        ("n1 [label=<<table>\n <tr><td>a</td> <td>b</td></tr>\n<tr><td>&lt;c</td></tr></table>>]", "a b\n<c"),
        ('n1 [label=" "]', "n1"),
        ('n1 [label="&#xD800;&#9999999;"]', "&#xD800;&#9999999;"),
        ("0 [name=buy]", "buy"),
        (r'"src\lib\util.c"', r"src\lib\util.c"),
        ('"<b>&amp;</b>"', "<b>&amp;</b>"),
        ("\xa0\xa010\xa0000\xa0;", "10\xa0000"),
        (r'randdag_model=doag; 1 [label=" a\n"]', " a\n"),
    ],
)
def test_the_name_of_a_node(node, name):
    assert read(node).dag.names == (name,)


def test_the_user_chooses_between_labels_and_identifiers(cli, tmp_path):
    body = 'fetch [label="Get it"]; n2 [label="Use it"]; fetch -> n2'
    assert edges(body) == [("fetch", "Use it")]
    assert "--names labels" in read(body).notices[0]
    path = tmp_path / "steps.dot"
    path.write_text(f"digraph {{ {body} }}")
    assert randdag_gui.read(path, names="labels").names == ("Get it", "Use it")
    assert json.loads(cli("convert --format json --names identifiers", path)[1])["names"] == ["fetch", "n2"]
    with pytest.raises(InputError, match="Choose from labels, identifiers"):
        randdag_gui.read(path, names="label")


def test_a_subgraph_is_opened_again_only_within_its_parent():
    body = "subgraph x { subgraph s { a } } subgraph y { subgraph s { b }; z -> subgraph s {} }"
    assert edges(body) == [("z", "b")]
    assert edges("subgraph s { a } edge [style=invis] subgraph s { a -> b }") == []


@pytest.mark.parametrize(
    ("body", "notice"),
    [
        ("a -> b [dir=back]; a -> c [dir=back]", "a -> b (and 1 more) is read as it is written"),
        ("edge [dir=both]; a -> b", "an arrow at each end"),
        ("a -> b [dir=back, style=invis]", None),
        ('a [shape=record, label="<l>|<r>"]; a:r -> y; a:l -> x', "ports give another order"),
        ('a [shape=record, label="<l>|<r>"]; a:l -> y; a:r:s -> x', None),
        ('a [label=<<table><tr><td port="l"/><td PORT="r"/></tr></table>>]; a:r -> y; a:l -> x', "ports"),
        ("a -> y [tailport=se]; a:sw -> x", "ports"),
        ("0 [label=p]; 1 [label=q]; 0 -> 1; 0 -> 1", "p -> q was repeated"),
    ],
)
def test_a_notice_tells_of_another_reading(body, notice):
    assert [notice in text for text in read(body).notices] == ([True] if notice else [])


def test_a_cycle_is_spelled_with_the_names_that_are_shown():
    with pytest.raises(InputError, match=r"cycle: core -> my util -> core\. .*dir=back"):
        read(r'0 [label=core]; 1 [label="my\nutil"]; legend; 0 -> 1; 1 -> 0 [dir=back]')


@pytest.mark.parametrize("separator", [";", " ", ",", "->", "/**/"])
def test_too_many_vertices_are_refused_before_the_rest_is_read(separator, monkeypatch):
    monkeypatch.setattr(reading, "MAX_READ_VERTICES", 100)
    with pytest.raises(LimitError, match="more than 100 vertices"):
        read(separator.join(map(str, range(3000))) + " ] not DOT")


PLAIN = ["a", "b", "7", "-7", "é", '"a"', '""', r'"x\"\\"', '"a;\n->"', "nodes", "a:p", 'b:"q":s']
ODD = ["1.5", "-7a", "Node", "a\xa0b", "€", "<a>", '"a" + "b"', "a, b", "{a b}", "subgraph s {7}", "a :p"]
LISTS = ["", "", "", " [style=invis]", '[label="]", w=-.5;x=y]', "[]", "[a=b][c=d]", "[a=1.5b=2]", "[a=<b>]"]
OTHERS = [
    "node [a=b]",
    "edge [style=invis]",
    "edge [style=bold]",
    "x = y",
    "subgraph s {a;b;}",
    "-> a",
    "[a=b]",
]
FANS = ['{a, "a" 7; -7;}', '{ "}" b }', "{a,}", "{a}:p", "{}", "{a node}", "{a-7}"]
ENDS = st.sampled_from(PLAIN * 6 + ODD + FANS * 2)
STATEMENTS = st.tuples(
    st.lists(ENDS, min_size=1, max_size=3).map(" -> ".join) | st.sampled_from(OTHERS) | ENDS,
    st.sampled_from(LISTS),
    st.sampled_from([";", ";\n", "\n", " ", " ;;", " // a\n", "\n/* ; */", "\xa0 ", ""]),
).map("".join)


def declared(text):
    try:
        (graph,) = syntax.parse(text)
    except InputError as error:
        return str(error)
    columns = graph.tails, graph.heads, graph.tail_ports, graph.edge_attributes
    return list(graph.numbers), graph.node_attributes, graph.defaults, columns


@settings(max_examples=400)
@given(st.lists(STATEMENTS, max_size=8), st.integers(4, 80))
def test_reading_in_bulk_gives_what_the_general_parser_gives(statements, window):
    text = f"digraph {{ z -> {{ {''.join(statements)} }} }}"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runs, "_FIRST_WINDOW", window)
        in_bulk = declared(text)
        patch.setattr(syntax, "read_run", lambda _text, position, _graph: position)
        assert in_bulk == declared(text)


def test_a_run_takes_plain_statements_and_stops_before_a_chain():
    run, graph = 'a [label="x"]\na -> {b}\n' + 'a:p -> "b" [w=1.5];\n' * 100, DotGraph("")
    assert runs.read_run(run + "a -> b -> c }", 0, graph) == len(run.rstrip())
    assert graph.heads == [1] * 101

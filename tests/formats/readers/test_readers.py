import codecs
import json
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import read_data

from randdag_gui import Dag, Family, InputError, LimitError
from randdag_gui.base.resources import RESOURCES
from randdag_gui.drawing.view_options import LAYOUT, Layout
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers import reading
from randdag_gui.formats.readers.detect import read_file
from randdag_gui.formats.registry import FORMATS
from randdag_gui.graph.dag import relabelled
from randdag_gui.graph.measures import vertex_name

MODELS = ["doag", "labelled", "edge-labelled", "unlabelled"]
READABLE = ["dot", "dot-plain", "dot-positions", "json", "csv", "edges"]
TRIANGLE = "1>3,2 2>3 3>"


def shape(dag):
    """The vertices in canonical order, each with its children, by name."""
    rows = (
        f"{vertex_name(dag, v)}>{','.join(vertex_name(dag, c) for c in dag.successors(v))}"
        for v in range(dag.n)
    )
    return " ".join(rows)


def read(text):
    (only,) = read_data(text if isinstance(text, bytes) else text.encode())
    return only


def written(dag, name):
    return "".join(FORMATS[name].write(GraphExport(dag, LAYOUT.set_to(Layout.ARCS))))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { x; y; z; r; r -> {z, x y} }", "r>z,x,y z> x> y>"),
        ("digraph { b -> c; a -> c }", "b>c a>c c>"),
        (
            '/* a */ STRICT DiGraph "g" { // b\n# c\n{a; b} -> c -> d:p:sw [x=1, y="]"][z=2]; }',
            "a>c b>c c>d d>",
        ),
        (
            "digraph { a, b -> c; subgraph s { d } subgraph s { e } c -> subgraph s { } }",
            "a>c b>c c>d,e d> e>",
        ),
        ("digraph { a -> { b -> c } }", "a>b,c b>c c>"),
        (
            'digraph { "x\\"" + "y" -> -1.5 -> "li\\\nne" -> <<i>h</i>> }',
            'x"y>-1.5 -1.5>line line><i>h</i> <i>h</i>>',
        ),
        ('digraph { a [label=<<table><tr><td>"}</td></tr></table>>]; a -> "node" }', "a>node node>"),
        ('digraph { n0 [label="Mix"]; n1 [label="A\\nB &amp; C"]; n0 -> n1 }', "Mix>A\nB & C A\nB & C>"),
        ("digraph { r [style=invis]; r -> b; r -> a; a -> b [style=invis]; b -> c }", "b>c a> c>"),
        ('digraph { { edge [style="invis"] a -> b } { node [style=invis] h } a -> c; a -> h }', "a>c b> c>"),
        ("0,2,1\n0,0,1\n0,0,0", TRIANGLE),
        ("0.0e+00 2.0e+00 1.0e+00\n  0  0  1\n0\t0 0\n", TRIANGLE),
        ("sep=;\nMy matrix;;\n;;\n0;2,0;1\n\n0;0;1\n;;\n0;0;0\nBy me;;", TRIANGLE),
        ("My own matrix of edges\n0 2 1\n0 0 1\n0 0 0", TRIANGLE),
        (",2,1\n,,1\n,,", TRIANGLE),
        (",0,2,1,\n,0,0,1,\n,0,0,0,", TRIANGLE),
        ("Title\t\t\t\n\t1\t2\t3\n1\t\t2\t1\n2\t\t\t1\n3\t\t\t", TRIANGLE),
        ("0,1,2\n0,2,1\n0,0,1\n0,0,0", TRIANGLE),
        ("[[0, 2, 1], [0, 0, 1], [0, 0, 0]]", TRIANGLE),
        ("array([[0, 2, 1],\n       [0, 0, 1],\n       [0, 0, 0]], dtype=int16)", TRIANGLE),
        (",1,2,3\n,,,\n,,,\n,,,", "1>2,3,4 2> 3> 4>"),
        ('"a" "b" "c"\n"a" 0 2 1\n"b" 0 0 1\n"c" 0 0 0', "a>c,b b>c c>"),
        ("0 1\n0 0", "1>2 2>"),
        ("0", "1>"),
        ("0,0,1\n1,0,0\n0,0,0", "2>1 1>3 3>"),
        ("3\n0 2 1\n0 0 1\n0 0 0", TRIANGLE),
        (",007,3.0,b\n007,,1,\n3.0,,,1\nb,,,", "007>3.0 3.0>b b>"),
        ("from,to\nto,\nq,", "to> q>"),
        ("source,a\na,target\nsource,target", "source>a,target a>target target>"),
        ('from,to\n#1,#2 # a remark\n#2,"x\n#3"', "#1>#2 #2>x\n#3 x\n#3>"),
        ("0 1 {'w': 1, 'c': 2}\n1 2 {'w': 1, 'c': 2}", "0>1 1>2 2>"),
        ("[(1, 3), (1, 2),\n (2, 3)]", TRIANGLE),
        ("1 -> 3;\n1 -> 2;\n2 -> 3;", TRIANGLE),
        ("1.0e+00 3.0\n1 2.0\n2 3", TRIANGLE),
        ("0,0\n0,0", "1> 2>"),
        ("```dot\ndigraph { a }\n```", "a>"),
        ('{"successors": [[2.0], []]}', "1>2 2>"),
        ("0 1\n1 2", "0>1 1>2 2>"),
        ("1 3\n1 2\n2 3", TRIANGLE),
        ("Edges of my graph\nu,v\n1,3\n1,2\n2,3", TRIANGLE),
        ("Weight|Target|Source\n.5|b|a\n2|c d|a", "a>b,c d b> c d>"),
        ("one thing -> other\nother -> third", "one thing>other other>third third>"),
        ("a b {}\nb c {}", "a>b b>c c>"),
        ('Plan\n\nFrom ; To\n"x;y" ; z\n;\nlone;', "x;y>z lone> z>"),
    ],
)
def test_texts_as_people_and_tools_write_them(text, expected):
    assert shape(read(text).dag) == expected


def test_notices():
    assert "a -> b was repeated" in read("digraph { a -> b; a -> c; a -> b }").notices[0]
    renumbered = read("0,2,1\n0,0,0\n0,0,0")
    assert shape(renumbered.dag) == "1>3,2 3> 2>"
    assert "second condition" in renumbered.notices[0]
    adjacency = read("0 0 0\n1 0 1\n1 0 0")
    assert adjacency.dag == Dag([[], [0, 2], [0]], model="labelled")
    assert "labelled" in adjacency.notices[0]
    assert "“a” and “A”" in read("from,to\na,b\nA,c").notices[0]
    assert "Line 1" in read("Task,Next\na,b").notices[0]


def test_the_c_librarys_style_gives_the_model():
    head = 'digraph G {\n rankdir = "TB"\n %s edge [arrowhead=none, penwidth=2]\n'
    doag = read(head % 'ordering = "out"' + 'node [label=""] n3 n3 -> {n1, n2} n2 n2 -> {n1} n1 }').dag
    labelled = read(head % "" + 'n2 [label="2"] n2 -> {n0} n1 [label="1"] n0 [label="0"] }').dag
    assert (doag, doag.names) == (Dag([[2, 1], [2], []]), None)
    assert labelled == Dag([[], [], [0]], model="labelled")


@pytest.mark.parametrize(
    "text", ['digraph {\n"é" -> b\n}\n', "from,to\né,b\n", '{"successors": [[2], []],\n"names": ["é", "b"]}']
)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-32"),
        lambda text: text.replace("\n", "\r").encode() + b"\x1a",
        lambda text: unicodedata.normalize("NFD", text).encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(text, save, tmp_path):
    (tmp_path / "GRAPH.TXT").write_bytes(save(text))
    assert shape(read_file(tmp_path / "GRAPH.TXT")[0].dag) == "é>b b>"


def test_a_legacy_code_page_must_be_named():
    data = "from,to\nŽ,b".encode("cp1250")
    with pytest.raises(InputError, match=r"Line 2 is not UTF-8.*--encoding"):
        read_data(data)
    assert read_data(data, encoding="cp1250")[0].dag.names[0] == "Ž"
    assert read(b"digraph { charset=latin1; caf\xe9 }").dag.names == ("café",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph { s -> a -> b -> c -> a }", "cycle: a -> b -> c -> a"),
        ("graph { a -- b }", "undirected"),
        ("digraph {\na -- b }", "Line 2.*undirected"),
        ("digraph {\na -> b\nb -> ;\n}", "Line 3"),
        ("digraph {\na -> b\n\n", "Line 2: the file ends"),
        ('digraph {\n\n"a -> b }', "Line 3: a quotation mark"),
        ("digraph { a /* b }", "comment is never closed"),
        ("digraph { a [label=<<b>] }", "HTML label"),
        ("digraph { }", "no vertex"),
        ("digraph " + "{" * 200, "nest more than 100"),
        ('{"format": 2}', "newer version"),
        ('{"successors": [[2], []]}\n{"successors": [[2]', "Line 2"),
        ('{"successors": [[0]]}', "numbered from 1"),
        ('{"a":' * 100_000, "nests too deep"),
        ("# model doag\n0,1,1\n0,0,2\n0,0,0", "both hold 1"),
        ("# model doag\n0,1.5,1\n0,0,1\n0,0,0", "Line 2: the entry “1.5”"),
        ("0,1,2,3\n0,0,1,2\n0,0,0,0", "not square"),
        ("0,2,1\n0,0\n0,0,0", "Line 2 has 2 cells"),
        ("Title;;\n;;\n;2;1\n;;1\n;;", "ambiguous"),
        ("a,b,c\nb,c,d", "more than a tail and a head"),
        ("just some prose\nand more of it here", "more than a tail|no line has two"),
        (" \n", "empty"),
        ('from,to\na,"b\nb,c', "Line 2: a quotation mark"),
        ("from to\nNew York Boston", "more cells than the header"),
        ("\x89PNG\0\0\0\1", "not a text file"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_gets_a_message_that_names_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_files_past_the_limits_are_refused(tmp_path):
    with (tmp_path / "huge.dot").open("wb") as stream:
        stream.truncate(reading.MAX_BYTES + 1)
    with pytest.raises(LimitError, match=r"huge\.dot.*limit is 100 MB"):
        read_file(tmp_path / "huge.dot")
    tails, heads = (" ".join(f"{letter}{j}" for j in range(1500)) for letter in "ab")
    with pytest.raises(LimitError, match="2,000,000 edges"):
        read(f"digraph {{ {{{tails}}} -> {{{heads}}} }}")


@st.composite
def samples(draw):
    n = draw(st.integers(1, 8))
    m = draw(st.integers(0, n * (n - 1) // 2))
    return Family(draw(st.sampled_from(MODELS)), n, m).sample(draw(st.integers(0, 999)))


@pytest.mark.parametrize("name", READABLE)
@given(dag=samples())
def test_an_export_reads_back_as_the_same_graph_of_the_same_model(name, dag):
    back = read(written(dag, name))
    assert (back.dag, back.dag.names, back.notices) == (dag, None, [])
    assert name in ("csv", "edges") or back.dag.origin == dag.origin


@pytest.mark.parametrize("name", READABLE)
@given(dag=samples(), data=st.data())
def test_names_survive_a_round_trip(name, dag, data):
    alphabet = st.sampled_from(
        [*"ab01 ,;:\"'\\<>&{}|=+-#%/\n\té→", "->", "to", "from", " # ", "\\N", "&amp;"]
    )
    words = st.lists(alphabet, min_size=1, max_size=5).map("".join).filter(lambda word: word == word.strip())
    names = data.draw(
        st.lists(words, min_size=dag.n, max_size=dag.n, unique=True).filter(lambda names: names != ["1"])
    )
    named = relabelled(dag, names=tuple(names))
    back = read(written(named, name)).dag
    assert (back, back.names) == (named, named.names)


@pytest.mark.parametrize("name", ["csv", "edges"])
@pytest.mark.parametrize("word", [";", ";a", "a|b", "a b {"])
def test_a_name_in_an_export_is_not_taken_for_the_delimiter(name, word):
    named = relabelled(Family("doag", 1).sample(0), names=(word,))
    assert read(written(named, name)).dag.names == (word,)


@settings(max_examples=400)
@given(st.sampled_from(READABLE), st.data())
def test_a_damaged_file_gives_a_graph_or_a_message_and_nothing_else(name, data):
    text = written(Family("edge-labelled", 3, 2).sample(1), name).encode()
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        junk = data.draw(
            st.sampled_from([b"", b"\n", b'"', b"{", b"[", b",", b"-1", b"\xff", b"null", b"1e999", b" "])
        )
        text = text[:start] + junk + text[start + data.draw(st.integers(0, 12)) :]
    try:
        assert all(found.dag.n > 0 for found in read_data(text))
    except InputError as error:
        assert str(error).endswith(".")


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from(["0", "1", "2", "a", "to", "from", ",", ",", " ", ";", "\n", "\n", '"', "#"]),
        max_size=16,
    )
)
def test_any_small_table_gives_a_graph_or_a_message(pieces):
    try:
        assert read("".join(pieces)).dag.n > 0
    except InputError as error:
        assert str(error).endswith(".")


@pytest.mark.parametrize("name", ["csv", "edges"])
def test_every_small_graph_reads_back_from_a_table(name):
    for dag in (dag for model in MODELS for n in (1, 2, 3) for dag in Family(model, n)):
        assert read(written(dag, name)).dag == dag


def test_an_origin_that_does_not_fit_is_dropped_with_a_notice():
    record = json.loads(written(Family("doag", 4, 3).sample(1), "json"))
    for change in (
        {"family": {"model": "doag", "n": 5}},
        {"version": "1\n\\input{x}"},
        {"method": "; rm"},
        {"seed": "x"},
    ):
        found = read(json.dumps({**record, "origin": {**record["origin"], **change}}))
        assert found.dag.origin is None
        assert "ignored" in found.notices[0]


def test_convert_info_rank_and_member(cli, tmp_path):
    path = tmp_path / "batch.dot"
    cli("sample doag -n 5 -m 6 --seed 1 --samples 3 -o", path)
    assert (
        cli("convert --format json", path)[1]
        == cli("sample doag -n 5 -m 6 --seed 1 --samples 3 --format json")[1]
    )
    ranks = [Family("doag", 5).rank(dag) + 1 for dag in Family("doag", 5, 6).samples(3, 1)]
    assert cli("rank doag -n 5", path)[1].split() == list(map(str, ranks))
    assert cli("member doag -n 5", path)[1] == "yes\n" * 3
    assert cli("member doag -n 5 -m 7", path)[1] == "no: it has 6 edges\n" * 3
    assert (
        "vertices: 8\nedges: 9\nsources: 1\nsinks: 3\n"
        in cli("info", RESOURCES / "examples" / "expression.dot")[1]
    )
    assert cli("info", tmp_path / "none.dot") == (
        2,
        "",
        "randdag: none.dot: Cannot read it: No such file or directory.\n",
    )


@pytest.mark.parametrize(
    ("name", "text"), [("g.csv", "from,to\na,b\nb,a"), ("g.dot", "digraph { a -> b -> a }")]
)
def test_a_cycle_is_named_once_and_after_its_file(cli, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    status, _, message = cli("info", tmp_path / name)
    assert status == 2
    assert message.startswith(f"randdag: {name}: ")
    assert message.count("The graph has a cycle") == 1
    assert ".." not in message

"""Files that could be misread, and what the user can decide about them."""

import json
import re

import numpy as np
import pytest
from reading import read_data

import randdag_gui
from randdag_gui import Family, InputError
from randdag_gui.formats.readers import detect


def edges(text, extension="", **choices):
    (reading,) = read_data(text.encode(), extension, **choices)
    dag = reading.dag
    names = dag.names or [str(vertex + 1) for vertex in range(dag.n)]
    return " ".join(sorted(f"{names[v]}>{names[head]}" for v in range(dag.n) for head in dag.successors(v)))


def notices(text, **choices):
    return " ".join(read_data(text.encode(), **choices)[0].notices)


def graphml(nodes, keys="", edge="", doctype=""):
    listed = "".join(f'<node id="n{number}">{data}</node>' for number, data in enumerate(nodes))
    link = f'<edge source="n0" target="n1">{edge}</edge>'
    return f"{doctype}<graphml>{keys}<graph>{listed}{link}</graph></graphml>"


def with_attribute(key, values=("tea", "cup")):
    return graphml([f'<data key="d">{value}</data>' for value in values], f'<key id="d" attr.name="{key}"/>')


def node_link(nodes, *links, key="links", **more):
    return json.dumps(
        {"nodes": nodes, key: [{"source": tail, "target": head} for tail, head in links], **more}
    )


def ids(*values):
    return [{"id": value} for value in values]


READ = [
    (with_attribute("shared name"), "tea>cup"),
    (with_attribute("Title"), "tea>cup"),
    (with_attribute("colour"), "n0>n1"),
    (with_attribute("task_name", ("same", "same")), "n0>n1"),
    (graphml(["", ""], doctype='<!DOCTYPE graphml SYSTEM "absent.dtd">'), "n0>n1"),
    (graphml(["", ""], doctype="<!DOCTYPE graphml[<!ELEMENT node ANY>]>"), "n0>n1"),
    (graphml(["", '<graph><node id="inner"/></graph>']), "n0>n1"),
    (node_link(ids("tea", "cup"), (0, 1)), "tea>cup"),
    (node_link(ids(1, 2, 3), (0, 1), (1, 2)), "1>2 2>3"),
    (node_link(ids(1, 0), (0, 1), graph=[]), "1>0"),
    (node_link(ids(1, 0), (0, 1)), "0>1"),
    (node_link([{"name": "tea"}, {"name": "cup"}], ("cup", "tea")), "cup>tea"),
    (node_link([{"key": "1", "attributes": {"label": "tea"}}, {"key": "0"}], ("1", "0")), "tea>0"),
    (node_link(ids("tea", "cup"), ({"id": "tea"}, {"id": "cup"})), "tea>cup"),
    ('{"nodes": [{"id": 5}, {"id": 6}], "edges": [{"from": 5, "to": 6}]}', "5>6"),
    (json.dumps(node_link(ids(5, 6), (5, 6))), "5>6"),
    ("id,source,target\n0,0,5\n1,0,6\n2,5,6\n", "0>5 0>6 5>6"),
    ("id;from;to;weight\n0;0;5;0\n1;0;6;1\n2;5;6;1\n3;6;7;1\n4;5;7;2\n", "0>5 0>6 5>6 5>7 6>7"),
    ("source,middle,target\n0,1,0\n0,0,1\n0,0,0\n", "middle>target source>middle"),
    (
        "2019\t2020\t2023\t2024\n0\t1\t0\t0\n0\t0\t1\t0\n0\t0\t0\t1\n0\t0\t0\t0",
        "2019>2020 2020>2023 2023>2024",
    ),
    ("70,0,1,0\n80,0,0,1\n90,0,0,0\n", "70>80 80>90"),
    ("0 --> 5 6 \n5 --> 6 \n6 --> \n", "0>5 0>6 5>6"),
]


@pytest.mark.parametrize(("text", "expected"), READ)
def test_an_ordinary_file_gives_its_graph(text, expected):
    assert edges(text) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_attribute("colour"), "“colour” is dropped"),
        (with_attribute("Title"), "named by their attribute “title”"),
        (node_link(ids(1, 0), (0, 1)), "json-by-position"),
        ("Source,Target,Type\na,b,Directed\nb,c,Mutual\n", "1 edge as two-headed"),
        ("from,to,directed\na,b,FALSE\nb,c,FALSE\n", "2 edges as undirected"),
        (node_link(ids("a", "b"), ("a", "b"), options={"type": "undirected"}), "1 edge as undirected"),
        ('{"nodes":[{"id":1},{"id":2}],"edges":[{"source":1,"target":2,"undirected":true}]}', "undirected"),
        (
            graphml(["", ""], edge='<data key="g"><Arrows source="delta" target="delta"/></data>'),
            "two-headed",
        ),
        (graphml(["", ""], edge='<data key="g"><Arrows source="none" target="none"/></data>'), "undirected"),
        (graphml(["", ""], edge='<data key="type">Undirected</data>'), "undirected"),
        ("digraph { a -> b [dir=none] }", "undirected"),
    ],
)
def test_a_doubt_gets_a_notice(text, words):
    assert words in notices(text)


@pytest.mark.parametrize("text", ["from,to,directed\na,b,true\n", "Source,Target,Type\na,b,Directed\n"])
def test_an_edge_that_is_marked_as_directed_raises_no_doubt(text):
    assert "marks" not in notices(text)


@pytest.mark.parametrize(
    ("text", "extension", "name"),
    [
        ("  (0, 1)\t1\n  (1, 2)\t1.0\n", "", "sparse matrix"),
        ("A =\n\n   (1,2)        1\n   (2,3)        1\n", "", "sparse matrix"),
        ("tea\tbinds\tcup\n", ".sif", "SIF"),
        ("tea pd cup pot\ncup pp pot\n", "", "SIF"),
        ("1 tea\n2 cup\n#\n1 2\n", "", "TGF"),
        ('<graph label="x" xmlns="http://www.cs.rpi.edu/XGMML"/>', "", "XGMML"),
        ('{"elements": {"nodes": []}}', "", "Cytoscape"),
        ('{"nodes": [], "adjacency": []}', "", "adjacency_data"),
        ("jobs:\n  build:\n    needs: [lint]\n", ".yml", "YAML"),
        ("((a,b),(c,d));\n", "", "Newick"),
        ('title = "Mine"\n\n[[page]]\ntext = "Hello"\n', "", "a lesson"),
    ],
)
def test_a_refusal_names_the_format(text, extension, name):
    with pytest.raises(InputError, match=re.escape(name)):
        edges(text, extension)


@pytest.mark.parametrize(
    ("text", "choices", "expected"),
    [
        ("from,to\na,b\n", {"header": "no"}, "a>b from>to"),
        ("tea,cup\na,b\nb,c\n", {"header": "yes"}, "a>b b>c"),
        ("x,to,from\n1,a,b\n", {"header": True}, "b>a"),
        ("3 2\n1 2\n2 4\n", {"header": False}, "1>2 2>4 3>2"),
        ("7,8\n0,1\n0,0\n", {"header": "yes"}, "7>8"),
        (",b,a\na,1,0\nb,0,0\n", {"header": "yes", "read_as": "matrix"}, "a>b"),
        ("0 1 2 9\n0 2 0 9\n1 2 0 9\n2 3 0 9\n", {"read_as": "edges"}, "0>1 0>2 1>2 2>3"),
        ("Mr Smith,42\nMs Jones,17\n", {"read_as": "edges"}, "Mr Smith>42 Ms Jones>17"),
        ("a b c\nb c\nc\n", {"read_as": "successors"}, "a>b a>c b>c"),
        ("needs\na,b,c\nb,c\n", {"read_as": "successors", "header": "yes"}, "a>b a>c b>c"),
        ("f() -> x=1\n", {"read_as": "arrows"}, "f()>x=1"),
        ("from -> to\na -> b\n", {"header": "no"}, "a>b from>to"),
        (node_link(ids(1, 0), (0, 1)), {"read_as": "json-by-position"}, "1>0"),
        (with_attribute("colour"), {"names": "labels"}, "tea>cup"),
        (with_attribute("name"), {"names": "identifiers"}, "n0>n1"),
    ],
)
def test_the_user_decides(text, choices, expected):
    assert edges(text, **choices) == expected


@pytest.mark.parametrize(
    ("text", "choices", "words"),
    [
        ("a,b\nb,c\nc,d\n", {"read_as": "matrix"}, "not square"),
        ("digraph { a -> b }", {"header": "yes"}, "no header"),
        ("a,b", {"read_as": "gml"}, "Choose from edges"),
        ("a,b", {"header": 2}, "yes or no"),
        ("a,b", {"read_as": "npy"}, "NumPy"),
    ],
)
def test_a_choice_that_cannot_hold_is_refused(text, choices, words):
    with pytest.raises(InputError, match=words):
        edges(text, **choices)


def test_the_library_takes_the_choices(tmp_path):
    (tmp_path / "a.csv").write_text("from,to\na,b\n")
    assert randdag_gui.read(tmp_path / "a.csv", read_as="edges", header=False).m == 2


def test_a_refusal_on_the_command_line_gives_flags_that_work(tmp_path, cli):
    (tmp_path / "a.txt").write_text("a b c\nb c\n")
    _, _, err = cli("info", tmp_path / "a.txt")
    assert "--read-as successors --header no (3 vertices, 3 edges)" in err
    assert "edges: 3" in cli("info --read-as successors --header no", tmp_path / "a.txt")[1]


@pytest.mark.parametrize("order", "CF")
def test_an_npy_file_past_the_limit_of_bytes_reads_back(tmp_path, monkeypatch, order):
    dag = Family("doag", 60, 90).sample(1)
    dag.write(tmp_path / "a.npy")
    np.save(tmp_path / "a.npy", np.load(tmp_path / "a.npy").copy(order))
    monkeypatch.setattr(detect, "MAX_BYTES", 10_000)
    assert randdag_gui.read(tmp_path / "a.npy") == dag


def test_the_kind_that_the_user_names_wins_over_a_sure_sign():
    assert edges("digraph tree\ntree leaf\n", read_as="edges") == "digraph>tree tree>leaf"

import json
import warnings

import networkx
import pytest
from reading import read_data

import randdag_gui
from randdag_gui import Dag, InputError
from randdag_gui.cli.main import main

ROWS = [[2, 3, 2, 2], [3, 3], [4, 3, 4], [], [], []]
WHOLE = Dag([[1, 2, 1], [], []], model="multi-doag")
_EDGES = [("a", "b"), ("a", "c"), ("a", "b")]
FOREIGN = {
    "dot": "digraph { a -> b; a -> c; a -> b }",
    "arrows": "a -> b\na -> c\na -> b",
    "successors": "a: b c b",
    "edges": "from,to\na,b\na,c\na,b",
    "json": '{"successors": [[2, 3, 2], [], []], "names": ["a", "b", "c"]}',
    "node-link": json.dumps(
        {
            "multigraph": True,
            "nodes": [{"id": name} for name in "abc"],
            "links": [{"source": tail, "target": head} for tail, head in _EDGES],
        }
    ),
    "graphml": "<graphml><graph>"
    + "".join(f'<node id="{name}"/>' for name in "abc")
    + "".join(f'<edge source="{tail}" target="{head}"/>' for tail, head in _EDGES)
    + "</graph></graphml>",
}


@pytest.mark.parametrize("names", [None, "uvwxyz"])
@pytest.mark.parametrize("name", ["dot", "dot-plain", "dot-positions", "json", "graphml", "edges", "randdag"])
def test_repeats_and_their_order_read_back(tmp_path, name, names):
    dag = Dag(ROWS, [1, 5, 0], model="multi-doag", names=names)
    with warnings.catch_warnings(action="error"):
        dag.write(tmp_path / "graph", format=name)
        back = randdag_gui.read(tmp_path / "graph")
    assert back == dag
    assert back.names == dag.names


@pytest.mark.parametrize("name", ["csv", "npy", "digraph6"])
def test_a_format_with_one_number_a_cell_refuses(tmp_path, name):
    with pytest.raises(InputError, match="cannot hold the repeated edges"):
        WHOLE.write(tmp_path / "graph", format=name)
    assert not list(tmp_path.iterdir())


def test_a_latex_cell_lists_its_ranks(tmp_path):
    WHOLE.write(tmp_path / "matrix.tex", format="latex")
    assert "& 2 & 1,3 \\\\" in (tmp_path / "matrix.tex").read_text()


@pytest.mark.parametrize("kind", FOREIGN)
def test_a_repeat_is_kept_once_unless_all_are_asked_for(kind):
    (once,) = read_data(FOREIGN[kind].encode())
    assert once.dag == Dag([[1, 2], [], []])
    assert "--model multi-doag" in once.notices[-1]
    (whole,) = read_data(FOREIGN[kind].encode(), model="multi-doag")
    assert whole.dag == WHOLE
    assert whole.dag.names == ("a", "c", "b")
    assert not whole.notices


@pytest.mark.parametrize("stated", ["", 'randdag_model="multi-doag";'])
def test_a_strict_digraph_has_no_repeats(stated):
    (reading,) = read_data(f"strict digraph {{ {stated} a -> b; a -> b }}".encode(), model="multi-doag")
    assert reading.dag == Dag([[1], []], model="multi-doag")
    assert "strict" in reading.notices[0]
    assert "--model" not in reading.notices[0]


def test_the_commands_and_the_library_take_the_model(tmp_path, capfd):
    path = tmp_path / "in.dot"
    path.write_text(FOREIGN["dot"])
    assert randdag_gui.read(path, model="multi-doag") == WHOLE
    assert main(["convert", str(path), "--model", "multi-doag", "-o", str(tmp_path / "out.json")]) == 0
    assert randdag_gui.read(tmp_path / "out.json") == WHOLE
    assert main(["member", "multi-doag", "-n", "3", "-m", "3", str(path)]) == 0
    assert tuple(capfd.readouterr()) == ("yes\n", "")
    assert main(["convert", str(path), "--model", "labelled"]) == 2
    assert "cannot be read as labelled" in capfd.readouterr().err


def test_networkx_has_a_multidigraph():
    dag = Dag(ROWS, [1, 5, 0], model="multi-doag")
    graph = dag.to_networkx()
    assert type(graph) is networkx.MultiDiGraph
    assert graph.number_of_edges() == dag.m
    assert Dag.from_networkx(graph) == dag
    assert read_data(json.dumps(networkx.node_link_data(graph, edges="edges")).encode())[0].dag == dag
    plain = networkx.MultiDiGraph([(0, 1), (0, 1)])
    assert Dag.from_networkx(plain) == Dag([[1, 1], []], model="multi-doag")
    with pytest.raises(InputError, match="repeated"):
        Dag.from_networkx(plain, "doag")

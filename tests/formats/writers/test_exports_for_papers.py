import csv
import io
import re
import subprocess

import networkx as nx
import numpy as np
import pytest

from randdag_gui import Dag, Family, InputError
from randdag_gui.base.options import Settings
from randdag_gui.drawing.placing.engine import run_dot
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.view_options import Views, command_line_options
from randdag_gui.family.provenance import python_code
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS
from randdag_gui.graph.dag import relabelled

DAG = Family("doag", 12, 20).sample(122)
NAMES = ("=1+1", "@x", "-2", "50%_$#{}", "\\input{x}", "<b>&amp;</b>", "^~é", "λ", "a,b", "[c]", "'q", "end")
NAMED = relabelled(DAG, names=NAMES)


def content(dag, name, **options):
    return b"".join(
        c if isinstance(c, bytes) else c.encode()
        for c in FORMATS[name].write(GraphExport(dag, Settings.read(command_line_options(), options)))
    )


def test_numpy_loads_the_matrix_from_csv_and_from_npy():
    assert np.array_equal(np.loadtxt(io.BytesIO(content(DAG, "csv")), delimiter=","), DAG.matrix())
    assert np.array_equal(np.load(io.BytesIO(content(DAG, "npy"))), DAG.matrix())


@pytest.mark.parametrize("name", ["csv", "edges"])
def test_no_cell_is_a_formula(name):
    cells = {cell for row in csv.reader(content(NAMED, name).decode().splitlines()[1:]) for cell in row}
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_networkx_reads_our_graphml_with_its_ranks_and_names():
    back = Dag.from_networkx(nx.parse_graphml(content(NAMED, "graphml").decode()))
    assert back == DAG
    assert back.names == NAMES


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled", "unlabelled"])
def test_networkx_and_python_code_give_the_graph_back(model):
    for dag in Family(model, 7, 9).samples(5, 1):
        graph = dag.to_networkx()
        shuffled = nx.DiGraph(**graph.graph)
        shuffled.add_nodes_from(graph.nodes(data=True))
        shuffled.add_edges_from(reversed(list(graph.edges(data=True))))
        assert Dag.from_networkx(shuffled) == dag
        for variant in (dag, relabelled(dag, origin=None, names=NAMES[:7])):
            scope = {}
            exec(python_code(variant), scope)
            assert scope["dag"] == dag
            assert scope["dag"].names == variant.names


def test_a_plain_networkx_graph_keeps_its_orders_and_names():
    dag = Dag.from_networkx(nx.DiGraph([("r", "y"), ("r", "x")]))
    assert dag.names == ("r", "y", "x")
    with pytest.raises(InputError, match="DiGraph"):
        Dag.from_networkx(nx.path_graph(3))


def test_a_graph_draws_itself_in_a_notebook():
    assert DAG._repr_svg_().count('id="edge-') == 20
    assert 'id="staircase"' in Family("doag", 300).sample(1)._repr_svg_()


def test_graphviz_keeps_our_positions():
    lines = map(str.split, run_dot(content(DAG, "dot-positions").decode(), "plain").splitlines())
    places = np.array([words[2:4] for words in lines if words[0] == "node"], float) * (72, -72)
    ours = lay_out(DAG).centres
    assert places - places[0] == pytest.approx(ours - ours[0], abs=0.2)


def test_tikz_has_every_edge_and_no_live_markup():
    text = content(NAMED, "tikz").decode()
    assert len(re.findall("% edge-", text)) == 20
    assert r"{50\%\_\$\#\{\}}" in text
    assert r"\input" not in text


@pytest.mark.parametrize(
    ("name", "view"), [("tikz", Views.GRAPH), ("tikz", Views.MATRIX), ("latex", Views.MATRIX)]
)
def test_pdflatex_compiles_the_tex_exports(pdflatex, tmp_path, name, view):
    (tmp_path / "a.tex").write_bytes(content(NAMED, name, view=view))
    done = subprocess.run([pdflatex, "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-600:]

"""Files of other programs are read right, or refused by name."""

import io
import json
import pickle
import struct
import zipfile

import networkx as nx
import numpy as np
import pytest
from reading import read_data

from randdag_gui import Dag, Family, InputError, LimitError
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers import foreign, reading
from randdag_gui.formats.registry import FORMATS
from randdag_gui.graph.dag import relabelled
from randdag_gui.graph.measures import vertex_name

MODELS = ["doag", "labelled", "edge-labelled", "unlabelled"]


def read(content):
    (only,) = read_data(content if isinstance(content, bytes) else content.encode())
    return only


def written(dag, name):
    return b"".join(c if isinstance(c, bytes) else c.encode() for c in FORMATS[name].write(GraphExport(dag)))


def children(dag):
    return {vertex_name(dag, v): [vertex_name(dag, c) for c in dag.successors(v)] for v in range(dag.n)}


def graphml(body, keys="", default="directed"):
    return f'<graphml xmlns:y="y">{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def saved(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize("model", MODELS)
def test_our_graphml_comes_back_whole(model):
    for dag in Family(model, 7, 8, 2).samples(4, 5):
        for variant in (dag, relabelled(dag, names=("a", "a", "", " <&> ", "λ", "x\ny", "1"))):
            back = read(written(variant, "graphml"))
            assert (back.dag, back.dag.names, back.notices) == (dag, variant.names, [])
            assert back.dag.origin == dag.origin


@pytest.mark.parametrize(
    "family", [Family("doag", 9, degrees="0-2,4"), Family("labelled", 6, connected=True)], ids=str
)
def test_graphml_keeps_constraints_and_a_rounded_guarantee(family):
    dag = family.sample(3)
    dag = relabelled(dag, origin=dag.origin._replace(guarantee="uniform up to rounding, within 10⁻⁹"))
    assert read(written(dag, "graphml")).dag.origin == dag.origin


@pytest.mark.parametrize("model", MODELS)
def test_what_networkx_writes_comes_back(model):
    dag = Family(model, 7, 8, 2).sample(1)
    graph = dag.to_networkx()
    texts = [json.dumps(nx.node_link_data(graph, edges=key)) for key in ("edges", "links")]
    for text in ("\n".join(nx.generate_graphml(graph)), *texts):
        assert read(text).dag == dag
        assert read(text).dag.names is None


def test_yed_gives_its_labels_and_its_groups_are_merged():
    def shape(label):
        return (
            f'<data key="d6"><y:ShapeNode><y:NodeLabel>{label}<y:Model/></y:NodeLabel></y:ShapeNode></data>'
        )

    body = (
        f'<node id="n0">{shape("Group")}<graph><node id="n0::n0">{shape("buy")}</node></graph></node>'
        f'<node id="n1">{shape("wash")}</node><node id="n2">{shape(" ")}</node>'
        '<edge source="n0::n0" target="n2"/><edge source="n0::n0" target="n1"/>'
    )
    result = read(graphml(body, '<key id="d6" for="node" yfiles.type="nodegraphics"/>'))
    assert children(result.dag) == {"buy": ["n2", "wash"], "n2": [], "wash": []}
    assert "1 group" in result.notices[0]
    assert children(read(graphml(body + '<edge source="n0" target="n1"/>')).dag)["Group"] == ["wash"]


def test_gephi_gives_its_labels_in_the_declared_encoding():
    keys = '<key attr.name="label" for="node" id="l"/><key attr.name="weight" for="edge" id="w"/>'
    body = (
        '<edge source="0" target="1"><data key="w">2.5</data></edge>'
        '<node id="0"><data key="l">thé</data></node><node id="1"/>'
    )
    result = read(('<?xml version="1.0" encoding="ISO-8859-1"?>' + graphml(body, keys)).encode("latin-1"))
    assert children(result.dag) == {"thé": ["1"], "1": []}
    assert "weights" in result.notices[0]


@pytest.mark.parametrize("model", MODELS[:3])
def test_our_npy_comes_back(model):
    dag = Family(model, 7, 12).sample(1)
    assert read(written(dag, "npy")).dag == dag


def test_npy_of_the_first_release_gives_its_model_and_origin():
    dag = Family("unlabelled", 4, 3).sample(2)
    command = f"randdag sample unlabelled -n 4 -m 3 --seed 2 --method {dag.origin.method}"
    comment = f"{command} (randdag-gui 0.1.0; exact)"
    header = f"{{'descr': '<i4', 'fortran_order': False, 'shape': (4, 4)}} # {comment}   \n".encode()
    back = read(b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header + written(dag, "npy")[-64:]).dag
    assert back == dag
    assert back.origin == dag.origin._replace(version="0.1.0")


def test_npy_in_column_order_with_weights():
    result = read(saved(np.asfortranarray([[0, 0.5, -2], [0, 0, 0], [0, 7, 0]], ">f4")))
    assert children(result.dag) == {"1": ["2", "3"], "2": [], "3": ["2"]}
    assert "weights" in result.notices[0]


def test_digraph6_is_as_nauty_defines_it():
    dag = Dag([[2, 4], [], [], [1, 4], []], model="labelled")
    assert written(dag, "digraph6") == b"&DI?AO?\n"
    assert read(">>digraph6<<&DI?AO?").dag == dag


def test_digraph6_holds_several_graphs_of_any_size():
    dags = [Family("labelled", n).sample(1) for n in (1, 2, 6, 62, 63, 70)]
    assert [r.dag for r in read_data(b"".join(written(dag, "digraph6") for dag in dags))] == dags


def zipped(name):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(zipfile.ZipInfo(name), "x")
    return stream.getvalue()


PAIR = '<node id="a"/><node id="b"/>'
REFUSED = [
    ("undirected", graphml(PAIR + '<edge source="a" target="b"/>', default="undirected")),
    ("undirected", graphml(PAIR + '<edge source="a" target="b" directed="false"/>')),
    ("hyperedge", graphml(PAIR + '<hyperedge><endpoint node="a"/></hyperedge>')),
    ("does not list", graphml(PAIR + '<edge source="a" target="c"/>')),
    ("Two nodes", graphml(PAIR + PAIR)),
    ("not valid XML", graphml(PAIR)[:-4]),
    ("DOCTYPE", '<!DOCTYPE graphml [<!ENTITY e "x">]>' + graphml('<node id="&e;"/>')),
    ("100 deep", graphml("<a>" * 200)),
    ("undirected", '{"directed": false, "nodes": [{"id": 1}], "links": []}'),
    ("Edge 1", '{"nodes": [{"id": 1}], "links": [[1, 1]]}'),
    ("never loaded", saved(np.array([[None]]))),
    ("square", saved(np.zeros((3, 2)))),
    ("NaN", saved(np.full((2, 2), np.nan))),
    ("bytes of numbers", saved(np.zeros((2, 2)))[:-1]),
    ("damaged", b"\x93NUMPY\1\0\4\0{'a\n"),
    ("Line 2: In digraph6", "&CWP?\n&CWP\n"),
    ("Mermaid", "graph TD; a-->b{ok?}"),
    ("Mermaid", "---\ntitle: Wash\n---\n%%{init: {\n}}%%\n%% note\nflowchart LR\n a --> b"),
    ("Mermaid", "# Plan\n\nSee here.\n\n```mermaid\ngraph\n a --> b\n```"),
    ("Mermaid", "~~~\nflowchart\n a --> b\n~~~"),
    ("GML", 'Creator "igraph"\nVersion 1\ngraph\n[\n directed 1\n]'),
    ("GML", "\n".join(nx.generate_gml(nx.DiGraph([(1, 2)])))),
    ("Pajek", '% note\n*Network x\n*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2'),
    ("dagitty", "dag {\na -> b\n}"),
    ("dagitty", "g <- dagitty('dag{ a -> b }')"),
    ("Tetrad", "Graph Nodes:\nX1;X2\n\nGraph Edges:\n1. X1 --> X2"),
    ("bnlearn", '[1] "[A][S][T|A][E|S:T]"'),
    ("bnlearn", "[A][B|A]\n"),
    ("bnlearn", "\n  Random/Generated Bayesian network\n\n  model:\n   [A][B|A]"),
    ("BIF", "// note\nnetwork unknown {\n}\nvariable a {\n type discrete [ 2 ] { y, n };\n}"),
    ("GEXF", '<?xml version="1.0"?>\n<!-- note -->\n<gexf version="1.3"/>'),
    ("HTML", "<!DOCTYPE html>\n<html></html>"),
    ("XML other", "<network><a/></network>"),
    ("Matrix Market", "%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 1"),
    ("like graph6", nx.to_graph6_bytes(nx.path_graph(5), header=False)),
    ("sparse6", nx.to_sparse6_bytes(nx.path_graph(5), header=False)),
    ("PDF", b"%PDF-1.4\n\xe2"),
    ("image", b"\x89PNG\r\n"),
    ("workbook", zipped("xl/workbook.xml")),
    ("npz", zipped("arr_0.npy")),
    ("pickle", pickle.dumps({"a": ["b"]})),
]


@pytest.mark.parametrize(("words", "content"), REFUSED, ids=[words for words, _ in REFUSED])
def test_a_refusal_names_its_cause(words, content):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    "text",
    [
        "D|E\n",
        "graph,flowchart\nnet,dag",
        "network dag\ndag net",
        "<a> -> <b>",
        "[0,1]\n[0,0]",
        "[a] [b]\n[b] [c]",
    ],
)
def test_a_table_is_not_taken_for_another_kind(text):
    foreign.refuse_text(text)


@pytest.mark.parametrize("name", ["graphml", "npy", "digraph6", "json"])
@pytest.mark.parametrize("limit", ["MAX_READ_VERTICES", "MAX_READ_EDGES"])
def test_the_limits_hold(monkeypatch, name, limit):
    content = written(Family("doag", 8, 12).sample(1), name)
    monkeypatch.setattr(reading, limit, 7)
    with pytest.raises(LimitError, match="more than 7"):
        read(content)


@pytest.mark.parametrize(
    ("start", "piece"),
    [('{"successors": [', "[], "), ('{"nodes": [', '{"id": 1}, '), ("<graphml><graph>", '<node id="1"/>')],
)
def test_an_oversized_file_is_refused_before_it_is_parsed(start, piece):
    with pytest.raises(LimitError, match="600,000 vertices"):  # parsing would find it broken
        read(start + piece * 600_001)

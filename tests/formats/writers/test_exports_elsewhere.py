"""What we write opens in other programs, with every name still a text."""

import csv
import io
import subprocess
import xml.etree.ElementTree as ET

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import read_data

from randdag_gui import Dag, Family
from randdag_gui.drawing.marks import one_line
from randdag_gui.drawing.placing.engine import find_engine
from randdag_gui.drawing.placing.names import wrapped
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS
from randdag_gui.formats.writers.spreadsheet import guard_formula, tex_text, unguard_formula
from randdag_gui.graph.dag import relabelled

DAG = Family("doag", 6, 8, 1).sample(1)


def chain(*names, model="doag"):
    return Dag([*([v + 1] for v in range(len(names) - 1)), []], names=names, model=model)


def text_of(dag, name, tell=lambda _: None):
    return "".join(FORMATS[name].write(GraphExport(dag), tell))


def test_tables_can_go_without_their_comment(cli, tmp_path):
    text = cli("sample doag -n 6 -m 8 -k 1 --seed 1 --format csv --no-comment")[1]
    assert np.array_equal(np.loadtxt(io.StringIO(text), delimiter=",", comments=None), DAG.matrix())
    chain("a", "b", "c", model="labelled").write(tmp_path / "edges.txt", comment=False)
    header, *rows = (tmp_path / "edges.txt").read_text().splitlines()
    graph = nx.parse_edgelist(rows, delimiter=",", create_using=nx.DiGraph)
    assert header == "from,to"
    assert list(graph.edges) == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize("name", ["csv", "edges", "dot", "graphml", "latex", "tikz"])
def test_comments_are_ascii(name):
    text = text_of(relabelled(DAG, origin=DAG.origin._replace(guarantee="within 10⁻⁹")), name)
    assert text.isascii()
    assert "within 10^-9" in text


def test_npy_is_byte_for_byte_what_numpy_writes():
    stream = io.BytesIO()
    np.save(stream, DAG.matrix().astype("<i4"))
    assert b"".join(FORMATS["npy"].write(GraphExport(DAG))) == stream.getvalue()


@pytest.mark.parametrize("name", ["csv", "edges"])
def test_repeated_and_blank_names_are_told_apart(name):
    dag, notices = chain("a", "a", "a (2)", " ", "b"), []
    (back,) = read_data(text_of(dag, name, notices.append).encode())
    assert back.dag == dag
    assert back.dag.names == ("a (1)", "a (2) (2)", "a (2)", "(4)", "b")
    assert len(notices) == 1
    assert "a (1)" in notices[0]


@pytest.mark.parametrize("name", ["csv", "edges"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_is_a_formula_wherever_a_spreadsheet_splits(name, delimiter):
    dag = chain("a;=1+1", "b\t@x", 'c;"=1', "d\n=2", "e; +1", "f;'=1")
    text = text_of(dag, name)
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert not any(cell.lstrip(' "').startswith(("=", "+", "-", "@")) for cell in cells)
    assert read_data(text.encode())[0].dag.names == dag.names


@settings(derandomize=True, max_examples=300)
@given(st.text("a;\t\n '\"=#", max_size=7))
def test_guarding_loses_nothing(text):
    assert unguard_formula(guard_formula(text)) == text


def test_tex_forms_no_ligature():
    assert tex_text(",,") == r",\kern0pt{},"
    assert tex_text("--") == r"{-}\kern0pt{}{-}"
    assert not set("`'") & set(tex_text("!` ?` `` ''"))


@pytest.mark.parametrize("name", ["dot", "dot-plain", "dot-positions"])
@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_control_characters_do_not_reach_the_svg_of_graphviz(name, model):
    dag = chain("a\x01b", "c\x1bd", "e\0f", model=model)
    text = text_of(dag, name).encode()
    svg = subprocess.run([find_engine(), "-Tsvg"], input=text, capture_output=True, check=True).stdout
    shown = {node.text.replace("\xa0", " ") for node in ET.fromstring(svg).iterfind(".//{*}text")}
    assert {"a b", "c d", "e f"} <= shown
    assert read_data(text)[0].dag.names == dag.names


@pytest.mark.parametrize("name", ["svg", "graphml"])
def test_control_characters_leave_xml_well_formed(name):
    assert "a\ufffdb" in "".join(ET.fromstring(text_of(chain("a\x01b", "c\uffff"), name)).itertext())


def test_pictures_keep_joiners():
    scientist, persian = "\U0001f469\u200d\U0001f52c", "\u0645\u06cc\u200c\u0631\u0648\u0645"
    shown = {
        node.text for node in ET.fromstring(text_of(chain(scientist, persian), "svg")).iterfind("{*}text")
    }
    assert {scientist, persian} <= shown
    assert one_line(scientist + "\n", 9) == scientist + " "
    lines = wrapped(scientist * 7)
    assert len(lines) > 1
    assert "".join(lines) == scientist * 7
    assert not any(line.replace(scientist, "") for line in lines)

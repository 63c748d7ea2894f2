import importlib.metadata
import json
import os
import re
import subprocess
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PySide6.QtGui import QImage

from randdag_gui import Dag, Family, InputError
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.placing.engine import find_engine
from randdag_gui.drawing.themes import LIGHT, channels
from randdag_gui.drawing.view_options import PICTURE, Views, command_line_options
from randdag_gui.formats import atomic
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS
from randdag_gui.formats.writers import svg
from randdag_gui.graph import reach
from randdag_gui.painting.devices import render_pixels

SAMPLE = "sample doag -n 12 -m 20 --seed 987654"
DAG = Family("doag", 12, 20).sample(987654)
AWKWARD = ["a:b", "NODE", 'x "y"', "<b>&amp;</b>", "50%_$#{}", "=1+1", "end\\", "a|b  c", "\\N"]


def text_of(dag, name, **options):
    return "".join(FORMATS[name].write(GraphExport(dag, Settings.read(command_line_options(), options))))


def run_dot(program, source, output):
    done = subprocess.run([program, f"-T{output}"], input=source.encode(), capture_output=True, check=True)
    assert done.stderr == b""
    return done.stdout.decode()


@pytest.fixture(params=["bundled", "system"])
def dot(request):
    if request.param == "system":
        return request.getfixturevalue("system_dot")
    if not any(importlib.metadata.distributions(name="graphviz-pure")):
        pytest.skip("graphviz-pure is not installed: it has no wheel for some systems.")
    return find_engine()


@pytest.mark.parametrize("name", [name for name in FORMATS if name not in ("npy", "digraph6")])
def test_every_export_with_room_for_it_records_the_family_and_the_seed(cli, tmp_path, name):
    assert cli(f"{SAMPLE} --format {name} -o", tmp_path / "out")[0] == 0
    content = (tmp_path / "out").read_bytes().replace(b"\0", b"")  # a PDF's title is UTF-16
    assert b"987654" in content
    assert b"doag -n 12 -m 20" in content or b'"n": 12, "m": 20' in content


def test_the_recorded_command_gives_the_same_graph(cli):
    first = cli("sample labelled -n 9 -b 2 --one-sink --start 4")[1]
    assert cli(re.search(r'comment="randdag (.*) \(', first)[1])[1] == first


def test_json_is_one_object_a_line_numbered_from_one(cli):
    lines = cli("sample edge-labelled -n 5 -m 6 --seed 2 --samples 3 --format json")[1].splitlines()
    for line, dag in zip(lines, Family("edge-labelled", 5, 6).samples(3, 2), strict=True):
        record = json.loads(line)
        successors = [[head - 1 for head in row] for row in record["successors"]]
        assert Dag(successors, model=record["model"], edge_labels=record["edge_labels"]) == dag
        assert record["format"] == 1
        assert record["sources"] == [s + 1 for s in dag.sources]
        assert record["origin"] == dag.origin.as_dict()


def test_json_of_a_large_graph_is_whole():
    dag = Family("doag", 400).sample(1)
    assert Dag([[v - 1 for v in row] for row in json.loads(text_of(dag, "json"))["successors"]]) == dag


def test_dot_renders_with_edges_and_sources_in_order(dot):
    for dag in (*Family("doag", 12, 20).samples(12, 1), *Family("doag", 9).samples(3, 1), Dag([[]])):
        lines = [
            line.split()
            for line in run_dot(dot, text_of(dag, "dot"), "plain").replace("\\\n", "").splitlines()
        ]
        x = {words[1]: float(words[2]) for words in lines if words[0] == "node"}
        start = {(words[1].split(":")[0], words[2]): float(words[4]) for words in lines if words[0] == "edge"}
        assert all(np.diff([x[str(source + 1)] for source in dag.sources]) > 0)
        for tail in range(dag.n):
            assert all(np.diff([start[str(tail + 1), str(head + 1)] for head in dag.successors(tail)]) > 0)


@pytest.mark.parametrize("name", ["dot", "dot-plain"])
@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_names_stay_text_through_graphviz(dot, name, model):
    dag = Dag([range(1, len(AWKWARD)), *[[]] * (len(AWKWARD) - 1)], names=AWKWARD, model=model)
    shown = {
        node.text for node in ET.fromstring(run_dot(dot, text_of(dag, name), "svg")).iterfind(".//{*}text")
    }
    assert set(AWKWARD) <= {text.replace("\xa0", " ") for text in shown}


def test_plain_dot_holds_nothing_but_the_graph():
    text = text_of(DAG, "dot-plain")
    edges = [(str(tail + 1), str(head + 1)) for tail in range(12) for head in DAG.successors(tail)]
    assert re.findall(r"^  (\S+) -> (\S+);", text, re.MULTILINE) == edges
    assert "invis" not in text


def test_svg_has_one_path_an_edge_from_its_tail_in_the_colour_of_its_cell():
    items = {item.get("id"): item for item in ET.fromstring(text_of(DAG, "svg"))}
    assert sum(str(name).startswith("edge-") for name in items) == 20
    for tail in range(12):
        left, top, width, height = (
            float(items[f"vertex-{tail + 1}"].get(k)) for k in ("x", "y", "width", "height")
        )
        for rank, head in enumerate(DAG.successors(tail)):
            path = items[f"edge-{tail + 1}-{head + 1}"]
            x, y = map(float, path.get("d")[1:].split()[0].split(","))
            assert left < x < left + width
            assert y == pytest.approx(top + height, abs=0.02)
            assert path.get("stroke") == LIGHT.palette[rank]


def test_the_matrix_figure_shows_each_entry_in_its_cell_and_the_staircase_under_them():
    root = ET.fromstring(text_of(DAG, "svg", view=Views.MATRIX))
    corners = np.array(
        re.findall(r"([\d.]+),([\d.]+)", root.find("{*}path[@id='staircase']").get("d")), float
    )
    origin, cell = corners[0], (corners[-1, 0] - corners[0, 0]) / 12
    shown = np.zeros((12, 12), int)
    for text in root.iterfind("{*}text"):
        column, row = ((float(text.get("x")), float(text.get("y"))) - origin) // cell
        if 0 <= row < 12 and 0 <= column < 12:
            shown[int(row), int(column)] = int(text.text)
    assert np.array_equal(shown, DAG.matrix())
    lowest = [np.flatnonzero(column).max(initial=-1) + 1 for column in shown.T]
    assert ((corners[::2, 1] - origin[1]) / cell).round().tolist() == lowest


@pytest.mark.parametrize(
    "family", [Family("doag", 12, 20), Family("doag", 2500), Family("labelled", 900)], ids=str
)
def test_the_staircase_is_red_at_every_size(qapp, family):
    pixels = render_pixels(GraphExport(family.sample(1), PICTURE.set_to(Views.MATRIX)).figure(), 0.5)
    red = np.abs(pixels[..., :3].astype(int) - channels(LIGHT.staircase)).sum(axis=2) < 130
    assert red.any(axis=0).mean() > 0.7
    assert len(np.unique(pixels.reshape(-1, 4), axis=0)) > 20


def test_names_stay_text_in_svg():
    dag = Dag([[]] * len(AWKWARD), names=AWKWARD)
    for view in PICTURE.choices:
        assert set(AWKWARD) <= {
            text.text for text in ET.fromstring(text_of(dag, "svg", view=view)).iterfind("{*}text")
        }


def test_png_scale_and_transparency(cli, tmp_path):
    cli(f"{SAMPLE} --scale 1 -o", tmp_path / "small.PNG")
    cli(f"{SAMPLE} --scale 3 --transparent -o", tmp_path / "large.png")
    small, large = QImage(str(tmp_path / "small.PNG")), QImage(str(tmp_path / "large.png"))
    assert large.width() == pytest.approx(3 * small.width(), abs=3)
    assert (small.pixelColor(0, 0).alpha(), large.pixelColor(0, 0).alpha()) == (255, 0)


@pytest.mark.parametrize("view", ["graph", "matrix"])
def test_pdf_is_made_of_vectors(cli, tmp_path, view):
    cli(f"{SAMPLE} --view {view} -o", tmp_path / "out.pdf")
    content = (tmp_path / "out.pdf").read_bytes()
    assert content.startswith(b"%PDF")
    assert b"/FontFile" in content
    assert b"/Subtype /Image" not in content


def test_a_failed_write_says_why_and_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "graph.dot"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match=r"graph\.dot: No space left"):
        atomic.write_file(path, ["new"])
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("direction", ["down", "right"])
@pytest.mark.parametrize("model", ["doag", "edge-labelled"])
def test_dot_keeps_sources_and_ports_in_order_in_both_directions(dot, model, direction):
    dags = list(Family(model, 6, 6, 3).samples(60, 1))
    drawings = run_dot(dot, "".join(text_of(dag, "dot", direction=direction) for dag in dags), "plain")
    axis, sign = (0, 1) if direction == "down" else (1, -1)  # Graphviz's y goes up
    for dag, drawing in zip(dags, drawings.replace("\\\n", "").split("stop\n")[:-1], strict=True):
        lines = [line.split() for line in drawing.splitlines()]
        place = {w[1]: sign * float(w[2 + axis]) for w in lines if w[0] == "node"}
        assert all(np.diff([place[str(source + 1)] for source in dag.sources]) > 0)
        start = {(w[1].split(":")[0], w[2]): sign * float(w[4 + axis]) for w in lines if w[0] == "edge"}
        for tail in range(dag.n if model == "doag" else 0):
            assert all(np.diff([start[str(tail + 1), str(head + 1)] for head in dag.successors(tail)]) > 0)


def test_each_id_stands_once_in_an_svg_with_a_lit_part():
    view = View(selected=Focus(1), part=reach.descendants(DAG, 1))
    root = ET.fromstring("".join(svg.write_figure(GraphExport(DAG, view=view).figure())))
    ids = [element.get("id") for element in root.iter() if element.get("id")]
    assert len(ids) == len(set(ids)) == DAG.n + DAG.m

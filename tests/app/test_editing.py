import json
from pathlib import Path

import numpy as np
import pytest
from driver import click, drag, is_blank, pixels
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog, QMessageBox, QToolTip

from randdag_gui import Dag, Family
from randdag_gui.app.files.export_dialog import ExportDialog
from randdag_gui.drawing.marking.look import Focus

Button = QMessageBox.StandardButton
FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format-1.randdag"


def paste(app, text):
    QGuiApplication.clipboard().setText(text)
    app.command("Paste a graph")


def type_cell(app, row, column, text):
    click(app.page.matrix, app.cell_point(row, column))
    QTest.keyClicks(app.page.matrix, text[0])
    QTest.keyClicks(app.page.matrix.field, text[1:] + "\r")


@pytest.fixture
def answer(monkeypatch):
    asked = []

    def answer_(button):
        monkeypatch.setattr(QMessageBox, "question", lambda *_: asked.append(button) or button)
        return asked

    return answer_


def test_an_opened_graph_gets_all_that_a_sample_gets(app):
    paste(app, 'digraph { "<b>r</b>" -> {y, x}; x -> y }')
    assert (
        app.dag.names == ("<b>r</b>", "x", "y") and "no seed" in app.status and not is_blank(app.page.matrix)
    )
    assert app.panel.rank_box.number() == Family("doag", 3, 3, 1).rank(app.dag) + 1
    app.page.drawing.hovered(app.vertex_point(0))
    assert "&lt;b&gt;r&lt;/b&gt;" in QToolTip.text()
    app.command("Decomposition")
    assert len(app.page.bar.frames) == 8
    app.command("Sample others like this")
    assert app.dag.origin.family == {"model": "doag", "n": 3, "m": 3, "k": 1}


def test_a_bad_file_leaves_the_graph_on_screen(app):
    before = app.dag
    paste(app, "digraph { a -> b -> a }")
    assert "a -> b -> a" in app.dialog(QMessageBox).text() and app.dag is before


def test_dropping_recent_files_batches_examples_and_code_pages(app, tmp_path):
    path = tmp_path / "two.json"
    path.write_text('{"successors": [[2], []]}\n{"successors": [[]]}')
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    app.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    app.settle()
    assert app.dag.n == 2 and "graph 1 of 2" in app.page.notice.text()
    app.command("Next graph of the file")
    assert app.dag.n == 1
    for example in app.window.documents.example_commands():
        example.run()
        app.settle()
        assert app.window.windowTitle().startswith(example.title) and not app.page.notice.text()
    (recent,) = app.window.documents.recent_commands()
    path.write_bytes('{"successors": [[2], []], "names": ["Größe", "b"]}'.encode("cp1252"))
    recent.run()
    app.dialog(QInputDialog).accept()
    app.settle()
    assert app.dag.names == ("Größe", "b")


def test_edits_drop_the_seed_and_can_be_undone_and_redone(app):
    app.show("doag", 3, 3)
    graphs = [app.dag]
    for focus, command in (
        (Focus(2), "Add a vertex"),
        (Focus(0, 3), "Add an edge"),
        (Focus(0, 3), "Move earlier"),
        (Focus(0, 1), "Remove"),
        (Focus(1), "Move earlier"),
        (Focus(2), "Remove"),
    ):
        app.page.selection.select(focus)
        app.command(command)
        assert app.dag != graphs[-1] and app.dag.origin is None
        graphs.append(app.dag)
    assert [(dag.n, dag.m) for dag in graphs] == [(3, 3), (4, 4), (4, 5), (4, 5), (4, 4), (4, 4), (3, 1)]
    assert graphs[3].successors(0)[1] == 3 and "no seed" in app.status
    for expected in graphs[-2::-1]:
        app.command("Undo")
        assert app.dag is expected
    assert app.dag.origin.seed == 1
    app.command("Redo")
    assert app.dag is graphs[1]


def test_an_edge_that_closes_a_cycle_is_refused(app):
    app.show("labelled", 3, 3)
    before, order = app.dag, app.page.matrix.scene.staircase.order
    type_cell(app, 1, 0, "1")
    app.settle()
    assert app.dag is before and "cycle" in app.status
    type_cell(app, 0, 1, "0")
    app.settle()
    assert order[1] not in app.dag.successors(order[0])


def test_an_invalid_typed_matrix_is_marked_explained_and_can_be_renumbered(app):
    paste(app, "0 1 2\n0 0 0\n0 0 0")
    clean = pixels(app.page.matrix)
    type_cell(app, 0, 1, "2")
    type_cell(app, 0, 2, "1")  # before the first has been answered
    app.settle()
    assert "second condition" in app.page.fault.text() and app.page.matrix.typed.fault.cells == (
        (0, 1),
        (0, 2),
    )
    assert app.page.fault_bar.isVisible() and not np.array_equal(clean, pixels(app.page.matrix))
    type_cell(app, 1, 2, "1")
    app.settle()
    assert (
        app.dag.matrix().tolist() == [[0, 2, 1], [0, 0, 1], [0, 0, 0]] and not app.page.fault_bar.isVisible()
    )
    app.command("Undo")
    app.page.renumber.click()
    app.settle()
    assert app.dag == Dag([[1, 2], [], []]) and not app.page.fault_bar.isVisible()


def test_a_dragged_vertex_takes_its_edges_along(app):
    scene, start = app.page.drawing.scene, app.vertex_point(2)
    drag(app.page.drawing, start, start + QPointF(40, 10))
    assert (app.vertex_point(2) - start - QPointF(40, 10)).manhattanLength() < 1e-6
    moved = app.page.drawing.scene
    port = scene.routes.starts[scene.dag.offsets[2]]
    assert moved.routes.points[port] - moved.centres[2] == pytest.approx(
        scene.routes.points[port] - scene.centres[2]
    )
    app.command("Undo")
    assert app.page.drawing.scene is scene


def test_a_document_reopens_whole(open_window, tmp_path, answer_file):
    app, path = open_window(), answer_file(tmp_path / "mine.randdag")
    app.show("doag", 9, degrees="0-3", seed=7, method="recursive")
    for name in ("Layout: Layered", "Colours: By out-degree"):
        app.command(name)
    drag(app.page.drawing, app.vertex_point(4), app.vertex_point(4) + QPointF(30, 0))
    app.command("Save")
    saved = app.page.drawing.scene
    for name in ("Layout: Arcs", "Colours: None"):
        app.command(name)
    app.window.close()
    again = open_window()
    again.window.documents.open(path)
    again.settle()
    scene = again.page.drawing.scene
    assert scene.dag == saved.dag and scene.dag.origin == saved.dag.origin
    assert scene.routes.points == pytest.approx(saved.routes.points, abs=0.01)
    assert again.page.drawing.look.colouring == "out-degree"
    assert (again.panel.degrees.text(), again.panel.seed.text(), again.panel.method_name()) == (
        "0-3",
        "7",
        "recursive",
    )


def test_a_document_of_format_1_opens_for_good(app):
    app.window.documents.open(FORMAT_1)
    app.settle()
    assert app.dag == Dag([[2, 4], [3], [4, 3], [4], []]) and app.dag.origin.seed == 42
    assert app.page.drawing.scene.centres[3].tolist() == [-60.5, 250] and app.panel.degrees.text() == "0-2"
    assert app.page.drawing.look.colouring == "out-degree" and not app.page.notice.text()


def test_a_damaged_part_of_a_document_costs_only_that_part(app):
    record = json.loads(FORMAT_1.read_text())
    record["document"]["positions"] = [[0, "x"]]
    paste(app, json.dumps(record))
    assert (
        app.dag.n == 5
        and "“positions” is damaged" in app.page.notice.text()
        and app.panel.degrees.text() == "0-2"
    )


def test_unsaved_edits_are_never_dropped_unasked(app, answer, tmp_path, answer_file):
    app.command("Add a vertex")
    edited, asked = app.dag, answer(Button.Cancel)
    app.panel.vertices.box.setValue(20)
    app.settle()
    assert (
        not app.window.close() and app.dag is edited and app.panel.vertices.value() == 13 and len(asked) == 2
    )
    answer(Button.Save)
    path = answer_file(tmp_path / "kept.randdag")
    app.command("New sample")
    assert len(json.loads(path.read_text())["successors"]) == 13 and app.dag.origin
    app.command("Add a vertex")
    answer(Button.Discard)
    app.show("doag", 5, 4, seed=9)
    assert app.dag == Family("doag", 5, 4).sample(9) and (
        app.panel.vertices.value(),
        app.panel.seed.text(),
    ) == (5, "9")


def test_copy_as_command_line_and_as_python_and_a_batch(app, cli, tmp_path, answer_file):
    app.command("Copy as command line")
    assert QGuiApplication.clipboard().text() == "randdag sample doag -n 12 -m 20 --seed 1 --method recursive"
    app.command("Copy as Python")
    assert (
        "Family('doag', n=12, m=20).sample(seed=1, method='recursive')" in QGuiApplication.clipboard().text()
    )
    answer_file(tmp_path / "batch")
    app.command("Export a batch of samples")
    dialog = app.dialog(ExportDialog)
    dialog.format.setCurrentIndex(dialog.format.findData("svg"))
    dialog.samples.setValue(3)
    dialog.save.click()
    app.settle()
    assert len({path.read_text() for path in (tmp_path / "batch").glob("*.svg")}) == 3

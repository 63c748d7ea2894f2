import json
from pathlib import Path

import pytest
from driver import drag, is_blank, paste
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import (
    QInputDialog,
    QMessageBox,
    QToolTip,
)

from randdag_gui import Dag, Family

Button = QMessageBox.StandardButton


FORMAT_1 = Path(__file__).parents[2] / "fixtures" / "format-1.randdag"


def test_an_opened_graph_gets_all_that_a_sample_gets(app):
    paste(app, 'digraph { "<b>r</b>" -> {y, x}; x -> y }')
    assert app.dag.names == ("<b>r</b>", "x", "y")
    assert "no seed" in app.status
    assert not is_blank(app.tab.matrix)
    assert app.panel.rank_box.number() == Family("doag", 3, 3, 1).rank(app.dag) + 1
    app.tab.drawing.hovered(app.vertex_point(0))
    assert "&lt;b&gt;r&lt;/b&gt;" in QToolTip.text()
    app.command("Decomposition")
    assert len(app.tab.bar.frames) == 8
    app.command("Sample others like this")
    assert app.dag.origin.family == {"model": "doag", "n": 3, "m": 3, "k": 1}


def test_a_bad_file_leaves_the_graph_on_screen(app):
    before = app.dag
    paste(app, "digraph { a -> b -> a }")
    assert "a -> b -> a" in app.dialog(QMessageBox).text()
    assert app.dag is before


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
    assert app.dag.n == 2
    assert "graph 1 of 2" in app.tab.notice.text()
    app.command("Next graph of the file")
    assert app.dag.n == 1
    for example in app.parts.documents.example_commands():
        example.run()
        app.settle()
        assert app.window.windowTitle().startswith(example.title)
        assert not app.tab.notice.text()
    (recent,) = app.parts.documents.recent_commands()
    path.write_bytes('{"successors": [[2], []], "names": ["Größe", "b"]}'.encode("cp1252"))
    recent.run()
    app.dialog(QInputDialog).accept()
    app.settle()
    assert app.dag.names == ("Größe", "b")


def test_a_document_reopens_whole(open_window, tmp_path, answer_file, answer):
    app, path = open_window(), answer_file(tmp_path / "mine.randdag")
    app.show("doag", 9, degrees="0-3", seed=7, method="recursive")
    for name in ("Layout: Layered", "Colours: By out-degree"):
        app.command(name)
    drag(app.tab.drawing, app.vertex_point(4), app.vertex_point(4) + QPointF(30, 0))
    app.command("Save")
    saved = app.tab.drawing.scene
    for name in ("Layout: Arcs", "Colours: None"):
        app.command(name)
    answer(Button.Discard)
    app.window.close()
    again = open_window()
    again.window.parts.documents.open(path)
    again.settle()
    scene = again.tab.drawing.scene
    assert scene.dag == saved.dag
    assert scene.dag.origin == saved.dag.origin
    assert scene.routes.points == pytest.approx(saved.routes.points, abs=0.01)
    assert again.tab.drawing.look.colouring == "out-degree"
    assert (again.panel.degrees.text(), again.panel.seed.text(), again.panel.method_name()) == (
        "0-3",
        "7",
        "recursive",
    )


def test_a_document_of_format_1_opens_for_good(app):
    app.parts.documents.open(FORMAT_1)
    app.settle()
    assert app.dag == Dag([[2, 4], [3], [4, 3], [4], []])
    assert app.dag.origin.seed == 42
    assert app.tab.drawing.scene.centres[3].tolist() == [-60.5, 250]
    assert app.panel.degrees.text() == "0-2"
    assert app.tab.drawing.look.colouring == "out-degree"
    assert not app.tab.notice.text()


def test_a_damaged_part_of_a_document_costs_only_that_part(app):
    record = json.loads(FORMAT_1.read_text())
    record["document"]["positions"] = [[0, "x"]]
    paste(app, json.dumps(record))
    assert app.dag.n == 5
    assert "“positions” is damaged" in app.tab.notice.text()
    assert app.panel.degrees.text() == "0-2"

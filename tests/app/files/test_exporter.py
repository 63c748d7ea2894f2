import json

from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import (
    QMessageBox,
)

from randdag_gui.app.files.batch_dialog import BatchDialog
from randdag_gui.app.files.export_dialog import FORMAT, ExportDialog
from randdag_gui.drawing.view_options import PICTURE


def test_copy_as_command_line_and_as_python_and_a_batch(app, cli, tmp_path, answer_file):
    app.command("Copy as command line")
    assert QGuiApplication.clipboard().text() == "randdag sample doag -n 12 -m 20 --seed 1 --method recursive"
    app.command("Copy as Python")
    assert (
        "Family('doag', n=12, m=20).sample(seed=1, method='recursive')" in QGuiApplication.clipboard().text()
    )
    answer_file(tmp_path / "batch")
    app.command("Export a batch of samples")
    dialog = app.dialog(BatchDialog)
    dialog.controls[FORMAT].setCurrentIndex(dialog.controls[FORMAT].findData("svg"))
    dialog.samples.setValue(3)
    dialog.save.click()
    app.settle()
    assert len({path.read_text() for path in (tmp_path / "batch").glob("*.svg")}) == 3


def export(app, name, view="graph", how="save"):
    app.command("Export")
    dialog = app.dialog(ExportDialog)
    dialog.controls[FORMAT].setCurrentIndex(dialog.controls[FORMAT].findData(name))
    dialog.controls[PICTURE].setCurrentIndex(dialog.controls[PICTURE].findData(view))
    getattr(dialog, how).click()
    app.settle()


def test_exports_to_files_and_to_the_clipboard(app, tmp_path, answer_file):
    path = answer_file(tmp_path / "matrix.png")
    export(app, "png", "matrix")
    assert "--seed 1" in QImage(str(path)).text("Description")
    assert app.status == f"Wrote {path}"
    path = answer_file(tmp_path / "typed.json")
    export(app, "png")
    assert json.loads(path.read_text())["origin"]["seed"] == 1
    export(app, "svg", how="copy")
    assert 'id="vertex-12"' in QGuiApplication.clipboard().text()
    app.command("Copy the matrix")
    assert QGuiApplication.clipboard().image().size() == QImage(str(tmp_path / "matrix.png")).size()


def test_the_export_dialog_stays_open_until_a_file_is_chosen(app, tmp_path, answer_file):
    answer_file(None)
    export(app, "svg", "matrix")
    dialog = app.dialog(ExportDialog)
    assert dialog.controls[PICTURE].currentData() == "matrix"
    path = answer_file(tmp_path / "second-try.svg")
    dialog.save.click()
    assert not dialog.isVisible()
    app.settle()
    assert path.exists()


def test_a_failed_export_says_why(app, tmp_path, answer_file):
    answer_file(tmp_path / "missing" / "graph.pdf")
    export(app, "pdf")
    assert "folder does not exist" in app.dialog(QMessageBox).text()


def test_the_export_dialog_refuses_what_is_too_large_before_a_file_is_named(app):
    app.show("doag", 110)
    app.command("Export")
    dialog = app.dialog(ExportDialog)
    dialog.controls[FORMAT].setCurrentIndex(dialog.controls[FORMAT].findData("tikz"))
    app.wait(lambda: not dialog.preview.busy)
    assert not dialog.save.isEnabled()
    assert "too large" in dialog.note.text()

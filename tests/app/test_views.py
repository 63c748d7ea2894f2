import json

import numpy as np
import pytest
from driver import click, drag, hover, is_blank, pixels, type_into, wheel
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox, QToolTip

from randdag_gui.app.files.export_dialog import ExportDialog
from randdag_gui.drawing.marking.look import Focus


def test_hovering_in_one_view_lights_both_and_tells_what_it_is(app):
    head = app.dag.successors(0)[1]
    for view, point, focus, words in (
        (app.page.drawing, app.vertex_point(2), Focus(2), "Vertex 3"),
        (app.page.matrix, app.cell_point(0, head), Focus(0, head), "Rank 2"),
        (app.page.matrix, app.cell_point(4, -0.8), Focus(4), "Vertex 5"),
    ):
        before = [pixels(each) for each in app.page.views]
        hover(view, point)
        assert app.page.selection.hovered == focus and words in QToolTip.text()
        assert not any(
            np.array_equal(pixels(each), old) for each, old in zip(app.page.views, before, strict=True)
        )


def test_a_click_selects_until_escape_or_a_new_graph(app):
    click(app.page.drawing, app.vertex_point(3))
    assert app.page.selection.selected == Focus(3) and app.status.startswith("Vertex 4")
    app.press("Esc")
    assert app.page.selection.selected is None
    click(app.page.matrix, app.cell_point(11, 11))
    app.show("doag", 3)
    assert app.page.selection.selected is None


def test_arrow_keys_walk_along_the_edges(app):
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Down):
        QTest.keyClick(app.page.drawing, key)
    assert app.page.selection.selected == Focus(app.dag.successors(0)[1])


def test_zoom_keeps_the_point_under_the_pointer_and_fit_restores_the_view(app):
    fitted, point = app.page.drawing.view, app.vertex_point(5)
    wheel(app.page.drawing, point, 3)
    assert app.page.drawing.view.scale > 1.5 * fitted.scale
    assert (app.vertex_point(5) - point).manhattanLength() < 1e-6
    drag(app.page.drawing, QPointF(5, 5), QPointF(45, 35))
    assert (app.vertex_point(5) - point - QPointF(40, 30)).manhattanLength() < 1e-6
    app.command("Fit")
    assert app.page.drawing.view == fitted


def test_find_brings_a_vertex_into_view_at_a_legible_size(app):
    app.show("doag", 200, 400)
    type_into(app.page.finder, "180\r")
    assert app.page.selection.selected == Focus(179) and app.page.drawing.view.scale >= 0.7
    assert app.page.drawing.rect().contains(app.vertex_point(179).toPoint())
    type_into(app.page.finder, "201\r")
    assert app.status == "There is no vertex “201”."


@pytest.mark.parametrize("layout", ["Graphviz", "Layered", "Arcs"])
def test_each_layout_can_be_chosen(app, layout):
    app.command(f"Layout: {layout}")
    assert app.page.drawing.scene.layout == layout.lower() and not is_blank(app.page.drawing)


def test_a_graph_past_the_edge_budget_says_so_and_still_shows_a_selections_edges(app):
    app.show("doag", 600)
    assert "staircase" in app.page.notice.text() and not is_blank(app.page.matrix)
    inked = (pixels(app.page.drawing) != 255).any(axis=2).sum()
    app.page.selection.select(Focus(300))
    app.page.drawing.repaint()
    app.settle()
    assert (pixels(app.page.drawing) != 255).any(axis=2).sum() > 3 * inked


def test_settings_persist(open_window):
    first = open_window()
    for name in ("Theme: Dark", "Layout: Arcs", "Colours: None"):
        first.command(name)
    first.window.close()
    second = open_window()
    assert pixels(second.page.drawing).mean() < 60 and second.page.drawing.scene.layout == "arcs"
    assert second.page.drawing.look.colouring == "none"


def test_the_theme_follows_the_system(app, monkeypatch):
    hints = QGuiApplication.styleHints()
    assert pixels(app.window).mean() > 200
    monkeypatch.setattr(type(hints), "colorScheme", lambda _: Qt.ColorScheme.Dark)
    hints.colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    app.settle()
    assert pixels(app.window).mean() < 70


def export(app, name, view="graph", how="save"):
    app.command("Export")
    dialog = app.dialog(ExportDialog)
    dialog.format.setCurrentIndex(dialog.format.findData(name))
    dialog.view.setCurrentIndex(dialog.view.findData(view))
    getattr(dialog, how).click()
    app.settle()


def test_exports_to_files_and_to_the_clipboard(app, tmp_path, answer_file):
    path = answer_file(tmp_path / "matrix.png")
    export(app, "png", "matrix")
    assert "--seed 1" in QImage(str(path)).text("Description") and app.status == f"Wrote {path}"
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
    assert dialog.view.currentData() == "matrix"
    path = answer_file(tmp_path / "second-try.svg")
    dialog.save.click()
    assert not dialog.isVisible()
    app.settle()
    assert path.exists()


def test_a_failed_export_says_why(app, tmp_path, answer_file):
    answer_file(tmp_path / "missing" / "graph.pdf")
    export(app, "pdf")
    assert "folder does not exist" in app.dialog(QMessageBox).text()


def test_the_keyboard_alone_reaches_a_number_a_vertex_and_its_edges(app):
    app.press("Alt+V")
    type_into(QApplication.focusWidget(), "14")
    app.settle()
    typed = app.dag
    app.press("Return")
    app.settle()
    assert app.dag is typed and typed.n == 14
    unfocused = pixels(app.page.drawing)[0]
    app.press("Ctrl+F")
    type_into(QApplication.focusWidget(), "14\r")
    app.press("Up")
    assert app.page.selection.selected.head == 13 and not np.array_equal(
        unfocused, pixels(app.page.drawing)[0]
    )


def test_the_export_dialog_refuses_what_is_too_large_before_a_file_is_named(app):
    app.show("doag", 110)
    app.command("Export")
    dialog = app.dialog(ExportDialog)
    dialog.format.setCurrentIndex(dialog.format.findData("tikz"))
    assert not dialog.save.isEnabled() and "too large" in dialog._note.text()


def test_a_heavy_pdf_is_painted_out_of_process_with_the_same_result(app, tmp_path, answer_file, cli):
    app.show("doag", 70)
    path = answer_file(tmp_path / "window.pdf")
    export(app, "pdf")
    cli("sample doag -n 70 --seed 1 -o", tmp_path / "command.pdf")
    assert path.stat().st_size == pytest.approx((tmp_path / "command.pdf").stat().st_size, rel=0.05)
    assert path.read_bytes().endswith(b"%%EOF\n") and path.stat().st_size > 100_000

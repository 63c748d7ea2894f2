import re
import shlex
import threading
from dataclasses import replace
from pathlib import Path

import pytest
from driver import drag, paste, type_into
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLabel

from randdag_gui.app.files import export_preview
from randdag_gui.app.files.batch_dialog import SHEET, BatchDialog
from randdag_gui.app.files.export_dialog import FORMAT, TRUE_SIZE, ExportChoices
from randdag_gui.app.panel.rank_box import RankBox
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.view_options import (
    BADGES,
    COLOURING,
    DIRECTION,
    DPI,
    FACE,
    FRAGMENT,
    HEIGHT,
    KEEP_LIT,
    LABELS,
    LEGEND,
    PICTURE,
    SCALE,
    THEME,
    TRANSPARENT,
    WIDTH,
)
from randdag_gui.formats.export import GraphExport


def ready(app, dialog):
    app.wait(lambda: app.parts.settled and not dialog.preview.busy)
    return dialog


def ask(app, choices, command="Export"):
    for option, value in choices.items():
        app.parts.preferences.set_value(option, value)
    app.command(command)
    return ready(app, app.dialog(ExportChoices))


def copied_command(app, dialog):
    QGuiApplication.clipboard().setText("")
    dialog.copy_command.click()
    app.settle()
    return QGuiApplication.clipboard().text()


@pytest.fixture
def same_file(app, cli, answer_file, tmp_path, monkeypatch):
    """Checks that the copied command writes the bytes that Save writes, and returns its words."""
    monkeypatch.chdir(tmp_path)

    def check(choices):
        dialog = ask(app, choices)
        words = shlex.split(copied_command(app, dialog))
        assert words, dialog.note.text()
        saved = answer_file(tmp_path / f"saved{Path(words[-1]).suffix}")
        dialog.save.click()
        app.settle()
        assert cli("", *words[1:])[0] == 0
        assert Path(words[-1]).read_bytes() == saved.read_bytes()
        return words

    return check


def test_the_command_of_a_sample_makes_the_same_file(app, same_file):
    assert same_file({FORMAT: "png", SCALE: 3.0, THEME: "dark", TRANSPARENT: True})[1] == "sample"
    assert "--scale" not in same_file({WIDTH: "8.5cm", DPI: 150, LABELS: "none"})
    app.parts.workspace.set_view_option(DIRECTION, DIRECTION.read("right"))
    app.parts.workspace.set_view_option(COLOURING, COLOURING.read("none"))
    same_file({FORMAT: "svg", PICTURE: "both", FACE: "serif", BADGES: False, LEGEND: False})
    same_file({FORMAT: "tikz", PICTURE: "matrix", FRAGMENT: True})
    for name in ("dot-positions", "latex", "edges"):
        assert "--width" not in same_file({FORMAT: name})


def test_the_command_of_a_numbered_graph_makes_the_same_file(app, same_file):
    app.show("doag", 6)
    field = app.panel.findChild(RankBox).field
    type_into(field, "4711")
    QTest.keyClick(field, Qt.Key.Key_Return)
    app.settle()
    assert same_file({FORMAT: "svg"})[:6] == ["randdag", "unrank", "doag", "-n", "6", "4711"]


def test_the_command_of_a_file_keeps_its_name_as_text_and_notices_a_change(app, same_file, tmp_path):
    name = Path("-o $(it's) `a`; b.dot")
    name.write_text("digraph { a -> b; a -> c; b -> c }")
    app.parts.documents.open(name)
    app.settle()
    assert same_file({FORMAT: "svg", WIDTH: "6cm"})[1:3] == ["convert", str(tmp_path / name)]
    name.write_text("digraph { a -> c; a -> b; b -> c }")
    dialog = ask(app, {})
    assert not copied_command(app, dialog)
    assert "Save it" in dialog.note.text()


def test_a_dragged_graph_has_a_command_once_it_is_saved(app, same_file, answer_file, tmp_path):
    drag(app.tab.drawing, app.vertex_point(3), app.vertex_point(3) + QPointF(25, 0))
    dialog = ask(app, {FORMAT: "svg"})
    assert not copied_command(app, dialog)
    assert "dragged" in dialog.note.text()
    dialog.close()
    path = answer_file(tmp_path / "mine.randdag")
    app.command("Save")
    dialog = ask(app, {})
    assert shlex.split(copied_command(app, dialog))[1:3] == ["convert", str(path)]
    dialog.close()
    app.parts.documents.open(path)  # the file's places are rounded, and now those on screen are too
    app.settle()
    assert same_file({})[1] == "convert"


def test_a_pasted_graph_has_no_command(app):
    paste(app, "digraph { a -> b }")
    dialog = ask(app, {})
    assert not copied_command(app, dialog)
    assert "Save it" in dialog.note.text()


def test_what_is_selected_stays_lit_on_request(app):
    dialog = ask(app, {})
    assert not dialog.controls[KEEP_LIT].isVisible()
    dialog.close()
    app.parts.workspace.selection.select(Focus(3))
    dialog = ask(app, {})
    assert dialog.controls[KEEP_LIT].isVisible()
    assert dialog.choice()[0].kept_view.selected == Focus(3)
    assert not copied_command(app, dialog)
    assert "untick" in dialog.note.text()
    dialog.controls[KEEP_LIT].click()
    assert dialog.choice()[0].kept_view.selected is None
    assert copied_command(app, dialog)


def test_a_plain_copy_keeps_what_is_lit_unless_that_is_turned_off(app):
    def copied():
        app.parts.exporter.copy("png")
        app.settle()
        return QGuiApplication.clipboard().image()

    plain = copied()
    app.parts.workspace.selection.select(Focus(3))
    assert copied() != plain
    app.parts.preferences.set_value(KEEP_LIT, False)
    assert copied() == plain


def test_a_bad_width_is_explained_and_neither_saved_nor_remembered(app):
    dialog = ask(app, {FORMAT: "pdf"})
    field = dialog.controls[WIDTH].lineEdit()
    type_into(field, "3 in")
    assert field.text() == "3 in"
    assert app.parts.preferences[WIDTH] == "3in"
    QTest.keyClicks(field, "ches")
    dialog.controls[LEGEND].click()
    assert dialog.problem.isVisible()
    assert "not a length" in dialog.problem.text()
    assert not any(button.isEnabled() for button in (dialog.save, dialog.copy, dialog.copy_command))
    assert app.parts.preferences[WIDTH] == "3in"
    dialog.presets["8.5cm"].click()
    assert dialog.save.isEnabled()
    assert not dialog.problem.isVisible()
    dialog.close()
    assert ask(app, {}).controls[WIDTH].currentText() == "8.5cm"


@pytest.mark.parametrize("kept", [True, False])
def test_the_dialog_says_how_to_undo_the_dimming_of_a_selection(app, kept):
    app.parts.workspace.selection.select(Focus(3))
    assert ("untick" in ask(app, {KEEP_LIT: kept}).note.text()) == kept


def test_a_problem_names_its_field(app):
    dialog = ask(app, {FORMAT: "pdf", WIDTH: "8cm"})
    type_into(dialog.controls[HEIGHT].lineEdit(), "tall")
    assert dialog.problem.text().startswith("Maximum height: ")


@pytest.mark.parametrize("width", ["8cm", "wide"])
def test_no_row_moves_when_a_width_is_typed(app, width):
    dialog = ask(app, {FORMAT: "pdf"})
    before = dialog.controls[THEME].pos()
    type_into(dialog.controls[WIDTH].lineEdit(), width)
    assert ready(app, dialog).controls[THEME].pos() == before


@pytest.mark.parametrize(("width", "enabled"), [("", False), ("8cm", True)])
def test_the_height_is_greyed_out_until_there_is_a_width(app, width, enabled):
    assert ask(app, {FORMAT: "pdf", WIDTH: width}).controls[HEIGHT].isEnabled() == enabled


@pytest.mark.parametrize(("theme", "enabled"), [("light", True), ("print", False)])
def test_the_legend_is_greyed_out_where_the_figure_would_have_none(app, theme, enabled):
    app.show("doag", 8)
    assert ask(app, {FORMAT: "pdf", THEME: theme}).controls[LEGEND].isEnabled() == enabled


def test_typing_after_a_click_replaces_the_text_of_a_field(app):
    dialog = ask(app, {FORMAT: "pdf"})
    field = dialog.controls[WIDTH]
    app.qtbot.waitUntil(dialog.isActiveWindow)
    QTest.mouseClick(field.lineEdit(), Qt.MouseButton.LeftButton)
    app.settle()
    QTest.keyClicks(field, "9cm")
    assert field.currentText() == "9cm"


@pytest.mark.parametrize(
    ("name", "file_format", "written"),
    [("my tree.gv", "pdf", "my tree.pdf"), ("-o.gv", "svg", "o.svg"), ("tree.dot", "dot", "doag-3-2.dot")],
)
def test_a_picture_is_named_after_the_file_but_a_graph_never_is(app, tmp_path, name, file_format, written):
    (tmp_path / name).write_text("digraph { a -> b; a -> c }")
    app.open(tmp_path / name)
    assert shlex.split(copied_command(app, ask(app, {FORMAT: file_format})))[-1] == written


def test_the_preview_shows_true_size_transparency_and_text(app):
    dialog = ask(app, {TRUE_SIZE: True, TRANSPARENT: True})
    inches = dialog.choice()[0].figure().width / 96
    assert dialog.preview.paper.width() == pytest.approx(
        inches * dialog.screen().physicalDotsPerInchX(), abs=1
    )
    seen = dialog.preview.paper.grab().toImage()
    assert seen.pixel(1, 1) != seen.pixel(9, 1)
    assert "pixels" in dialog.caption.text()
    app.parts.preferences.set_value(FORMAT, "dot")
    assert "digraph" in ready(app, dialog).preview.text.toPlainText()
    assert [option for option, control in dialog.controls.items() if control.isVisible()] == [FORMAT]


def test_the_preview_is_painted_in_the_background_and_stops_with_the_dialog(app, monkeypatch):
    painters = []

    def endless(*_):
        painters.append(threading.current_thread())
        while True:
            checkpoint()

    monkeypatch.setattr(export_preview, "render", endless)
    app.parts.exporter.ask()
    app.wait(lambda: painters)
    dialog = app.dialog(ExportChoices)
    dialog.controls[LEGEND].click()
    app.wait(lambda: len(painters) == 2 and not painters[0].is_alive())
    dialog.close()
    app.wait(lambda: not painters[1].is_alive())


def test_the_preview_does_not_wait_for_the_windows_layout(app):
    app.parts.workspace.may_rearrange = lambda: False
    app.show("doag", 100, 200)
    assert app.parts.workspace.graph.final_scene is None
    app.parts.exporter.ask()
    assert not ready(app, app.dialog(ExportChoices)).preview.paper.image.isNull()


@pytest.mark.parametrize("command", ["Export", "Export a batch of samples"])
def test_the_dialog_fits_a_small_screen_and_no_key_serves_twice(app, command):
    app.parts.workspace.selection.select(Focus(3))
    dialog = ask(app, {}, command)
    assert dialog.width() <= 1024
    assert dialog.height() <= 730
    texts = [button.text() for button in dialog.findChildren(QAbstractButton)]
    texts += [label.text() for label in dialog.findChildren(QLabel) if label.buddy()]
    keys = re.findall("&(.)", " ".join(texts).lower())
    assert len(keys) == len(set(keys)) > 15


def test_an_extension_that_is_not_written_is_refused(app, answer_file, tmp_path):
    path, dialog = answer_file(tmp_path / "figure.eps"), ask(app, {})
    dialog.save.click()
    app.settle()
    assert dialog.isVisible()
    assert ".eps" in dialog.note.text()
    assert not path.exists()


def test_notices_are_in_the_preview_and_in_the_status_bar(app, answer_file, tmp_path, monkeypatch):
    notices, figure = "No room for ports.", GraphExport.figure
    monkeypatch.setattr(GraphExport, "figure", lambda export: replace(figure(export), notices=(notices,)))
    dialog = ask(app, {FORMAT: "svg"})
    assert dialog.note.text() == notices
    path = answer_file(tmp_path / "small.svg")
    dialog.save.click()
    app.settle()
    assert app.status == f"Wrote {path}. {notices}"


def test_a_batch_goes_on_one_sheet(app, cli, answer_file, tmp_path):
    app.show("doag", 5)
    dialog = ask(app, {FORMAT: "svg", SHEET: True, THEME: "light"}, "Export a batch of samples")
    assert isinstance(dialog, BatchDialog)
    dialog.samples.setValue(100_000)
    assert not ready(app, dialog).save.isEnabled()
    assert "at most" in dialog.note.text()
    dialog.samples.setValue(4)
    path = answer_file(tmp_path / "sheet.svg")
    dialog.save.click()
    app.settle()
    assert path.read_text() == cli("sample doag -n 5 --seed 1 --samples 4 --sheet --format svg")[1]

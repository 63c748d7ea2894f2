import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from driver import is_blank, paste, type_into
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QDialog,
)

from randdag_gui import Family
from randdag_gui.app.panel.size_box import DigitsDialog
from randdag_gui.app.widgets.controls import choose
from randdag_gui.base.phrases import digits
from randdag_gui.formats.writers import json_graph

SLOW = {"n": 110, "m": 330, "method": "recursive", "wait": False}


def test_the_window_shows_the_librarys_sample_and_how_it_was_made(app):
    assert app.dag == Family("doag", 12, 20).sample(1)
    assert app.status.startswith("12 vertices · 20 edges")
    assert "recursive method · exact" in app.status
    assert app.panel.size_box.figure.text() == "2.91·10¹⁸"
    assert not is_blank(app.tab.drawing)
    assert not is_blank(app.tab.matrix)


def test_editing_parameters_updates_the_count_the_ranges_and_the_sample(app):
    app.panel.lock.click()
    type_into(app.panel.vertices.box, "10")
    app.panel.sources.fixed.click()
    type_into(app.panel.sources.box, "3")
    type_into(app.panel.degrees, "0-4")
    app.panel.one_sink.click()
    app.panel.model.setCurrentIndex(app.panel.model.findData("labelled"))
    app.settle()
    family = Family("labelled", 10, 17, 3, degrees="1-4")
    assert app.dag == family.sample(1)
    assert app.panel.size_box.family_size.exact == family.count()
    assert app.panel.edges.hint.text() == "9 to 30"


def test_the_slider_samples_as_it_moves(app):
    app.panel.edges.slider.setValue(33)
    app.settle()
    assert app.dag.m == app.panel.edges.box.value() == 33


def test_the_edges_follow_the_vertices_until_the_user_sets_them(app):
    vertices, edges = app.panel.vertices, app.panel.edges
    for n, m in ((3, 3), (1, 0), (30, 50)):
        type_into(vertices.box, str(n))
        app.settle()
        assert (app.dag.n, app.dag.m, edges.value()) == (n, m, m)
    type_into(edges.box, "40")
    app.settle()
    app.command("Lay out again")
    vertices.box.setValue(15)
    assert edges.value() == 40
    app.show("doag", 10, 10, degrees="0,2")
    vertices.box.setValue(15)
    app.settle()
    assert (app.dag.n, app.dag.m) == (15, 14)


def test_an_empty_family_is_explained_with_no_dialog(app):
    before = app.dag
    app.show("doag", 10, 50, 3)
    assert app.panel.problem.text() == "10 vertices with 3 sources allow 7 to 42 edges."
    assert app.panel.size_box.figure.text() == "0"
    assert app.dag is before
    assert not [dialog for dialog in app.window.findChildren(QDialog) if dialog.isVisible()]
    type_into(app.panel.edges.box, "42")
    app.settle()
    assert app.dag.m == 42
    assert not app.panel.problem.isVisible()


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda panel: type_into(panel.degrees, "1,x"), "Cannot read “x”"),
        (lambda panel: panel.vertices.fixed.click(), "infinite"),
        (lambda panel: (panel.vertices.box.setValue(30000), panel.edges.box.setValue(90000)), "limit is"),
        (lambda panel: panel.method.setCurrentIndex(panel.method.findData("naive")), "samples only"),
    ],
)
def test_bad_parameters_are_explained_in_the_panel(app, edit, cause):
    edit(app.panel)
    app.settle()
    assert cause in app.panel.problem.text()
    assert app.dag.n == 12


def test_seeds_are_fresh_unless_typed_or_locked(app):
    app.press("Ctrl+R")
    app.settle()
    assert app.dag.origin.seed == int(app.panel.seed.text()) != 1
    type_into(app.panel.seed, "77")
    app.panel.sample.click()
    app.settle()
    assert app.dag.origin.seed == 77
    app.panel.lock.click()
    app.command("New sample")
    assert app.dag.origin.seed == 77


def test_back_and_forward_restore_the_graph_and_its_parameters(app):
    first = app.dag
    app.show("labelled", 7, degrees="1-2", seed=5)
    second = app.dag
    app.command("Back")
    assert app.dag is first
    assert app.panel.edges.value() == 20
    assert app.panel.seed.text() == "1"
    assert not app.panel.back.isEnabled()
    app.panel.forward.click()
    assert app.dag is second
    assert app.panel.edges.value() is None
    assert app.panel.one_sink.isChecked()


def test_the_exact_count_comes_on_request_and_can_be_copied(app):
    app.show("doag", 220)
    assert app.panel.size_box.figure.text().startswith("≈")
    assert "estimated" in app.panel.size_box.caption.text()
    app.panel.size_box.exact.click()
    app.dialog(DigitsDialog).copy.click()
    assert QGuiApplication.clipboard().text() == digits(Family("doag", 220).count())
    assert not app.panel.size_box.figure.text().startswith("≈")


def test_a_long_job_shows_progress_and_can_be_cancelled(app):
    before = app.dag
    app.show("doag", **SLOW)
    app.wait(app.parts.status.busy.isVisible)
    QTest.mouseClick(app.parts.status.cancel, Qt.MouseButton.LeftButton)
    assert not app.parts.workspace.queue.busy
    assert not app.parts.status.busy.isVisible()
    app.settle()
    assert app.dag is before
    assert app.panel.vertices.value() == 12


def test_a_newer_request_supersedes_an_older_one(app):
    shown = []
    app.parts.workspace.shown.connect(lambda: shown.append(app.dag.n))
    app.show("doag", **SLOW)
    app.show("doag", 5, 4, wait=False)
    app.parts.jobs.executor.join()  # the second finishes, but is not delivered yet
    app.show("doag", 7, 9)
    assert shown == [7]
    assert app.panel.size_box.family_size.exact == Family("doag", 7, 9).count()


def test_closing_in_the_middle_of_a_job_leaves_no_thread(app):
    app.show("doag", **SLOW)
    app.wait(app.parts.status.busy.isVisible)
    assert app.window.close()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("randdag")]


def test_the_command_takes_a_screenshot_of_both_views(tmp_path, qapp, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    line = [
        sys.executable,
        "-m",
        "randdag_gui",
        *["--model", "doag", "-n", "12", "-m", "20", "--seed", "1", "--screenshot"],
    ]
    subprocess.run([*line, tmp_path / "s.png"], cwd=Path(__file__).parents[3], check=True)
    image = QImage(str(tmp_path / "s.png")).convertToFormat(QImage.Format.Format_RGBA8888)
    seen = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)
    first_rank, staircase = (
        (seen == (*colour, 255)).all(axis=2) for colour in ((0, 114, 178), (220, 31, 46))
    )
    assert first_rank[:, 300:800].any()
    assert first_rank[:, 950:].any()
    assert staircase[:, 950:].any()


def test_the_unlabelled_model_disables_degrees_with_the_reason(app):
    type_into(app.panel.degrees, "0-3")
    app.panel.model.setCurrentIndex(app.panel.model.findData("unlabelled"))
    app.panel.connected.click()
    app.settle()
    assert app.dag in Family("unlabelled", 12, 20, connected=True)
    assert "Burnside method · exact" in app.status
    assert not app.panel.degrees.isEnabled()
    assert app.panel._no_degrees.isVisible()
    app.show("unlabelled", 50)
    assert "approximate" in app.status


def test_the_window_goes_to_a_graph_by_its_number(app):
    app.show("doag", 6)
    assert app.panel.rank_box.number() == Family("doag", 6).rank(app.dag) + 1
    type_into(app.panel.rank_box.field, "4711\r")
    app.settle()
    assert app.dag == Family("doag", 6).unrank(4710)
    assert app.panel.rank_box.field.text() == "4,711"
    type_into(app.panel.rank_box.field, "9999999\r")
    app.settle()
    assert "from 1 to 1,336,729" in app.panel.problem.text()


def test_refused_parameters_leave_the_seed_alone_and_are_marked_as_not_applied(app):
    type_into(app.panel.edges.box, "200")
    app.settle()
    assert app.dag.m == 20
    assert app.panel.seed.text() == "1"
    assert "Not applied" in app.panel.caveat.text()
    type_into(app.panel.edges.box, "21")
    app.settle()
    assert app.dag == Family("doag", 12, 21).sample(int(app.panel.seed.text()))
    assert not app.panel.caveat.isVisible()


def test_a_sample_is_not_announced_at_once(app, held):
    app.show("doag", 5, wait=False)
    assert not app.panel.caveat.isVisible()


def test_a_slow_sample_and_a_seed_that_is_only_typed_are_marked_too(app):
    type_into(app.panel.seed, "5")
    assert app.panel.caveat.text() == "Not applied: the graph on screen has the seed 1."
    app.show("doag", 5)
    app.show("doag", **SLOW)
    app.wait(app.panel.caveat.isVisible)
    assert "on its way" in app.panel.caveat.text()
    app.press("Esc")
    assert not app.panel.caveat.isVisible()
    assert app.panel.vertices.value() == 5


def test_the_panel_names_the_method_and_the_index_that_its_seed_needs(app):
    paste(app, "".join(json_graph.chunks(Family("doag", 8, 9).sample(3, index=4, method="tilted"), {})))
    assert app.panel.method_name() == "tilted"
    assert "sample 4 of this seed" in app.panel.caveat.text()
    app.show("doag", 6, seed=2)
    app.command("Recursive sampling")
    assert app.dag.origin.method == app.panel.method_name() == "recursive"


def test_a_model_without_degrees_shows_no_tick_on_one_sink(app):
    app.show("doag", 12, 20, degrees="1-3")
    choose(app.panel.model, "unlabelled")
    assert not app.panel.one_sink.isChecked()
    assert not app.panel.degrees.text()
    choose(app.panel.model, "labelled")
    app.settle()
    assert app.dag in Family("labelled", 12, 20, degrees="1-3")
    assert app.panel.one_sink.isChecked()


def test_a_file_that_stops_a_sample_and_then_fails_leaves_the_panel_true(app):
    app.show("doag", **SLOW)
    app.parts.documents.open(Path("no such file.dot"))
    app.settle()
    assert app.dag.n == app.panel.vertices.value() == 12
    assert not app.panel.caveat.text()

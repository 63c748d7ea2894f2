import csv

import numpy as np
import published
import pytest
from driver import click, is_blank, pixels
from PIL import Image
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from randdag_gui import Family
from randdag_gui.base.resources import RESOURCES
from randdag_gui.teaching import lessons
from randdag_gui.teaching.animations import ANIMATIONS


def choose(box, value):
    box.setCurrentIndex(box.findData(value))


def assert_the_last_frame_is_the_sample(app):
    bar = app.page.bar
    assert bar.frame is bar.frames[-1] and app.page.drawing.frame is app.page.matrix.frame is bar.frame
    for view in app.page.views:
        shown = pixels(view)
        view.set_frame(None)
        view.repaint()
        app.settle()
        assert np.array_equal(shown, pixels(view)) and not is_blank(view)


@pytest.mark.parametrize("name", ANIMATIONS)
@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_every_animation_plays_to_the_sample(app, name, model):
    app.show(model, 6, 8)
    choose(app.page.steps, name)
    app.settle()
    bar, places, first = app.page.bar, app.page.drawing.scene.centres.copy(), pixels(app.page.matrix)
    assert app.dag.origin.method == (ANIMATIONS[name].method or "recursive")
    sentences = set()
    bar.moved.connect(lambda: sentences.add(bar.sentence.text()))
    bar.play.click()
    bar._timer.setInterval(1)
    app.wait(lambda: not bar.playing)
    app.settle()
    assert len(sentences) > 6 and np.array_equal(places, app.page.drawing.scene.centres)
    assert not np.array_equal(first, pixels(app.page.matrix))
    assert_the_last_frame_is_the_sample(app)


def test_the_player_steps_by_key_follows_new_samples_and_knows_its_limits(app):
    app.command("Anticipated rejection")
    assert app.panel.edges.value() is None
    for key in ("PgDown", "PgDown", "PgUp"):
        app.press(key)
    assert app.page.bar.slider.value() == 1
    app.command("New sample")
    assert app.page.bar.frames == ANIMATIONS["rejection"].frames(app.dag)
    app.show("doag", 70)
    assert not app.page.bar.isVisible() and "up to 50 vertices" in app.page.notice.text()


def test_an_animation_exports_as_a_gif_and_as_frames(app, tmp_path, answer_file):
    app.show("doag", 3, 2)
    app.command("Recursive sampling")
    count = len(app.page.bar.frames)
    answer_file(tmp_path / "steps.gif")
    app.command("Export the animation")
    answer_file(tmp_path / "step.png")
    app.command("Export the animation")
    assert [path.name for path in sorted(tmp_path.glob("step-*"))] == [
        f"step-{j + 1:04}.png" for j in range(count)
    ]
    with Image.open(tmp_path / "steps.gif") as gif, Image.open(tmp_path / f"step-{count:04}.png") as last:
        assert gif.n_frames == count and b"--seed 1" in gif.info["comment"]
        gif.seek(count - 1)
        assert (
            np.abs(np.array(gif.convert("L"), float) - np.array(last.convert("L").resize(gif.size))).mean()
            < 2
        )


def test_the_gallery_reproduces_figure_1_and_opens_a_thumbnail(app, tmp_path, answer_file):
    app.show("doag", 4, 3, 2)
    app.command("Gallery tab")
    view = app.window.tabs.gallery.view
    dags = [scene.dag for scene in view.sheet.page.scenes]
    assert dags == list(Family("doag", 4, 3, 2)) and len(dags) == 11 and not is_blank(view)
    for name, start in (("a.png", b"\x89PNG"), ("a.svg", b"<svg"), ("a.pdf", b"%PDF")):
        path = answer_file(tmp_path / name)
        app.command("Export")
        assert path.read_bytes().startswith(start)
    card = view.sheet.card(6, view.view)
    click(view, QPointF(card.x + 5, card.y + 5))
    assert app.dag == dags[6] and app.page.isVisible()


def test_the_gallery_pages_through_members_and_through_samples(app):
    gallery = app.window.tabs.gallery
    app.command("Gallery tab")
    app.command("Next step or page")
    assert [scene.dag for scene in gallery.view.sheet.page.scenes] == list(
        Family("doag", 12, 20).samples(12, 1, start=12)
    )
    app.show("doag", 6)
    choose(gallery.mode, "members")
    gallery.number.setValue(10**7)
    app.settle()
    assert gallery.view.sheet.page.scenes[-1].dag == Family("doag", 6).unrank(1_336_728)


def test_histograms_fill_with_their_exact_laws_and_export(app, tmp_path, answer_file):
    page = app.window.tabs.statistics
    app.show("doag", 7)
    page.samples.setValue(1500)
    choose(page.compare, "labelled")
    app.command("Statistics tab")
    assert [len(chart.series) for chart in page.area.charts] == [4, 4, 3, 2, 2] and not is_blank(
        page.area.grid
    )
    path = answer_file(tmp_path / "data.csv")
    app.command("Export")
    rows = [row for row in csv.DictReader(path.read_text().splitlines()) if row["measure"] == "sources"]
    assert sum(int(row["count"]) for row in rows) == 3000
    assert float(rows[0]["exact share"]) == pytest.approx(published.DOAGS_ONE_SOURCE[6] / published.DOAGS[6])
    assert all(abs(float(row["share"]) - float(row["exact share"] or 0)) < 0.04 for row in rows)
    path = answer_file(tmp_path / "plots.svg")
    app.command("Export")
    assert "Longest path" in path.read_text()


def test_one_bar_per_graph_shows_the_shortcuts_bias(app):
    page = app.window.tabs.statistics
    page.samples.setValue(2000)
    choose(page.mode, "uniformity")
    app.command("Statistics tab")
    assert "at most 600 graphs" in page.notice.text()
    app.show("doag", 4, 4)
    ours, shortcut = page.area.charts
    assert len(ours.series[0].x) == 27 and "p = 0." in ours.title and "p < 0.000001" in shortcut.title


def test_a_batch_fills_live_and_can_be_cancelled(app):
    page = app.window.tabs.statistics
    page.samples.setValue(10**7)
    app.window.tabs.show_page("statistics")
    app.wait(lambda: page.batches and page.batches[0].size > 1)
    app.press("Esc")
    assert not app.window.jobs.running() and page.area.charts and "Cancelled" in page.notice.text()


def test_the_counts_tab_copies_exports_and_samples_a_cell(app, tmp_path, answer_file):
    page = app.window.tabs.counts
    app.command("Counts tab")
    assert page.result.sheet.rows[5][2:18] == published.DOAGS_BY_EDGES[6]
    page.table.setCurrentIndex(page.model.index(21, 11))
    app.command("Copy")
    assert QGuiApplication.clipboard().text() == page.exact.text() == str(Family("doag", 12, 20).count())
    path = answer_file(tmp_path / "table.tex")
    app.command("Export")
    assert "4 & 95 & 1 & 3 & 8 & 17 & 27 & 27 & 12 &" in path.read_text()
    point = page.table.visualRect(page.model.index(7, 4)).center()
    QTest.mouseClick(page.table.viewport(), Qt.MouseButton.LeftButton, pos=point)
    QTest.mouseDClick(page.table.viewport(), Qt.MouseButton.LeftButton, pos=point)
    app.settle()
    assert (app.dag.n, app.dag.m) == (5, 6) and app.page.isVisible()


@pytest.mark.parametrize("name", ["sources", "growth", "convergence", "asymptotics", "cycle-index"])
def test_every_view_of_the_counts_tab(app, name):
    page = app.window.tabs.counts
    choose(page.mode, name)
    app.command("Counts tab")
    assert not page.notice.text() and not is_blank(page.area.grid if page.result.charts else page.table)


@pytest.mark.parametrize("path", sorted((RESOURCES / "lessons").iterdir()), ids=lambda path: path.stem)
def test_a_clicker_plays_every_lesson_to_its_end(app, path):
    window, bar = app.window, app.page.bar
    window.tabs.statistics.samples.setValue(200)
    app.press("F11")
    window.setGeometry(0, 0, 1024, 768)
    window.lessons.open(path)
    for place, page in enumerate(window.lessons.lesson.pages):
        app.settle()
        assert window.lessons.place == place and window.tabs.page is window.tabs.pages[page.choices["tab"]]
        assert not (window.tabs.page.notice.isVisible() and "staircase" not in window.tabs.page.notice.text())
        assert not app.panel.isVisible() and not app.panel.problem.text() and not is_blank(window.tabs.page)
        assert bool(bar.frames) == bool(page.choices["animation"])
        if bar.frames:
            for _ in bar.frames[1:]:
                app.press("PgDown")
            app.settle()
            assert_the_last_frame_is_the_sample(app)
        app.press("PgDown")
    app.press("Esc")
    window.lessons.end()
    assert (
        app.panel.isVisible() and app.page.drawing.look.weight == 1 and window.preferences["views"] == "both"
    )


def test_a_teachers_own_lesson_joins_the_menu(app, tmp_path, monkeypatch):
    monkeypatch.setattr(lessons, "own_folder", lambda: tmp_path)
    (tmp_path / "mine.toml").write_text('title = "R&D"\n[[page]]\ntext = "<b>Five</b>"\nn = 5\n')
    mine = app.window.lessons.commands()[8]
    mine.run()
    app.settle()
    assert mine.title == "R&&D" and app.dag.n == 5 and app.window.lessons.text.text() == "<b>Five</b>"

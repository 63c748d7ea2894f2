import csv

import published
import pytest
from driver import is_blank
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from randdag_gui import Family
from randdag_gui.app.widgets.controls import choose


def test_histograms_fill_with_their_exact_laws_and_export(app, tmp_path, answer_file):
    page = app.parts.tabs.statistics
    app.show("doag", 7)
    page.samples.setValue(1500)
    choose(page.compare, "labelled")
    app.command("Statistics tab")
    assert [len(chart.series) for chart in page.area.charts] == [4, 4, 3, 2, 2]
    assert not is_blank(page.area.grid)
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
    page = app.parts.tabs.statistics
    page.samples.setValue(2000)
    choose(page.mode, "uniformity")
    app.command("Statistics tab")
    assert "at most 600 graphs" in page.notice.text()
    app.show("doag", 4, 4)
    ours, shortcut = page.area.charts
    assert len(ours.series[0].x) == 27
    assert "p = 0." in ours.title
    assert "p < 0.000001" in shortcut.title


def test_a_batch_fills_live_and_can_be_cancelled(app):
    page = app.parts.tabs.statistics
    page.samples.setValue(10**7)
    app.parts.tabs.show_tab("statistics")
    app.wait(lambda: page.batches and page.batches[0].size > 1)
    app.press("Esc")
    assert not app.parts.jobs.busy
    assert page.area.charts
    assert "Cancelled" in page.notice.text()


def test_the_counts_tab_copies_exports_and_samples_a_cell(app, tmp_path, answer_file):
    page = app.parts.tabs.counts
    app.command("Counts tab")
    assert page.result.table.rows[5][2:18] == published.DOAGS_BY_EDGES[6]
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
    assert (app.dag.n, app.dag.m) == (5, 6)
    assert app.tab.isVisible()


@pytest.mark.parametrize("name", ["sources", "growth", "convergence", "asymptotics", "cycle-index"])
def test_every_view_of_the_counts_tab(app, name):
    page = app.parts.tabs.counts
    choose(page.mode, name)
    app.command("Counts tab")
    assert not page.notice.text()
    assert not is_blank(page.area.grid if page.result.charts else page.table)


@pytest.mark.parametrize(
    ("view", "family"), [("edges", (30, 50)), ("edges", (6,)), ("sources", (9, None, 3))]
)
def test_counts_opens_on_the_panels_cell(app, view, family):
    page = app.parts.tabs.counts
    choose(page.mode, view)
    app.show("doag", *family)
    app.command("Counts tab")
    assert page.exact.text() == str(Family("doag", *family).count())
    assert page.table.viewport().rect().contains(page.table.visualRect(page.table.currentIndex()).center())


def test_counts_says_when_it_stops_before_the_panels_cell(app):
    page = app.parts.tabs.counts
    app.show("doag", 12)
    app.command("Counts tab")
    page.last.setValue(5)
    app.settle()
    assert "stops before the panel's n = 12" in page.caption.text()
    assert not page.exact.text()


def test_the_counts_in_view_take_the_whole_scale_of_colours(app):
    page = app.parts.tabs.counts
    app.show("doag", 20, 60)
    app.command("Counts tab")
    table, model = page.table, page.model
    for scroll in (lambda: None, table.scrollToTop):
        scroll()
        cells = [model.index(r, c) for r in range(model.rowCount()) for c in range(model.columnCount())]
        in_view = [cell for cell in cells if table.viewport().rect().intersects(table.visualRect(cell))]
        colours = [fill.name() for cell in in_view if (fill := cell.data(Qt.ItemDataRole.BackgroundRole))]
        assert {model.theme.ramp[0], model.theme.ramp[-1]} <= set(colours)
        assert len(set(colours)) > len(colours) / 2


def test_a_small_table_fills_the_screen_in_presentation_mode(app):
    table = app.parts.tabs.counts.table
    app.show("doag", 5)
    app.command("Counts tab")
    app.parts.preferences.set_enlargement(1.35)
    app.window.resize(1920, 1080)
    app.wait(lambda: table.height() > 700)
    assert table.font().pixelSize() >= 32
    assert 0.85 < table.verticalHeader().length() / table.viewport().height() <= 1


def test_the_titles_of_histograms_stay_beside_their_own_plots_in_a_small_window(app):
    page = app.parts.tabs.statistics
    page.samples.setValue(100)
    app.show("doag", 7)
    app.command("Statistics tab")
    app.parts.preferences.set_enlargement(1)
    app.window.resize(700, 500)
    app.settle()
    plots = list(page.area.grid.ci.items)
    assert len(plots) == 5
    assert not is_blank(page.area.grid)
    for plot in plots:
        assert plot.getAxis("left").label.sceneBoundingRect().height() <= plot.height()
        assert plot.sceneBoundingRect().right() <= page.area.grid.width()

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
    page = app.parts.tabs.statistics
    page.samples.setValue(2000)
    choose(page.mode, "uniformity")
    app.command("Statistics tab")
    assert "at most 600 graphs" in page.notice.text()
    app.show("doag", 4, 4)
    ours, shortcut = page.area.charts
    assert len(ours.series[0].x) == 27 and "p = 0." in ours.title and "p < 0.000001" in shortcut.title


def test_a_batch_fills_live_and_can_be_cancelled(app):
    page = app.parts.tabs.statistics
    page.samples.setValue(10**7)
    app.parts.tabs.show_tab("statistics")
    app.wait(lambda: page.batches and page.batches[0].size > 1)
    app.press("Esc")
    assert not app.parts.jobs.busy and page.area.charts and "Cancelled" in page.notice.text()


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
    assert (app.dag.n, app.dag.m) == (5, 6) and app.tab.isVisible()


@pytest.mark.parametrize("name", ["sources", "growth", "convergence", "asymptotics", "cycle-index"])
def test_every_view_of_the_counts_tab(app, name):
    page = app.parts.tabs.counts
    choose(page.mode, name)
    app.command("Counts tab")
    assert not page.notice.text() and not is_blank(page.area.grid if page.result.charts else page.table)

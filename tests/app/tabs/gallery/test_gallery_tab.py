import pytest
from driver import click, is_blank
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication, QImage

from randdag_gui import Family
from randdag_gui.app.widgets.controls import choose
from randdag_gui.drawing.view_options import DPI, SCALE


def test_the_gallery_reproduces_figure_1_and_opens_a_thumbnail(app, tmp_path, answer_file):
    app.show("doag", 4, 3, 2)
    app.command("Gallery tab")
    view = app.parts.tabs.gallery.view
    dags = [scene.dag for scene in view.grid.page.scenes]
    assert dags == list(Family("doag", 4, 3, 2))
    assert len(dags) == 11
    assert not is_blank(view)
    for name, start in (("a.png", b"\x89PNG"), ("a.svg", b"<svg"), ("a.pdf", b"%PDF")):
        path = answer_file(tmp_path / name)
        app.command("Export")
        assert path.read_bytes().startswith(start)
    card = view.grid.card(6, view.view)
    click(view, QPointF(card.x + 5, card.y + 5))
    assert app.dag == dags[6]
    assert app.tab.isVisible()


def test_the_gallery_pages_through_members_and_through_samples(app):
    gallery = app.parts.tabs.gallery
    app.command("Gallery tab")
    app.command("Next step or page")
    assert [scene.dag for scene in gallery.view.grid.page.scenes] == list(
        Family("doag", 12, 20).samples(12, 1, start=12)
    )
    app.show("doag", 6)
    choose(gallery.mode, "members")
    gallery.number.setValue(10**7)
    app.settle()
    assert gallery.view.grid.page.scenes[-1].dag == Family("doag", 6).unrank(1_336_728)


@pytest.mark.parametrize(("option", "value", "growth"), [(DPI, 96, 0.5), (SCALE, 4.0, 1)])
def test_a_copied_or_exported_sheet_follows_the_resolution_and_no_hidden_choice(
    app, tmp_path, answer_file, option, value, growth
):
    app.show("doag", 4, 3, 2)
    app.command("Gallery tab")
    app.command("Copy")
    expected = pytest.approx(growth * QGuiApplication.clipboard().image().width(), abs=1)
    app.parts.preferences.set_value(option, value)
    path = answer_file(tmp_path / "sheet.png")
    app.command("Export")
    app.command("Copy")
    assert QImage(str(path)).width() == expected
    assert QGuiApplication.clipboard().image().width() == expected

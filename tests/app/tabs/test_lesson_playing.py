import pytest
from driver import is_blank

from randdag_gui.base.resources import RESOURCES
from randdag_gui.teaching import lessons
from randdag_gui.teaching.tab_options import ANIMATION, TAB


@pytest.mark.parametrize("path", sorted((RESOURCES / "lessons").iterdir()), ids=lambda path: path.stem)
def test_a_clicker_plays_every_lesson_to_its_end(app, path):
    window, bar = app.window, app.tab.bar
    window.parts.tabs.statistics.samples.setValue(200)
    app.press("F11")
    window.setGeometry(0, 0, 1024, 768)
    window.parts.lessons.open(path)
    for place, page in enumerate(window.parts.lessons.lesson.pages):
        app.settle()
        assert (
            window.parts.lessons.place == place
            and window.parts.tabs.current is window.parts.tabs.by_name[page.settings[TAB]]
        )
        assert not (
            window.parts.tabs.current.notice.isVisible()
            and "staircase" not in window.parts.tabs.current.notice.text()
        )
        assert (
            not app.panel.isVisible()
            and not app.panel.problem.text()
            and not is_blank(window.parts.tabs.current)
        )
        assert bool(bar.frames) == bool(page.settings[ANIMATION])
        if bar.frames:
            for _ in bar.frames[1:]:
                app.press("PgDown")
            app.settle()
            assert bar.frame is bar.frames[-1] and app.tab.drawing.frame is bar.frame
        app.press("PgDown")
    app.press("Esc")
    window.parts.lessons.end()
    assert app.panel.isVisible() and app.tab.drawing.look.weight == 1 and not app.tab.matrix.isHidden()


def test_a_teachers_own_lesson_joins_the_menu(app, tmp_path, monkeypatch):
    monkeypatch.setattr(lessons, "own_folder", lambda: tmp_path)
    (tmp_path / "mine.toml").write_text('title = "R&D"\n[[page]]\ntext = "<b>Five</b>"\nn = 5\n')
    mine = app.parts.lessons.commands()[8]
    mine.run()
    app.settle()
    assert mine.title == "R&&D" and app.dag.n == 5 and app.parts.lessons.text.text() == "<b>Five</b>"

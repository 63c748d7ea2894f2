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
        if bar.frames and not page.holds_animation:
            for _ in bar.frames[1:]:
                app.press("PgDown")
            app.settle()
            assert bar.frame is bar.frames[-1] and app.tab.drawing.frame is bar.frame
        if page.answer:
            app.press("PgDown")
            assert window.parts.lessons.answer.isVisible()
        if page is not window.parts.lessons.lesson.pages[-1]:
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


def open_lesson(app, folder, *pages):
    path = folder / "mine.toml"
    path.write_text("".join(f'[[page]]\ntext = "Which?"\n{page}\n' for page in pages))
    app.parts.lessons.open(path)
    app.settle()
    return app.parts.lessons


def click(app, key):
    app.press(key)
    app.settle()


def test_a_question_about_a_step_holds_the_animation(app, tmp_path):
    bar = open_lesson(app, tmp_path, 'answer = "Two"\nn = 5\nanimation = "decomposition"\nstep = 3', "n = 3")

    def state():
        return bar.place, bar.answer.isVisible(), app.tab.bar.slider.value()

    asked, answered, next_page = (0, False, 2), (0, True, 3), (1, False, 0)
    assert state() == asked
    for key, expected in [("PgDown", answered), ("PgDown", next_page), ("PgUp", answered), ("PgUp", asked)]:
        click(app, key)
        assert state() == expected


def test_a_matrix_keeps_its_fault_until_the_answer(app, tmp_path):
    open_lesson(app, tmp_path, 'answer = "No"\nmatrix = [[0, 2, 1], [0, 0, 0], [0, 0, 0]]', "n = 4")
    assert app.tab.matrix.typed.matrix[0].tolist() == [0, 2, 1] and not app.tab.drawing.isVisible()
    for key, cells in [("PgUp", ()), ("PgDown", ((0, 1), (0, 2))), ("PgUp", ())]:
        click(app, key)
        assert app.tab.matrix.typed.fault.cells == cells and not app.tab.fault_bar.isVisible()
    click(app, "PgDown")
    click(app, "PgDown")
    assert app.dag.n == 4 and app.tab.matrix.typed is None


def test_the_clicker_goes_from_one_lesson_to_the_next_and_back(app):
    bar, files = app.parts.lessons, lessons.lesson_files()
    bar.open(files[2])
    app.settle()
    click(app, "PgUp")
    assert bar.path == files[1] and bar.page is bar.lesson.pages[-1]
    click(app, "PgDown")
    assert (bar.path, bar.place) == (files[2], 0)

import pytest
from driver import is_blank, pixels
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from randdag_gui.base.resources import RESOURCES
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.teaching.lessons import lesson_files
from randdag_gui.teaching.lessons.tab_options import ANIMATION, TAB


@pytest.mark.parametrize("path", sorted((RESOURCES / "lessons").iterdir()), ids=lambda path: path.stem)
def test_a_clicker_plays_every_lesson_to_its_end(app, path):
    window, bar = app.window, app.tab.bar
    window.parts.tabs.statistics.samples.setValue(200)
    app.press("F11")
    window.setGeometry(0, 0, 1024, 768)
    window.parts.lessons.open(path)
    for place, page in enumerate(window.parts.lessons.lesson.pages):
        app.settle()
        assert window.parts.lessons.place == place
        assert window.parts.tabs.current is window.parts.tabs.by_name[page.settings[TAB]]
        assert not (
            window.parts.tabs.current.notice.isVisible()
            and "staircase" not in window.parts.tabs.current.notice.text()
        )
        assert not app.panel.isVisible()
        assert not app.panel.problem.text()
        assert not is_blank(window.parts.tabs.current)
        assert bool(bar.frames) == bool(page.settings[ANIMATION])
        if bar.frames and not page.holds_animation:
            for _ in bar.frames[1:]:
                app.press("PgDown")
            app.settle()
            assert bar.frame is bar.frames[-1]
            assert app.tab.drawing.frame is bar.frame
        if page.answer:
            app.press("PgDown")
            assert window.parts.lessons.answer.isVisible()
        if page is not window.parts.lessons.lesson.pages[-1]:
            app.press("PgDown")
    app.press("Esc")
    window.parts.lessons.end()
    assert app.panel.isVisible()
    assert app.tab.drawing.look.weight == 1
    assert not app.tab.matrix.isHidden()


def open_at(app, name, place):
    app.parts.lessons.open(RESOURCES / "lessons" / name)
    app.settle()
    app.parts.lessons.go_to(place)
    app.settle()


def test_ending_a_lesson_returns_to_the_graph_from_before_it(app):
    before = app.parts.workspace.document
    open_at(app, "3-the-staircase.toml", 1)
    open_at(app, "5-rejection.toml", 1)
    app.parts.lessons.end()
    app.settle()
    assert app.parts.workspace.document is before


@pytest.mark.parametrize("command", ["New sample", "Add a vertex"])
def test_ending_a_lesson_stays_with_a_graph_that_the_teacher_made_in_it(app, command):
    open_at(app, "5-rejection.toml", 0)
    app.command(command)
    made = app.dag
    app.parts.lessons.end()
    app.settle()
    assert app.dag is made


@pytest.mark.parametrize(("place", "announced"), [(2, False), (3, True)])
def test_only_the_last_page_announces_the_next_lesson(app, place, announced):
    open_at(app, "5-rejection.toml", place)
    assert ("next lesson: Why uniform DOAGs are dense" in app.parts.lessons.heading.toolTip()) == announced


def test_a_teachers_own_lesson_joins_the_menu(app, tmp_path, monkeypatch):
    monkeypatch.setattr(lesson_files, "own_folder", lambda: tmp_path)
    (tmp_path / "mine.toml").write_text('title = "R&D"\n[[page]]\ntext = "<b>Five</b>"\nn = 5\n')
    mine = app.parts.lessons.commands()[8]
    mine.run()
    app.settle()
    assert mine.title == "&9   R&&D"
    assert app.dag.n == 5
    assert app.parts.lessons.text.text() == "<b>Five</b>"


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
    assert app.tab.matrix.typed.matrix[0].tolist() == [0, 2, 1]
    assert not app.tab.drawing.isVisible()
    for key, cells in [("PgUp", ()), ("PgDown", ((0, 1), (0, 2))), ("PgUp", ())]:
        click(app, key)
        assert app.tab.matrix.typed.fault.cells == cells
        assert not app.tab.fault_bar.isVisible()
    click(app, "PgDown")
    click(app, "PgDown")
    assert app.dag.n == 4
    assert app.tab.matrix.typed is None


def test_the_clicker_goes_from_one_lesson_to_the_next_and_back(app):
    bar, files = app.parts.lessons, lesson_files.all_lessons()
    bar.open(files[2])
    app.settle()
    click(app, "PgUp")
    assert bar.path == files[1]
    assert bar.page is bar.lesson.pages[-1]
    click(app, "PgDown")
    assert (bar.path, bar.place) == (files[2], 0)


QUESTION = 'answer = "Five"\nn = 5\nm = 6'


def test_f5_starts_presenting_and_keeps_the_graph(app, tmp_path):
    open_lesson(app, tmp_path, QUESTION)
    dag = app.dag
    for _ in range(2):
        click(app, "F5")
        assert app.parts.presentation.active
    assert app.dag is dag


@pytest.mark.parametrize("change", ["New sample", "Add a vertex", "Back"])
def test_a_click_brings_a_changed_graph_back_before_the_answer(app, tmp_path, change):
    bar = open_lesson(app, tmp_path, QUESTION)
    dag = app.dag
    app.command(change)
    assert "no longer what the page asks" in bar.answer.text()
    click(app, "PgDown")
    assert (app.dag, bar.answer.isVisible()) == (dag, False)
    click(app, "PgDown")
    assert (bar.answer.text(), bar.answer.isVisible()) == ("Answer: Five", True)


def test_an_answer_on_show_goes_with_its_graph_and_comes_back_with_undo(app, tmp_path):
    bar = open_lesson(app, tmp_path, QUESTION)
    click(app, "PgDown")
    app.command("Add a vertex")
    assert "Five" not in bar.answer.text()
    app.command("Undo")
    assert "Five" in bar.answer.text()


def test_a_page_whose_graph_was_cancelled_gives_no_answer_and_is_passed(app, tmp_path):
    bar = open_lesson(app, tmp_path, "n = 3", QUESTION, "n = 4")
    app.hold_jobs()
    app.press("PgDown")
    click(app, "Esc")
    click(app, "PgDown")
    assert bar.place == 2


@pytest.mark.parametrize(("forward", "back"), [("Right", "Left"), ("Down", "Up"), ("Space", "Left")])
def test_plain_keys_turn_the_pages_even_where_a_page_selects(app, tmp_path, forward, back):
    bar = open_lesson(app, tmp_path, "n = 3\nselect = 1", "n = 4")
    for key, place in ((forward, 1), (back, 0)):
        click(app, key)
        assert bar.place == place


def test_arrows_stay_with_the_users_selection(app, tmp_path):
    bar = open_lesson(app, tmp_path, "n = 3\nm = 3", "n = 4")
    app.tab.drawing.setFocus()
    app.parts.workspace.selection.select(Focus(0))
    click(app, "Down")
    assert (bar.place, app.parts.workspace.selection.selected != Focus(0)) == (0, True)


def test_plain_keys_stay_with_a_field(app, tmp_path):
    bar = open_lesson(app, tmp_path, "n = 3", "n = 4")
    app.panel.degrees.setFocus()
    for key in ("Right", "Space", "B"):
        click(app, key)
    assert (bar.place, app.parts.clicker.curtain.isVisible()) == (0, False)


@pytest.mark.parametrize("key", ["B", "."])
def test_a_blank_screen_comes_back_at_the_same_page(app, tmp_path, key):
    bar = open_lesson(app, tmp_path, "n = 3", "n = 4")
    click(app, key)
    assert not pixels(app.window).any()
    click(app, "PgDown")
    assert (bar.place, is_blank(app.window)) == (0, False)


def test_the_next_button_steps_through_an_animation(app, tmp_path):
    bar = open_lesson(app, tmp_path, 'n = 4\nanimation = "decomposition"', "n = 3")
    bar.later.click()
    app.settle()
    assert (bar.place, app.tab.bar.slider.value()) == (0, 1)


def test_the_rest_of_an_animation_can_be_skipped(app, tmp_path):
    bar = open_lesson(app, tmp_path, 'n = 4\nanimation = "decomposition"', "n = 3")
    click(app, "Shift+PgDown")
    assert app.tab.bar.frame is app.tab.bar.frames[-1]
    click(app, "PgDown")
    assert bar.place == 1


def test_a_menu_jumps_to_a_page(app, tmp_path):
    bar = open_lesson(app, tmp_path, "n = 3", "n = 4", "n = 5")
    app.command("Go to a page")
    QTest.keyClick(app.dialog(QMenu), "3")
    app.settle()
    assert (bar.place, app.dag.n) == (2, 5)


def test_new_words_on_disk_appear_and_leave_the_step(app, tmp_path):
    bar = open_lesson(app, tmp_path, 'n = 4\nanimation = "decomposition"')
    click(app, "PgDown")
    bar.path.write_text(bar.path.read_text().replace("Which?", "Which one?"))
    app.wait(lambda: bar.text.text() == "Which one?")
    assert app.tab.bar.slider.value() == 1


def test_a_lesson_reloads_at_its_page_when_one_is_put_before_it(app, tmp_path):
    bar = open_lesson(app, tmp_path, "n = 4")
    bar.path.write_text('[[page]]\ntext = "New"\n' + bar.path.read_text().replace("n = 4", "n = 6"))
    app.wait(lambda: app.dag.n == 6)
    assert bar.place == 1


def test_a_lesson_that_breaks_on_disk_stays_and_says_why(app, tmp_path):
    bar = open_lesson(app, tmp_path, "n = 4")
    bar.path.write_text('[[page]]\ntext = "Which?"\ncolor = 1')
    app.wait(bar.problem.isVisible)
    assert ("color" in bar.problem.text(), bar.page.spec.n) == (True, 4)


def test_a_page_of_text_alone_hides_the_pictures(app, tmp_path):
    bar = open_lesson(app, tmp_path, 'n = 4\nanimation = "decomposition"', "", "n = 3")
    bar.go_to(1)
    assert not app.parts.tabs.isVisible()
    click(app, "PgDown")
    assert (app.dag.n, app.parts.tabs.isVisible()) == (3, True)


def test_notes_are_in_a_window_of_their_own(app, tmp_path):
    bar = open_lesson(app, tmp_path, 'notes = "Wait for hands"')
    app.command("Show the speaker's notes")
    assert bar.notes.isWindow()
    assert "Wait for hands" in bar.notes.toPlainText()


def test_nothing_beside_a_question_gives_its_answer_away(app, tmp_path):
    def on_show():
        return [app.panel.size_box.isVisible(), "All 2" in app.parts.tabs.gallery.title.text()]

    open_lesson(app, tmp_path, 'answer = "Two"\nn = 3\nm = 3\ntab = "gallery"')
    assert on_show() == [False, False]
    click(app, "PgDown")
    assert on_show() == [True, True]


def test_a_question_says_so_if_its_gallery_is_not_the_whole_family(app, tmp_path):
    open_lesson(app, tmp_path, 'answer = "95"\nn = 4\ntab = "gallery"')
    assert app.parts.tabs.gallery.title.text().startswith("These are only 12 of the family.")


def test_a_page_after_one_of_text_alone_has_its_usual_room(app, tmp_path):
    bar = open_lesson(app, tmp_path, "n = 3", "")
    heights = []
    for place in (0, 1):
        bar.go_to(place)
        for key in ("F5", "PgUp"):
            click(app, key)
        heights.append(bar.text.sizeHint().height())
        click(app, "Esc")
    assert heights[0] == heights[1]


def test_a_matrix_that_is_not_valid_is_never_called_a_doag(app, tmp_path):
    open_lesson(app, tmp_path, 'answer = "No"\nmatrix = [[0, 2, 1], [0, 0, 0], [0, 0, 0]]')
    click(app, "PgDown")
    assert (app.status, app.panel.rank_box.isVisible()) == ("", False)


def test_a_projector_shows_no_timing(app):
    assert app.status.count("·") == 5
    click(app, "F5")
    assert app.status.endswith("exact")


def test_a_lesson_opens_like_any_file(app, tmp_path):
    (tmp_path / "a.TOML").write_text('[[page]]\ntext = "Hello"\nn = 3')
    app.open(tmp_path / "a.TOML")
    assert (app.parts.lessons.text.text(), app.dag.n) == ("Hello", 3)

import re

import pytest

from randdag_gui import Dag, Family
from randdag_gui.app.widgets.file_dialogs import Button
from randdag_gui.app.window.lessons.lesson_author import PageDialog
from randdag_gui.base.errors import InputError
from randdag_gui.drawing.view_options import THEME
from randdag_gui.formats.lessons.page_writing import add_page, graph_keys, sample_keys
from randdag_gui.teaching.lessons import lesson_files

AWKWARD = 'a """ \\n <b>é😀\x7f [[page]] # \''


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled", "unlabelled", "multi-doag"])
def test_a_page_gives_back_its_graph_and_its_text(tmp_path, model):
    dag = Family(model, 5, 6).sample(3, index=2)
    for keys in (sample_keys(dag), graph_keys(dag)):
        add_page(tmp_path / "a.toml", AWKWARD, {"text": AWKWARD, **keys})
    lesson = lesson_files.read_lesson(tmp_path / "a.toml")
    assert lesson.title == AWKWARD
    assert [(page.text, page.graph()) for page in lesson.pages] == [(AWKWARD, dag)] * 2


def test_a_file_keeps_every_byte(tmp_path):
    path, before = tmp_path / "a.toml", b'\xef\xbb\xbf# Mine\r\n[[page]]\r\ntext = "a"\r\nn = 3 # last'
    path.write_bytes(before)
    lesson = add_page(path, "", {"text": "b", **graph_keys(Dag([[1], []], names=[AWKWARD, "y"]))})
    assert path.read_bytes().startswith(before)
    assert lesson.pages[1].graph().names == (AWKWARD, "y")


@pytest.mark.parametrize("before", [b"[[page", b'page = [{text = "a", n = 3}]', "# é".encode("utf-16")])
def test_a_file_that_cannot_take_a_page_is_left_alone(tmp_path, before):
    (tmp_path / "a.toml").write_bytes(before)
    with pytest.raises(InputError, match=r"a\.toml"):
        add_page(tmp_path / "a.toml", "", {"text": "b", "n": 3})
    assert (tmp_path / "a.toml").read_bytes() == before


def test_views_become_a_lesson_and_the_lesson_slides(app, tmp_path, monkeypatch, answer_file, answer):
    answer(Button.Save)
    monkeypatch.setattr(lesson_files, "own_folder", lambda: tmp_path / "lessons")

    def add(answer=""):
        app.parts.author.ask_for_page()
        dialog = app.dialog(PageDialog)
        dialog.text.setPlainText("Look")
        dialog.answer.setText(answer)
        dialog.accept()
        assert not dialog.isVisible()

    app.show("doag", 4, 4, seed=7)
    dag = app.dag
    app.parts.tabs.statistics.samples.setValue(50)
    app.command("Decomposition")
    app.tab.bar.go_to(2)
    add("So")
    for name in ("gallery", "statistics", "counts"):
        app.parts.tabs.show_tab(name)
        add()
    app.show("doag", 3)
    (path,) = (tmp_path / "lessons").iterdir()
    add_page(path, "", {"text": "Valid?", "answer": "No", "matrix": [[0, 2], [0, 0]]})
    add_page(path, "", {"text": "Another", "n": 4, "index": 3})
    app.parts.lessons.open(path)
    app.settle()
    assert app.dag == dag
    assert app.tab.bar.slider.value() == 2
    answer_file(tmp_path / "slides.pdf")
    app.parts.author.export(path)
    app.settle()
    assert (
        len(re.findall(rb"/Type /Page\b", (tmp_path / "slides.pdf").read_bytes())) == 6 + 2 + 1
    )  # answers, and three histograms


def test_a_handout_does_not_take_the_theme_of_the_last_figure(app, answer_file, tmp_path):
    lesson = tmp_path / "mine.toml"
    lesson.write_text('[[page]]\ntext = "The red line"\nn = 4\nseed = 1\n')
    pages = []
    for theme in ("light", "print"):
        app.parts.preferences.set_value(THEME, theme)
        pages.append(answer_file(tmp_path / f"{theme}.html"))
        app.parts.author.export(lesson)
        app.settle()
    assert pages[0].read_bytes() == pages[1].read_bytes()

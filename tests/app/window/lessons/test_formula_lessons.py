import pytest

from randdag_gui.base.errors import InputError
from randdag_gui.teaching.lessons.lesson_files import read_lesson


def lesson_with(folder, keys):
    path = folder / "lesson.toml"
    path.write_text(f'[[page]]\ntext = "Sharing"\n{keys}\n')
    return read_lesson(path)


def test_a_page_folds_its_formula(app, tmp_path):
    (page,) = lesson_with(tmp_path, 'formula = "(a-b)*f(a-b)"\nanimation = "folding"').pages
    app.window.parts.tabs.show_lesson_page(page, backwards=False)
    app.settle()
    assert app.dag.names == ("*", "f", "-", "a", "b")
    assert app.tab.drawing.frame.stage.dag.n == 8


@pytest.mark.parametrize(
    ("keys", "cause"),
    [('formula = "a+"', "page 1: Column 3"), ("formula = 3", "text"), ('formula = "a"\nn = 3', "takes no")],
)
def test_a_faulty_formula_is_found_when_the_lesson_is_read(tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        lesson_with(tmp_path, keys)

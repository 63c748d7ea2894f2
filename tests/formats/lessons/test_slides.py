import re

import pytest

from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.marks import Box, Text
from randdag_gui.formats.lessons.handouts import handout_of
from randdag_gui.formats.lessons.slides import slides
from randdag_gui.teaching.lessons.lesson_files import COURSE, lessons_in

# The last lesson's large pictures take long to lay out, and have no type but their legends.
LESSONS = lessons_in(COURSE)[:-1]
FOURTEEN_POINTS = 14 * 96 / 72


def slides_of(path, **changes):
    return list(slides(handout_of(path, DEFAULTS)._replace(samples=300, **changes)))


def texts(slide):
    return [mark for mark in slide.marks() if isinstance(mark, Text)]


def words(slide):
    return " ".join(text.text for text in texts(slide))


def lesson(folder, text):
    (path := folder / "mine.toml").write_text(text, "utf-8")
    return path


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_all_type_has_fourteen_points_and_stays_on_its_slide(path):
    for slide in slides_of(path):
        assert min(text.size for text in texts(slide)) >= FOURTEEN_POINTS - 0.01
        assert all(0 < text.x < slide.width and 0 < text.y < slide.height for text in texts(slide))


def test_the_slides_of_rejection_show_its_rejections():
    rejected = [
        re.search(r"Step (\d+)", text)[1] for text in map(words, slides_of(LESSONS[4])) if "Rejected" in text
    ]
    assert rejected == ["4", "9"]


def test_five_histograms_take_three_slides_in_large_type(tmp_path):
    made = slides_of(lesson(tmp_path, '[[page]]\ntext = "All"\nn = 6\ntab = "statistics"'))
    assert [slide.notices for slide in made] == [(), (), ()]


def test_a_page_with_too_much_for_a_slide_says_so(tmp_path):
    (slide,) = slides_of(lesson(tmp_path, f'[[page]]\ntext = "{"word " * 900}"'))
    assert "page 1 has too much for a slide" in slide.notices[0]


def test_a_table_too_large_for_a_slide_keeps_the_familys_own_cell(tmp_path):
    (slide,) = slides_of(lesson(tmp_path, '[[page]]\ntext = "Here"\nn = 9\nm = 30\ntab = "counts"'))
    (lit,) = [mark for mark in slide.marks() if isinstance(mark, Box) and mark.radius]
    assert "m=30" in [text.text for text in texts(slide) if lit.y < text.y < lit.y + lit.height]


@pytest.mark.parametrize(("answers", "count"), [(True, 2), (False, 1)])
def test_a_handout_can_leave_out_the_answers(tmp_path, answers, count):
    made = slides_of(lesson(tmp_path, '[[page]]\ntext = "Why?"\nanswer = "Because"\nn = 3'), answers=answers)
    assert len(made) == count
    assert ("Because" in words(made[-1])) == answers


def test_a_folder_becomes_one_pdf_in_the_order_of_its_numbers(tmp_path, cli):
    for number in (10, 2):
        (tmp_path / f"{number}.toml").write_text(f'title = "L{number}"\n[[page]]\ntext = "Hello"')
    assert [each.title for each in handout_of(tmp_path, DEFAULTS).lessons] == ["L2", "L10"]
    assert cli("convert", tmp_path, "-o", tmp_path / "all.pdf")[0] == 0
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "all.pdf").read_bytes())) == 2


@pytest.mark.parametrize(
    ("source", "output", "message"),
    [("mine.toml", "x.svg", ".html or .pdf"), ("empty", "x.html", "holds no lesson")],
)
def test_what_cannot_be_a_handout_is_refused(tmp_path, cli, source, output, message):
    lesson(tmp_path, '[[page]]\ntext = "Hello"')
    (tmp_path / "empty").mkdir()
    status, _, err = cli("convert", tmp_path / source, "-o", tmp_path / output)
    assert (status, message in err, (tmp_path / output).exists()) == (2, True, False)


@pytest.mark.parametrize("views", ["matrix", "both"])
def test_a_small_matrix_takes_half_the_height_of_its_slide(tmp_path, views):
    path = lesson(tmp_path, f'title = "T"\n[[page]]\ntext = "Five"\nn = 5\nviews = "{views}"\n')
    (slide,) = slides_of(path)
    squares = [mark for mark in slide.marks() if isinstance(mark, Box) and abs(mark.width - mark.height) < 1]
    assert max(square.height for square in squares) > slide.height / 2

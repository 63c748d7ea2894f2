"""Lessons as slides: each page's words over its pictures, with no type under 14 points."""

import textwrap
from collections.abc import Iterator
from dataclasses import replace

from randdag_gui.base.lengths import POINTS_A_PIXEL
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.panels import PaperShare, joined
from randdag_gui.drawing.marks import LEAST_TEXT_ON_PAPER, Figure, Marks, Text, moved, one_line, printable
from randdag_gui.drawing.view_options import FACE
from randdag_gui.formats.lessons.pictures import Handout, Pictured, Step
from randdag_gui.formats.panes import Pane
from randdag_gui.teaching.lessons.lesson_files import Page

_WIDTH, _HEIGHT, _MARGIN = 1280, 720, 36
LEAST_TEXT = 14 / POINTS_A_PIXEL
_ZOOM = LEAST_TEXT / LEAST_TEXT_ON_PAPER
"""Pictures are set for a small piece of paper and enlarged, which takes their least type to the slide's."""
_PROSE, _PROSE_ALONE, _SENTENCE = 26.0, 34.0, 21.0
_PROSE_TOP, _LINE = 52, 1.3
_LETTER = 0.56
"""The mean width of a letter, as a share of the size of its type."""
_REMEDY = "Shorten its text, or show less: see the keys views, show_formula and show_algorithm."
_GAP = 10.0
"""Between two panes, before they are enlarged."""
_MOST_CHARTS, _MOST_GROWTH = 2, 1.7


def slides(handout: Handout) -> Iterator[Figure]:
    """An animation gives a slide for each of its key frames. A slide with too small type has a notice."""
    look = Look.for_export(handout.settings)
    for lesson in handout.lessons:
        for number, pictured in enumerate(handout.pages_of(lesson), 1):
            heading = f"{one_line(lesson.title, 80)}  ·  {number} of {len(lesson.pages)}"
            for step, answered in _steps(pictured):
                slide = _slide(heading, pictured.page, answered, step, look)
                sizes = (mark.size for mark in slide.marks() if isinstance(mark, Text))
                if min(sizes) < LEAST_TEXT - 0.01:
                    where = f"{lesson.title}, page {number}"
                    crowded = f"{where} has too much for a slide, so some type is small. {_REMEDY}"
                    slide = replace(slide, notices=(crowded,))
                yield replace(slide, description=handout.title)


def _steps(pictured: Pictured) -> Iterator[tuple[Step, bool]]:
    """Each slide's step, and whether it has the answer."""
    steps = [step for step in pictured.steps if step.is_key]
    if steps[0].panes and steps[0].panes[0].kind == "chart":
        panes = steps[0].panes
        starts = range(0, len(panes), _MOST_CHARTS)
        steps = [steps[0]._replace(panes=panes[start : start + _MOST_CHARTS]) for start in starts]
    yield from ((step, False) for step in steps)
    if pictured.page.answer:
        yield pictured.answer_step or steps[-1], True


def _lines(text: str, size: float) -> list[str]:
    letters = int((_WIDTH - 2 * _MARGIN) / (_LETTER * size))
    return [line for part in text.splitlines() for line in textwrap.wrap(printable(part), letters) or [""]]


def _slide(heading: str, page: Page, answered: bool, step: Step, look: Look) -> Figure:
    theme, size = look.theme, _PROSE if step.panes else _PROSE_ALONE
    while True:  # a long text shrinks until it leaves half of the slide to the picture
        question, answer = _lines(page.text, size), _lines(page.answer and f"Answer: {page.answer}", size)
        top = _PROSE_TOP + _LINE * size * (len(question) + len(answer)) + 10
        if top < _HEIGHT * (0.5 if step.panes else 0.97):
            break
        size *= 0.95
    foot = [(line, _SENTENCE, theme.ink) for line in _lines(step.sentence, _SENTENCE)]
    foot += [(line, LEAST_TEXT, theme.muted) for line in _lines(step.tally, LEAST_TEXT)]
    # Two lines are kept for a sentence, so that the picture stands still from step to step.
    foot_lines = max(len(foot), 3 if step.sentence else 0)
    bottom = _HEIGHT - 14 - _LINE * _SENTENCE * foot_lines
    room = PaperShare((_WIDTH - 2 * _MARGIN) / _ZOOM, (bottom - top - 6) / _ZOOM)
    picture = _side_by_side(step.panes, room, look).scaled(_ZOOM) if step.panes else None

    def marks() -> Marks:
        yield Text(_MARGIN, 30, heading, LEAST_TEXT, theme.accent, "start", bold=True)
        for line, words in enumerate(question + answer if answered else question):
            colour = theme.ink if line < len(question) else theme.accent
            yield Text(_MARGIN, _PROSE_TOP + _LINE * size * (line + 0.5), words, size, colour, "start")
        if picture:
            yield from moved(
                picture.marks(), (_WIDTH - picture.width) / 2, (top + bottom - picture.height) / 2
            )
        for line, (words, its_size, colour) in enumerate(foot, foot_lines - len(foot)):
            yield Text(_WIDTH / 2, bottom + _LINE * _SENTENCE * (line + 0.5), words, its_size, colour)

    return Figure(_WIDTH, _HEIGHT, theme.background, marks, face=look.settings[FACE])


def _side_by_side(panes: list[Pane], room: PaperShare, look: Look) -> Figure:
    """A pane that names a width gets it, up to two thirds of the room. The others share the rest."""
    if len(panes) == 1:
        return _filling(panes[0], room)
    free = room.width - _GAP * (len(panes) - 1)
    widths = [min(pane.least_width, free * 2 / 3) for pane in panes]
    share = (free - sum(widths)) / widths.count(0)
    return joined(
        [
            _captioned(pane, room._replace(width=width or share), look)
            for pane, width in zip(panes, widths, strict=True)
        ],
        _GAP,
        across=True,
    )


def _filling(pane: Pane, room: PaperShare) -> Figure:
    """Paper would keep a small matrix small, so it is set for a smaller room and enlarged."""
    figure = pane.draw(room)
    spare = min(room.width, room.height) / figure.height if pane.kind == "matrix" else 1
    if (growth := min(spare, _MOST_GROWTH)) <= 1:
        return figure
    return pane.draw(room._replace(width=room.width / growth, height=room.height / growth)).scaled(growth)


def _captioned(pane: Pane, room: PaperShare, look: Look) -> Figure:
    if not pane.caption:
        return _filling(pane, room)
    size = LEAST_TEXT_ON_PAPER
    lines = textwrap.wrap(
        printable(pane.caption), int(room.width / (_LETTER * size)), max_lines=2, placeholder="…"
    )
    words = [
        Text(room.width / 2, (0.7 + _LINE * j) * size, line, size, look.theme.muted)
        for j, line in enumerate(lines)
    ]
    caption = Figure(room.width, 2 * _LINE * size, None, words.__iter__)
    return joined([pane.draw(room._replace(height=room.height - caption.height)), caption], 0, across=False)

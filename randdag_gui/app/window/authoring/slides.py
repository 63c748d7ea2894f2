"""A lesson as slides: each page's words over the picture that the window would show."""

import textwrap
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from randdag_gui.base.errors import InputError
from randdag_gui.base.lengths import POINTS_A_PIXEL
from randdag_gui.base.number_table import NumberTable, cell_text
from randdag_gui.base.options import Settings
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.base.words import short_form
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.matrix_marks import MatrixMarks, matrix_bounds
from randdag_gui.drawing.marks import Box, Figure, Marks, Rect, Text, Viewport, printable, text_width
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.view_options import HEIGHT, KEEP_LIT, PICTURE, SHOW_ALGORITHM, VIEWS, WIDTH, Views
from randdag_gui.formats.export import GraphExport
from randdag_gui.graph.models import Model
from randdag_gui.graph.staircase import Staircase
from randdag_gui.painting.devices import Slide
from randdag_gui.teaching import charts, count_views, frame_marks, histograms, uniformity
from randdag_gui.teaching.animations import ANIMATIONS
from randdag_gui.teaching.board import Board
from randdag_gui.teaching.gallery import make_pages
from randdag_gui.teaching.lessons import Lesson, LessonPage
from randdag_gui.teaching.measures import exact_laws
from randdag_gui.teaching.tab_options import ANIMATION, COMPARE, COUNTS, STATISTICS, TAB
from randdag_gui.teaching.thumbnail_grid import ThumbnailGrid

_WIDTH, _HEIGHT, _MARGIN = 1280, 720, 36
_PICTURE_HEIGHT = 540
"""What the usual length of text leaves."""
_MOST_FRAMES = 4
_MOST_ROWS, _MOST_COLUMNS = 20, 16


def slides(lesson: Lesson, settings: Settings, samples: int) -> Iterator[Slide]:
    """`settings` are those of exports, and `samples` is the size of a batch of statistics."""
    for place, page in enumerate(lesson.pages):
        checkpoint("Drawing the slides", place / len(lesson.pages))
        options = page.view.options
        look = Look.for_export(settings.without(KEEP_LIT) | options | PICTURE.set_to(options[VIEWS]))
        heading = f"{lesson.title}  ·  {place + 1} of {len(lesson.pages)}"
        try:
            with unreported():
                pictures, answer = _pictures(page, look, samples)
        except InputError as error:
            raise InputError(f"Page {place + 1}: {error}") from None
        for picture in pictures:
            yield _slide(heading, page, False, picture, look)
        if page.answer:
            yield _slide(heading, page, True, answer, look)


def _slide(heading: str, page: LessonPage, answered: bool, picture: Figure, look: Look) -> Slide:
    theme, size = look.theme, 26.0
    while True:  # a long text shrinks until it leaves half of the slide to the picture
        letters = int((_WIDTH - 2 * _MARGIN) / (0.56 * size))
        question = textwrap.wrap(printable(page.text), letters)
        answer = textwrap.wrap(printable(f"Answer: {page.answer}"), letters) if page.answer else []
        top = 72 + 1.3 * size * (len(question) + len(answer))
        if top < _HEIGHT / 2:
            break
        size *= 0.9

    def marks() -> Marks:
        yield Text(_MARGIN, 32, printable(heading), 18, theme.accent, "start", bold=True)
        for line, words in enumerate(question + answer if answered else question):
            colour = theme.ink if line < len(question) else theme.accent
            yield Text(_MARGIN, 70 + 1.3 * size * line, words, size, colour, "start")

    words = Figure(_WIDTH, _HEIGHT, theme.background, marks, face=picture.face)
    return Slide(words, picture, Rect(_MARGIN, top, _WIDTH - 2 * _MARGIN, _HEIGHT - top - 16))


def _pictures(page: LessonPage, look: Look, samples: int) -> tuple[list[Figure], Figure]:
    """Those that go with the page's text, and the one that goes with its answer."""
    if page.settings[TAB] != "sample":
        picture = _OF_TAB[page.settings[TAB]](page, look, samples)
    elif page.invalid:
        return [_invalid_matrix(page, look, marked=not page.answer)], _invalid_matrix(page, look, marked=True)
    elif page.settings[ANIMATION]:
        return _animation(page, look)
    else:
        dag, view = page.shown()
        picture = _graph(GraphExport(dag, look.settings, view=view))
    return [picture], picture


def _graph(export: GraphExport) -> Figure:
    """Laid out for a part of the slide's size and then enlarged, for the largest type that fits."""
    if export.settings[PICTURE] is Views.MATRIX:  # which is simply enlarged
        return export.figure()
    export = replace(export, ready_scene=export.scene())
    for share in (0.5, 0.7, 1):
        width, height = (
            f"{share * side * POINTS_A_PIXEL:.0f}pt" for side in (_WIDTH - 2 * _MARGIN, _PICTURE_HEIGHT)
        )
        figure = replace(
            export, settings=export.settings | WIDTH.set_to(width) | HEIGHT.set_to(height)
        ).figure()
        if not figure.lacks_room:
            break
    return figure


def _invalid_matrix(page: LessonPage, look: Look, marked: bool) -> Figure:
    dag, invalid = page.graph(), page.invalid
    view = Viewport.fitting(matrix_bounds(dag.n), Rect(40, 40, 420, 420), 3, exporting=True)

    def marks() -> Marks:
        assert invalid
        cells = MatrixMarks(dag, Staircase.of(dag), look, view)
        yield from cells.typed(invalid)
        yield from cells.faults(invalid.fault.cells if marked else ())
        yield from cells.headers()

    return Figure(480, 480, None, marks)


def _animation(page: LessonPage, look: Look) -> tuple[list[Figure], Figure]:
    animation = ANIMATIONS[page.settings[ANIMATION]]
    dag = page.graph()
    if not animation.shows(dag):
        raise InputError(f"“{animation.title}” draws no {dag.model.noun}s.")
    frames, scene = animation.frames(dag), lay_out(dag, page.view.options)
    board = Board(frames, animation.algorithm if look.settings[SHOW_ALGORITHM] else ())
    last = len(frames) - 1
    first = min(page.step or 0, last)

    def picture(place: int) -> Figure:
        return frame_marks.figure(scene, look, frames, place, board)

    if page.holds_animation:
        return [picture(first)], picture(min(first + 1, last))
    places = {first + (last - first) * j // (_MOST_FRAMES - 1) for j in range(_MOST_FRAMES)}
    return [picture(place) for place in sorted(places)], picture(last)


def _gallery(page: LessonPage, look: Look, _samples: int) -> Figure:
    *_, thumbnails = make_pages(page.spec, None, 0, page.seed, page.view.options)
    grid = ThumbnailGrid(thumbnails, 1200 / 540)
    view = Viewport.fitting(grid.bounds, Rect(0, 0, 1200, 540), 2, exporting=True)
    return Figure(1200, 540, None, lambda: grid.marks(look, view))


def _statistics(page: LessonPage, look: Look, samples: int) -> Figure:
    if page.settings[STATISTICS] == "uniformity":
        shown = uniformity.charts(deque(uniformity.run_trial(page.spec, samples, page.seed), 1)[0])
    else:
        specs = histograms.compared_families(page.spec, Model(page.settings[COMPARE] or page.spec.model))
        batches = deque(histograms.run_batches(specs, samples, page.seed), 1)[0]
        shown = histograms.charts(batches, {spec: exact_laws(spec) for spec in specs})
    return charts.figure(shown, look, f"{samples:,} samples with seed {page.seed}.", "")


def _counts(page: LessonPage, look: Look, _samples: int) -> Figure:
    name = page.settings[COUNTS]
    result = count_views.COUNT_VIEWS[name].make(replace(page.spec, n=count_views.usual_size(name, page.spec)))
    return charts.figure(result.charts, look, "", "") if result.charts else _table(result.table, look)


def _table(table: NumberTable, look: Look) -> Figure:
    """The top left corner of a large table, with dots for the rest."""

    def texts(row: Sequence[object]) -> list[str]:
        cells = [short_form(c) if isinstance(c, int) else cell_text(c) for c in row[:_MOST_COLUMNS]]  # type: ignore[arg-type]
        return [*cells, "…"] if len(row) > _MOST_COLUMNS else cells

    rows = [texts(row) for row in (table.header, *table.rows[:_MOST_ROWS])]
    if len(table.rows) > _MOST_ROWS:
        rows.append(["…"])
    widths = [
        20 + max(text_width(row[column], 16) for row in rows if column < len(row))
        for column in range(max(map(len, rows)))
    ]

    def marks() -> Marks:
        yield Box(0, 0, sum(widths), 30, look.theme.grid)
        for line, row in enumerate(rows):
            for column, text in enumerate(row):
                x, bold = sum(widths[: column + 1]) - 10, not (line and column)
                yield Text(x, 15 + 30 * line, text, 16, look.theme.ink, "end", bold)

    return Figure(sum(widths), 30 * len(rows), None, marks)


_OF_TAB: dict[str, Callable[[LessonPage, Look, int], Figure]] = {
    "gallery": _gallery,
    "statistics": _statistics,
    "counts": _counts,
}

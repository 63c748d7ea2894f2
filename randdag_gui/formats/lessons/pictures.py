"""What a lesson's page shows, as the panes that slides and web pages arrange in their own ways."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.drawing.marking.figures import sheet
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.matrix_marks import MatrixMarks
from randdag_gui.drawing.marking.panels import Depicted, PaperShare, StepMarks
from randdag_gui.drawing.marks import LEAST_TEXT_ON_PAPER, Figure, Marks, Rect
from randdag_gui.drawing.view_options import KEEP_LIT, LEGEND, PICTURE, VIEWS, Views
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.panes import Pane, graph_panes, look_in, panes_of
from randdag_gui.graph.models import Model
from randdag_gui.graph.staircase import Staircase
from randdag_gui.teaching.animations import frame_marks
from randdag_gui.teaching.animations.board import Board
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.gallery.pages import make_pages
from randdag_gui.teaching.lessons.lesson_files import Lesson, LessonPage, Page
from randdag_gui.teaching.lessons.tab_options import ANIMATION, COMPARE, COUNTS, STATISTICS, TAB
from randdag_gui.teaching.statistics import charts, count_views, histograms, uniformity
from randdag_gui.teaching.statistics.measures import exact_laws
from randdag_gui.teaching.statistics.table_marks import table_figure

_PHONE = PaperShare(290, 340)
"""A pane with no size of its own gets this room, in which its type is legible on a phone."""


class Step(NamedTuple):
    """What is on show between two clicks."""

    panes: list[Pane]
    sentence: str = ""
    tally: str = ""
    is_key: bool = True
    """Whether it belongs in a summary of its animation."""


class Pictured(NamedTuple):
    """A page with all that it shows."""

    page: Page
    steps: list[Step]
    answer_step: Step | None = None
    """What the answer shows, if that differs from the last step."""


class Handout(NamedTuple):
    """What is to be written of some lessons."""

    title: str
    lessons: list[Lesson]
    settings: Settings
    """Those of exports."""
    answers: bool = True
    samples: int = histograms.USUAL_SAMPLES
    """The size of a batch of statistics."""

    def pages_of(self, lesson: Lesson) -> Iterator[Pictured]:
        every = [page for each in self.lessons for page in each.pages]
        for number, page in enumerate(lesson.pages, 1):
            checkpoint("Drawing the lesson", every.index(page) / len(every))
            try:
                with unreported():
                    pictured = self._pictured(page)
            except InputError as error:
                raise InputError(f"{lesson.title}, page {number}: {error}") from None
            yield pictured if self.answers else Pictured(replace(page, answer=""), pictured.steps)

    def _pictured(self, page: Page) -> Pictured:
        if not isinstance(page, LessonPage):
            return Pictured(page, [Step([])])
        options = page.view.options
        look = Look.for_export(self.settings.without(KEEP_LIT) | options | PICTURE.set_to(options[VIEWS]))
        if "matrix" in page.picture_keys:  # only a valid one could have a legend, which would give it away
            look = replace(look, settings=look.settings | LEGEND.set_to(False))
        if page.settings[TAB] != "sample":
            return Pictured(page, [_OF_TAB[page.settings[TAB]](page, look, self.samples)])
        if page.invalid:
            asked = _invalid_matrix(page, look, marked=not page.answer)
            return Pictured(page, [asked], _invalid_matrix(page, look, marked=True))
        if page.settings[ANIMATION]:
            return _animation(page, look)
        dag, view = page.shown()
        return Pictured(page, [Step(panes_of(GraphExport(dag, look.settings, view=view)))])


def _invalid_matrix(page: LessonPage, look: Look, marked: bool) -> Step:
    def typed(cells: MatrixMarks) -> Marks:
        assert page.invalid
        yield from cells.typed(page.invalid)
        yield from cells.faults(page.invalid.fault.cells if marked else ())

    dag = page.graph()
    return Step(graph_panes(Depicted(dag, Staircase.of(dag), step=StepMarks(in_matrix=typed)), look))


def _animation(page: LessonPage, look: Look) -> Pictured:
    animation, dag = ANIMATIONS[page.settings[ANIMATION]], page.graph()
    if not animation.shows(dag):
        raise InputError(f"“{animation.title}” draws no {dag.model.noun}s.")
    frames, graph = animation.frames(dag), GraphExport(dag, look.settings).depicted(look)
    board, last = animation.board(frames, look.settings), len(frames) - 1
    first = min(page.step or 0, last)

    def step(place: int) -> Step:
        frame = frames[place]
        panes = graph_panes(frame_marks.at_frame(graph, frame), look, legend=False)
        if board.height:
            panes.append(Pane("board", partial(_board, board, place, look), board.least_width))
        sentence = frame.words(with_matrix=look.settings[PICTURE] is not Views.GRAPH)
        tally = " · ".join(filter(None, [f"Step {place + 1} of {len(frames)}", frame.tally]))
        return Step(panes, sentence, tally, frame.is_key or place in (first, last))

    if page.holds_animation:
        return Pictured(page, [step(first)], step(min(first + 1, last)))
    return Pictured(page, [step(place) for place in range(first, len(frames))])


def _board(board: Board, place: int, look: Look, room: PaperShare | None) -> Figure:
    width, height, _ = room or PaperShare(16 * board.width, 16 * (board.height + 2))
    return Figure(width, height, None, lambda: board.marks(place, look, Rect(0, 0, width, height)))


def _gallery(page: LessonPage, look: Look, _samples: int) -> Step:
    *_, thumbnails = make_pages(page.spec, None, 0, page.seed, page.view.options)
    look = replace(look, settings=look.settings.without(PICTURE))
    graphs = [Depicted.of_scene(scene, look) for scene in thumbnails.scenes]

    def draw(room: PaperShare | None) -> Figure:
        return sheet(graphs, look_in(look, room or _PHONE), advise=False)

    return Step(
        [Pane("gallery", draw)], tally=thumbnails.title_without_total if page.answer else thumbnails.title
    )


def _chart_panes(shown: list[charts.Chart], look: Look) -> list[Pane]:
    def draw(chart: charts.Chart, room: PaperShare | None) -> Figure:
        scale = LEAST_TEXT_ON_PAPER / charts.LEAST_TEXT
        width, height, _ = room or _PHONE._replace(height=270)
        return charts.single_figure(chart, look, width / scale, height / scale).scaled(scale)

    return [Pane("chart", partial(draw, chart)) for chart in shown]


def _statistics(page: LessonPage, look: Look, samples: int) -> Step:
    chosen = page.settings[STATISTICS]
    if chosen == "uniformity":
        shown = uniformity.charts(deque(uniformity.run_trial(page.spec, samples, page.seed), 1)[0])
        return Step(_chart_panes(shown, look), tally=uniformity.EXPLANATION)
    specs = histograms.compared_families(page.spec, Model(page.settings[COMPARE] or page.spec.model))
    batches = deque(histograms.run_batches(specs, samples, page.seed, chosen), 1)[0]
    shown = histograms.charts(batches, {spec: exact_laws(spec, chosen) for spec in specs}, chosen)
    return Step(_chart_panes(shown, look), tally=histograms.caption(batches, page.seed, shown))


def _counts(page: LessonPage, look: Look, _samples: int) -> Step:
    name = page.settings[COUNTS]
    result = count_views.COUNT_VIEWS[name].make(replace(page.spec, n=count_views.usual_size(name, page.spec)))
    if result.charts:
        return Step(_chart_panes(list(result.charts), look))
    marked = count_views.family_cell(page.spec, name) if name in ("edges", "sources") else None  # type: ignore[arg-type]
    return Step([Pane("table", lambda room: table_figure(result.table, look, room or _PHONE, marked))])


_OF_TAB: dict[str, Callable[[LessonPage, Look, int], Step]] = {
    "gallery": _gallery,
    "statistics": _statistics,
    "counts": _counts,
}

"""Lessons: TOML files whose pages each hold a few sentences and a setting of the views."""

import re
import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.phrases import quoted
from randdag_gui.base.resources import RESOURCES
from randdag_gui.base.streams import MAX_SEED
from randdag_gui.base.text_files import read_text
from randdag_gui.drawing.marking.view import MOST_PINS, Pin, View
from randdag_gui.drawing.marking.view_keys import LAST_STEP, view_key_names, view_of_keys
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.drawing.view_options import VIEWS, Owner, Views, options_of
from randdag_gui.family.family import family_of, spec_like
from randdag_gui.family.methods import choose_method
from randdag_gui.family.parameters import make_spec, whole_number
from randdag_gui.formulas.compaction import compact
from randdag_gui.graph.dag import Dag, successors_of_matrix
from randdag_gui.graph.models import DEFAULT_MODEL, Model
from randdag_gui.graph.theorem3 import Condition, InvalidMatrix, first_fault
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.animations.catalogue import ANIMATIONS
from randdag_gui.teaching.lessons.tab_options import ANIMATION, TAB_OPTIONS

FORMAT = 1

MOST_BYTES = 1_000_000
COURSE = RESOURCES / "lessons"

_FAMILY_KEYS = ("model", "n", "m", "k", "degrees", "in_degrees", "connected", "compacted")
_SAMPLE_KEYS = (*_FAMILY_KEYS, "seed", "method", "index")
_GIVEN_KEYS = ("formula", "graph", "matrix")
_WORD_KEYS = ("text", "answer", "notes")
_OTHER_KEYS = (*_WORD_KEYS, *_SAMPLE_KEYS, *_GIVEN_KEYS, "pins")
_GRAPH_KEYS = ("model", "successors", "sources", "edge_labels", "names")
_MOST_ROWS = 50
_LINE_BREAK = re.compile(r"\n(?=[ \t]*(?:\n|[-•] ))|(?<=\n)[ \t]*\n")
"""Around an empty line, and before an item of a list."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Page:
    """A page of a lesson, as far as its words go. An empty line parts two paragraphs."""

    text: str
    answer: str = ""
    """If there is one, the text is a question, and this is revealed at the next click."""
    notes: str = ""
    """For the speaker alone."""
    picture_keys: dict[str, Any] = field(default_factory=dict)
    """All the other keys, as the file has them. Pages that agree in these show the same."""


@dataclass(frozen=True, eq=False)
class LessonPage(Page):
    """A page with the sample that goes with its words, and how the window is to show it."""

    spec: Spec
    seed: int
    view: View
    """How its graph is shown, apart from the pins, whose graphs are made only when they are needed."""
    settings: Settings
    """The view options and the states of the tabs."""
    given: Dag | None = None
    """The graph of the page's formula, lists or matrix, which is shown instead of a sample."""
    invalid: InvalidMatrix | None = None
    """The page's matrix, if it is that of no DOAG. `given` then only stands in for it."""
    method: str | None = None
    index: int = 0
    step: int | None = None
    """The frame at which the animation opens, from 0."""
    pins: "tuple[LessonPage, ...]" = ()
    """Each is like a page, whose text is the pin's title."""

    @property
    def holds_animation(self) -> bool:
        """Whether the page asks about one step. Its answer shows the next, and the others are not played."""
        return bool(self.answer) and self.step is not None

    def opening_step(self, backwards: bool) -> int:
        """The frame that the class comes to first."""
        if self.step is not None and self.holds_animation:
            return self.step + backwards
        return LAST_STEP if backwards else self.step or 0

    def graph(self) -> Dag:
        """The graph that is given, or else the sample."""
        if self.given is not None:
            return self.given
        return family_of(self.spec).sample(self.seed, index=self.index, method=self.method)

    def shown(self, backwards: bool = False) -> tuple[Dag, View]:
        """The graph, and the whole view with which the page opens. Making them can be slow."""
        dag, pins = self.graph(), []
        self.view.check_against(dag)
        for page in self.pins:
            pinned, view = page.shown()
            pins.append(Pin(first_picture(pinned, view.options), replace(view, pins=None), page.text))
        return dag, replace(self.view, pins=tuple(pins), step=self.opening_step(backwards))


@dataclass(frozen=True)
class Lesson:
    """The pages of one lesson file, in order."""

    title: str
    pages: list[Page]


def own_folder() -> Path:
    return platformdirs.user_data_path("randdag-gui") / "lessons"


def is_lesson(path: Path) -> bool:
    return path.suffix.lower() == ".toml"


def lessons_in(folder: Path) -> list[Path]:
    """By name, with numbers in the order of their values."""

    def order(path: Path) -> str:
        return re.sub(r"[0-9]+", lambda number: number[0].zfill(12), path.name)

    return sorted(filter(is_lesson, folder.glob("[!.]*")), key=order)


def all_lessons() -> list[Path]:
    return [*lessons_in(COURSE), *lessons_in(own_folder())]


def title_of(path: Path) -> str:
    """For a menu. A broken lesson is listed too, and says what is wrong when it is opened."""
    try:
        return str(tomllib.loads(read_text(path, MOST_BYTES)).get("title", path.stem))
    except (ValueError, RecursionError):
        return path.stem


def neighbour(path: Path, step: int) -> Path | None:
    """The lesson after (1) or before (−1) this one in the menu, if it is in the same folder."""
    course = [other for other in all_lessons() if other.parent == path.parent]
    place = course.index(path) + step if path in course else -1
    return course[place] if 0 <= place < len(course) else None


def read_lesson(path: Path) -> Lesson:
    try:
        text = read_text(path, MOST_BYTES)
    except ValueError as error:
        raise InputError(f"{path.name}: {error}") from None
    return parse_lesson(text, path)


def parse_lesson(text: str, path: Path) -> Lesson:
    """The lesson that a file with this text would hold."""
    try:
        record = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path.name}: {error}") from None
    if record.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"{path.name} is a lesson of format {quoted(record['format'])}; this version reads {FORMAT}."
        )
    tables = record.get("page")
    if not (tables and isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise InputError(f"{path.name} has no [[page]].")
    pages = []
    for number, table in enumerate(tables, 1):
        try:
            pages.append(Page(**_words(table)) if set(table) <= set(_WORD_KEYS) else _page(table))
        except InputError as error:
            raise InputError(f"{path.name}, page {number}: {error}") from None
    return Lesson(str(record.get("title", path.stem)), pages)


def _words(table: dict[str, Any]) -> dict[str, Any]:
    if "text" not in table:
        raise InputError("The page needs a text.")
    words = {}
    for key in _WORD_KEYS:
        if not isinstance(text := table.get(key, ""), str):
            raise InputError(f"The {key} must be text, in quotes.")
        words[key] = "\n".join(" ".join(part.split()) for part in _LINE_BREAK.split(text.strip()))
    return words


def _page(table: dict[str, Any]) -> LessonPage:
    options = [*options_of(Owner.GRAPH), *TAB_OPTIONS]
    keys = dict.fromkeys([*_OTHER_KEYS, *view_key_names(), *(option.key for option in options)])
    for key in table:
        if key not in keys:
            raise InputError(f"There is no key {quoted(key)}. The keys are {', '.join(keys)}.")
    settings = Settings.read(options, table)
    words = _words(table)
    graph, invalid = _given(table)
    if invalid:  # there is no graph to draw or to step through
        settings |= VIEWS.set_to(Views.MATRIX) | ANIMATION.set_to("")
    spec = spec_like(graph) if graph else _family(table)
    view = replace(
        view_of_keys(table), options=settings.only(options_of(Owner.GRAPH)), animation=settings[ANIMATION]
    )
    if view.selected and max(view.selected.ends) >= spec.max_n:
        raise InputError(f"The vertex to select must be at most {spec.max_n:,}.")
    if graph:
        view.check_against(graph)
    if table.get("step") and not view.animation:
        raise InputError("A step needs an animation.")
    method = table.get("method")
    if view.animation and not graph:
        method = ANIMATIONS[view.animation].method_for(spec, method)
    return LessonPage(
        spec,
        whole_number(table.get("seed", 1), "seed", MAX_SEED),
        view,
        settings,
        graph,
        invalid,
        method,
        whole_number(table.get("index", 0), "index of the sample", MAX_SEED),
        view.step if table.get("step") else None,
        _pins(table.get("pins", [])),
        picture_keys={key: value for key, value in table.items() if key not in _WORD_KEYS},
        **words,
    )


def _pins(tables: object) -> tuple[LessonPage, ...]:
    if not (isinstance(tables, list) and all(isinstance(pin, dict) and "pins" not in pin for pin in tables)):
        raise InputError("The pins must be a list of tables, each with a page's keys for a graph.")
    if len(tables) > MOST_PINS:
        raise InputError(f"A page takes at most {MOST_PINS} pins.")
    try:
        return tuple(_page({"text": ""} | pin) for pin in tables)
    except InputError as error:
        raise InputError(f"In a pin: {error}") from None


def _family(table: dict[str, Any]) -> Spec:
    numbers = (table.get("n"), table.get("m"), table.get("k"))
    spec = make_spec(
        table.get("model", DEFAULT_MODEL),
        *numbers,
        table.get("degrees"),
        table.get("connected", False),
        table.get("in_degrees"),
        table.get("compacted", False),
    )
    if not isinstance(table.get("method", ""), str):
        raise InputError("The method must be a name, in quotes.")
    choose_method(spec, table.get("method"))
    return spec


def _given(table: dict[str, Any]) -> tuple[Dag | None, InvalidMatrix | None]:
    kind = next((key for key in _GIVEN_KEYS if key in table), None)
    if kind is None:
        return None, None
    for key in (*_SAMPLE_KEYS, *_GIVEN_KEYS):
        if key in table and key != kind:
            raise InputError(f"A page with a {kind} shows just that, so it takes no {quoted(key)}.")
    if kind == "matrix":
        return _matrix(table[kind])
    if kind == "graph":
        return _graph(table[kind]), None
    if not isinstance(table[kind], str):
        raise InputError("The formula must be text, in quotes.")
    return compact(table[kind]).dag, None


def _rows(rows: object, what: str, least: int) -> list[list[int]]:
    if not (
        isinstance(rows, list)
        and rows
        and all(isinstance(row, list) for row in rows)
        and all(type(number) is int and least <= number < 10**9 for row in rows for number in row)
    ):
        raise InputError(f"The {what} must be written as lists of whole numbers from {least}.")
    return rows


def _matrix(given: object) -> tuple[Dag, InvalidMatrix | None]:
    rows = _rows(given, "matrix", 0)
    if len(rows) > _MOST_ROWS or any(len(row) != len(rows) for row in rows):
        raise InputError(f"The matrix must be square, with at most {_MOST_ROWS} rows.")
    matrix = np.array(rows, np.int64)
    if fault := first_fault(matrix):
        misnumbered = fault.condition in (Condition.STAIRCASE, Condition.INCREASING)
        edges = successors_of_matrix(matrix) if misnumbered else [[] for _ in rows]
        return Dag(edges), InvalidMatrix(matrix, fault)
    return Dag(successors_of_matrix(matrix)), None


def _graph(record: object) -> Dag:
    """From the keys that a graph has in JSON, where vertices count from 1."""
    if not isinstance(record, dict) or not set(record) <= set(_GRAPH_KEYS):
        raise InputError(f"The graph must be a table, whose keys are among {', '.join(_GRAPH_KEYS)}.")
    if not isinstance(record.get("names", []), list):
        raise InputError("The names must be a list of texts.")
    rows = _rows(record.get("successors"), "successors", 1)
    sources = [j - 1 for j in _rows([record["sources"]], "sources", 1)[0]] if "sources" in record else None
    return Dag(
        [[head - 1 for head in row] for row in rows],
        sources,
        model=Model.parse(record.get("model", DEFAULT_MODEL)),
        edge_labels=_rows(record["edge_labels"], "edge labels", 1) if "edge_labels" in record else None,
        names=record.get("names"),
    )

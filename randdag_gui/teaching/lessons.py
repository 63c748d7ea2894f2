"""Lessons: TOML files whose pages each hold a few sentences and a setting of the views."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import platformdirs

from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.base.resources import RESOURCES
from randdag_gui.base.streams import MAX_SEED
from randdag_gui.base.text_files import read_text
from randdag_gui.base.words import quoted
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.view_options import Owner, options_of
from randdag_gui.family.family import spec_like
from randdag_gui.family.methods import choose_method
from randdag_gui.family.parameters import make_spec, whole_number
from randdag_gui.formulas.compaction import compact
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import DEFAULT_MODEL
from randdag_gui.teaching.tab_options import TAB_OPTIONS

FORMAT = 1

_SAMPLE_KEYS = ("model", "n", "m", "k", "degrees", "in_degrees", "connected", "compacted", "seed")
_OTHER_KEYS = ("text", *_SAMPLE_KEYS, "formula", "select")
_MOST_BYTES = 1_000_000


@dataclass(frozen=True)
class LessonPage:
    """A few sentences, the sample that goes with them, and how the window is to show it."""

    text: str
    spec: Spec
    seed: int
    select: int | None
    """A vertex, from 0."""
    settings: Settings
    """The view options and the states of the tabs."""
    formula_graph: Dag | None = None
    """The graph of the page's formula, which is shown instead of a sample."""

    @property
    def view(self) -> Settings:
        return self.settings.only(options_of(Owner.GRAPH))


@dataclass(frozen=True)
class Lesson:
    """The pages of one lesson file, in order."""

    title: str
    pages: list[LessonPage]


def own_folder() -> Path:
    return platformdirs.user_data_path("randdag-gui") / "lessons"


def lesson_files() -> list[Path]:
    return [
        path
        for folder in (RESOURCES / "lessons", own_folder())
        for path in sorted(folder.glob("*.[tT][oO][mM][lL]"))
    ]


def title_of(path: Path) -> str:
    """For a menu. A broken lesson is listed too, and says what is wrong when it is opened."""
    try:
        return str(tomllib.loads(read_text(path, _MOST_BYTES)).get("title", path.stem))
    except (ValueError, RecursionError):
        return path.stem


def read_lesson(path: Path) -> Lesson:
    try:
        record = tomllib.loads(read_text(path, _MOST_BYTES))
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
            pages.append(_page(table))
        except InputError as error:
            raise InputError(f"{path.name}, page {number}: {error}") from None
    return Lesson(str(record.get("title", path.stem)), pages)


def _page(table: dict[str, Any]) -> LessonPage:
    options = [*options_of(Owner.GRAPH), *TAB_OPTIONS]
    keys = [*_OTHER_KEYS, *(option.key for option in options)]
    for key in table:
        if key not in keys:
            raise InputError(f"There is no key {quoted(key)}. The keys are {', '.join(keys)}.")
    settings = Settings.read(options, table)
    if not isinstance(table.get("text"), str):
        raise InputError("The page needs a text.")
    graph = _formula_graph(table) if "formula" in table else None
    spec = spec_like(graph) if graph else _family(table)
    select = whole_number(table.get("select", 0), "vertex to select", spec.max_n)
    seed = whole_number(table.get("seed", 1), "seed", MAX_SEED)
    return LessonPage(
        " ".join(table["text"].split()), spec, seed, select - 1 if select else None, settings, graph
    )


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
    choose_method(spec)
    return spec


def _formula_graph(table: dict[str, Any]) -> Dag:
    for key in _SAMPLE_KEYS:
        if key in table:
            raise InputError(f"A page with a formula samples nothing, so it takes no {quoted(key)}.")
    if not isinstance(table["formula"], str):
        raise InputError("The formula must be text, in quotes.")
    return compact(table["formula"]).dag

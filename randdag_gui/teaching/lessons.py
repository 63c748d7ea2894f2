"""Lessons: TOML files whose pages each hold a few sentences and a setting of the views."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import platformdirs

from randdag_gui.base.errors import InputError
from randdag_gui.base.resources import RESOURCES
from randdag_gui.base.streams import MAX_SEED
from randdag_gui.base.text_files import read_text
from randdag_gui.base.words import quoted
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.marking.colours import Colouring
from randdag_gui.drawing.placing.layouts import Layout
from randdag_gui.family.methods import choose_method
from randdag_gui.family.parameters import make_spec, whole_number
from randdag_gui.graph.models import Model
from randdag_gui.teaching.animations import ANIMATIONS

FORMAT = 1

# The values of each key that is a choice. The first is the default.
_CHOICES: dict[str, tuple[str, ...]] = {
    "tab": ("sample", "gallery", "statistics", "counts"),
    "views": ("both", "graph", "matrix"),
    "layout": tuple(map(str, Layout)),
    "colouring": tuple(map(str, Colouring)),
    "animation": ("", *ANIMATIONS),
    "statistics": ("measures", "uniformity"),
    "compare": ("", *map(str, Model)),
    "counts": ("edges", "sources", "growth", "convergence", "asymptotics", "cycle-index"),
}
_OTHER_KEYS = ("text", "model", "n", "m", "k", "degrees", "connected", "seed", "select")
_MOST_BYTES = 1_000_000


@dataclass(frozen=True)
class LessonPage:
    text: str
    spec: Spec
    seed: int
    select: int | None
    """A vertex, from 0."""
    choices: dict[str, str]


@dataclass(frozen=True)
class Lesson:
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
    for key, value in table.items():
        if key not in (*_CHOICES, *_OTHER_KEYS):
            raise InputError(
                f"There is no key {quoted(key)}. The keys are {', '.join([*_OTHER_KEYS, *_CHOICES])}."
            )
        if key in _CHOICES and value not in _CHOICES[key]:
            raise InputError(
                f"The {key} cannot be {quoted(value)}. Choose from {', '.join(filter(None, _CHOICES[key]))}."
            )
    if not isinstance(table.get("text"), str):
        raise InputError("The page needs a text.")
    numbers = (table.get("n"), table.get("m"), table.get("k"))
    spec = make_spec(
        table.get("model", "doag"), *numbers, table.get("degrees"), table.get("connected", False)
    )
    choose_method(spec)
    select = whole_number(table.get("select", 0), "vertex to select", spec.max_n)
    seed = whole_number(table.get("seed", 1), "seed", MAX_SEED)
    choices = {key: table.get(key, values[0]) for key, values in _CHOICES.items()}
    return LessonPage(" ".join(table["text"].split()), spec, seed, select - 1 if select else None, choices)

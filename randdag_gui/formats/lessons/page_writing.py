"""Adds a page to the end of a lesson file, and leaves all that is already there as it is."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.text_files import read_bytes
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.marking.view_keys import keys_of_view
from randdag_gui.drawing.view_options import Owner, options_of
from randdag_gui.formats.atomic import write_file
from randdag_gui.formats.batches import make_folder
from randdag_gui.graph.dag import Dag, entries_of
from randdag_gui.teaching.lessons.lesson_files import FORMAT, MOST_BYTES, Lesson, parse_lesson

_MOST_GIVEN = 20_000
"""Of the vertices and edges of a graph that is written out in full."""


def shown_keys(dag: Dag, view: View, from_file: bool) -> dict[str, Any]:
    """The keys of a page that shows this graph with this view."""
    # The seed in a file may be that of another version, and says nothing of names.
    is_sample = dag.origin and not (from_file or dag.names)
    keys = sample_keys(dag) if is_sample else graph_keys(dag)
    return keys | view_keys(view)


def view_keys(view: View) -> dict[str, Any]:
    """Those that differ from their defaults."""
    keys = keys_of_view(view)
    for option in options_of(Owner.GRAPH):
        if keys.get(option.key) == option.default:
            del keys[option.key]
    pins = [
        {"text": pin.title or None} | shown_keys(pin.scene.dag, pin.view, bool(pin.title))
        for pin in view.pins or ()
    ]
    return keys | {"pins": pins or None}


def sample_keys(dag: Dag) -> dict[str, Any]:
    """The keys of a page that draws this sample again."""
    origin = dag.origin
    assert origin
    return {**origin.family, "seed": origin.seed, "method": origin.method, "index": origin.index or None}


def graph_keys(dag: Dag) -> dict[str, Any]:
    """The keys of a page that holds this graph in full."""
    if dag.n + dag.m > _MOST_GIVEN:
        raise LimitError(f"A page holds a graph of up to {_MOST_GIVEN:,} vertices and edges in all.")
    vertices, labelled = range(dag.n), dag.edge_labels is not None
    return {
        "graph.model": str(dag.model),
        "graph.successors": [[head + 1 for head in dag.successors(tail)] for tail in vertices],
        "graph.sources": [source + 1 for source in dag.sources] if dag.model.orders_sources else None,
        "graph.edge_labels": [entries_of(dag, tail).tolist() for tail in vertices] if labelled else None,
        "graph.names": dag.names,
    }


def _pairs(keys: Mapping[str, Any]) -> list[str]:
    return [f"{key} = {_value(value)}" for key, value in keys.items() if value is not None]


def _value(value: object) -> str:
    """JSON writes texts, whole numbers, switches and their lists as TOML does, but for the character DEL."""
    if isinstance(value, dict):
        return f"{{ {', '.join(_pairs(value))} }}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _toml(keys: Mapping[str, Any]) -> str:
    return "".join(f"{pair}\n" for pair in _pairs(keys))


def add_page(path: Path, title: str, keys: Mapping[str, Any]) -> Lesson:
    """Add a page, to a new lesson with this title if there is no file. Writes only what would open again."""
    before = read_bytes(path, MOST_BYTES) if path.exists() else b""
    try:
        text = before.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path.name} is not in UTF-8. Save it so, and a page can be added.") from None
    addition = "" if text else _toml({"format": FORMAT, "title": title})
    if text and not text.endswith("\n"):
        addition = "\n"
    addition += f"\n[[page]]\n{_toml(keys)}"
    if "\r\n" in text:
        addition = addition.replace("\n", "\r\n")
    after = before + addition.encode(errors="replace")
    if len(after) > MOST_BYTES:
        raise LimitError(f"A lesson holds up to {MOST_BYTES:,} bytes. Add this page to a new one.")
    lesson = parse_lesson(text + addition, path)
    make_folder(path.parent)
    write_file(path, [after])
    return lesson

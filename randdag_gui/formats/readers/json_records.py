"""JSON, ours or node-link: one object, one object a line, or a list of objects."""

import json
import re
from collections.abc import Iterator
from typing import Any

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.formats.readers import foreign, node_link
from randdag_gui.formats.readers.choices import NO_CHOICES, Choices
from randdag_gui.formats.readers.reading import Reading, attach_origin, check_size, errors_prefixed_with
from randdag_gui.formats.writers.json_graph import FORMAT
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import DEFAULT_MODEL, Model

_SPACE = re.compile(r"\s*")
_LONG_SUCCESSORS = re.compile(r'"successors"\s*:\s*\[([][\d\s,.eE+-]{100000,}+)')
_MOST_CONTAINERS = 6_000_000
"""Lists and objects that are parsed at once. A document at the limits of size has fewer."""


def _number(text: str) -> float:
    """Tools that know only floats write vertex 2 as 2.0."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < 2**53 else value


def _check_size_unparsed(text: str) -> None:
    """Count by searching, since parsed JSON can take twenty times the memory of its text.

    The counts are never too high, and each graph is counted exactly once it is parsed.
    """
    for found in _LONG_SUCCESSORS.finditer(text):
        rows = found[1].encode().translate(None, b" \t\r\n").rstrip(b",")
        check_size(rows.count(b"["), rows.count(b",") + 1 - rows.count(b"[]"))
    if node_lists := text.count('"nodes"'):
        edges = min(text.count('"source"'), text.count('"target"'))
        check_size((text.count('"id"') - edges) // node_lists, edges // node_lists)
    values = 1 if re.match(r"\s*\[", text) else max(1, node_lists + text.count('"successors"'))
    if (text.count("[") + text.count("{")) // values > _MOST_CONTAINERS:
        raise LimitError(
            f"The JSON has more than {_MOST_CONTAINERS:,} lists and objects, the most that can be opened."
        )


def read(text: str, choices: Choices) -> Iterator[Reading]:
    _check_size_unparsed(text)
    decoder, position, number = json.JSONDecoder(parse_float=_number), 0, 0
    while (position := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        checkpoint("Reading", position / len(text))
        try:
            value, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            raise InputError(
                f"Line {error.lineno}, column {error.colno}: not valid JSON ({error.msg.lower()})."
            ) from None
        except RecursionError:
            raise LimitError("The JSON nests too deep.") from None
        except ValueError:
            raise LimitError("The JSON holds a number with thousands of digits.") from None
        if isinstance(value, str) and value.lstrip()[:1] in ("{", "["):  # encoded twice
            yield from read(value, choices)
            continue
        for record in value if isinstance(value, list) else [value]:
            number += 1
            with errors_prefixed_with(f"Graph {number}" if number > 1 else ""):
                yield reading_of(record, choices)


def _vertices_from_zero(row: Any, key: str) -> list[int]:
    checkpoint()
    if not isinstance(row, list) or not all(type(vertex) is int for vertex in row):
        raise InputError(f"“{key}” must hold lists of vertex numbers.")
    if 0 in row:
        raise InputError(f"“{key}” names a vertex 0, but vertices are numbered from 1.")
    return [vertex - 1 for vertex in row]


def reading_of(record: Any, choices: Choices = NO_CHOICES) -> Reading:
    if not isinstance(record, dict):
        raise InputError("A graph must be a JSON object.")
    if "successors" not in record:
        foreign.refuse_json(record)
        if "nodes" in record:
            return node_link.read(record, choices)
    version = record.get("format", FORMAT)
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"The file is in format {version}, from a newer version of randdag-gui. This one reads "
            f"format {FORMAT}: please update it."
        )
    if version != FORMAT:
        raise InputError(f"There is no format {quoted(version)}.")
    rows, names = record.get("successors"), record.get("names")
    if not (isinstance(rows, list) and rows):
        raise InputError(
            "A graph needs “successors”: a list for each vertex, and at least one vertex. "
            "Node-link JSON, with “nodes” and “edges”, is read too."
        )
    if not isinstance(names, list | None):
        raise InputError("“names” must be a list of strings.")
    check_size(len(rows), sum(len(row) for row in rows if isinstance(row, list)))
    successors = [_vertices_from_zero(row, "successors") for row in rows]
    model = Model.parse(record.get("model", DEFAULT_MODEL))
    repeated = None
    if not model.repeats_edges and "edge_labels" not in record:
        repeated = next((tail for tail, row in enumerate(successors) if len(set(row)) < len(row)), None)
    kept = successors if repeated is None else [list(dict.fromkeys(row)) for row in successors]
    sources = _vertices_from_zero(record["sources"], "sources") if "sources" in record else None
    dag = Dag(kept, sources, model=model, edge_labels=record.get("edge_labels"), names=names)
    reading = Reading(dag, document=record.get("document"))
    if repeated is not None:
        reading.note_repeats(
            f"An edge out of vertex {repeated + 1} was repeated and is kept once.",
            lambda: Dag(successors, sources, model=Model.MULTI_DOAG, names=names),
        )
    if record.get("origin") is not None:
        attach_origin(reading, record["origin"])
    return reading

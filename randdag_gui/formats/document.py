"""A saved document: our JSON graph, with the parameters, the positions and the view beside it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.progress import checkpoint
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.placing.layered.keeping import Skeleton
from randdag_gui.drawing.placing.moving import saved_skeleton, scene_at
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import LAYOUT, Layout, Owner, options_of, placing_options
from randdag_gui.family.family import Family, spec_of
from randdag_gui.family.methods import METHODS
from randdag_gui.formats import json_graph
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers.reading import MAX_EDGES, Reading
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import EdgeKey, edge_keys

EXTENSION = ".randdag"

_FURTHEST = 1e9


@dataclass
class Extras:
    """What a document holds beside its graph. Any part may be missing."""

    spec: Spec | None = None
    method: str | None = None
    positions: Array | None = None
    skeleton: Skeleton | None = None
    """The layout before any vertex was moved by hand, with the course of each edge."""
    by_hand: bool = False
    """Whether the user has moved vertices."""
    view: Settings = DEFAULTS
    typed: Array | None = None
    """A typed matrix that is not valid yet."""


@dataclass(frozen=True)
class _ReadExport(GraphExport):
    """A graph from a file, with what its document held, so that another document can hold it too."""

    extras: Extras = field(default_factory=Extras)
    keeps_places: bool = False


def check_size(dag: Dag) -> None:
    if dag.m > MAX_EDGES:
        raise LimitError(
            f"A document holds at most {MAX_EDGES:,} edges. Keep this sample's command line instead."
        )


def write_export(export: GraphExport) -> Iterator[str]:
    """A document that opens with the export's view and positions."""
    if not export.dag.n:
        raise InputError("The graph has no vertex, so there is nothing to save.")
    extras = export.extras if isinstance(export, _ReadExport) else Extras()
    if not (isinstance(export, _ReadExport) and export.keeps_places):
        scene = export.scene()
        extras = replace(extras, positions=scene.centres, skeleton=saved_skeleton(scene), by_hand=False)
    return write(export.dag, replace(extras, view=export.settings.only(options_of(Owner.GRAPH))))


def write(dag: Dag, extras: Extras) -> Iterator[str]:
    check_size(dag)
    record = {
        "parameters": extras.spec and extras.spec.arguments(),
        "method": extras.method,
        "positions": None if extras.positions is None else extras.positions.round(2).tolist(),
        "skeleton": extras.skeleton and _skeleton_record(dag, extras.skeleton),
        "by_hand": extras.by_hand,
        "view": extras.view.as_record(),
        "typed": None if extras.typed is None else extras.typed.tolist(),
    }
    return json_graph.chunks(
        dag, {"document": {key: value for key, value in record.items() if value is not None}}
    )


def _numbers(values: object, shape: tuple[int, ...]) -> Array:
    array = np.array(values, float)
    if array.shape != shape or not (np.abs(array) < _FURTHEST).all():
        raise ValueError("another shape, or numbers out of range")
    return array


def _array(record: dict[str, Any], key: str, shape: tuple[int, int], kind: type) -> Array | None:
    return _numbers(record[key], shape).astype(kind) if key in record else None


def _edges_in_order(dag: Dag) -> list[EdgeKey]:
    return edge_keys(dag, np.arange(dag.m))


def _skeleton_record(dag: Dag, skeleton: Skeleton) -> dict[str, Any] | None:
    if len(skeleton.bends) < dag.m:  # a picture of the staircase's edges alone, which have no bends
        return None
    return {
        "positions": skeleton.centres.round(2).tolist(),
        "bends": [skeleton.bends[edge][:, 0].round(2).tolist() for edge in _edges_in_order(dag)],
    }


def _skeleton(record: dict[str, Any], dag: Dag) -> Skeleton:
    centres = _array(record, "positions", (dag.n, 2), float)
    if centres is None:
        raise KeyError("positions")
    heights, levels = np.unique(centres[:, 1], return_inverse=True)
    bends = {}
    for (tail, head, repeat), across in zip(_edges_in_order(dag), record["bends"], strict=True):
        checkpoint()
        crossed = heights[levels[tail] + 1 : levels[head]]
        bends[tail, head, repeat] = np.column_stack([_numbers(across, crossed.shape), crossed])
    return Skeleton(centres, bends)


def _view(record: dict[str, object], notices: list[str]) -> Settings:
    view = DEFAULTS
    for option in options_of(Owner.GRAPH):
        try:
            view |= Settings.read([option], record)
        except InputError:
            notices.append(f"The document's “{option.key}” is damaged, and is ignored.")
    return view


def extras_of(reading: Reading) -> Extras:
    """A damaged part costs a notice, never the graph or the other parts."""
    record, n, extras = reading.document, reading.dag.n, Extras(view=reading.view)
    if not isinstance(record, dict):
        return extras
    parts = {
        "spec": lambda: spec_of(Family(**record["parameters"])) if "parameters" in record else None,
        "method": lambda: METHODS[record["method"]].name if "method" in record else None,
        "positions": lambda: _array(record, "positions", (n, 2), float),
        "skeleton": lambda: _skeleton(record["skeleton"], reading.dag) if "skeleton" in record else None,
        "by_hand": lambda: bool(record.get("by_hand")),
        "view": lambda: _view(record.get("view", {}), reading.notices),
        "typed": lambda: (
            None if reading.dag.model.repeats_edges else _array(record, "typed", (n, n), np.int32)
        ),
    }
    for name, read in parts.items():
        try:
            setattr(extras, name, read())
        except (InputError, ValueError, TypeError, KeyError, AttributeError, OverflowError):
            reading.notices.append(
                f"The document's “{'parameters' if name == 'spec' else name}” is damaged, and is ignored."
            )
    return extras


def saved_scene(dag: Dag, extras: Extras, view: Settings) -> Scene | None:
    """The picture that the document holds, if it holds one."""
    return None if extras.positions is None else scene_at(dag, view, extras.positions, extras.skeleton)


def export_of(reading: Reading, given: Settings) -> GraphExport:
    """A document is drawn with its own view and positions, except where the given settings say otherwise."""
    extras = extras_of(reading)
    asked = given.without(LAYOUT) if given[LAYOUT] is Layout.AUTO else given
    settings = extras.view | asked
    keeps_places = not any(option in asked for option in placing_options())
    scene = saved_scene(reading.dag, extras, settings) if keeps_places else None
    return _ReadExport(reading.dag, settings, scene, extras=extras, keeps_places=scene is not None)

"""A saved document: our JSON graph, with the parameters, the positions and the view beside it."""

import itertools
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from randdag_gui.base.arrays import Array, offsets_of
from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marking.view import MOST_PINS, Pin, View
from randdag_gui.drawing.marking.view_keys import keys_of_view, view_key_names, view_of_keys
from randdag_gui.drawing.placing.layouts import first_picture
from randdag_gui.drawing.placing.moving import SavedCurves, Skeleton, saved_curves, scene_at
from randdag_gui.drawing.placing.scene import Placing, Routes, Scene
from randdag_gui.drawing.placing.shapes import USUAL_LETTERING, Lettering
from randdag_gui.drawing.view_options import (
    EDGES_SHOWN,
    LAYOUT,
    EdgesShown,
    Layout,
    Owner,
    options_of,
    placing_options,
)
from randdag_gui.family.family import Family, spec_of
from randdag_gui.family.methods import METHODS
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers.json_records import reading_of
from randdag_gui.formats.readers.reading import MAX_READ_EDGES, Reading
from randdag_gui.formats.writers import json_graph
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import tails_of
from randdag_gui.specs.spec import Spec

EXTENSION = ".randdag"

_FURTHEST = 1e9
_MOST_PINNED_EDGES = 200_000
"""A larger pin is left out, since it could make the document too large to open."""
_DAMAGE = (InputError, ValueError, TypeError, KeyError, AttributeError, OverflowError)
"""What reading a part of the wrong form can raise."""


@dataclass
class Extras:
    """What a document holds beside its graph. Any part may be missing."""

    spec: Spec | None = None
    method: str | None = None
    positions: Array | None = None
    curves: SavedCurves | None = None
    skeleton: Skeleton | None = None
    """What version 0.2.0 kept in place of the curves. It is read, and never written."""
    by_hand: bool = False
    """Whether the user has moved vertices."""
    lettering: Lettering = USUAL_LETTERING
    arcs_width: float | None = None
    view: View = field(default_factory=View)
    typed: Array | None = None
    """A typed matrix that is not valid yet."""
    title: str = ""
    """The name of a graph that is kept in another's file: a pin, or a copy for recovery."""

    def with_places(self, scene: Scene) -> "Extras":
        """A picture that only stands in is not kept, since the final one can be made again."""
        if scene.provisional:
            return self
        return replace(
            self,
            positions=scene.centres,
            curves=saved_curves(scene),
            by_hand=scene.by_hand,
            lettering=scene.shapes.lettering,
            arcs_width=scene.arcs_width,
        )


@dataclass(frozen=True)
class _ReadExport(GraphExport):
    """A graph from a file, with what its document held, so that another document can hold it too."""

    extras: Extras = field(default_factory=Extras)


def check_size(dag: Dag) -> None:
    if dag.m > MAX_READ_EDGES:
        raise LimitError(
            f"A document holds at most {MAX_READ_EDGES:,} edges. Keep this sample's command line instead."
        )


def write_export(export: GraphExport) -> Iterator[str]:
    """A document that opens with the export's view and positions."""
    if not export.dag.n:
        raise InputError("The graph has no vertex, so there is nothing to save.")
    extras = export.extras if isinstance(export, _ReadExport) else Extras()
    extras = extras.with_places(export.scene())
    view = replace(export.kept_view, options=export.settings.only(options_of(Owner.GRAPH)))
    return write(export.dag, replace(extras, view=view))


def write(dag: Dag, extras: Extras, **more: Any) -> Iterator[str]:
    """`more` are further keys, which stand beside those of the extras."""
    check_size(dag)
    pins = [_pin_record(pin) for pin in extras.view.pins or () if pin.scene.dag.m <= _MOST_PINNED_EDGES]
    record = {
        "parameters": extras.spec and extras.spec.arguments(),
        "method": extras.method,
        "positions": None if extras.positions is None else extras.positions.round(2).tolist(),
        "curves": extras.curves and _curves_record(extras.curves),
        "by_hand": extras.by_hand,
        "lettering": _lettering_record(extras.lettering),
        "arcs_width": extras.arcs_width,
        "view": keys_of_view(extras.view) | ({"pins": pins} if pins else {}),
        "typed": None if extras.typed is None else extras.typed.tolist(),
        "title": extras.title or None,
        **more,
    }
    return json_graph.chunks(
        dag, {"document": {key: value for key, value in record.items() if value is not None}}
    )


def _pin_record(pin: Pin) -> Any:
    """A pin is a document within the document."""
    extras = Extras(view=pin.view, title=pin.title).with_places(pin.scene)
    return json.loads("".join(write(pin.scene.dag, extras)))


def _pin(record: Any, notices: list[str]) -> Pin:
    reading = reading_of(record)
    extras = extras_of(reading, with_pins=False)
    notices += reading.notices
    options = extras.view.options
    scene = saved_scene(reading.dag, extras, options) or first_picture(reading.dag, options)
    return Pin(scene, extras.view, extras.title)


def _numbers(values: object, shape: tuple[int, ...]) -> Array:
    array = np.array(values, float)
    if array.shape != shape or not (np.abs(array) < _FURTHEST).all():
        raise ValueError("another shape, or numbers out of range")
    return array


def _curves_record(curves: SavedCurves) -> dict[str, Any]:
    numbers, bounds = curves.routes.points.round(2).ravel().tolist(), (2 * curves.routes.starts).tolist()
    return {"gap": round(curves.wire_gap, 2), "points": [numbers[a:b] for a, b in itertools.pairwise(bounds)]}


def _curves(record: dict[str, Any], dag: Dag, of_all_edges: bool) -> SavedCurves:
    lengths, gap = np.array([len(numbers) for numbers in record["points"]], np.int64), float(record["gap"])
    if (
        (of_all_edges and len(lengths) != dag.m)
        or (lengths % 6 != 2).any()
        or (lengths < 8).any()
        or not 0 < gap < 1e4
    ):
        raise ValueError("not a chain of Bézier pieces for each edge")
    points = _numbers([*itertools.chain.from_iterable(record["points"])], (lengths.sum(),)).reshape(-1, 2)
    return SavedCurves(Routes(np.arange(len(lengths)), offsets_of(lengths // 2), points), gap)


def _lettering_record(lettering: Lettering) -> dict[str, Any] | None:
    """A pane never drops names or shrinks vertices to dots, so those fields are not kept."""
    if lettering == USUAL_LETTERING:
        return None
    return {key: getattr(lettering, key) for key in ("size", "least", "ranks", "line")}


def _lettering(record: dict[str, Any]) -> Lettering:
    size, least, line = float(record["size"]), float(record["least"]), int(record["line"])
    if not (1 <= size <= 100 and 0 <= least <= 100 and 1 <= line <= 1000):
        raise ValueError("out of range")
    return Lettering(size, least, bool(record["ranks"]), line=line)


def _skeleton(record: dict[str, Any], dag: Dag) -> Skeleton:
    centres = _numbers(record["positions"], (dag.n, 2))
    levels = np.unique(centres[:, 1], return_inverse=True)[1]
    crossed = levels[dag.targets] - levels[tails_of(dag)] - 1
    if [len(bends) for bends in record["bends"]] != crossed.tolist():
        raise ValueError("not an x for each row that an edge crosses")
    return Skeleton(centres, _numbers([*itertools.chain.from_iterable(record["bends"])], (crossed.sum(),)))


def _view(record: dict[str, Any], reading: Reading, with_pins: bool) -> View:
    sound = {}
    for key in (key for key in view_key_names() if key in record):
        try:
            view_of_keys({key: record[key]}).check_against(reading.dag)
            sound[key] = record[key]
        except InputError:
            reading.notices.append(_damaged(key))
    view = view_of_keys(sound)
    try:
        pins = record.get("pins", [])[: MOST_PINS if with_pins else 0]
        return replace(view, pins=tuple(_pin(pin, reading.notices) for pin in pins) or None)
    except _DAMAGE:
        reading.notices.append(_damaged("pins"))
        return view


def _damaged(key: str) -> str:
    return f"The document's “{key}” is damaged, and is ignored."


def extras_of(reading: Reading, with_pins: bool = True) -> Extras:
    """A damaged part costs a notice, never the graph or the other parts."""
    record, dag, n, extras = reading.document, reading.dag, reading.dag.n, Extras(view=View(reading.view))
    if not isinstance(record, dict):
        return extras
    readers: dict[str, Callable[[Any], Any]] = {
        "parameters": lambda given: spec_of(Family(**given)),
        "method": lambda given: METHODS[given].name,
        "positions": lambda given: _numbers(given, (n, 2)),
        "skeleton": lambda given: _skeleton(given, dag),
        "by_hand": bool,
        "lettering": _lettering,
        "arcs_width": lambda given: float(_numbers(given, ())),
        "view": lambda given: _view({**given}, reading, with_pins),
        "curves": lambda given: _curves(given, dag, extras.view.options[EDGES_SHOWN] is EdgesShown.ALL),
        "title": str,
        "typed": lambda given: None if dag.model.repeats_edges else _numbers(given, (n, n)).astype(np.int32),
    }
    for key, read in readers.items():
        try:
            if key in record:
                setattr(extras, "spec" if key == "parameters" else key, read(record[key]))
        except _DAMAGE:
            reading.notices.append(_damaged(key))
    return extras


def saved_scene(dag: Dag, extras: Extras, view: Settings) -> Scene | None:
    """The picture that the document holds, if it holds one."""
    if extras.positions is None:
        return None
    curves = extras.curves or extras.skeleton
    scene = scene_at(dag, view, extras.positions, curves, extras.lettering, extras.arcs_width)
    return replace(scene, placing=Placing.BY_HAND) if extras.by_hand else scene


def export_of(reading: Reading, given: Settings) -> GraphExport:
    """A document is drawn with its own view and positions, except where the given settings say otherwise."""
    extras = extras_of(reading)
    asked = given.without(LAYOUT) if given[LAYOUT] is Layout.AUTO else given
    settings = extras.view.options | asked
    keeps_places = not any(option in asked for option in placing_options())
    scene = saved_scene(reading.dag, extras, settings) if keeps_places else None
    return _ReadExport(reading.dag, settings, scene, extras.view, extras=extras)

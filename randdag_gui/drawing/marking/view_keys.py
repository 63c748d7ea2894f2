"""A `View` as the keys that documents and lessons share. Vertices, edges and steps count from 1 there.

The pins are left to each kind of file, since a pin holds a graph.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import InputError
from randdag_gui.base.options import Settings
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.view_options import Owner, options_of
from randdag_gui.graph.part import Part

LAST_STEP = 10**6
"""Past the end of any animation."""


def view_key_names() -> list[str]:
    return [*(option.key for option in options_of(Owner.GRAPH)), "select", "lit", "animation", "step"]


def keys_of_view(view: View) -> dict[str, Any]:
    keys = view.options.as_record()
    if focus := view.selected:
        keys["select"] = focus.vertex + 1 if focus.head is None else [number + 1 for number in focus]  # type: ignore[operator]
    if part := view.part:
        keys["lit"] = {"title": part.title, "vertices": (part.vertices + 1).tolist()}
        if part.edges is not None:
            keys["lit"]["edges"] = (part.edges + 1).tolist()
    if view.animation:
        keys |= {"animation": view.animation, "step": min(view.step + 1, LAST_STEP)}
    return keys


def view_of_keys(keys: Mapping[str, Any]) -> View:
    """Other keys are passed over. Raises InputError for a bad value."""
    animation, step = keys.get("animation"), keys.get("step", 0)
    if not isinstance(animation, str | None):
        raise InputError("The animation must be a name, in quotes.")
    if type(step) is not int or not 0 <= step <= LAST_STEP:
        raise InputError(f"The step must be a whole number from 1 to {LAST_STEP:,}.")
    return View(
        Settings.read(options_of(Owner.GRAPH), keys),
        _focus(keys["select"]) if keys.get("select", 0) != 0 else None,
        _part(keys["lit"]) if "lit" in keys else None,
        animation=animation,
        step=max(step - 1, 0),
    )


def _from_zero(numbers: object, complaint: str) -> Array:
    if not (isinstance(numbers, list) and all(type(one) is int and 0 < one < 2**31 for one in numbers)):
        raise InputError(complaint)
    return np.array(numbers, np.int64) - 1


def _focus(given: object) -> Focus:
    complaint = "What to select must be a vertex, from 1, or a cell such as [2, 5]."
    numbers = _from_zero(given if isinstance(given, list) else [given], complaint)
    if not 1 <= len(numbers) <= 3:
        raise InputError(complaint)
    return Focus(*numbers.tolist())


def _part(given: object) -> Part:
    complaint = (
        "What is lit must be a table with vertices, and perhaps edges and a title. Numbers count from 1."
    )
    if not (
        isinstance(given, dict) and given.get("vertices") and set(given) <= {"title", "vertices", "edges"}
    ):
        raise InputError(complaint)
    edges = np.unique(_from_zero(given["edges"], complaint)) if "edges" in given else None
    vertices = np.unique(_from_zero(given["vertices"], complaint))
    return Part(str(given.get("title", "the lit part")), vertices, edges)

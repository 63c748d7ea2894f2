"""From what a caller wrote to a checked `Spec`."""

import operator
from collections.abc import Iterable
from typing import Any

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.words import quoted, short_form
from randdag_gui.counting.degrees import Degrees
from randdag_gui.counting.spec import Spec
from randdag_gui.family.limits import MAX_VERTICES
from randdag_gui.graph.models import Model

NO_UNLABELLED_DEGREES = (
    "Unlabelled DAGs cannot be limited by out-degree or to one sink: Robinson's counts do not follow degrees."
)


def whole_number(value: Any, what: str, most: int | None = None) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"The {what} must be a whole number, not {quoted(repr(value))}.")
    number = operator.index(value)
    if number < 0:
        raise InputError(f"The {what} cannot be negative, as -{short_form(-number)} is.")
    if most is not None and number > most:
        raise LimitError(f"The {what} can be at most {most:,}, not {short_form(number)}.")
    return number


def make_spec(
    model: str,
    n: int | None,
    m: int | None,
    k: int | None,
    degrees: str | Iterable[int] | Degrees | None,
    connected: bool = False,
) -> Spec:
    spec = Spec(
        Model.parse(model),
        None if n is None else whole_number(n, "number of vertices", MAX_VERTICES),
        None if m is None else whole_number(m, "number of edges", MAX_VERTICES**2),
        None if k is None else whole_number(k, "number of sources", MAX_VERTICES**2),
        Degrees.parse(degrees),
        bool(connected),
    )
    if not spec.model.takes_degrees and spec.degrees != Degrees():
        raise InputError(NO_UNLABELLED_DEGREES)
    if n is None and (m is None or (k is None and not (spec.degrees.one_sink or connected))):
        raise InputError(
            "This family is infinite. Fix the number of vertices, or else the number of edges together "
            "with the number of sources, one sink or connectivity."
        )
    if spec.max_n > MAX_VERTICES:
        raise LimitError(
            f"These graphs can have {spec.max_n:,} vertices, and the limit is {MAX_VERTICES:,}. "
            "Fix the number of vertices, or take fewer edges."
        )
    return spec

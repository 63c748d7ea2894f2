"""From what a caller wrote to a checked `Spec`."""

import operator
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.phrases import quoted, short_form
from randdag_gui.counting.cost import edge_limit
from randdag_gui.family.limits import MAX_FAMILY_VERTICES
from randdag_gui.graph.models import Model
from randdag_gui.specs.degrees import UNBOUNDED, Degrees
from randdag_gui.specs.feasibility import MAX_REPEATED_EDGES
from randdag_gui.specs.spec import Spec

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


def takes_in_degrees(model: Model) -> bool:
    """Whether the model limits degrees, and has no order that reversing the edges would lose."""
    return model.takes_degrees and not model.orders_sources


def _limited_by_in_degree(spec: Spec, in_degrees: Degrees) -> Spec:
    """The reversed family: in-degrees become out-degrees, one source one sink, and one sink one source."""
    if not takes_in_degrees(spec.model):
        raise InputError(f"Only labelled DAGs can be limited by in-degree, not {spec.model.noun}s.")
    if spec.degrees not in (Degrees(), Degrees.parse("1-")):
        raise InputError(
            "In-degrees and out-degrees cannot both be limited. Leave one of them free; "
            "one sink can go with in-degrees."
        )
    if spec.k not in (None, 1):
        raise InputError(
            f"With a set of in-degrees, the number of sources must be 1 or free, not {spec.k:,}."
        )
    kept = in_degrees.within(1, UNBOUNDED) if spec.k else in_degrees
    if not kept.runs:
        raise InputError(f"With one source, none of the in-degrees ({in_degrees}) is left.")
    return replace(spec, k=1 if spec.degrees.one_sink else None, degrees=kept, reverses_edges=True)


def can_be_compacted(model: Model, degrees: Degrees) -> bool:
    """Whether edges may repeat, and all the vertices but one sink have the same out-degree."""
    return model.repeats_edges and bool(degrees.single)


def require_limited_edges(spec: Spec) -> None:
    """Refuse a family whose repeated edges make it infinite, or take it past the limit."""
    if spec.has_endless_edges:
        raise InputError(
            f"This family is infinite, since a {spec.model.noun} can repeat an edge any number of times. "
            "Fix the number of edges too, or bound the out-degree."
        )
    if spec.model.repeats_edges and edge_limit(spec) > MAX_REPEATED_EDGES:
        raise LimitError(
            f"These {spec.model.noun}s can have {edge_limit(spec):,} edges, and the limit is "
            f"{MAX_REPEATED_EDGES:,}. Take fewer edges, or smaller out-degrees."
        )


def make_spec(
    model: str,
    n: int | None,
    m: int | None,
    k: int | None,
    degrees: str | Iterable[int] | Degrees | None,
    connected: bool = False,
    in_degrees: str | Iterable[int] | Degrees | None = None,
    compacted: bool = False,
) -> Spec:
    spec = Spec(
        Model.parse(model),
        None if n is None else whole_number(n, "number of vertices", MAX_FAMILY_VERTICES),
        None if m is None else whole_number(m, "number of edges", MAX_FAMILY_VERTICES**2),
        None if k is None else whole_number(k, "number of sources", MAX_FAMILY_VERTICES**2),
        Degrees.parse(degrees),
        bool(connected),
        compacted=bool(compacted),
    )
    if compacted and not can_be_compacted(spec.model, spec.degrees):
        raise InputError(
            f"Only {Model.MULTI_DOAG.noun}s with a single out-degree and one sink can be compacted. "
            f"Take the model {Model.MULTI_DOAG} and one out-degree other than 0, such as 2."
        )
    if not spec.model.takes_degrees and spec.degrees != Degrees():
        raise InputError(NO_UNLABELLED_DEGREES)
    if (allowed := Degrees.parse(in_degrees, "in-degree")) != Degrees():
        spec = _limited_by_in_degree(spec, allowed)
    if n is None and (m is None or (spec.k is None and not (spec.degrees.one_sink or connected))):
        raise InputError(
            "This family is infinite. Fix the number of vertices, or else the number of edges together "
            f"with {'one source' if spec.reverses_edges else 'the number of sources'}, "
            "one sink or connectivity."
        )
    if spec.max_n > MAX_FAMILY_VERTICES:
        raise LimitError(
            f"These graphs can have {spec.max_n:,} vertices, and the limit is {MAX_FAMILY_VERTICES:,}. "
            "Fix the number of vertices, or take fewer edges."
        )
    require_limited_edges(spec)
    return spec

"""Chooses the largest scale, and the most detail, at which a picture fits its frame.

Each try gives the vertices the sizes that legible type needs at one scale, and asks a placer to fit them in.
On paper, what does not fit gives up its ranks, then its names, and then all its text. On screen the user can
zoom, so it keeps the usual type, and the view labels what it has room for.
"""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.placing.framing.placers import ArcsPlacer, HandPlacer
from randdag_gui.drawing.placing.framing.room import Crowding, InkLimits, Placer
from randdag_gui.drawing.placing.framing.rows import RowsPlacer
from randdag_gui.drawing.placing.names import LINE, SHORT_LINE
from randdag_gui.drawing.placing.scene import Frame, Placing, Scene
from randdag_gui.drawing.placing.shapes import ARROW, HEIGHT, LABEL_SIZE, USUAL_LETTERING, Lettering
from randdag_gui.drawing.view_options import Layout

_LARGEST_LABEL, _LARGEST_WITHOUT_RANKS = 21.0, 27.0
"""In the scene. A larger one would not fit the height of a vertex."""
_SMALLEST_DOT, _LARGEST_DOT = 2.6, 5.5
"""In pixels."""
_LEAST_DOT = 2 * ARROW + 2
"""In the scene. An arrowhead would pass right through a smaller one."""
_WITHOUT_RANKS = Lettering(ranks=False)
_STEP = 0.93
_SLACK = 1.08
"""A pane may change by this factor, or be left this much too large, before its picture is laid out again."""
_MOST_LETTERED = 300
"""With more vertices, no pane shows all the labels."""


class Framed(NamedTuple):
    """A picture, and the scale at which it fits its frame."""

    scene: Scene
    scale: float


class _Try(NamedTuple):
    lettering: Lettering
    scale: float
    crowding: Crowding


def on_paper(scene: Scene, frame: Frame, labelled: bool = True) -> Framed:
    """The picture for a figure. If it is not `labelled`, only its ranks keep it from shrinking to dots."""
    placer, details = _placer(scene), [USUAL_LETTERING, _WITHOUT_RANKS]
    if scene.dag.names:
        details.append(_WITHOUT_RANKS._replace(names=False))
    if not labelled:
        has_room = placer.first_scale(frame) >= _least_scale(frame, USUAL_LETTERING)
        details = [USUAL_LETTERING] if has_room else []
    tries = itertools.chain(_tries(placer, frame, details), _dots(frame))
    return _first_fit(placer, frame, tries) or _shrunk(placer, frame, Lettering(dot=HEIGHT))


def whole_on_paper(scene: Scene, frame: Frame) -> Framed | None:
    """As `on_paper`, but None unless everything fits. That is much quicker to find out."""
    placer = _placer(scene)
    details = [USUAL_LETTERING] if scene.shapes.ported else [USUAL_LETTERING, _WITHOUT_RANKS]
    return _first_fit(placer, frame, _tries(placer, frame, details))


def suits_pane(scene: Scene, frame: Frame) -> bool:
    """Whether there is no need to lay it out for this frame."""
    if scene.by_hand or scene.provisional:
        return True
    if scene.fitted_from:
        then, now = np.array(scene.fitted_from[1][:4]), np.array(frame[:4])
        return bool((np.maximum(then / now, now / then) < _SLACK).all())
    misfit = (scene.bounds.width / scene.bounds.height) / (frame.width / frame.height)
    has_its_type = scene.placing is Placing.KEPT or scene.drawn.n > _MOST_LETTERED
    return has_its_type and 1 / _SLACK**2 < misfit < _SLACK**2


def in_pane(scene: Scene, frame: Frame | None) -> Scene:
    """The picture with its rows and orders, spaced to fill a pane. It remembers its natural form."""
    if frame is None or suits_pane(scene, frame):
        return scene
    natural = scene.natural
    placer = _placer(natural)
    tries = _tries(placer, frame, [USUAL_LETTERING, _WITHOUT_RANKS])
    framed = _first_fit(placer, frame, tries) or _shrunk(placer, frame, USUAL_LETTERING)
    fitted = replace(framed.scene, fitted_from=(natural, frame))
    _ = fitted.bounds  # worked out here, off the window's thread
    return fitted


def _placer(scene: Scene) -> Placer:
    if scene.layout == Layout.ARCS:
        return HandPlacer(scene) if scene.by_hand else ArcsPlacer(scene)
    return RowsPlacer(scene) if RowsPlacer.takes(scene) else HandPlacer(scene)


def _least_scale(frame: Frame, detail: Lettering) -> float:
    return (frame.text or frame.least_text) / (_LARGEST_LABEL if detail.ranks else _LARGEST_WITHOUT_RANKS)


def _scales(first: float, least: float) -> Iterator[tuple[float, Crowding]]:
    """Ever smaller scales, and at the least one, ever more crowding."""
    while first > least:
        yield first, Crowding.NONE
        first *= _STEP
    yield from ((least, crowding) for crowding in Crowding)


def _tries(placer: Placer, frame: Frame, details: Iterable[Lettering]) -> Iterator[_Try]:
    first = frame.text / LABEL_SIZE if frame.text else placer.first_scale(frame)
    for detail in details:
        names = placer.scene.drawn.names if detail.names else None
        lines = [LINE, SHORT_LINE] if names and max(map(len, names)) > SHORT_LINE else [LINE]
        for (scale, crowding), line in itertools.product(_scales(first, _least_scale(frame, detail)), lines):
            least = frame.least_text / scale * (1 + 1e-12)  # so that no rounding takes it under
            size = frame.text / scale or max(LABEL_SIZE, least)
            yield _Try(detail._replace(size=size, least=least, line=line), scale, crowding)


def _dots(frame: Frame) -> Iterator[_Try]:
    for scale, crowding in _scales(
        min(frame.largest_scale, 1.15 * _LARGEST_DOT / _LEAST_DOT), _SMALLEST_DOT / HEIGHT
    ):
        yield _Try(Lettering(dot=min(HEIGHT, max(_LEAST_DOT, _LARGEST_DOT / scale))), scale, crowding)


def _first_fit(placer: Placer, frame: Frame, tries: Iterator[_Try]) -> Framed | None:
    for lettering, scale, crowding in tries:
        if crowding.staggers and not frame.on_paper:
            continue
        whole = room = InkLimits.of(frame, scale, placer.scene.shapes.turned)
        for _ in range(3):  # a placer cannot know beforehand how far its curves will swing out
            checkpoint("Laying out")
            if not (scene := placer.place(lettering, room, crowding)):
                break
            across, down = whole.excess_of(scene)
            if max(across, down) <= 0:
                return Framed(scene, scale)
            room = room.less(across, down)
    return None


def _shrunk(placer: Placer, frame: Frame, lettering: Lettering) -> Framed:
    """At whatever scale it takes."""
    scale, turned = placer.first_scale(frame), placer.scene.shapes.turned
    while not (scene := placer.place(lettering, InkLimits.of(frame, scale, turned), Crowding.TIGHT)):
        checkpoint("Laying out")
        scale *= _STEP
    return Framed(scene, min(scale, frame.width / scene.bounds.width, frame.height / scene.bounds.height))

"""What a placer is given: room in the scene's own units, and leave to crowd it."""

import math
from dataclasses import replace
from enum import Enum, auto
from typing import Any, NamedTuple

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.scene import BORDER, Frame, Routes, Scene
from randdag_gui.drawing.placing.shapes import Lettering, Shapes


class Crowding(Enum):
    """How far a placer may go to make a picture fit, in the order of preference."""

    NONE = auto()
    TIGHT = auto()
    """Vertices and edges stand as close as they can."""
    STAGGERED = auto()
    """The vertices of a crowded row spread over several."""
    STAGGERED_AND_TIGHT = auto()

    @property
    def staggers(self) -> bool:
        return self in (Crowding.STAGGERED, Crowding.STAGGERED_AND_TIGHT)

    @property
    def is_tight(self) -> bool:
        return self in (Crowding.TIGHT, Crowding.STAGGERED_AND_TIGHT)


class InkLimits(NamedTuple):
    """The upright size that the ink may have, and how many times the gaps may grow to fill each way."""

    width: float
    height: float
    widening: float
    heightening: float

    @classmethod
    def of(cls, frame: Frame, scale: float, turned: bool) -> "InkLimits":
        """A small picture, which is at the largest scale, would only look sparse if it filled a pane."""
        most = 1.3 if frame.on_paper or scale > 0.99 * frame.largest_scale else 2.5
        sizes = [frame.width / scale - 2 * BORDER, frame.height / scale - 2 * BORDER]
        growths = [most, 1.0 if frame.on_paper else most]
        return cls(sizes[turned], sizes[not turned], growths[turned], growths[not turned])

    def excess_of(self, scene: Scene) -> tuple[float, float]:
        """By how much the scene is too wide and too high."""
        sizes = scene.bounds.inset(BORDER + 1e-6)[2:]
        return sizes[scene.shapes.turned] - self.width, sizes[not scene.shapes.turned] - self.height

    def less(self, across: float, down: float) -> "InkLimits":
        """The room to ask for, after a try that was too large by so much."""
        across, down = (1.5 * excess + 4 if excess > 0 else 0 for excess in (across, down))
        return self._replace(width=self.width - across, height=self.height - down)

    def between_centres(self, shapes: Shapes) -> float:
        """The height that is left from the middle of the first row to that of the last."""
        return self.height - shapes.height - shapes.badge_room - shapes.port_overhang


class Placer:
    """Places one scene's vertices anew, at other sizes."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene

    def first_scale(self, frame: Frame) -> float:
        """The largest worth trying. In a pane, it is that at which the picture keeps its area."""
        across, down = frame.width / self.scene.bounds.width, frame.height / self.scene.bounds.height
        scale = min(1.1 * across, down) if frame.on_paper else math.sqrt(across * down)
        return min(scale, frame.largest_scale)

    def place(self, lettering: Lettering, room: InkLimits, crowding: Crowding) -> Scene | None:
        """None if the vertices have no room. With enough room it always succeeds."""
        raise NotImplementedError

    def _scene_with(self, shapes: Shapes, centres: Array, routes: Routes, **more: Any) -> Scene:
        """From upright centres and routes."""
        return replace(
            self.scene, shapes=shapes, centres=shapes.turn(centres), routes=routes.turned(shapes), **more
        )

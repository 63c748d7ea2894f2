"""The graphs that some animations pass through on their way to the open graph."""

from dataclasses import dataclass, field

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marks import Rect
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.moving import scene_like
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.drawing.view_options import DIRECTION, LAYOUT, Direction, Layout
from randdag_gui.graph.dag import Dag


@dataclass(frozen=True)
class Stage:
    """A small graph that a frame draws instead of the open one. Its vertices keep their first places."""

    dag: Dag
    first: "Stage | None" = None
    """The stage at which the animation began, unless this is it."""
    first_numbers: Array | None = field(default=None, compare=False)
    """The number that each vertex has there."""
    _scenes: dict[bool, Scene] = field(default_factory=dict, compare=False, repr=False)

    def scene(self, turned: bool) -> Scene:
        """The picture, with its edges going right if `turned`."""
        if turned not in self._scenes:
            self._scenes[turned] = self._lay_out(turned)
        return self._scenes[turned]

    def bounds(self, turned: bool) -> Rect:
        """What a view must show. It is the same at every stage, so that the picture stands still."""
        return (self.first or self).scene(turned).bounds.inset(-20)

    def _lay_out(self, turned: bool) -> Scene:
        dag = self.dag
        if self.first is None:
            direction = DIRECTION.set_to(Direction.RIGHT if turned else Direction.DOWN)
            return lay_out(dag, LAYOUT.set_to(Layout.LAYERED) | direction)
        return scene_like(dag, turned, self.first.scene(turned).upright_centres[self.first_numbers])

"""The animations, and the graphs that each can show."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.options import Settings
from randdag_gui.base.phrases import quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marking.view import View
from randdag_gui.drawing.view_options import SHOW_ALGORITHM, SHOW_FORMULA
from randdag_gui.family.family import Family, origin_spec
from randdag_gui.family.methods import METHODS, choose_method
from randdag_gui.graph.dag import Dag, relabelled
from randdag_gui.graph.models import Model
from randdag_gui.specs.spec import Spec
from randdag_gui.teaching.animations import (
    decomposition_steps,
    folding_steps,
    recursive_steps,
    rejection_steps,
)
from randdag_gui.teaching.animations.board import Board
from randdag_gui.teaching.animations.frames import AnimationFrame


@dataclass(frozen=True)
class Animation:
    """An algorithm that the step player can show, and the graphs on which it can."""

    title: str
    steps: Callable[[Dag], Iterator[AnimationFrame]]
    algorithm: tuple[str, ...]
    """In a few lines, which the frames point at."""
    most_vertices: int
    method: str | None = None
    """The sampling method whose steps these are."""

    def shows(self, dag: Dag) -> bool:
        """Whether the algorithm can give this graph."""
        return self.method is None or dag.model in METHODS[self.method].models

    def replays(self, dag: Dag) -> bool:
        """Whether the graph's seed tells the steps that were really taken."""
        if self.method is None:
            return True
        origin = dag.origin
        return (
            origin is not None and origin.method == self.method and not origin_spec(origin).needs_connecting
        )

    def nearest_family(self, spec: Spec) -> Spec:
        """A family like this one that the method can sample."""
        if self.method == "rejection":
            return Spec(Model.DOAG, spec.max_n)
        model = spec.model if spec.model in METHODS["recursive"].models else Model.DOAG
        return replace(spec, model=model, connected=False, k=spec.k if spec.n else spec.k or 1)

    def method_for(self, spec: Spec, asked: str | None) -> str | None:
        """The method for a sample of this family while the animation is open: its own, if that serves."""
        if not self.method or self.nearest_family(spec) != spec or spec.max_n > self.most_vertices:
            return asked
        return asked if choose_method(spec, asked).name == self.method else self.method

    def check_size(self, n: int) -> None:
        if n > self.most_vertices:
            raise LimitError(f"“{self.title}” plays up to {self.most_vertices} vertices, not {n:,}.")

    def board(self, frames: Sequence[AnimationFrame], options: Settings) -> Board:
        return Board(frames, self.algorithm if options[SHOW_ALGORITHM] else (), options[SHOW_FORMULA])

    def frames(self, dag: Dag) -> list[AnimationFrame]:
        self.check_size(dag.n)
        if self.method and (origin := dag.origin):
            family = Family(**origin.family)
            # A file's seed may be that of another version, and then tells nothing about this graph.
            if (
                not self.replays(dag)
                or family.sample(origin.seed, index=origin.index, method=self.method) != dag
            ):
                dag = relabelled(dag, origin=None)
        frames = []
        for frame in self.steps(dag):
            checkpoint()
            frames.append(frame)
        return frames


ANIMATIONS = {
    "decomposition": Animation(
        "Decomposition", decomposition_steps.frames, decomposition_steps.ALGORITHM, 200
    ),
    "recursive": Animation(
        "Recursive sampling", recursive_steps.frames, recursive_steps.ALGORITHM, 50, "recursive"
    ),
    "rejection": Animation(
        "Anticipated rejection", rejection_steps.frames, rejection_steps.ALGORITHM, 50, "rejection"
    ),
    "folding": Animation(
        "Folding the tree", folding_steps.frames, folding_steps.ALGORITHM, folding_steps.MOST_NODES
    ),
}


def frame_of(view: View, dag: Dag) -> AnimationFrame | None:
    """The step at which a view shows this graph, if it has an animation that can show the graph."""
    if not view.animation:
        return None
    if view.animation not in ANIMATIONS:
        raise InputError(f"There is no animation {quoted(view.animation)}.")
    animation = ANIMATIONS[view.animation]
    if not animation.shows(dag):
        return None
    frames = animation.frames(dag)
    return frames[min(view.step, len(frames) - 1)]

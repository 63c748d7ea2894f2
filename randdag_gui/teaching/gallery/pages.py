"""A page of thumbnails: members of a small family, or samples of a large one."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from randdag_gui.base.errors import EmptyFamilyError, LimitError
from randdag_gui.base.options import Settings
from randdag_gui.base.phrases import counted, short_form
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.counting.cost import edge_limit
from randdag_gui.drawing.placing.layered import search
from randdag_gui.drawing.placing.layouts import first_picture, thumbnail
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family import listing
from randdag_gui.family.family import family_of
from randdag_gui.graph.dag import Dag
from randdag_gui.specs.feasibility import why_empty
from randdag_gui.specs.spec import Spec

PAGE_SIZE = 12
MAX_THUMBNAIL_VERTICES, MAX_THUMBNAIL_EDGES = 1000, 5000
_SMALL_FAMILY = 10_000


@dataclass(frozen=True, eq=False)
class GalleryPage:
    """A dozen graphs of one family, laid out."""

    spec: Spec
    number: int
    """From 0."""
    scenes: list[Scene]
    total: int | None
    """The size of the family if the page lists members; None if it shows samples."""
    seed: int

    @property
    def pages(self) -> int | None:
        return None if self.total is None else -(-self.total // PAGE_SIZE)

    def caption(self, place: int) -> str:
        number = self.number * PAGE_SIZE + place
        return f"sample {number:,}" if self.total is None else f"{number + 1:,}"

    @property
    def title_without_total(self) -> str:
        """For when the size of the family is the answer to a question."""
        if self.total is None:
            return self.title
        return f"These are only {len(self.scenes)} of the family" * (self.total > PAGE_SIZE)

    @property
    def title(self) -> str:
        first, noun = self.number * PAGE_SIZE, self.spec.model.noun
        last = first + len(self.scenes)
        if origin := self.scenes[0].dag.origin:
            return f"Samples {first:,} to {last - 1:,} of seed {self.seed} ({origin.guarantee})"
        assert self.total
        if self.total <= PAGE_SIZE:
            return f"The only {noun}" if self.total == 1 else f"All {counted(self.total, noun)}"
        return f"{self.spec.model.heading}s {first + 1:,} to {last:,} of {short_form(self.total)}"


def make_pages(
    spec: Spec, members: bool | None, number: int, seed: int, view: Settings
) -> Iterator[GalleryPage]:
    """Yields the page; and before it a hastier one, if the layout must wait for the compiler.

    With `members` None, a small family is listed and a large one sampled.
    """
    if reason := why_empty(spec):
        raise EmptyFamilyError(reason)
    if spec.max_n > MAX_THUMBNAIL_VERTICES or edge_limit(spec) > MAX_THUMBNAIL_EDGES:
        raise LimitError(
            f"Thumbnails are drawn up to {MAX_THUMBNAIL_VERTICES:,} vertices "
            f"and {MAX_THUMBNAIL_EDGES:,} edges."
        )
    family, total = family_of(spec), None
    dags: Iterator[Dag]
    if members or (members is None and listing.is_small(spec, _SMALL_FAMILY)):
        listing.members(spec)  # refuses at once, before the count
        total = family.count()
        number = min(number, (total - 1) // PAGE_SIZE)
        dags = itertools.islice(listing.members(spec, number * PAGE_SIZE), PAGE_SIZE)
    else:
        dags = family.samples(PAGE_SIZE, seed, start=number * PAGE_SIZE)
    graphs = list(dags)
    if not search.kernels_are_cached():
        scenes = _laid_out(graphs, view, first_picture)
        yield GalleryPage(spec, number, scenes, total, seed)
        if not any(scene.provisional for scene in scenes):
            return
    yield GalleryPage(spec, number, _laid_out(graphs, view, thumbnail), total, seed)


def _laid_out(dags: list[Dag], view: Settings, lay_out: Callable[[Dag, Settings], Scene]) -> list[Scene]:
    scenes: list[Scene] = []
    for dag in dags:
        checkpoint("Drawing the thumbnails", len(scenes) / PAGE_SIZE)
        with unreported():
            scenes.append(lay_out(dag, view))
    return scenes

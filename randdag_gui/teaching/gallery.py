"""A page of thumbnails: members of a small family, or samples of a large one."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from randdag_gui.base.errors import EmptyFamilyError, LimitError
from randdag_gui.base.options import Settings
from randdag_gui.base.progress import checkpoint, unreported
from randdag_gui.base.words import counted, short_form
from randdag_gui.counting.cost import edge_limit
from randdag_gui.counting.feasibility import why_empty
from randdag_gui.counting.spec import Spec
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Figure, Line, Marks, Rect, Text, Viewport
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.family import listing
from randdag_gui.family.family import family_of
from randdag_gui.graph.dag import Dag

PAGE_SIZE = 12
MAX_VERTICES, MAX_EDGES = 1000, 5000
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
    def title(self) -> str:
        first, noun = self.number * PAGE_SIZE, self.spec.model.noun
        last = first + len(self.scenes)
        if origin := self.scenes[0].dag.origin:
            return f"Samples {first:,} to {last - 1:,} of seed {self.seed} ({origin.guarantee})"
        assert self.total
        if self.total <= PAGE_SIZE:
            return f"The only {noun}" if self.total == 1 else f"All {counted(self.total, noun)}"
        return f"{noun[0].upper()}{noun[1:]}s {first + 1:,} to {last:,} of {short_form(self.total)}"


def make_page(spec: Spec, members: bool | None, number: int, seed: int, view: Settings) -> GalleryPage:
    """With `members` None, a small family is listed and a large one sampled."""
    if reason := why_empty(spec):
        raise EmptyFamilyError(reason)
    if spec.max_n > MAX_VERTICES or edge_limit(spec) > MAX_EDGES:
        raise LimitError(f"Thumbnails are drawn up to {MAX_VERTICES:,} vertices and {MAX_EDGES:,} edges.")
    family, total = family_of(spec), None
    dags: Iterator[Dag]
    if members or (members is None and listing.is_small(spec, _SMALL_FAMILY)):
        listing.members(spec)  # refuses at once, before the count
        total = family.count()
        number = min(number, (total - 1) // PAGE_SIZE)
        dags = itertools.islice(listing.members(spec, number * PAGE_SIZE), PAGE_SIZE)
    else:
        dags = family.samples(PAGE_SIZE, seed, start=number * PAGE_SIZE)
    scenes: list[Scene] = []
    for dag in dags:
        checkpoint("Drawing the thumbnails", len(scenes) / PAGE_SIZE)
        with unreported():
            scenes.append(lay_out(dag, view))
    return GalleryPage(spec, number, scenes, total, seed)


class ThumbnailGrid:
    """The page's graphs in a grid, all at one scale, in the shape that best fills a given aspect ratio."""

    def __init__(self, page: GalleryPage, aspect: float) -> None:
        self.page = page
        widest = max(scene.bounds.width for scene in page.scenes)
        tallest = max(scene.bounds.height for scene in page.scenes)
        self._gap = max(22.0, 0.05 * max(widest, tallest))
        self._width, self._height = max(widest, 80) + 2 * self._gap, tallest + 2.6 * self._gap
        size = len(page.scenes)
        self.columns = min(
            range(1, size + 1),
            key=lambda c: max(c * self._width / aspect, math.ceil(size / c) * self._height),
        )
        self.bounds = Rect(0, 0, self.columns * self._width, math.ceil(size / self.columns) * self._height)

    def place_at(self, x: float, y: float) -> int | None:
        place = int(y // self._height) * self.columns + int(x // self._width)
        return place if 0 <= x < self.bounds.width and y >= 0 and place < len(self.page.scenes) else None

    def card(self, place: int, view: Viewport) -> Box:
        row, column = divmod(place, self.columns)
        inset, scale = 0.25 * self._gap, view.scale
        x, y = view.x + (column * self._width + inset) * scale, view.y + (row * self._height + inset) * scale
        return Box(x, y, (self._width - 2 * inset) * scale, (self._height - 2 * inset) * scale, None, 8)

    def marks(self, look: Look, view: Viewport) -> Marks:
        look = replace(look, numbers=self.page.spec.model.numbers_vertices)
        for place, scene in enumerate(self.page.scenes):
            card, gap = self.card(place, view), self._gap * view.scale
            yield card._replace(outline=look.theme.grid)
            x = card.x + card.width / 2 - (scene.bounds.left + scene.bounds.width / 2) * view.scale
            own = view._replace(x=x, y=card.y + 0.55 * gap - scene.bounds.top * view.scale)
            for mark in GraphMarks(scene, look, own).whole():
                # Names would repeat from one thumbnail to the next.
                yield mark._replace(name="") if isinstance(mark, Line | Box) else mark
            size = min(14 * look.weight, max(9, 0.75 * gap))
            yield Text(
                card.x + card.width / 2,
                card.y + card.height - size,
                self.page.caption(place),
                size,
                look.theme.muted,
            )

    def figure(self, look: Look, description: str) -> Figure:
        scale = min(1, 2400 / max(self.bounds.width, self.bounds.height))
        width, height = (
            max(self.bounds.width * scale + 16, 12 * len(self.page.title)),
            self.bounds.height * scale + 52,
        )
        view = Viewport(scale, (width - self.bounds.width * scale) / 2, 44, width, height, exporting=True)

        def marks() -> Marks:
            yield Text(width / 2, 24, self.page.title, 17, look.theme.ink)
            yield from self.marks(look, view)

        return Figure(width, height, look.theme.background, marks, description)

"""What is selected and what is lit, with links that lead on from there."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from randdag_gui.app.panel.link import Link
from randdag_gui.app.state.inspector import Inspector, heading_of, size_of
from randdag_gui.app.state.jobs import Channel, Importance, Jobs
from randdag_gui.app.state.selection import Selection
from randdag_gui.app.state.workspace import Workspace
from randdag_gui.app.widgets.controls import ElidedLabel, column, holding, label, row
from randdag_gui.app.widgets.vertex_question import ask_for_vertex
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import edges_between, vertex_name
from randdag_gui.graph.reach import parents, vertex_in_words

_MOST_LINKS = 8
_LINK_PADDING = 10
_EDGES_READ_AT_ONCE = 2_000_000
"""Up to here, finding a vertex's parents takes about a millisecond and needs no job."""


class _VertexRow(QWidget):
    """One line of links to vertices. Those that do not fit are counted, and the count turns to them."""

    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._selection = selection
        self._dag: Dag | None = None
        self._vertices: Sequence[int] = ()
        self._first = self._end = 0
        self.caption, self._instead = label("", "hint"), label("", "hint")
        self.caption.setFixedWidth(self.fontMetrics().horizontalAdvance("Children "))
        self._instead.setIndent(_LINK_PADDING // 2)
        self.links = [
            Link(partial(self._go, place), "–", "Go to this vertex") for place in range(_MOST_LINKS)
        ]
        self.more = Link(
            lambda: self._show_from(self._end if self._end < len(self._vertices) else 0), "+", "Show more"
        )
        self.setLayout(row(self.caption, self._instead, *self.links, self.more, None, spacing=0))
        self.setFixedHeight(self.fontMetrics().height() + 6)

    def show_vertices(self, caption: str, dag: Dag, vertices: Sequence[int], instead: str = "none") -> None:
        self._dag, self._vertices = dag, vertices
        self.caption.setText(caption)
        self._instead.setText(instead)
        self._instead.setVisible(not vertices)
        self._show_from(0)

    def _show_from(self, first: int) -> None:
        assert self._dag
        metrics, total = self.fontMetrics(), len(self._vertices)
        # The row may not have been laid out yet, so its room is reckoned as the panel's width is.
        room = max(246, metrics.horizontalAdvance("0" * 35) - 24) - self.caption.width()
        room -= metrics.horizontalAdvance(f"+{total:,}") + _LINK_PADDING
        longest = room - _LINK_PADDING if total == 1 else room // 2 - _LINK_PADDING
        self._first = self._end = first
        for link, vertex in zip(self.links, self._vertices[first : first + _MOST_LINKS], strict=False):
            name = " ".join(vertex_name(self._dag, vertex)[:100].split()) or str(vertex + 1)
            name = metrics.elidedText(name, Qt.TextElideMode.ElideRight, longest)
            room -= metrics.horizontalAdvance(name) + _LINK_PADDING
            if room < 0 and self._end > first:
                break
            link.say(name, f"Go to {vertex_in_words(self._dag, vertex)}")
            link.setFixedWidth(metrics.horizontalAdvance(name) + _LINK_PADDING)
            self._end += 1
        for place, link in enumerate(self.links):
            link.setVisible(place < self._end - first)
        if self._end < total:
            self.more.say(f"+{total - self._end:,}", f"Show the next of all {total:,}")
        else:
            self.more.say("«", f"Show the first of all {total:,}")
        self.more.setVisible(self._end - first < total)

    def _go(self, place: int) -> None:
        self._selection.go_to(Focus(self._vertices[self._first + place]))


class SelectionBox(QWidget):
    """The lit part, and the selected vertex's neighbours or edge's ends. Hidden while there is neither."""

    def __init__(self, workspace: Workspace, inspector: Inspector, jobs: Jobs) -> None:
        super().__init__()
        self._workspace, self._inspector = workspace, inspector
        self._finding_parents = Channel(jobs, Importance.SIDE)
        self._shown: tuple[Dag, Focus] | None = None
        self.part_title, self.part_size = label("", "section", wrap=True), ElidedLabel("hint")
        self.part_title.setMinimumWidth(1)  # a long name must not widen the panel
        self.open = Link(inspector.open_part, "Open this part", "Show it as a graph of its own. Back returns")
        size = row(self.part_size, self.open, grows=self.part_size)
        self._part = holding(column(self.part_title, size, spacing=0))
        self.title = ElidedLabel("section")
        self.above, self.below = _VertexRow(workspace.selection), _VertexRow(workspace.selection)
        self.descendants = Link(inspector.light_descendants, "Descendants", "Light all that lies under it")
        self.ancestors = Link(inspector.light_ancestors, "Ancestors", "Light all that lies over it")
        self.paths = Link(self.ask_for_paths, "Paths to…", "Light the paths between it and another vertex")
        self._commands = holding(row(self.descendants, self.ancestors, self.paths, None, spacing=0))
        self._focus = holding(column(self.title, self.above, self.below, self._commands, spacing=0))
        # The box grows upwards, so with the part on top no link moves from under the pointer.
        self.setLayout(column(self._part, self._focus, spacing=8))
        self._focus.hide()
        for signal in (workspace.shown, workspace.selection.changed, workspace.selection.part_changed):
            signal.connect(self._refresh)
        self.hide()

    def ask_for_paths(self) -> None:
        """Ask for a second vertex, and light the paths between it and the selected one."""
        question = "Between the selected vertex and the vertex with the number or name:"
        self._inspector.light_paths_to(partial(ask_for_vertex, self.window(), "Light the paths", question))

    def _selected(self) -> tuple[Dag, Focus] | None:
        """Neither an empty cell of the matrix counts, nor a row that a typed matrix has added."""
        scene, focus = self._workspace.scene, self._workspace.selection.selected
        if scene is None or focus is None or max(focus.vertex, focus.head or 0) >= scene.dag.n:
            return None
        if focus.head is not None and focus.edge_in(scene.dag) is None:
            return None
        return scene.dag, focus

    def _refresh(self) -> None:
        part, selected = self._workspace.selection.part, self._selected()
        if part:
            self.part_title.setText(heading_of(part))
            self.part_size.setText(size_of(part))
        before, self._shown = self._shown, selected
        if not (selected and before and selected[0] is before[0] and selected[1] == before[1]):
            self._finding_parents.drop()
            if selected:
                self._describe(*selected)
        self._part.setVisible(part is not None)
        self._focus.setVisible(selected is not None)
        self.setVisible(bool(part or selected))

    def _describe(self, dag: Dag, focus: Focus) -> None:
        vertex = focus.vertex
        self._commands.setVisible(focus.head is None)
        if focus.head is not None:
            count = len(edges_between(dag, vertex, focus.head))
            self.title.setText(
                f"This edge: {focus.repeat + 1:,} of {count:,} with these ends" if count > 1 else "This edge"
            )
            self.above.show_vertices("From", dag, [vertex])
            self.below.show_vertices("To", dag, [focus.head])
            return
        words = vertex_in_words(dag, vertex)
        self.title.setText(words[0].upper() + words[1:])
        self.below.show_vertices("Children", dag, dag.successors(vertex))
        show = partial(self.above.show_vertices, "Parents", dag)
        if dag.m <= _EDGES_READ_AT_ONCE:
            show(parents(dag, vertex).tolist())
            return
        show([], "…")
        self._finding_parents.run(
            "Finding the parents",
            lambda: parents(dag, vertex).tolist(),
            show,
            lambda _message: show([], "not found"),
            lambda: show([], "cancelled"),
        )

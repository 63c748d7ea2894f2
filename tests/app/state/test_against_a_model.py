"""Random commands, with their jobs finishing in a random order, against a plain model that knows no job.

So the result cannot depend on the jobs' timing. The model also says which work must be in the history or
on disk, and what each file may hold.
"""

import itertools
from collections import deque
from dataclasses import dataclass, field, replace

import networkx as nx
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox
from reading import read_data

from randdag_gui import Dag, Family, read
from randdag_gui.app.widgets.file_dialogs import FileDialogs
from randdag_gui.drawing.marking.look import Focus

Button = QMessageBox.StandardButton
ACTIONS = ["remove", "rename", "drag", "nothing"]
FILES = st.sampled_from(["a.randdag", "b.randdag"])


@dataclass(frozen=True, eq=False)
class Content:
    """A graph, as a set of vertices and of edges. A vertex is a name, or else a number of no meaning."""

    vertices: frozenset
    edges: frozenset
    dragged: bool = False

    @classmethod
    def of(cls, dag):
        names = [(dag.names and dag.names[vertex]) or vertex for vertex in range(dag.n)]
        edges = {(names[tail], names[head]) for tail in range(dag.n) for head in dag.successors(tail)}
        return cls(frozenset(names), frozenset(edges))

    def is_like(self, other):
        graphs = [nx.DiGraph(list(content.edges)) for content in (self, other)]
        for graph, content in zip(graphs, (self, other), strict=True):
            graph.add_nodes_from((v, {"name": v if isinstance(v, str) else ""}) for v in content.vertices)
        return nx.is_isomorphic(*graphs, node_match=dict.__eq__)


@dataclass(eq=False)
class Entry:
    """A graph in the history."""

    content: Content
    first: Content
    file: str | None = None
    in_file: Content | None = None
    selected: object = None
    earlier: list = field(default_factory=list)
    undone: list = field(default_factory=list)

    def change(self, content, selected):
        self.earlier.append((self.content, self.selected))
        self.content, self.selected, self.undone = content, selected, []

    def bring_back(self, source, destination):
        if source:
            destination.append((self.content, self.selected))
            self.content, self.selected = source.pop()


class WindowAndModel(RuleBasedStateMachine):
    def __init__(self, app, folder, monkeypatch):
        super().__init__()
        self.app, self.folder, self.held = app, folder, app.hold_jobs()
        app.tab.splitter.hide()  # painting would take most of the time
        self.fresh = itertools.count(100)
        self.entries = [Entry(first := Content.of(app.dag), first)]
        self.entry, self.sample, self.can_be_cancelled = self.entries[0], None, False
        self.disk, self.may_hold, self.selected_in, self.copied = {}, {}, {}, None
        self.paths, self.replies = deque(), deque()
        monkeypatch.setattr(FileDialogs, "_answer", lambda *_: self.paths.popleft())
        monkeypatch.setattr(FileDialogs, "ask", lambda *_: self.replies.popleft())
        for name in ("a.randdag", "b.randdag"):
            self.another_program_writes(name)
        self.open("a.randdag")

    def give(self, name):
        """Whether or not it is greyed out: one that can do nothing must change nothing."""
        self.app.window.menus.actions[name].triggered.emit()

    def add_entry(self, content, file=None):
        entry = Entry(content, content, file, content if file else None, self.selected_in.get(file))
        self.entries.insert(self.entries.index(self.entry) + 1, entry)
        self.entry = entry

    def take_sample(self):
        if self.sample:
            self.add_entry(self.sample)
            self.sample, self.can_be_cancelled = None, True

    def visible(self):
        """The named vertices of the model's graph that a user can point at now, with their numbers."""
        documents = self.app.parts.workspace.history.documents
        settled_order = len(documents) == len(self.entries)
        if (
            not settled_order
            or documents[self.entries.index(self.entry)] is not self.app.parts.workspace.document
        ):
            return []
        names = self.app.dag.names or ()
        return [(name, number) for number, name in enumerate(names) if name in self.entry.content.vertices]

    @rule(seed=st.integers(0, 9))
    def new_sample(self, seed):
        self.app.show("doag", 4, seed=seed, wait=False)
        self.sample = Content.of(Family("doag", 4).sample(seed))

    @rule()
    def add_vertex(self):
        self.give("Add a vertex")
        self.sample, old, parent, new = None, self.entry.content, self.entry.selected, next(self.fresh)
        edges = old.edges if parent is None else old.edges | {(parent, new)}
        self.entry.change(replace(old, vertices=old.vertices | {new}, edges=edges), new)

    @rule(clicks=st.lists(st.tuples(st.integers(0, 9), st.sampled_from(ACTIONS)), min_size=1, max_size=3))
    def point_at_vertices(self, clicks):
        for which, then in clicks:
            self.point_at_a_vertex(which, then)

    def point_at_a_vertex(self, which, then):
        if len(visible := self.visible()) < 2:
            return
        (name, number), old, editor = visible[which % len(visible)], self.entry.content, self.app.parts.editor
        self.app.tab.selection.select(Focus(number))
        self.entry.selected = name
        if then == "remove":
            self.give("Remove")
            edges = frozenset(edge for edge in old.edges if name not in edge)
            self.entry.change(replace(old, vertices=old.vertices - {name}, edges=edges), None)
        elif then == "rename":
            editor.rename(new := f"renamed {next(self.fresh)}")
            edges = frozenset(tuple(new if end == name else end for end in edge) for edge in old.edges)
            self.entry.change(replace(old, vertices=old.vertices - {name} | {new}, edges=edges), new)
        elif then == "drag":
            editor.drag_vertex(number, 7, 0)
            editor.end_drag()
            self.entry.change(replace(old, dragged=True), name)
        if then != "nothing":
            self.sample = None

    @rule(name=st.sampled_from(["Undo", "Redo", "Back", "Forward"]))
    def undo_or_step(self, name):
        self.give(name)
        self.sample, entry = None, self.entry
        if name in ("Undo", "Redo"):
            entry.bring_back(*[entry.earlier, entry.undone][:: 1 if name == "Undo" else -1])
        elif 0 <= (place := self.entries.index(entry) + (1 if name == "Forward" else -1)) < len(self.entries):
            self.entry = self.entries[place]

    @rule(name=FILES)
    def open(self, name):
        self.app.parts.documents.open(self.folder / name)
        self.sample, self.can_be_cancelled = None, True
        self.add_entry(self.disk[name], name)

    @rule(name=FILES, save_as=st.booleans(), replaces=st.booleans())
    def save(self, name, save_as, replaces):
        entry = None if self.sample else self.entry
        to_own_file = entry and entry.file and not save_as
        changed = to_own_file and self.disk[entry.file] is not entry.in_file
        if changed and self.disk[entry.file].is_like(entry.in_file):
            return  # only the places could tell them apart, and the model has none
        self.take_sample()
        if changed:
            self.replies.append(Button.Discard if replaces else Button.Cancel)
        if not to_own_file:
            self.paths.append(self.folder / name)
        self.give("Save as" if save_as else "Save")
        if replaces or not changed:
            entry, name = self.entry, entry.file if to_own_file else name
            entry.file, entry.in_file, self.selected_in[name] = name, entry.content, entry.selected
            self.disk[name] = entry.content
            self.may_hold[name].append(entry.content)

    @rule()
    def copy(self):
        self.give("Copy as DOT")
        self.take_sample()
        self.copied, self.can_be_cancelled = self.entry.content, True

    @precondition(lambda self: not self.can_be_cancelled)
    @rule()
    def cancel(self):
        self.app.parts.jobs.cancel_all(on_purpose=True)
        self.sample = None

    @rule(name=FILES)
    def another_program_writes(self, name):
        self.wait_and_compare()
        names = [f"vertex {next(self.fresh)}" for _ in range(5)]
        dag = Dag([[1, 2], [3], [3, 4], [], []], names=names)
        dag.write(self.folder / name)
        self.disk[name], self.selected_in[name] = Content.of(dag), None
        self.may_hold[name] = [self.disk[name]]

    @rule(places=st.lists(st.integers(0, 9), min_size=1, max_size=4))
    def some_jobs_finish(self, places):
        """A sample that nobody has built on is left, since what a user does next depends on seeing it."""
        for place in places:
            stages = enumerate(self.held.stages)
            if allowed := [j for j, stage in stages if not (self.sample and stage == "Sampling")]:
                self.held.finish(allowed[place % len(allowed)])

    @invariant()
    def files_hold_only_what_was_saved_to_them(self):
        for name, versions in self.may_hold.items():
            held = Content.of(read(self.folder / name))
            assert any(held.is_like(version) for version in versions), f"{name} was changed unasked"

    @rule()
    def wait_and_compare(self):
        self.app.settle()
        self.take_sample()
        self.can_be_cancelled, workspace = False, self.app.parts.workspace
        assert not self.paths, "no file was asked for"
        assert not self.replies, "a question was not asked"
        assert workspace.history.documents.index(workspace.document) == self.entries.index(self.entry)
        for document, entry in zip(workspace.history.documents, self.entries, strict=True):
            assert Content.of(document.graph.dag).is_like(entry.content)
            assert (len(document.earlier), len(document.undone)) == (len(entry.earlier), len(entry.undone))
            kept = self.disk[entry.file] if entry.file else entry.first
            if entry.content is kept and (entry.in_file or kept) is kept:
                assert not document.unsaved
            elif not entry.content.is_like(kept) or entry.content.dragged != kept.dragged:
                assert document.unsaved
                self.check_that_quitting_asks_about(document)
        for name, content in self.disk.items():
            assert Content.of(read(self.folder / name)).is_like(content)
            self.may_hold[name] = [content]
        if self.copied:
            (reading,) = read_data(QGuiApplication.clipboard().text().encode())
            assert (reading.dag.n, reading.dag.m) == (len(self.copied.vertices), len(self.copied.edges))

    def check_that_quitting_asks_about(self, document):
        """Or about the same work in another entry, unless a file holds that."""
        history = self.app.parts.workspace.history
        safe = [other for other in history.documents if other.file and not other.unsaved]
        assert any(other.graph.same_work(document.graph) for other in (*history.unsaved(), *safe))

    def teardown(self):
        try:
            self.wait_and_compare()
        finally:
            self.app.parts.jobs.close()
            self.app.parts.recovery.close()
            self.app.window.hide()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_no_work_is_lost_whatever_the_order_of_the_jobs(open_window, tmp_path, monkeypatch):
    run_state_machine_as_test(
        lambda: WindowAndModel(open_window(), tmp_path, monkeypatch),
        settings=settings(
            max_examples=12,
            stateful_step_count=60,
            suppress_health_check=list(HealthCheck),
            phases=[Phase.generate],
        ),
    )

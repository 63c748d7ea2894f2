"""The rules of the history, of documents and of the selection, one to a test."""

from dataclasses import replace

import numpy as np
import pytest
from driver import paste

from randdag_gui import Dag
from randdag_gui.app.state import history
from randdag_gui.app.state.command_queue import CommandKind, in_background
from randdag_gui.app.state.file_version import FileVersion, digest_of, stamp_of
from randdag_gui.app.state.history import History
from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph
from randdag_gui.base.options import DEFAULTS
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marking.view import Pin, View
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.placing.scene import Placing
from randdag_gui.drawing.view_options import DIRECTION, Direction
from randdag_gui.graph.part import Part

CHAIN = "digraph { a -> b -> c -> d }"


def path_graph(n, **fields):
    return OpenGraph(lay_out(Dag([[v + 1] for v in range(n - 1)] + [[]]), DEFAULTS), View(), **fields)


def moved(graph, placing=Placing.BY_HAND):
    return replace(graph, scene=replace(graph.scene, centres=graph.scene.centres + 5, placing=placing))


def history_of(*documents):
    visited = History()
    for document in documents:
        visited.go_to(document)
    return visited


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "g.randdag").write_text("saved")
    return FileVersion(path, stamp_of(path), digest_of(path), is_document=True)


@pytest.mark.parametrize(
    ("first", "second", "stays"), [(0.0, 0.5, False), (0.0, 0.8, True), (None, 0.5, True), (0.0, None, True)]
)
def test_only_a_graph_that_flashed_by_leaves_the_history(first, second, stays):
    left, following = (OpenDocument(path_graph(2), passing_since=since) for since in (first, second))
    assert (left in history_of(left, following).documents) == stays


@pytest.mark.parametrize("touched", ["earlier", "undone", "file"])
def test_a_graph_that_was_touched_did_not_flash_by(touched, file):
    left = OpenDocument(path_graph(2), passing_since=0.0)
    setattr(left, touched, file if touched == "file" else [path_graph(1)])
    assert left in history_of(left, OpenDocument(path_graph(3), passing_since=0.1)).documents


def test_a_full_history_forgets_the_oldest_and_no_more(monkeypatch):
    monkeypatch.setattr(history, "_MOST_DOCUMENTS", 2)
    documents = [OpenDocument(path_graph(n)) for n in (1, 2, 3)]
    assert history_of(*documents).documents == documents[1:]


def test_the_open_graph_is_never_forgotten(monkeypatch):
    monkeypatch.setattr(history, "_MOST_BYTES", 0)
    last = OpenDocument(path_graph(3))
    assert history_of(OpenDocument(path_graph(2)), last).documents == [last]


def test_the_history_has_no_neighbour_past_its_ends():
    visited = history_of(OpenDocument(path_graph(2)))
    assert (visited.neighbour(-1), visited.neighbour(1)) == (None, None)


def test_of_two_alike_unsaved_graphs_one_counts():
    first, second, other = (OpenDocument(path_graph(n, edited=True)) for n in (2, 2, 3))
    assert history_of(first, second, other).unsaved() == [first, other]


def test_an_unsaved_copy_of_a_saved_graph_does_not_count(file):
    saved = path_graph(2)
    documents = OpenDocument(path_graph(2, edited=True)), OpenDocument(saved, file=file, in_file=saved)
    assert history_of(*documents).unsaved() == []


def test_a_changed_document_counts_though_another_file_holds_its_graph(file):
    saved = path_graph(2)
    changed = OpenDocument(saved, file=file, in_file=path_graph(3))
    assert history_of(changed, OpenDocument(saved, file=file, in_file=saved)).unsaved() == [changed]


@pytest.mark.parametrize("is_document", [True, False])
def test_another_layout_is_a_change_only_where_the_file_holds_places(file, is_document):
    graph = path_graph(3)
    document = OpenDocument(
        moved(graph, Placing.LAID_OUT), file=replace(file, is_document=is_document), in_file=graph
    )
    assert document.is_changed == is_document


def test_places_set_by_hand_differ_from_those_of_a_layout_either_way_round():
    graph = path_graph(3)
    assert (graph.same_work(moved(graph)), moved(graph).same_work(graph)) == (False, False)


@pytest.mark.parametrize(
    ("focus", "expected"),
    [
        (Focus(2), Focus(1)),
        (Focus(0, 2, 1), Focus(0, 1, 1)),
        (Focus(1), None),
        (Focus(1, 2), None),
        (Focus(0, 1), None),
        (None, None),
    ],
    ids=str,
)
def test_a_selection_follows_its_vertices_through_the_removal_of_one(focus, expected):
    before = path_graph(3)
    after = path_graph(2, ids=before.ids_after({0: 0, 2: 1}, 2))
    assert after.same_focus(focus, before) == expected


def test_a_lit_part_is_kept_with_its_graph(app):
    part = Part("two vertices", np.array([0, 1]))
    app.parts.workspace.selection.light(part)
    assert app.parts.workspace.view.part is part


def test_a_part_that_was_lit_before_an_edit_arrived_is_put_out(app, held):
    app.give("Add a vertex")
    app.parts.workspace.selection.light(Part("two vertices", np.array([0, 1])))
    app.settle()
    assert app.parts.workspace.view.part is None


def test_pins_stay_beside_the_next_graph(app):
    app.command("Pin this graph")
    pins = app.parts.workspace.view.pins
    app.command("New sample")
    assert app.parts.workspace.view.pins == pins != ()


def test_an_edge_drawn_while_back_is_waiting_goes_to_the_graph_that_was_on_screen(app):
    paste(app, CHAIN)
    app.hold_jobs()
    app.give("Lay out again", "Back")
    app.parts.editor.add_edge(0, 3)
    app.settle()
    assert (app.dag.n, app.dag.m) == (4, 4)


def test_an_edit_that_changes_nothing_leaves_nothing_to_undo(app):
    paste(app, CHAIN)
    app.parts.editor.type_entry(0, 1, 1)
    app.settle()
    assert not app.parts.workspace.can_undo()


def test_a_typed_entry_that_is_not_valid_can_be_undone(app):
    paste(app, CHAIN)
    app.parts.editor.type_entry(0, 1, 3)
    app.settle()
    assert app.parts.workspace.graph.typed
    app.command("Undo")
    assert app.parts.workspace.graph.typed is None


def test_a_drag_that_is_called_off_keeps_what_redo_had(app):
    app.command("Add a vertex")
    app.command("Undo")
    app.parts.editor.drag_vertex(0, 9, 0)
    app.parts.editor.drag_vertex(0, -9, 0)
    app.parts.editor.end_drag()
    assert (app.parts.workspace.can_undo(), app.parts.workspace.can_redo()) == (False, True)


def test_an_edit_after_undo_leaves_nothing_to_redo(app):
    app.give("Add a vertex", "Undo", "Add a vertex")
    app.settle()
    assert not app.parts.workspace.can_redo()


@pytest.mark.parametrize(("kind", "expected"), [(CommandKind.SAMPLE, ["Cancelled."]), (CommandKind.EDIT, [])])
def test_cancel_says_so_only_if_it_stopped_a_command(app, held, kind, expected):
    async def slow():
        await in_background("Working", lambda: None)

    queue, said = app.parts.workspace.queue, []
    queue.said.connect(said.append)
    queue.give(kind, slow)
    app.parts.jobs.cancel_all(on_purpose=True)
    assert said == expected


def test_a_final_picture_that_is_being_laid_out_is_not_begun_again(app, held):
    workspace = app.parts.workspace
    workspace.update(replace(workspace.graph, scene=replace(workspace.scene, provisional=True)))
    workspace.fill_pane()
    assert held.stages.count("Laying out") == 1


def test_a_command_that_another_gives_waits_for_its_end(app):
    queue, done = app.parts.workspace.queue, []

    def outer():
        queue.give(CommandKind.EDIT, lambda: done.append("inner"))
        done.append("outer")

    queue.give(CommandKind.EDIT, outer)
    assert done == ["outer", "inner"]


def test_a_graph_is_unsaved_once_its_file_holds_something_else(file):
    graph = path_graph(2)
    document = OpenDocument(graph, file=file, in_file=graph)
    assert not document.unsaved
    file.path.write_text("something else")
    assert document.unsaved


def test_back_is_possible_only_after_a_second_graph(app):
    assert not app.parts.workspace.can_step(-1)
    app.command("New sample")
    assert app.parts.workspace.can_step(-1)


def test_another_direction_is_no_work():
    graph = path_graph(2)
    assert graph.same_work(graph.with_view(options=DIRECTION.set_to(Direction.RIGHT)))


def test_a_picture_that_suits_its_pane_is_left_alone(app, held):
    app.parts.workspace.fill_pane()
    assert held.stages == []


def test_pins_of_saved_documents_do_not_hide_a_lone_one(file):
    pinned, plain = path_graph(4, edited=True), path_graph(2)
    showing = OpenDocument(path_graph(3).with_view(pins=(Pin(pinned.scene, View(), unsaved=True),)))
    assert history_of(OpenDocument(plain, file=file, in_file=plain), showing).unsaved() == [showing]

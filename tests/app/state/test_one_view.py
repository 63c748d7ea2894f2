"""Options, selection, lit part, pins and the player's state are one value, and everything keeps it."""

import json

import pytest
from driver import paste

from randdag_gui.app.files.export_dialog import ExportDialog
from randdag_gui.app.window.lessons.lesson_author import PageDialog
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.drawing.marks import Text
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS


def on_screen(app):
    """What the widgets show, whatever the workspace holds."""
    tab, pane = app.tab, app.tab.pinned.panes[0]
    return {
        "graph": app.dag,
        "colours": tab.drawing.look.colouring,
        "selected": tab.selection.selected,
        "lit": tab.selection.part and (tab.selection.part.title, tab.selection.part.vertices.tolist()),
        "pin": pane.isVisible() and (pane.drawing.scene.dag.names, pane.selection.selected),
        "player": (tab.steps.currentData(), tab.bar.counter.text(), tab.bar.show_algorithm.isChecked()),
    }


@pytest.fixture
def arranged(app):
    paste(app, 'digraph { "a\\"" -> {b, c} }')
    app.tab.selection.select(Focus(0, 2))
    app.command("Pin this graph")
    app.show("doag", 6, 8)
    app.give("Colours: None", "Show the algorithm")
    app.command("Decomposition")
    app.tab.bar.go_to(3)
    app.tab.selection.select(Focus(1))
    app.command("Light the descendants")
    shown = on_screen(app)
    assert all(shown.values())
    return shown


def disarrange(app):
    app.show("doag", 4)
    app.give("Unpin all", "Close the player", "Colours: By rank")
    app.command("Show the algorithm")


def test_the_history_keeps_the_view(app, arranged):
    disarrange(app)
    app.command("Back")
    assert on_screen(app) == arranged


def test_a_document_keeps_the_view(app, arranged, answer_file, tmp_path):
    path = answer_file(tmp_path / "g.randdag")
    app.command("Save")
    disarrange(app)
    app.open(path)
    assert on_screen(app) == arranged


def test_converting_a_document_keeps_the_view(app, arranged, answer_file, tmp_path, cli):
    path = answer_file(tmp_path / "g.randdag")
    app.command("Save")
    _, again, _ = cli("convert --format randdag", path)
    assert json.loads(again)["document"]["view"] == json.loads(path.read_text())["document"]["view"]


def test_a_page_of_a_lesson_keeps_the_view(app, arranged, tmp_path, monkeypatch):
    monkeypatch.setattr("randdag_gui.teaching.lessons.lesson_files.own_folder", lambda: tmp_path)
    app.parts.author.ask_for_page()
    app.dialog(PageDialog).accept()
    disarrange(app)
    app.parts.lessons.open(tmp_path / "my-lesson.toml")
    app.settle()
    assert on_screen(app) == arranged


def test_a_pin_keeps_the_view(app, arranged):
    app.command("Pin this graph")
    pin = app.tab.pins.pins[1]
    assert app.tab.pinned.panes[1].drawing.frame == app.tab.bar.frame
    disarrange(app)
    app.tab.pins.open(pin)
    app.settle()
    assert on_screen(app) == arranged | {"pin": False}


def test_a_pin_stays_for_comparing_with_a_graph_that_never_had_one(app):
    app.show("doag", 5)
    app.command("Pin this graph")
    app.command("Back")
    assert app.tab.pinned.isVisible()


def exported(app):
    app.command("Export")
    dialog = app.dialog(ExportDialog)
    export = dialog.choice()[0]
    dialog.close()
    return export


def svg(export):
    return "".join(FORMATS["svg"].write(export))


def test_an_export_shows_the_pin_beside_the_graph(app, arranged):
    words = {mark.text for mark in exported(app).figure().marks() if isinstance(mark, Text)}
    assert {'a"', "6", "Pasted graph · 3 vertices · 2 edges"} <= words


@pytest.mark.parametrize("animation", ["Decomposition", "Folding the tree", "Anticipated rejection"])
def test_an_export_shows_the_players_step(app, animation):
    app.show("doag", 5, 6)
    app.command(animation)
    first = svg(exported(app))
    app.tab.bar.go_to(len(app.tab.bar.frames) // 2 + 1)
    assert svg(exported(app)) != first


def test_convert_draws_a_documents_view_unless_it_is_to_be_plain(app, arranged, answer_file, tmp_path, cli):
    path = answer_file(tmp_path / "g.randdag")
    app.command("Save")
    export = exported(app)
    plain = svg(GraphExport(export.dag, export.settings, export.ready_scene))
    assert cli("convert --format svg", path)[1].count("<text") == svg(export).count("<text")
    assert cli("convert --format svg --plain", path)[1].count("<text") == plain.count("<text")
    assert plain.count("<text") < svg(export).count("<text")


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("select", 99),
        ("select", [1, "x"]),
        ("lit", {"vertices": [1], "edges": [99]}),
        ("lit", []),
        ("step", -1),
        ("animation", 3),
        ("pins", [{"successors": [[1]]}]),
        ("pins", 7),
    ],
)
def test_a_damaged_part_of_a_view_costs_only_that_part(app, key, value):
    paste(app, json.dumps({"successors": [[2], []], "document": {"view": {"colouring": "none", key: value}}}))
    assert f"“{key}” is damaged" in app.tab.notice.text()
    assert app.tab.drawing.look.colouring == "none"

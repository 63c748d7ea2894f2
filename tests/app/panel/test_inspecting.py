"""The facts and the selection's links, as a user works them."""

from driver import paste
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

from randdag_gui.drawing.marking.look import Focus
from randdag_gui.graph.measures import find_vertices
from randdag_gui.graph.questions import Question

GRAPH = 'digraph { a -> "<b>R&D"; a -> c; "<b>R&D" -> c; x -> y }'


def lit_names(app):
    part = app.parts.workspace.selection.part
    return part and {app.dag.names[vertex] for vertex in part.vertices}


def listed(row):
    return [link.accessibleName() for link in row.links if link.isVisible()]


def test_a_fact_lights_its_witnesses_in_turn_and_then_none(app):
    paste(app, GRAPH)
    links = app.parts.facts.links
    said = ["2 sources", "2 sinks", "2 components", "longest path 2", "width 2", "1 implied edge"]
    assert [link.text() for link in links.values()] == said
    for names in ({"a", "<b>R&D", "c"}, {"x", "y"}, None):
        QTest.keyClick(links[Question.COMPONENTS], Qt.Key.Key_Return)
        assert lit_names(app) == names
        assert links[Question.COMPONENTS].isChecked() == app.parts.selection_box.isVisible() == bool(names)
    links[Question.SINKS].click()
    links[Question.IMPLIED_EDGES].click()
    assert lit_names(app) == {"a", "c"}
    assert not links[Question.SINKS].isChecked()


def test_cancelled_facts_are_worked_out_on_a_click(app):
    facts = app.parts.facts
    facts.follow(None)
    facts.follow(app.dag)
    app.parts.jobs.cancel_all()
    assert facts.links[Question.WIDTH].text() == "width ?"
    facts.links[Question.WIDTH].click()
    app.settle()
    assert list(facts.facts) == list(Question)


def test_the_selections_links_lead_on_and_back_returns_from_a_part(app, monkeypatch):
    paste(app, GRAPH)
    whole, box = app.dag, app.parts.selection_box
    app.parts.workspace.selection.select(Focus(find_vertices(whole, "a")[0]))
    assert (listed(box.above), listed(box.below)) == ([], ["<b>R&D", "c"])
    box.below.links[0].click()
    assert (listed(box.above), listed(box.below)) == (["a"], ["c"])
    for text, message in (
        ("nobody", "There is no vertex"),
        ("y", "There is no path"),
        ("a", "The paths from"),
    ):
        monkeypatch.setattr(QInputDialog, "getText", lambda *_, text=text: (text, True))
        box.paths.click()
        app.settle()
        assert app.status.startswith(message)
    box.descendants.click()
    app.settle()
    assert lit_names(app) == {"<b>R&D", "c"}
    box.open.click()
    app.settle()
    assert app.dag.names == ("<b>R&D", "c")
    assert not box.isVisible()
    app.command("Back")
    assert app.dag is whole


def test_every_child_of_a_long_list_can_be_reached_in_order(app):
    app.show("doag", 30)
    app.parts.workspace.selection.select(Focus(0))
    row = app.parts.selection_box.below
    seen = listed(row)
    assert row.more.text() == f"+{len(app.dag.successors(0)) - len(seen)}"
    while row.more.text().startswith("+"):
        row.more.click()
        seen += listed(row)
    assert seen == [str(child + 1) for child in app.dag.successors(0)]

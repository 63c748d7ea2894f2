"""The field that limits the parents of a labelled DAG's vertices."""

import pytest
from driver import type_into

from randdag_gui import Family
from randdag_gui.app.widgets.controls import choose
from randdag_gui.family.family import spec_of
from randdag_gui.graph.staircase import Staircase
from randdag_gui.teaching.gallery.pages import PAGE_SIZE
from randdag_gui.teaching.lessons.lesson_files import read_lesson


def test_the_field_applies_to_labelled_dags_alone_and_sets_the_ranges(app):
    panel = app.panel
    assert not panel.in_degrees.isVisible()
    panel.lock.click()
    choose(panel.model, "labelled")
    type_into(panel.in_degrees, "0-2")
    app.settle()
    assert panel.in_degrees.isVisible()
    assert app.dag == Family("labelled", 12, 20, in_degrees="0-2").sample(1)
    assert (panel.edges.hint.text(), panel.sources.hint.text()) == ("0 to 21", "1, or free")
    type_into(panel.vertices.box, "4")
    app.settle()
    assert app.dag.m == 5  # the proportion would give 7, and no constraint 6
    choose(panel.model, "doag")
    app.settle()
    assert not panel.in_degrees.isVisible()
    assert app.dag == Family("doag", 4, 5).sample(1)


@pytest.mark.parametrize("options", [{"in_degrees": "1-"}, {"in_degrees": "1-2", "degrees": "1-"}], ids=str)
def test_the_panel_gives_back_the_family_that_it_shows(app, options):
    spec = spec_of(Family("labelled", 6, **options))
    app.panel.show_spec(spec)
    assert app.panel.spec() == spec
    assert app.panel.sources.value() == 1


def test_every_tab_shows_the_family(app):
    family, tabs = Family("labelled", 3, in_degrees="0-1"), app.parts.tabs
    app.show("labelled", 3, in_degrees="0-1")
    app.command("Gallery tab")
    assert [scene.dag for scene in tabs.gallery.view.grid.page.scenes] == list(family)[:PAGE_SIZE]
    app.command("Statistics tab")
    assert tabs.statistics.laws[spec_of(family)]["sinks"] == {1: 6, 2: 9, 3: 1}
    app.command("Counts tab")
    assert "with in-degrees 0-1" in tabs.counts.caption.text()


def test_the_player_grows_the_graph_by_in_edges(app):
    app.show("labelled", 7, 9, in_degrees="0-2")
    choose(app.tab.steps, "recursive")
    app.settle()
    frames = app.tab.bar.frames
    assert sum(" of parents " in frame.sentence for frame in frames) >= 4
    assert list(frames[-1].staircase) == Staircase.of(app.dag).lowest.tolist()


def test_a_document_and_a_lesson_keep_the_in_degrees(app, tmp_path, answer_file):
    app.show("labelled", 6, in_degrees="0,2")
    dag, spec, path = app.dag, app.panel.spec(), answer_file(tmp_path / "a.randdag")
    app.command("Save")
    app.show("doag", 4)
    app.command("Open")
    assert path.exists()
    assert (app.dag, app.dag.origin, app.panel.spec()) == (dag, dag.origin, spec)
    lesson = tmp_path / "a.toml"
    lesson.write_text('[[page]]\ntext = "Two parents"\nmodel = "labelled"\nn = 6\nin_degrees = "0,2"\n')
    assert read_lesson(lesson).pages[0].spec == spec

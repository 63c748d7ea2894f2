"""The field that limits the parents of a labelled DAG's vertices."""

import pytest
from driver import type_into

from randdag_gui import Family
from randdag_gui.app.widgets.controls import choose
from randdag_gui.family.family import spec_of


def test_the_field_applies_to_labelled_dags_alone_and_sets_the_ranges(app):
    panel = app.panel
    assert not panel.in_degrees.isVisible()
    panel.lock.click()
    choose(panel.model, "labelled")
    type_into(panel.in_degrees, "0-2")
    app.settle()
    assert panel.in_degrees.isVisible() and app.dag == Family("labelled", 12, 20, in_degrees="0-2").sample(1)
    assert (panel.edges.hint.text(), panel.sources.hint.text()) == ("0 to 21", "only 1")
    type_into(panel.vertices.box, "4")
    app.settle()
    assert app.dag.m == 5  # the proportion would give 7, and no constraint 6
    choose(panel.model, "doag")
    app.settle()
    assert not panel.in_degrees.isVisible() and app.dag == Family("doag", 4, 5).sample(1)


@pytest.mark.parametrize("options", [{"in_degrees": "1-"}, {"in_degrees": "1-2", "degrees": "1-"}], ids=str)
def test_the_panel_gives_back_the_family_that_it_shows(app, options):
    spec = spec_of(Family("labelled", 6, **options))
    app.panel.show_spec(spec)
    assert app.panel.spec() == spec and app.panel.sources.value() == 1

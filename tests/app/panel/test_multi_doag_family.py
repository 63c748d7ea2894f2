"""The panel and the tabs, for the model whose edges may repeat."""

import pytest
from driver import type_into

from randdag_gui import Family
from randdag_gui.app.widgets.controls import choose
from randdag_gui.family.family import spec_of


def test_the_model_gives_a_sample_at_once_and_has_no_most_edges(app):
    panel = app.panel
    assert not panel.compacted.isVisible()
    choose(panel.model, "multi-doag")
    app.settle()
    family = Family("multi-doag", 12, 20)
    assert app.dag in family
    assert panel.compacted.isVisible()
    assert panel.edges.hint.text() == "0 or more"
    assert int(panel.rank_box.rank_digits) == family.rank(app.dag) + 1
    type_into(panel.degrees, "0-9")
    assert panel.edges.hint.text() == "0 to 99"


def test_compacted_limits_the_sources_and_applies_to_this_model_alone(app):
    panel = app.panel
    app.show("multi-doag", 6, degrees="2")
    assert (panel.edges.hint.text(), panel.sources.hint.text()) == ("only 10", "1 to 5")
    panel.compacted.click()
    app.settle()
    assert app.dag.origin.family["compacted"]
    assert panel.sources.hint.text() == "1 to 3"
    assert [k for k in range(1, 7) if Family("multi-doag", 6, k=k, degrees="2", compacted=True).count()] == [
        1,
        2,
        3,
    ]
    choose(panel.model, "doag")
    assert not panel.compacted.isVisible()
    assert not panel.spec().compacted


@pytest.mark.parametrize(
    ("title", "first_counts"),
    [
        ("A relaxed binary tree", [1, 3, 16, 127]),
        ("A compacted binary tree", [1, 3, 15, 111]),
        ("An acyclic automaton on three letters", [1, 7, 139, 5711]),
    ],
)
def test_the_typical_families_have_the_published_counts(app, title, first_counts):
    app.command(title)
    assert spec_of(Family(**app.dag.origin.family)) == app.panel.spec()
    app.command("Counts tab")
    assert [row[1] for row in app.parts.tabs.counts.result.table.rows[1:5]] == first_counts


def test_every_tab_shows_a_family_or_says_that_it_is_infinite(app):
    family, tabs = Family("multi-doag", 3, 3), app.parts.tabs
    app.show("multi-doag", 3, 3)
    app.command("Gallery tab")
    assert [scene.dag for scene in tabs.gallery.view.grid.page.scenes] == list(family)
    app.command("Statistics tab")
    assert tabs.statistics.laws[spec_of(family)]["sources"].total() == 11
    app.panel.edges.fixed.click()
    app.settle()
    assert "infinite" in app.panel.problem.text()
    assert not tabs.statistics.batches
    app.command("Counts tab")
    app.command("Gallery tab")

"""A model whose mathematics has not been written must raise, and never borrow another model's."""

import pytest

from randdag_gui import Family
from randdag_gui.counting.exact import census, modular
from randdag_gui.counting.exact.table import Table
from randdag_gui.family.cache import TABLES
from randdag_gui.family.methods import METHODS
from randdag_gui.family.sizes import quick_size
from randdag_gui.graph.models import TRAITS, Model
from randdag_gui.sampling.recursive import RecursiveSampler
from randdag_gui.specs.model_rules import COUNTING_RULES
from randdag_gui.specs.spec import Spec


@pytest.fixture(params=list(Model))
def fifth(request, monkeypatch):
    """A fifth model that has the traits of one of the others, and nothing else."""
    model = str.__new__(Model, "fifth")
    model._name_, model._value_ = "FIFTH", "fifth"
    monkeypatch.setitem(Model._value2member_map_, "fifth", model)
    monkeypatch.setitem(TRAITS, model, TRAITS[request.param])
    yield model
    TABLES.clear()


JOBS = {
    "count": lambda model: Family(model, 4, 4).count(),
    "connected count": lambda model: Family(model, 4, 4, connected=True).count(),
    "modular count": lambda model: modular.count(Spec(model, 4, 3)),
    "table": lambda model: Table(Spec(model, 4, 4)),
    "census": lambda model: census.census(Spec(model, 4, 4)),
    "estimate": lambda model: quick_size(Spec(model, 900, 2000)),
    "sample": lambda model: Family(model, 4, 4).sample(1),
    "large sample": lambda model: Family(model, 900, 2000).sample(1),
    "list": lambda model: list(Family(model, 3, 2)),
}


@pytest.mark.parametrize("job", JOBS)
def test_a_model_with_traits_alone_is_neither_counted_nor_sampled_nor_listed(fifth, job):
    with pytest.raises(NotImplementedError, match="The fifth model has no entry in"):
        JOBS[job](fifth)


def test_a_model_without_traits_has_none_by_default(fifth):
    del TRAITS[fifth]
    with pytest.raises(NotImplementedError, match="table of traits"):
        _ = fifth.orders_edges
    TRAITS[fifth] = None  # for the fixture to remove


@pytest.mark.parametrize("name", METHODS)
def test_no_sampler_serves_a_model_that_it_does_not_list(fifth, name):
    with pytest.raises(ValueError, match=f"The {name} method samples only"):
        Family(fifth, 4, 4).sample(1, method=name)
    with pytest.raises(NotImplementedError, match="the models of"):
        METHODS[name](Spec(fifth, 4))


@pytest.mark.parametrize(
    ("job", "missing"),
    [("connected count", "split off a component"), ("sample", "into a sample"), ("list", "from its number")],
)
def test_each_later_step_raises_until_it_is_written(fifth, job, missing, monkeypatch):
    monkeypatch.setitem(COUNTING_RULES, fifth, COUNTING_RULES[Model.DOAG])
    monkeypatch.setattr(RecursiveSampler, "models", (fifth,))
    with pytest.raises(NotImplementedError, match=missing):
        JOBS[job](fifth)


@pytest.mark.parametrize("model", list(Model))
def test_every_declared_model_is_counted_sampled_and_listed(model):
    for connected in (False, True):
        family = Family(model, 3, 2, connected=connected)
        members = set(family)
        assert len(members) == family.count()
        assert family.sample(1) in members


def test_a_title_is_the_noun_with_a_capital_and_a_model_is_still_a_string():
    assert (Model.DOAG.heading, Model.EDGE_LABELLED.heading) == ("DOAG", "Edge-labelled DAG")
    assert [model.title() for model in Model] == [model.value.title() for model in Model]

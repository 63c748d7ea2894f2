"""A sample's origin is plain data that its reader may change freely."""

import json
import pickle

from randdag_gui import Family


def test_changing_an_origin_changes_neither_the_family_nor_any_graph():
    family = Family("doag", 5, 6)
    batch = family.samples(3, seed=1)
    first, second = next(batch), next(batch)
    first.origin.family["n"] = 99
    first.origin.as_dict()["family"].clear()
    assert repr(family) == "Family('doag', n=5, m=6)"
    for dag in (first, second, next(batch), family.sample(2)):
        assert dag.origin.family == {"model": "doag", "n": 5, "m": 6}


def test_the_family_of_an_origin_is_a_plain_dictionary():
    dag = Family("labelled", 4, degrees="0-2").sample(1)
    assert type(dag.origin.family) is dict
    assert json.loads(json.dumps(dag.origin.family)) == {"model": "labelled", "n": 4, "degrees": "0-2"}
    assert pickle.loads(pickle.dumps(dag)).origin == pickle.loads(pickle.dumps(dag.origin)) == dag.origin

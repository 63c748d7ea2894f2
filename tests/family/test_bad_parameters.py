import pytest

from randdag_gui import EmptyFamilyError, Family, InputError, LimitError
from randdag_gui.specs.degrees import Degrees


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "tree", "n": 3}, "no model “tree”"),
        ({"n": -3}, "vertices cannot be negative"),
        ({"n": 3.0}, "whole number"),
        ({"n": True}, "whole number"),
        ({"n": 10**5000}, "at most 30,000"),
        ({"n": 5, "m": 10**30}, "edges can be at most"),
        ({"m": 10**6, "k": 1}, "limit is 30,000"),
        ({"m": 5}, "infinite"),
        ({}, "infinite"),
        ({"n": 5, "degrees": "1,,2"}, "an empty item"),
        ({"n": 5, "degrees": "two"}, "Cannot read “two”"),
        ({"n": 5, "degrees": "1 2"}, "Cannot read “1 2”"),
        ({"n": 5, "degrees": "-1"}, "Cannot read"),
        ({"n": 5, "degrees": "5-2"}, "runs backwards"),
        ({"n": 5, "degrees": []}, "is empty"),
        ({"n": 5, "degrees": [-1]}, "cannot be negative"),
        ({"n": 5, "degrees": 3}, "must be a text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_parameters_name_their_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        Family(**{"model": "doag", **arguments})


@pytest.mark.parametrize(
    ("family", "message"),
    [
        (Family("doag", 10, 50, 3), "10 vertices with 3 sources allow 7 to 42 edges."),
        (Family("doag", 3, k=5), "3 vertices cannot include 5 sources."),
        (Family("doag", 3, k=0), "at least 1 source"),
        (Family("doag", 1, 1), "1 vertex allows exactly 0 edges"),
        (Family("doag", 9000, 9001, degrees="0,2"), "no such out-degrees add up to 9,001"),
        (Family("doag", 9, degrees="2-3"), "Allow 0 or 1"),
        (Family("doag", 6, 2, degrees="1-"), "6 vertices with one sink allow 5 to 15 edges"),
        (Family("doag", m=3, k=1, degrees="0,2"), "No graph has 3 edges"),
    ],
    ids=str,
)
def test_an_empty_family_counts_zero_and_explains_itself(family, message):
    assert family.count() == 0
    with pytest.raises(EmptyFamilyError, match=message):
        family.sample(1)


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (lambda: Family("doag", 2000, 9000).count(), "exact count would take about .* works up to about"),
        (lambda: Family("doag", 30000, 90000).sample(1), "bound on the out-degree"),
        (lambda: Family("doag", 30000, 60000, degrees="0-3").sample(1), "GB of memory"),
        (lambda: Family("doag", 400, 900).sample(1, method="recursive"), "The tilted method can"),
        (lambda: Family("doag", 20000).sample(1, method="naive"), "The rejection method can"),
    ],
)
def test_a_job_past_the_limits_is_refused_with_what_would_work(job, message):
    with pytest.raises(LimitError, match=message):
        job()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "magic"}, "no method"),
        ({"method": "naive"}, "samples only DOAGs"),
        ({"seed": -1}, "negative"),
    ],
)
def test_bad_sampling_options(options, message):
    with pytest.raises(InputError, match=message):
        Family("doag", 5, 5).sample(**options)


def test_degree_sets_read_as_people_write_them():
    assert str(Degrees.parse(" 5 - 7, 0,2,6, 12+")) == "0,2,5-7,12-"
    assert Degrees.parse(range(3)) == Degrees.parse({2, 1, 0}) == Degrees().restricted(2, False)
    assert Family("Labeled", 3) == Family("labelled", 3, degrees="0-")

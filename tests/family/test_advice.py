"""A refusal's advice is true, and an estimate is shown only when it is good."""

import math
import re

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from randdag_gui import EmptyFamilyError, Family, LimitError
from randdag_gui.family import limits, sizes
from randdag_gui.family.cache import TABLES
from randdag_gui.family.family import spec_of
from randdag_gui.sampling.connected import ConnectedSampler


def suggested_size(message):
    found = re.search(r"works up to about ([^.]*)\.", message)
    numbers = re.findall(r"([0-9,]+) (v|e|s)", found[1]) if found else []
    return {{"v": "n", "e": "m", "s": "k"}[noun]: int(number.replace(",", "")) for number, noun in numbers}


@st.composite
def families(draw):
    model = draw(st.sampled_from(["doag", "labelled", "edge-labelled", "unlabelled"]))
    n = draw(st.integers(30, 400))
    m = draw(st.none() | st.integers(n - 1, 3 * n) | st.integers(n * n // 4, math.comb(n, 2)))
    options = {"model": model, "n": n, "m": m, "k": draw(st.none() | st.integers(1, n // 2))}
    if m is not None and draw(st.integers(0, 5)) == 0:
        options.update(n=None, m=n, k=draw(st.integers(1, 5)))
    degrees = None if model == "unlabelled" else draw(st.sampled_from([None, "0-3", "1-", "0,2"]))
    return {**options, "degrees": degrees, "connected": draw(st.booleans())}


@settings(max_examples=30, derandomize=True, deadline=None)
@given(families(), st.booleans())
@example({"model": "labelled", "n": 400, "m": 70_000, "k": 100}, True)
@example({"model": "doag", "n": 300, "m": 30_000, "k": 100}, False)
@example({"model": "doag", "n": 301, "m": 500, "degrees": "0,2"}, False)
def test_a_size_that_works_has_members_and_is_served(options, counts):
    """The limit is lowered, so that what is suggested is quick to run."""
    method = "burnside" if options["model"] == "unlabelled" else "recursive"

    def job(family):
        return family.count() if counts else family.sample(1, method=method)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "MAX_SECONDS", 0.01)
        try:
            job(Family(**options))
        except EmptyFamilyError:
            pass
        except LimitError as error:
            if smaller := suggested_size(str(error)):
                assert job(Family(**{**options, **smaller}))
    TABLES.clear()  # it remembers refusals under the lowered limit


def test_a_dense_family_with_sources_is_pointed_to_one_with_members():
    with pytest.raises(LimitError) as refusal:
        Family("labelled", 400, 70_000, 10).count()
    smaller = spec_of(Family("labelled", **suggested_size(str(refusal.value))))
    assert smaller.k
    assert not sizes.is_empty(smaller)
    assert limits.affordable(sizes.count_cost(smaller))


def test_no_bound_is_suggested_where_it_would_leave_no_graph():
    with pytest.raises(LimitError) as refusal:
        Family("labelled", 30_000, 200_000_000).sample(1)
    assert "bound on" not in str(refusal.value)


@pytest.mark.parametrize(
    ("family", "method", "advice"),
    [
        (Family("doag", m=14, connected=True), "recursive", "The direct method can sample this family."),
        (Family("unlabelled", m=7, connected=True), None, "Take fewer edges, or one source."),
        (Family("unlabelled", 7, 7, connected=True), None, "Take more edges, or one source."),
        (
            Family("doag", 9, 8, 4, degrees="0-1", connected=True),
            "recursive",
            "Take one source, or one sink.",
        ),
        (
            Family("doag", 9, 8, 3, degrees="0,2", connected=True),
            "recursive",
            "Take more edges, or one source.",
        ),
    ],
    ids=str,
)
def test_advice_on_rare_connectivity_fits_the_family(family, method, advice, monkeypatch):
    monkeypatch.setattr(ConnectedSampler, "_try", lambda *_: None)
    TABLES.clear()
    with pytest.raises(LimitError) as refusal:
        family.sample(1, method=method)
    TABLES.clear()
    assert str(refusal.value).endswith(f"to be found. {advice}")


def test_an_estimate_from_few_hits_is_not_shown(monkeypatch):
    spec = spec_of(Family("doag", 12, 20, connected=True))
    good = sizes._estimate_by_share(spec)
    assert 0 < good.relative_error < 0.1
    assert 10**good.log10 == pytest.approx(sizes.exact_count(spec), rel=3 * good.relative_error)
    monkeypatch.setattr(ConnectedSampler, "_try", lambda self, key, attempt: attempt == 5 or None)
    assert sizes._estimate_by_share(spec) == sizes.Size()

"""The tilted tables: what they leave out, their two ways of being filled, and their range."""

import math

import gmpy2
import numpy as np
import pytest

from randdag_gui import Family, LimitError
from randdag_gui.counting.exact.table import Table
from randdag_gui.counting.tilted import tilt_kernel
from randdag_gui.counting.tilted.tilt import DEPTH, Tilts
from randdag_gui.family.parameters import make_spec
from randdag_gui.sampling import assembly_kernel, tilted, tilted_kernel
from randdag_gui.sampling.tilted import TiltedSampler

KERNELS = [tilt_kernel.fill_levels, tilted_kernel.walk, tilted_kernel.first_steps, assembly_kernel.draw_edges]


def last_level(tilts):
    n = tilts.spec.n
    return tilts.z.part(0).part(slice(tilts.rows[n], tilts.rows[n] + n))


@pytest.mark.parametrize("model", ["doag", "labelled"])
def test_a_pruned_table_agrees_with_the_exact_counts(model, monkeypatch):
    monkeypatch.setattr("randdag_gui.counting.tilted.tilt._NUMPY_LEVELS", 0)
    spec = make_spec(model, 70, None, None, None)
    tilts = Tilts(spec, [1.0]).fill([0])
    assert tilts.depths[0] < 40
    mantissas, exponents = tilts.bounds(0, np.full(70, 70), np.arange(70))
    counts = list(Table(spec).starts())
    assert len(counts) == 70
    for state, count in counts:
        found = gmpy2.mul_2exp(gmpy2.mpfr(mantissas[state.t]), int(exponents[state.t]))
        assert float(found / count) == pytest.approx(1, rel=1e-11)


@pytest.mark.parametrize("y", [1e-4, 1 / 200, 1 / 120, 3.0])
@pytest.mark.parametrize(
    ("model", "degrees"),
    [("doag", None), ("labelled", None), ("doag", "1-250"), ("doag", "0,2-250"), ("doag", "0,1,150")],
)
def test_what_is_left_out_stays_within_the_tolerance(model, degrees, y, monkeypatch):
    spec = make_spec(model, 260, None, None, degrees)
    fine, rough = (last_level(Tilts(spec, [y], tolerance=share).fill([0])) for share in (2.0**-64, 1e-4))
    monkeypatch.setattr(tilt_kernel, "LEAST_DEPTH", 260)
    whole = Tilts(spec, [y]).fill([0])
    assert whole.depths[0] > DEPTH
    truth = last_level(whole).logarithms()
    assert fine.logarithms() == pytest.approx(truth, rel=1e-14, abs=1e-12)
    assert np.all(rough.logarithms() <= truth + 1e-9)
    assert np.all(rough.logarithms() >= truth - 260e-4)


@pytest.mark.parametrize(
    "arguments",
    [
        ("doag", 100, 300, None, None),
        ("doag", 60, 120, None, None),
        ("labelled", 100, 300, None, None),
        ("edge-labelled", 40, None, 3, "0,2-3,7"),
        ("doag", None, 40, 1, "1-3"),
        ("multi-doag", 30, 70, None, None),
        ("multi-doag", 40, None, 3, "0,2-3,7"),
        ("doag", 30, 0, None, None),
        ("doag", 1, 0, None, None),
    ],
    ids=str,
)
def test_small_families_give_the_same_tables_and_graphs_without_the_compiler(arguments, monkeypatch):
    def results():
        sampler = TiltedSampler(make_spec(*arguments))
        tilts = sampler._tilts
        cells = [part[:, : tilts.rows[-1]].tolist() for part in tilts.z]
        return cells, [[part.tolist() for part in edges[:2]] for edges in sampler.batch(1, 0, 2)]

    for kernel in KERNELS:
        kernel.compiled()
    compiled = results()
    for kernel in KERNELS:
        monkeypatch.setattr(kernel, "_compiled", None)
    assert results() == compiled
    assert not any(kernel.loaded for kernel in KERNELS)


def test_many_small_samples_load_the_compiled_walk(monkeypatch):
    monkeypatch.setattr(tilted_kernel.walk, "_compiled", None)
    monkeypatch.setattr(tilted, "_INTERPRETED_STEPS", 500)
    list(TiltedSampler(make_spec("doag", 10, 15, None, None)).batch(1, 0, 60))
    assert tilted_kernel.walk.loaded


def test_bounds_hold_a_power_of_y_that_mpfr_cannot():
    spec = make_spec("doag", 3, 2, None, None)
    tilts = Tilts(spec, [1.5 * 2.0**100]).fill([0])
    usual = tilts.bounds(0, np.array([3]), np.array([2])).logarithms()[0]
    tilts.spec = type(spec)(spec.model, 3, 2 + 10**8)
    far = tilts.bounds(0, np.array([3]), np.array([2])).logarithms()[0]
    assert usual - far == pytest.approx(1e8 * math.log(tilts.ys[0]), rel=1e-12)


def test_weights_out_of_range_are_refused_before_any_table_is_filled(monkeypatch):
    monkeypatch.delattr(Tilts, "fill")
    with pytest.raises(LimitError, match="out of the range"):
        TiltedSampler(make_spec("doag", 30_000, 48_137_925, 28_350, None))


def test_rejection_hardly_widens_the_bound_and_a_wide_bound_is_called_approximate():
    sampler = TiltedSampler(make_spec("doag", 300, 450, None, None))
    assert sampler.distance < sampler.distance_among(1e4) < 1e-6
    assert sampler.words_for(1e-6).startswith("uniform")
    assert sampler.words_for(2e-6).startswith("approximate")
    assert Family("doag", 300, 450).sample(1).origin.guarantee == sampler.guarantee

"""A batch that the kernel draws is the same, array for array, as its samples drawn one at a time."""

import random

import numpy as np
import pytest

from randdag_gui import Family
from randdag_gui.base.streams import MAX_SEED, sample_key
from randdag_gui.family.family import spec_of
from randdag_gui.sampling import recursive, recursive_batch, recursive_kernel
from randdag_gui.sampling.recursive import RecursiveSampler

FAMILIES = [
    {"n": 1},
    {"n": 2},
    {"n": 5, "m": 0},
    {"n": 6, "m": 15},
    {"n": 9},
    {"m": 6, "k": 1, "degrees": "1-"},
    {"n": 12, "k": 3, "degrees": "0,2,3"},
    {"n": 20, "m": 30},
]


@pytest.fixture(autouse=True)
def every_batch_is_large(monkeypatch):
    recursive_kernel.draw_batch.compiled()
    monkeypatch.setattr(recursive, "_COMPILED_BATCH", 0)
    monkeypatch.setattr(recursive, "_LISTED_CHOICES", 1000)
    monkeypatch.setattr(recursive_batch, "_CELLS_AT_ONCE", 2000)


def plainly(edges):
    return [None if array is None else (array.dtype, array.tolist()) for array in edges]


def drawn_alone(sampler, seed, start, count, monkeypatch):
    """Checks the batch, and returns how many of its samples the kernel left to `draw`."""
    expected = [plainly(sampler.draw(sample_key(seed, start + index))) for index in range(count)]
    keys, draw = [], sampler.draw
    monkeypatch.setattr(sampler, "draw", lambda key: keys.append(key) or draw(key))
    assert [plainly(edges) for edges in sampler.batch(seed, start, count)] == expected
    return len(keys)


@pytest.mark.parametrize("model", ["doag", "labelled", "edge-labelled"])
@pytest.mark.parametrize("family", FAMILIES, ids=str)
def test_a_batch_is_its_samples(model, family, monkeypatch):
    sampler = RecursiveSampler(spec_of(Family(model, **family)))
    assert drawn_alone(sampler, MAX_SEED, 10**18, 100, monkeypatch) == 0


@pytest.mark.parametrize("room", [0, 3000])
def test_samples_past_the_room_for_choices_are_drawn_alone(room, monkeypatch):
    monkeypatch.setattr(recursive_batch, "_MOST_BYTES", room)
    assert drawn_alone(RecursiveSampler(spec_of(Family("labelled", 7, 9))), 1, 0, 200, monkeypatch) > 0


def test_a_batch_begins_before_its_kernel_is_ready(monkeypatch):
    answers = iter([False] * 7 + [True])
    monkeypatch.setattr(recursive_kernel.draw_batch, "ready", lambda: next(answers))
    assert drawn_alone(RecursiveSampler(spec_of(Family("labelled", 5, 6))), 2, 3, 200, monkeypatch) == 7


@pytest.mark.parametrize("seed", [0, 1, 2**32 - 1, 2**32, MAX_SEED])
def test_the_twister_is_pythons(seed):
    twister, generator = np.zeros(recursive_kernel.TWISTER_WORDS + 1, np.int64), random.Random(seed)
    recursive_kernel._seed(twister, seed)
    assert all(recursive_kernel._next_word(twister) == generator.getrandbits(32) for _ in range(1500))

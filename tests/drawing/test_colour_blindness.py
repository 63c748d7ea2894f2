"""The colours stay apart under simulated colour blindness.

The matrices are those of Machado, Oliveira and Fernandes (2009) at full severity, for linear RGB. Distances
are in Ottosson's Oklab, times 100, where about 2 is just noticeable.
"""

import itertools

import numpy as np
import pytest

from randdag_gui import Dag
from randdag_gui.drawing.marking.graph_marks import GraphMarks
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marks import Box, Viewport
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.drawing.themes import LIGHT, WINDOW_THEMES, channels

VISIONS = {
    "usual": np.eye(3),
    "protanopia": [
        [0.152286, 1.052583, -0.204868],
        [0.114503, 0.786281, 0.099216],
        [-0.003882, -0.048116, 1.051998],
    ],
    "deuteranopia": [
        [0.367322, 0.860646, -0.227968],
        [0.280085, 0.672501, 0.047413],
        [-0.011820, 0.042940, 0.968881],
    ],
    "tritanopia": [
        [1.255528, -0.076749, -0.178779],
        [-0.078411, 0.930809, 0.147602],
        [0.004733, 0.691367, 0.303900],
    ],
}
TO_CONES = [
    [0.41222147, 0.53633254, 0.05144599],
    [0.21190350, 0.68069955, 0.10739696],
    [0.08830246, 0.28171884, 0.62997870],
]
TO_OKLAB = [
    [0.21045426, 0.79361779, -0.00407205],
    [1.97799850, -2.42859221, 0.45059371],
    [0.02590404, 0.78277177, -0.80867577],
]
CLEARLY_APART = 7


def seen(colour, vision):
    values = np.array(channels(colour)) / 255
    linear = np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)
    return 100 * np.dot(TO_OKLAB, np.cbrt(np.dot(TO_CONES, np.clip(np.dot(VISIONS[vision], linear), 0, 1))))


def alike(pairs, vision):
    distances = {pair: np.linalg.norm(seen(pair[0], vision) - seen(pair[1], vision)) for pair in pairs}
    return {pair: round(distance, 1) for pair, distance in distances.items() if distance < CLEARLY_APART}


def test_the_simulation_confuses_a_red_with_a_green():
    assert alike([("#d04030", "#708020")], "deuteranopia")
    assert not alike([("#d04030", "#708020")], "usual")


@pytest.mark.parametrize("vision", VISIONS)
@pytest.mark.parametrize("theme", WINDOW_THEMES, ids=lambda theme: theme.name)
class TestEachTheme:
    def test_the_palette(self, theme, vision):
        assert not alike(itertools.combinations((*theme.palette, theme.background), 2), vision)

    def test_each_stop_of_the_scale_and_the_next(self, theme, vision):
        assert not alike(itertools.pairwise((theme.palette[-1], *theme.scale)), vision)

    def test_the_staircase_the_halo_and_their_grounds(self, theme, vision):
        assert not alike(
            itertools.combinations((theme.staircase, theme.halo, theme.background, theme.ink), 2), vision
        )


def test_small_vertices_have_the_colours_of_the_legend():
    scene = lay_out(Dag([[1, 2, 3, 4], [], [], [], []], model="labelled"))
    marks = GraphMarks(scene, Look(), Viewport(0.45, 200, 100, 400, 400)).whole()
    fills = {mark.fill for mark in marks if isinstance(mark, Box) and mark.name}
    assert fills == {LIGHT.palette[0], LIGHT.palette[4]}

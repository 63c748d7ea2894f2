"""Vertices moved by hand."""

from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array, ranges
from randdag_gui.drawing.placing.scene import Scene
from randdag_gui.graph.measures import tails_of


def moved(scene: Scene, centres: Array) -> Scene:
    """The edges stretch to follow. Their ends move rigidly, so they still leave their ports in order."""
    routes, shifts = scene.routes, centres - scene.centres
    lengths = np.diff(routes.starts)
    at_tail = np.repeat(np.where(lengths > 4, 4, 1), lengths)  # the last point that belongs to the tail
    places = ranges(np.zeros_like(lengths), lengths)
    share = np.clip((places - at_tail) / (np.repeat(lengths, lengths) - 2 - at_tail), 0, 1)[:, None]
    tails, heads = (
        np.repeat(shifts[ends], lengths, axis=0)
        for ends in (tails_of(scene.dag, routes.edges), scene.dag.targets[routes.edges])
    )
    return replace(
        scene, centres=centres, routes=routes._replace(points=routes.points + tails + share * (heads - tails))
    )

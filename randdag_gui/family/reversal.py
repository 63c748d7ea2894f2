"""Passes between a family limited by in-degree and the reversed graphs that the engine works on."""

import numpy as np

from randdag_gui.base.arrays import offsets_of
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.dag import Dag, from_arrays
from randdag_gui.graph.measures import out_degrees


def reversed_dag(dag: Dag) -> Dag:
    """The labelled DAG with every edge turned round. It keeps its origin and its names."""
    tails = np.repeat(np.arange(dag.n, dtype=dag.targets.dtype), out_degrees(dag))
    by_head = np.argsort(dag.targets, kind="stable")  # so that each new row is sorted
    checkpoint()
    offsets = offsets_of(np.bincount(dag.targets, minlength=dag.n))
    return from_arrays(dag.model, offsets, tails[by_head], None, dag.origin, dag.names)

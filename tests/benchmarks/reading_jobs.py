"""Reading files of two sizes, to show that the time is linear in the size."""

import numpy as np
from measuring import header, row, show, timed

from randdag_gui import Dag
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.readers.detect import read_data
from randdag_gui.formats.table import FORMATS

SIZES = (50_000, 500_000)
_DEGREE = 5


def graph(edges):
    """Each vertex points at five of the next hundred; the last hundred are sinks."""
    generator, tails = np.random.default_rng(1), edges // _DEGREE
    rows = [(tail + 1 + generator.choice(100, _DEGREE, replace=False)).tolist() for tail in range(tails)]
    return Dag(rows + [[]] * 100)


def report():
    graphs = [graph(edges) for edges in SIZES]
    header("format", *(f"{edges:,} edges" for edges in SIZES), "ratio of times", "ratio of file sizes")
    for name in ("dot-plain", "json", "edges"):
        files = ["".join(FORMATS[name].write(GraphExport(dag))).encode() for dag in graphs]
        (small, _), (large, readings) = (timed(lambda data=data: read_data(data), 3) for data in files)
        assert readings[0].dag == graphs[1]
        row(name, show(small), show(large), f"{large / small:.1f}", f"{len(files[1]) / len(files[0]):.1f}")
    print()

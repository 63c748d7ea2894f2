"""Reading files of two sizes, to show that the time is linear in the size, and DOT beside Graphviz."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import header, row, show, timed, verdict
from reading import read_data

from randdag_gui import Dag
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS

SIZES = (50_000, 500_000)
_DEGREE = 5
_DOT_EDGES = 250_000
_RANDDAG = [sys.executable, "-c", "import sys; from randdag_gui.cli.main import main; sys.exit(main())"]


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
    if shutil.which("gc"):
        beside_graphviz()


def beside_graphviz():
    """Whole commands, with their start-up. Graphviz's gc only parses and counts."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.dot"
        path.write_text("".join(FORMATS["dot-plain"].write(GraphExport(graph(_DOT_EDGES)))), "utf-8")
        (ours, answer), (theirs, _) = (
            timed(lambda words=words: subprocess.check_output([*words, path], text=True), 3)
            for words in ([*_RANDDAG, "info"], ["gc", "-e"])
        )
    assert f"edges: {_DOT_EDGES}\n" in answer
    header("DOT file", "`randdag info`", "`gc -e`", "ratio", "at most 4")
    row(
        f"{_DOT_EDGES:,} edges", show(ours), show(theirs), f"{ours / theirs:.1f}", verdict(ours <= 4 * theirs)
    )
    print()

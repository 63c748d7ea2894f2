"""Drawings made in a child process: by Graphviz's dot, elkjs, and any checkout of this program.

dot and elkjs get vertices of our sizes, and must keep an order only where the model has one.
"""

import json
import subprocess
import sys
from typing import NamedTuple

import numpy as np
from curves import Drawing, crossings, flatten, read_svg

from randdag_gui.drawing.placing.shapes import Shapes

TIME_CAP = 60
"""Seconds for one drawing. Past them, `subprocess.TimeoutExpired` is raised."""
_POINTS_AN_INCH = 72

_ELK = """
const ELK = require(process.argv[1]);
const graph = JSON.parse(require("fs").readFileSync(0, "utf8"));
new ELK().layout(graph).then(result => console.log(JSON.stringify(result)));
"""

_CHECKOUT = """
import json, sys, time
from randdag_gui import Dag
from randdag_gui.drawing.placing.layouts import lay_out
from randdag_gui.formats.export import GraphExport
try:
    from randdag_gui.formats.writers.svg import write_figure
except ImportError:  # release 0.2.0
    from randdag_gui.formats.svg import write_figure
graphs = [Dag(successors, model=model) for successors, model in json.load(sys.stdin)]
lay_out(Dag([list(range(vertex + 1, min(vertex + 4, 80))) for vertex in range(80)]))  # loads the kernels
for dag in graphs:
    times = []
    while len(times) < 5 and sum(times) < 0.2:
        start = time.perf_counter()
        scene = lay_out(dag)
        times.append(time.perf_counter() - start)
    svg = "".join(write_figure(GraphExport(dag, ready_scene=scene).figure()))
    rows, pieces = scene.centres[:, 1], (len(scene.routes.points) - dag.m) // 3
    print(json.dumps([svg, rows.max() - rows.min(), scene.bounds.height, pieces, min(times)]))
"""


class Picture(NamedTuple):
    """An exported SVG at the natural size, where a vertex is 38 high; its height, pieces and least time."""

    drawing: Drawing
    height: float
    pieces: int
    seconds: float


def _run(command, text, folder=None):
    return subprocess.check_output(command, input=text, encoding="utf-8", timeout=TIME_CAP, cwd=folder)


def _edges(dag):
    return [(tail, rank, head) for tail in range(dag.n) for rank, head in enumerate(dag.successors(tail))]


def _with_sources_checked(dag, drawing):
    """A peer that broke the order would have solved an easier problem."""
    if dag.model.orders_sources:
        x, y = drawing.centres[list(dag.sources)].T
        assert (np.diff(x) > 0).all(), "the sources are out of order"
        assert (y < drawing.centres[:, 1].min() + 1).all(), "a source is below the first row"
    return drawing


def _dot_source(dag, settings):
    shapes, ported = Shapes.of(dag), dag.model.orders_edges
    lines = [settings]
    for vertex, width in enumerate(shapes.widths):
        if ported:
            ports = max(1, len(dag.successors(vertex)))
            size = f'WIDTH="{width / ports:.0f}" HEIGHT="{shapes.height:.0f}"'
            cells = "".join(f'<TD PORT="p{port}" {size}></TD>' for port in range(ports))
            table = f'<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0"><TR>{cells}</TR></TABLE>'
            lines.append(f"{vertex} [shape=plain label=<{table}>]")
        else:
            size = f"width={width / _POINTS_AN_INCH:.3f} height={shapes.height / _POINTS_AN_INCH:.3f}"
            lines.append(f'{vertex} [label="" fixedsize=true {size}]')
    lines += [
        f"{tail}:p{rank}:s -> {head}" if ported else f"{tail} -> {head}" for tail, rank, head in _edges(dag)
    ]
    if dag.model.orders_sources and len(dag.sources) > 1:
        # Only an ordered root makes dot keep the order of the sources. It is left out of the measures.
        lines += ["root [shape=point ordering=out]", f"{{rank=same {' '.join(map(str, dag.sources))}}}"]
        lines += [f"root -> {source}" for source in dag.sources]
    return "digraph {\n" + "\n".join(lines) + "\n}"


def by_dot(dag, settings=""):
    output = _run(["dot", "-Tplain"], _dot_source(dag, settings))
    centres, lines = np.zeros((dag.n, 2)), {}
    downwards = np.array([1, -1]) * _POINTS_AN_INCH
    for kind, *words in map(str.split, output.replace("\\\n", "").splitlines()):
        if kind == "node" and words[0] != "root":
            centres[int(words[0])] = np.array(words[1:3], float) * downwards
        elif kind == "edge" and words[0] != "root":
            points = np.array(words[3 : 3 + 2 * int(words[2])], float).reshape(-1, 2)
            lines[int(words[0].partition(":")[0]), int(words[1])] = flatten(points * downwards)
    assert len(lines) == dag.m, "dot lost an edge"
    return _with_sources_checked(dag, Drawing(centres, lines))


def by_dot_at_its_best(dag):
    """The drawing with the fewest crossings, over a few settings.

    Between close rows dot's splines can cross where its order does not, even in a tree.
    """
    settings = ["", "ranksep=1 splines=polyline", *(["ordering=out"] if dag.model.orders_edges else [])]
    return min((by_dot(dag, setting) for setting in settings), key=crossings)


def _elk_graph(dag):
    shapes, ported = Shapes.of(dag), dag.model.orders_edges
    # Polylines, since ELK's default of right angles adds crossings that its order does not need.
    options = {"elk.algorithm": "layered", "elk.direction": "DOWN", "elk.edgeRouting": "POLYLINE"}
    nodes = [
        {"id": f"v{vertex}", "width": width, "height": shapes.height, "layoutOptions": {}}
        for vertex, width in enumerate(shapes.widths.tolist())
    ]
    for vertex, node in enumerate(nodes if ported else []):
        degree, width = len(dag.successors(vertex)), node["width"]
        ports = [(f"in{vertex}", width / 2, 0, "NORTH")]
        ports += [
            (f"out{vertex}_{r}", width * (r + 0.5) / degree, shapes.height, "SOUTH") for r in range(degree)
        ]
        node["layoutOptions"]["elk.portConstraints"] = "FIXED_POS"
        node["ports"] = [
            {"id": name, "x": x, "y": y, "layoutOptions": {"elk.port.side": side}}
            for name, x, y, side in ports
        ]
    if dag.model.orders_sources and len(dag.sources) > 1:
        options["elk.separateConnectedComponents"] = "false"
        options["elk.layered.crossingMinimization.semiInteractive"] = "true"
        for place, source in enumerate(dag.sources):
            nodes[source]["layoutOptions"] |= {
                "elk.layered.layering.layerConstraint": "FIRST",
                "elk.position": f"({place},0)",
            }
    edges = [
        {
            "id": f"{tail}-{head}",
            "sources": [f"out{tail}_{rank}" if ported else f"v{tail}"],
            "targets": [f"in{head}" if ported else f"v{head}"],
        }
        for tail, rank, head in _edges(dag)
    ]
    return {"id": "graph", "layoutOptions": options, "children": nodes, "edges": edges}


def by_elk(dag, package):
    result = json.loads(_run(["node", "-e", _ELK, package.resolve()], json.dumps(_elk_graph(dag))))
    centres = [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in result["children"]]
    lines = {}
    for edge in result["edges"]:
        (section,) = edge["sections"]
        points = [section["startPoint"], *section.get("bendPoints", []), section["endPoint"]]
        lines[tuple(map(int, edge["id"].split("-")))] = np.array([(p["x"], p["y"]) for p in points], float)
    return _with_sources_checked(dag, Drawing(np.array(centres), lines))


def by_checkout(dags, checkout):
    graphs = json.dumps([[[dag.successors(vertex) for vertex in range(dag.n)], dag.model] for dag in dags])
    output = subprocess.check_output([sys.executable, "-c", _CHECKOUT], input=graphs, text=True, cwd=checkout)
    pictures = []
    for dag, (svg, rows, *figures) in zip(dags, map(json.loads, output.splitlines()), strict=True):
        centres, lines = read_svg(svg)
        assert len(lines) == dag.m, "the export left out edges"
        scale = rows / np.ptp(centres[:, 1])
        natural = Drawing(centres * scale, {edge: line * scale for edge, line in lines.items()})
        pictures.append(Picture(natural, *figures))
    return pictures

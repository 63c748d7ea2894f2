"""The Graphviz layout: `dot` chooses the rows and untangles them, and our own router draws the curves.

Taking only the places keeps the ports, the arrowheads and the look the same in every layout.
"""

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.placing.engine import EngineError, run_dot
from randdag_gui.drawing.placing.layered.arranging import UprightPicture, finish
from randdag_gui.drawing.placing.layered.layering import Layering
from randdag_gui.drawing.placing.scene import points_along
from randdag_gui.drawing.placing.shapes import Shapes
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import edge_keys

_POINTS_AN_INCH = 72


def describe(dag: Dag, shapes: Shapes) -> str:
    """The graph for `dot`, with nothing but its geometry: no name of the user's goes in."""
    import graphviz

    graph = graphviz.Digraph(
        graph_attr={"nodesep": "0.3", "ranksep": "0.6", "mclimit": "4"},
        node_attr={"shape": "plain"},
        edge_attr={"arrowhead": "none"},
    )
    for vertex in range(dag.n):
        children = dag.successors(vertex)
        ports = len(children) if shapes.ported and children else 1
        width = max(2, round(shapes.widths[vertex] / ports))
        cells = "".join(
            f'<TD PORT="p{p}" WIDTH="{width}" HEIGHT="{shapes.height:.0f}"></TD>' for p in range(ports)
        )
        graph.node(
            str(vertex), f'<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0"><TR>{cells}</TR></TABLE>>'
        )
    for vertex in range(dag.n):
        for rank, child in enumerate(dag.successors(vertex)):
            graph.edge(f"{vertex}:p{rank}:s" if shapes.ported else str(vertex), str(child))
    # Only an ordered root, with the sources on one rank, makes dot keep their order.
    graph.node("root", "", shape="point", **({"ordering": "out"} if dag.model.orders_sources else {}))
    with graph.subgraph(graph_attr={"rank": "same"}) as top_row:
        for source in dag.sources:
            top_row.node(str(source))
    for source in dag.sources:
        graph.edge("root", str(source))
    return graph.source


def place(dag: Dag, shapes: Shapes) -> UprightPicture:
    output = run_dot(describe(dag, shapes), "plain")
    try:
        centres, curves = _parse(dag.n, output)
        heights, levels = np.unique(centres[:, 1].round(), return_inverse=True)
        layering = Layering(dag, shapes, levels, np.arange(dag.m))
        x = [centres[:, 0]]
        for tail, head, repeat in edge_keys(dag, layering.edges):
            points = points_along(curves[tail, head][repeat], 12)
            downwards = np.maximum.accumulate(points[:, 1])
            x.append(np.interp(heights[levels[tail] + 1 : levels[head]], downwards, points[:, 0]))
    except (ValueError, KeyError, IndexError):
        raise EngineError("gave an answer that could not be read") from None
    places = np.concatenate(x)
    return finish(layering, layering.packed(layering.order_of(places), places))


def _parse(n: int, output: str) -> tuple[Array, dict[tuple[int, int], list[Array]]]:
    """The centres, and for each tail and head the curves between them, in the order of their ports."""
    places = {}
    curves: dict[tuple[int, int], list[Array]] = {}
    downwards = np.array([1, -1]) * _POINTS_AN_INCH
    for words in map(str.split, output.replace("\\\n", "").splitlines()):
        if len(words) < 4 or words[1] == "root":
            continue
        if words[0] == "node":
            places[int(words[1])] = np.array(words[2:4], float) * downwards
        elif words[0] == "edge":
            points = np.array(words[4 : 4 + 2 * int(words[3])], float).reshape(-1, 2)
            ends = int(words[1]), int(words[2].partition(":")[0])
            curves.setdefault(ends, []).append(points * downwards)
    for alike in curves.values():
        alike.sort(key=lambda points: points[0, 0])
    return np.array([places[vertex] for vertex in range(n)]), curves

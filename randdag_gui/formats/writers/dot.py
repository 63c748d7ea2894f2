"""DOT for Graphviz, where ports keep the out-edges in order, and plain DOT for other programs.

Nodes are always called 1 to n. A name goes only into attributes, escaped so that it stays text.
"""

import itertools
import json
import re
from collections.abc import Iterator

import numpy as np

from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marking.colours import Colours
from randdag_gui.drawing.placing.shapes import ARROW
from randdag_gui.drawing.themes import LIGHT
from randdag_gui.drawing.view_options import DIRECTION, Direction
from randdag_gui.family.provenance import description
from randdag_gui.formats.export import GraphExport
from randdag_gui.graph.dag import Dag

_ROOT = "order_of_sources"
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ufffe\uffff]")


def _escape(text: str) -> str:
    """For a quoted label, in which Graphviz reads both backslashes and HTML entities."""
    text = text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;").replace("\n", "\\n")
    return re.sub(r"[\x00-\x1f]", lambda match: f"&#{ord(match[0])};", text)


def _shown(name: str) -> str:
    """An escaped label. Graphviz would copy control characters into its SVG, which is then not XML."""
    return _escape(_CONTROL.sub(" ", name))


def _goes_right(export: GraphExport) -> bool:
    return export.settings[DIRECTION] is Direction.RIGHT


def _header(export: GraphExport) -> Iterator[str]:
    dag = export.dag
    yield f'digraph {{\n  comment="{_escape(description(dag))}";\n  randdag_model="{dag.model}";\n'
    if dag.origin:
        yield f'  randdag_origin="{_escape(json.dumps(dag.origin.as_dict()))}";\n'
    if _goes_right(export):
        yield "  rankdir=LR;\n"


def _statement(node_or_edge: int | str, attributes: list[str]) -> str:
    return f"  {node_or_edge} [{', '.join(attributes)}];\n" if attributes else f"  {node_or_edge};\n"


def _label(dag: Dag, vertex: int) -> list[str]:
    if dag.names is None:
        return []
    if not (name := dag.names[vertex]):
        return [f'label="{vertex + 1}"', 'randdag_name=""']
    label = f'label="{_shown(name)}"'
    return [label, f'randdag_name="{_escape(name)}"'] if _CONTROL.search(name) else [label]


def _edges(
    dag: Dag, port_side: str = "", colours: Colours | None = None, curves: dict[int, str] | None = None
) -> Iterator[str]:
    labels, offsets, targets = dag.edge_labels, dag.offsets.tolist(), dag.targets
    for tail in range(dag.n):
        lines, first = [], offsets[tail]
        for rank, head in enumerate(targets[first : offsets[tail + 1]].tolist(), 1):
            attributes = [f'color="{colours.edge(tail, rank)}"'] if colours else []
            edge = first + rank - 1
            if labels is not None:
                attributes.append(f'label="{labels[edge]}"')
            if curves and edge in curves:
                attributes.append(f'pos="{curves[edge]}"')
            port = f":p{rank}:{port_side}" if port_side else ""
            lines.append(_statement(f"{tail + 1}{port} -> {head + 1}", attributes))
        yield "".join(lines)


def write_plain(export: GraphExport) -> Iterator[str]:
    """Nothing but the graph. The orders are those of the text."""
    dag = export.dag
    yield from _header(export)
    yield from (_statement(vertex + 1, _label(dag, vertex)) for vertex in range(dag.n))
    yield from _edges(dag)
    yield "}\n"


def write(export: GraphExport) -> Iterator[str]:
    dag, ports = export.dag, export.dag.model.orders_edges
    yield from _header(export)
    plain_shape = "circle" if dag.names is None else "ellipse"
    shape = "Mrecord, width=0.45" if ports else plain_shape
    yield f'  node [shape={shape}, height=0.4, fontname="Helvetica", margin="0.06,0.04"];\n'
    yield '  edge [arrowsize=0.7, penwidth=1.3, fontname="Helvetica"];\n'
    for vertex in range(dag.n):
        yield _statement(vertex + 1, _record(dag, vertex) if ports else _label(dag, vertex))
    side = "e" if _goes_right(export) else "s"
    yield from _edges(dag, side if ports else "", Colours(dag, export.look.colouring, LIGHT))
    yield f"  {{ rank=same; {' '.join(f'{source + 1};' for source in dag.sources)} }}\n"
    if dag.model.labels_edges:
        # A root would order only the row that Graphviz puts in for labels, and not the sources under it.
        yield from (f"  {a + 1} -> {b + 1} [style=invis];\n" for a, b in itertools.pairwise(dag.sources))
    elif dag.model.orders_sources and len(dag.sources) > 1:  # Graphviz fails on edges along a row of records
        yield f'  {_ROOT} [style=invis, shape=point, label="", width=0, height=0, ordering=out];\n'
        yield from (f"  {_ROOT} -> {source + 1} [style=invis];\n" for source in dag.sources)
    yield "}\n"


def _record(dag: Dag, vertex: int) -> list[str]:
    """The name over one field for each out-edge."""
    name = str(vertex + 1) if dag.names is None else dag.names[vertex]
    field = re.sub(r"[{}|<> ]", r"\\\g<0>", _shown(name) or str(vertex + 1))
    ports = "|".join(f"<p{rank}>{rank}" for rank in range(1, len(dag.successors(vertex)) + 1))
    label = f'label="{{{field}|{{{ports}}}}}"' if ports else f'label="{field}"'
    return [label] if dag.names is None else [label, f'randdag_name="{_escape(name)}"']


def write_positions(export: GraphExport) -> Iterator[str]:
    """Our own places and curves. `layout=nop2` has Graphviz draw them as they are."""
    dag, scene = export.dag, export.scene()
    flip, lines_of = np.array([1, -1]), scene.shapes.lettering.lines_of(dag)
    yield from _header(export)
    yield '  layout=nop2;\n  node [shape=box, style=rounded, fixedsize=true, fontname="Helvetica"];\n'
    for vertex, (x, y) in enumerate((scene.centres * flip).tolist()):
        width, height = (2 * scene.halves[vertex] / 72).tolist()
        size = f"width={width:.3f}, height={height:.3f}"
        label, text = _label(dag, vertex), "\n".join(lines_of(vertex))
        if dag.names and text != dag.names[vertex]:
            label = [f'label="{_shown(text)}"', f'randdag_name="{_escape(dag.names[vertex])}"']
        yield _statement(vertex + 1, [*label, f'pos="{x:.1f},{y:.1f}"', size])
    curves = {}
    for edge, (start, end) in zip(
        scene.edge_routes.edges.tolist(), itertools.pairwise(scene.edge_routes.starts.tolist()), strict=True
    ):
        checkpoint()
        points = scene.edge_routes.points[start:end] * flip
        tip = points[-1] + (points[-1] - points[-2]) * ARROW / (np.linalg.norm(points[-1] - points[-2]) or 1)
        curves[edge] = "e," + " ".join(f"{x:.1f},{y:.1f}" for x, y in [tip.tolist(), *points.tolist()])
    yield from _edges(dag, colours=Colours(dag, export.look.colouring, LIGHT), curves=curves)
    yield "}\n"

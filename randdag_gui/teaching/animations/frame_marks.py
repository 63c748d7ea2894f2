"""The marks of a frame: in the drawing, in the matrix, and all together as a figure."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.drawing.marking.graph_marks import GraphMarks, wants_badges
from randdag_gui.drawing.marking.look import Look
from randdag_gui.drawing.marking.matrix_marks import MatrixMarks, header_room, matrix_bounds
from randdag_gui.drawing.marking.panels import Depicted, StepMarks
from randdag_gui.drawing.marks import Box, Figure, Line, Marks, Rect, Text, Viewport
from randdag_gui.drawing.placing.scene import Scene, bezier_points
from randdag_gui.drawing.placing.wires.ends import cut_at_outlines
from randdag_gui.drawing.themes import blend
from randdag_gui.drawing.view_options import FACE, VIEWS, Views
from randdag_gui.graph.measures import tails_of
from randdag_gui.teaching.animations.board import Board
from randdag_gui.teaching.animations.frames import AnimationFrame, RevealedCell, places

_GHOST = 0.16
_CLEARANCE = 12.0
_BOWS = np.array([0, *(side * 20 * 1.4**step for step in range(10) for side in (1, -1))])
"""How far to one side the handles of a tentative edge may go, in pixels, from the least."""


def in_drawing(frame: AnimationFrame, marks: GraphMarks) -> Marks:
    scene = marks.scene
    if frame.stage:
        yield from _on_stage(
            frame, GraphMarks(frame.stage.scene(scene.shapes.turned), marks.look, marks.view)
        )
        return
    tails = tails_of(scene.dag, scene.edge_routes.edges)
    shown, lit = np.isin(tails, frame.edges_of), tails == frame.lit_row
    if frame.lit_head is not None:
        heads = scene.dag.targets[scene.edge_routes.edges]
        shown, lit = shown & np.isin(heads, frame.vertices), heads == frame.lit_head
    yield from _halos(frame, marks)
    if scene.shows_missing:
        yield from marks.missing_pairs()
    if frame.ghost_edges:
        yield from marks.edges(scene.edge_routes, np.flatnonzero(~shown), _GHOST)
    yield from marks.edges(scene.edge_routes, np.flatnonzero(shown & ~lit))
    yield from marks.edges(scene.edge_routes, np.flatnonzero(shown & lit), 1.0, halo=True)
    for cell in frame.revealed or ():
        if cell.entry and cell.row not in frame.edges_of:
            yield from _tentative_edge(marks, cell)
    solid, ported = set(frame.vertices), set(frame.edges_of)
    yield from marks.leaders(solid)
    for vertex in range(scene.dag.n):
        drawn = marks.vertices([vertex], 1.0 if vertex in solid else 1.6 * _GHOST, vertex in ported)
        yield from _filled(drawn, marks.look) if vertex in frame.lit else drawn
    if not frame.finished or wants_badges(scene, marks.look):
        yield from marks.badges(frame.badges)


def _halos(frame: AnimationFrame, marks: GraphMarks) -> Marks:
    """Wider than those of a selection, to be seen from the back of a room. Arrowheads go over them."""
    rim = 5 * min(marks.view.scale, 1.5 * marks.look.weight)
    for halo in marks.halos(frame.lit):
        if isinstance(halo, Box):
            yield halo._replace(outline=halo.fill, outline_width=rim, opacity=1.0)


def _filled(vertex: Marks, look: Look) -> Marks:
    """A lit vertex is bright inside too, unless its colour has a meaning."""
    theme = look.theme
    for mark in vertex:
        if isinstance(mark, Box) and mark.fill == theme.vertex:
            yield mark._replace(fill=blend(theme.background, theme.halo, 0.5))
        else:
            yield mark


def _on_stage(frame: AnimationFrame, marks: GraphMarks) -> Marks:
    """The frame's own graph, with the edges into its lit vertices lit as well."""
    dag, routes = marks.scene.dag, marks.scene.edge_routes
    lit = np.isin(dag.targets[routes.edges], frame.lit)
    yield from _halos(frame, marks)
    yield from marks.edges(routes, np.flatnonzero(~lit))
    yield from marks.edges(routes, np.flatnonzero(lit), 1.0, halo=True)
    yield from marks.leaders(range(dag.n))
    for vertex in range(dag.n):
        drawn = marks.vertices([vertex])
        yield from _filled(drawn, marks.look) if vertex in frame.lit else drawn
    yield from marks.badges(places(dag.sources))


def drawing_bounds(scene: Scene, frame: AnimationFrame | None) -> Rect:
    """What a view must show of the drawing at this frame."""
    return frame.stage.bounds(scene.shapes.turned) if frame and frame.stage else scene.bounds


def _tentative_edge(marks: GraphMarks, cell: RevealedCell) -> Marks:
    """An edge of an attempt has no port yet, and may not be in the sample at all."""
    points = marks.view.place(marks.scene.shapes.turn(_clear_curve(marks.scene, cell.row, cell.column)))
    colour = marks.colours.rank(cell.entry)
    yield Line(points, colour, 2 * marks.look.weight * max(0.6, marks.view.scale), curved=True, dashed=True)
    yield marks.arrowhead(points, colour, 2 * marks.view.scale, 1.0)


def _clear_curve(scene: Scene, tail: int, head: int) -> Array:
    """Straight if no vertex is in the way, and else bowed as little as clears them. It is upright."""
    shapes, centres = replace(scene.shapes, ported=False), scene.upright_centres
    along = centres[head] - centres[tail]
    aside = along[::-1] * (-1, 1) / max(float(np.hypot(*along)), 1)
    bows = _BOWS[:, None, None] * np.outer([0, 1, 1, 0], aside)
    pieces = centres[tail] + np.outer([0, 0.15, 0.85, 1], along) + bows
    others = np.delete(np.arange(scene.dag.n), [tail, head])
    halves = np.column_stack([shapes.widths[others], np.full(len(others), shapes.height)]) / 2
    gaps = np.abs(bezier_points(pieces, np.linspace(0, 1, 40))[:, :, None] - centres[others]) - halves
    best = gaps.max(axis=3).min(axis=(1, 2), initial=_CLEARANCE).argmax()
    only, ends = np.zeros(1, np.int64), np.array([[tail], [head]])
    return cut_at_outlines(shapes, centres, only, ends[0], ends[1], pieces[[best]], only).points


def in_matrix(frame: AnimationFrame, marks: MatrixMarks) -> Marks:
    theme, n, position = marks.look.theme, marks.dag.n, marks.staircase.position
    yield from marks.paper()
    rows = {int(position[vertex]) for vertex in frame.rows_of}
    if frame.revealed is not None:
        known = {(cell.row, cell.column): cell.entry for cell in frame.revealed}
        grey = blend(theme.grid, theme.muted, 0.3)
        for row, column in ((i, j) for i in range(n) if i not in rows for j in range(i + 1, n)):
            entry = known.get((row, column))
            if entry is None:
                yield from marks.entry(row, column, "", grey)
            else:
                yield from marks.entry(
                    row, column, str(entry), marks.colours.rank(entry) if entry else theme.background
                )
    for row in sorted(rows):
        yield from marks.entries(range(row, row + 1))
    if frame.lit_row is not None:
        row = int(position[frame.lit_row])
        yield from marks.bands([(range(row, row + 1), range(n))])
    yield from marks.steps(np.array(frame.staircase, np.int64))
    yield from marks.faults(frame.framed) if frame.faulty else marks.frames(frame.framed, theme.ink)


def at_frame(graph: Depicted, frame: AnimationFrame) -> Depicted:
    """The graph of a figure as it is at this frame. As on screen, a lit part shows the whole graph."""
    step = StepMarks(partial(in_matrix, frame), partial(in_drawing, frame))
    if frame.stage and graph.scene:
        stage = frame.stage.scene(graph.scene.shapes.turned)
        step = step._replace(in_drawing=partial(_on_stage, frame), bounds=drawing_bounds(graph.scene, frame))
        return replace(graph, scene=stage, part=None, selected=None, step=step)
    return graph if graph.part else replace(graph, step=step)


def board_share(board: Board) -> float:
    """The share of the column beside the drawing that the board takes, when the matrix is above it."""
    return board.height / (board.height + 11)


def figure(scene: Scene, look: Look, frames: Sequence[AnimationFrame], place: int, board: Board) -> Figure:
    """One frame of an exported animation. All frames of an animation divide it in the same way."""
    width, height, frame, dag = 1280, 720, frames[place], scene.dag
    with_matrix = look.settings[VIEWS] is not Views.GRAPH
    side = Rect(660, 20, 600, height - 140)
    rise = side.height * (1 - board_share(board)) if with_matrix else 0
    left, top = header_room(dag, look)
    views = (
        Viewport.fitting(
            drawing_bounds(scene, frame),
            Rect(20, 20, 620 if rise or board.height else 1240, side.height),
            2.2,
        ),
        Viewport.fitting(
            matrix_bounds(dag.n), Rect(side.left + left, 20 + top, side.width - left, rise - top), 1.6
        ),
    )
    drawing, matrix = (view._replace(width=width, height=height) for view in views)

    def marks() -> Marks:
        yield from in_drawing(frame, GraphMarks(scene, look, drawing))
        if with_matrix:
            cells = MatrixMarks(dag, scene.staircase, look, matrix)
            yield from in_matrix(frame, cells)
            if look.numbers:
                yield from cells.headers()
        yield from board.marks(place, look, side._replace(top=side.top + rise, height=side.height - rise))
        for line, text in enumerate(textwrap.wrap(frame.words(with_matrix), 100)):
            yield Text(width / 2, height - 88 + 28 * line, text, 21, look.theme.ink)
        yield Text(20, height - 22, frame.tally, 15, look.theme.muted, "start")
        yield Text(width - 20, height - 22, f"{place + 1} / {len(frames)}", 15, look.theme.muted, "end")

    return Figure(width, height, look.theme.background, marks, face=look.settings[FACE])

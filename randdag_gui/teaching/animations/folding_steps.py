"""The steps by which a graph's tree folds into it, one shared subtree at a time.

The tree has a copy of a vertex for each path from a source to it. Of these copies a deepest one stays, so
that every edge still goes down, and no vertex need change its row. The other copies merge into it, parents
before children: the two subtrees of a step are then both still whole trees.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from randdag_gui.base.arrays import Array
from randdag_gui.base.errors import LimitError
from randdag_gui.drawing.placing.shapes import label_of
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.edits import renumbered
from randdag_gui.graph.measures import vertex_name
from randdag_gui.graph.models import Model
from randdag_gui.graph.staircase import Staircase
from randdag_gui.teaching.animations.frames import AnimationFrame, whole_frame
from randdag_gui.teaching.animations.stages import Stage

MOST_NODES = 300
ALGORITHM = (
    "Write the graph out as a tree.",
    "As long as two subtrees are equal:",
    "   keep one, and share it.",
    "What is left is the graph.",
)


class _Tree:
    """A graph's unfolding, as merges change it. Its nodes are numbered row by row, from the left."""

    def __init__(self, dag: Dag) -> None:
        self._dag = dag
        self.vertex_of = list(dag.sources)
        self.children: list[list[int]] = []
        self.keeper: dict[int, int] = {}
        """For each vertex, the copy that stays."""
        depths, parents = [0] * len(dag.sources), [-1] * len(dag.sources)
        for node, vertex in enumerate(self.vertex_of):  # the list grows meanwhile
            below, first = dag.successors(vertex), len(self.vertex_of)
            if first + len(below) > MOST_NODES:
                raise LimitError(
                    f"This graph's tree has more than {MOST_NODES} nodes, the most that are folded."
                )
            self.children.append(list(range(first, first + len(below))))
            self.vertex_of.extend(below)
            depths.extend([depths[node] + 1] * len(below))
            parents.extend([node] * len(below))
            # The leftmost of the deepest copies: its parent is then a copy that stays, too.
            if vertex not in self.keeper or depths[node] > depths[self.keeper[vertex]]:
                self.keeper[vertex] = node
        self.parents = parents
        self.nodes = set(range(len(parents)))

    def subtree(self, root: int) -> list[int]:
        nodes = [root]
        for node in nodes:
            nodes.extend(self.children[node])
        return nodes

    def merge(self, copy: int, keeper: int) -> None:
        siblings = self.children[self.parents[copy]]
        siblings[siblings.index(copy)] = keeper
        self.nodes.difference_update(self.subtree(copy))

    def graph(self) -> tuple[Dag, Array]:
        """What is left, and the node that each of its vertices is."""
        nodes = sorted(self.nodes)
        numbers = {node: number for number, node in enumerate(nodes)}
        rows = [[numbers[child] for child in self.children[node]] for node in nodes]
        names = [vertex_name(self._dag, self.vertex_of[node]) for node in nodes]
        model = self._dag.model
        if not model.repeats_edges:  # the copies of an edge cannot all keep its label
            model = Model.DOAG if model.orders_edges else Model.LABELLED
        dag, new_numbers = renumbered(model, rows, range(len(self._dag.sources)), None, names)
        return dag, np.array(nodes)[sorted(new_numbers, key=new_numbers.__getitem__)]


def frames(dag: Dag) -> Iterator[AnimationFrame]:
    tree, staircase = _Tree(dag), Staircase.of(dag)
    size, steps = len(tree.nodes), staircase.lowest.tolist()
    graph, nodes = tree.graph()
    first = stage = Stage(graph)
    place_in_tree = np.argsort(nodes)

    done, merges = 0, dag.m - dag.n + len(dag.sources)  # one for each in-edge beyond a vertex's first

    def frame(line: int, sentence: str, lit_nodes: list[int], vertex: int | None = None) -> AnimationFrame:
        return AnimationFrame(
            sentence,
            rows_of=() if vertex is None else staircase.order[: staircase.position[vertex] + 1].tolist(),
            lit=np.flatnonzero(np.isin(nodes, lit_nodes)).tolist(),
            lit_row=vertex,
            tally=f"{len(nodes)} of {size} nodes left",
            stage=stage,
            line=line,
            is_key=done == 1,
        )

    if size == dag.n:
        yield replace(whole_frame(dag, steps, "No subtree is shared: this graph is its own tree."), line=3)
        return
    yield frame(
        0, f"Written out as a tree, this has {size} nodes. Equal subtrees need be kept only once.", []
    )
    for vertex in staircase.order.tolist():
        keeper, name = tree.keeper[vertex], label_of(dag, vertex)
        for copy in sorted(node for node in tree.nodes if tree.vertex_of[node] == vertex and node != keeper):
            kept = tree.subtree(keeper)
            equal = f"subtrees under “{name}”, of {len(kept)} nodes each," if kept[1:] else f"leaves “{name}”"
            done += 1
            yield frame(
                1,
                f"Merge {done} of {merges}: these two {equal} are equal.",
                kept + tree.subtree(copy),
                vertex,
            )
            tree.merge(copy, keeper)
            graph, nodes = tree.graph()
            stage = Stage(graph, first, place_in_tree[nodes])
            parent = label_of(dag, tree.vertex_of[tree.parents[copy]])
            outcome = f"One is kept, and the edge from “{parent}” now leads to it: {len(nodes)} nodes remain."
            yield frame(2, outcome, kept, vertex)
    last = whole_frame(
        dag, steps, f"The {size} nodes of the tree have folded into the {dag.n} vertices of the graph."
    )
    yield replace(last, line=3, tally=f"{dag.n} of {size} nodes left")

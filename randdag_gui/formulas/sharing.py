"""The table in which a parser builds its tree, and which keeps each distinct subtree once."""

from collections.abc import Iterable

from randdag_gui.base.errors import LimitError
from randdag_gui.base.progress import checkpoint
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.models import Model

MAX_NODES = 500_000


class Subtrees:
    """Numbers the distinct subtrees of a tree that is given from the leaves up (hash-consing)."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str, tuple[int, ...]], int] = {}
        self.nodes = 0
        """How many nodes the tree has so far."""
        self.roots: list[int] = []
        """The subtree of each whole expression, in the order of the text."""
        self.notes: dict[str, None] = {}
        """Sentences on how something was read that could be read otherwise."""

    def note(self, sentence: str) -> None:
        self.notes[sentence] = None

    def add(self, name: str, children: Iterable[int] = ()) -> int:
        """The number of the subtree with this root and these subtrees under it."""
        self.nodes += 1
        if self.nodes > MAX_NODES:
            raise LimitError(f"The tree has more than {MAX_NODES:,} nodes, the most that are compacted.")
        checkpoint()
        return self._numbers.setdefault((name, tuple(children)), len(self._numbers))

    def dag(self) -> Dag:
        """One vertex for each distinct subtree: a DOAG, with repeated edges only if it needs them.

        Its sources are the expressions in order, but for one that repeats another or is a part of another.
        """
        successors = [children for _, children in self._numbers]
        repeats = any(len(set(children)) < len(children) for children in successors)
        names = [name for name, _ in self._numbers]
        inner = {child for children in successors for child in children}
        sources = [root for root in dict.fromkeys(self.roots) if root not in inner]
        return Dag(successors, sources, model=Model.MULTI_DOAG if repeats else Model.DOAG, names=names)

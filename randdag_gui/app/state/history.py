"""The graphs that have been shown, for going back and forward."""

from randdag_gui.app.state.open_graph import OpenGraph

_MOST_GRAPHS = 200
_MOST_BYTES = 400e6
_FLEETING_SECONDS = 0.8


class History:
    """A list of open graphs, and a place in it. The oldest are forgotten when it grows too large."""

    def __init__(self) -> None:
        self._graphs: list[OpenGraph] = []
        self._place = -1

    @property
    def current(self) -> OpenGraph | None:
        return self._graphs[self._place] if self._graphs else None

    @property
    def nbytes(self) -> int:
        return sum(graph.scene.nbytes for graph in self._graphs)

    def add(self, graph: OpenGraph) -> None:
        """Graphs that only flashed by while a parameter was changing are not kept."""
        last = self.current
        if (
            last
            and last.by_slider
            and not (last.path or last.by_hand)
            and graph.by_slider
            and graph.opened_at - last.opened_at < _FLEETING_SECONDS
        ):
            self._place -= 1
        self._graphs = [*self._graphs[: self._place + 1], graph][-_MOST_GRAPHS:]
        while len(self._graphs) > 1 and self.nbytes > _MOST_BYTES:
            del self._graphs[0]
        self._place = len(self._graphs) - 1

    def latest_state(self, graph: OpenGraph) -> OpenGraph | None:
        return next((kept for kept in self._graphs if kept.identity is graph.identity), None)

    def update(self, graph: OpenGraph) -> None:
        """Put a new state of a graph in the place of its last."""
        self._graphs = [graph if kept.identity is graph.identity else kept for kept in self._graphs]

    def can_step(self, step: int) -> bool:
        return 0 <= self._place + step < len(self._graphs)

    def step(self, step: int) -> None:
        self._place += step

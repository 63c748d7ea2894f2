"""The graphs that have been shown, for going back and forward."""

from randdag_gui.app.state.open_document import OpenDocument
from randdag_gui.app.state.open_graph import OpenGraph

_MOST_DOCUMENTS = 200
_MOST_BYTES = 400e6
_PASSING_SECONDS = 0.8


class History:
    """A list of documents, and a place in it. If it grows too large, the oldest that are saved go."""

    def __init__(self) -> None:
        self.documents: list[OpenDocument] = []
        self.current: OpenDocument | None = None

    @property
    def nbytes(self) -> int:
        return sum(document.nbytes for document in self.documents)

    def go_to(self, document: OpenDocument) -> None:
        """One that is not in the list goes right after the current one. Those further on stay."""
        left, self.current = self.current, document
        if document in self.documents:
            return
        self.documents.insert(self.documents.index(left) + 1 if left else 0, document)
        if left and _only_flashed_by(left, document):
            self.documents.remove(left)
        excess = self.nbytes - _MOST_BYTES
        for old in list(self.documents):
            if excess <= 0 and len(self.documents) <= _MOST_DOCUMENTS:
                break
            if old is not document and not self.holds_work(old):
                self.documents.remove(old)
                excess -= old.nbytes

    def neighbour(self, step: int) -> OpenDocument | None:
        """The document before (−1) or after (1) the current one."""
        place = self.documents.index(self.current) + step if self.current else -1
        return self.documents[place] if 0 <= place < len(self.documents) else None

    def holds_work(self, document: OpenDocument) -> bool:
        """Whether it is unsaved, or is the last to show a pin that is all that is left of some work."""
        return document.unsaved or self._keeps_lone_pin(document)

    def unsaved(self) -> list[OpenDocument]:
        """The documents whose work would be lost with the window. Of several that are alike, one counts."""
        found = [document for document in self.documents if self.holds_work(document)]
        safe = [document.graph for document in self.documents if document.file and document not in found]
        distinct = []
        for document in sorted(found, key=lambda document: document.file is None):
            is_copy = not document.file and any(document.graph.same_work(graph) for graph in safe)
            if not is_copy or self._keeps_lone_pin(document):
                distinct.append(document)
                safe.append(document.graph)
        return [document for document in found if document in distinct]

    def _keeps_lone_pin(self, document: OpenDocument) -> bool:
        """A pin is lone if no file holds it, and no document has its graph, now or in an earlier state."""
        for pin in (pin for pin in document.graph.view.pins or () if pin.unsaved):
            showing = [other for other in self.documents if pin in (other.graph.view.pins or ())]
            if showing[-1:] != [document]:
                continue
            pinned = OpenGraph(pin.scene, pin.view)
            if not any(
                (other.in_file and pin in (other.in_file.view.pins or ()))
                or any(pinned.same_work(state) for state in (other.graph, *other.earlier))
                for other in self.documents
            ):
                return True
        return False


def _only_flashed_by(document: OpenDocument, following: OpenDocument) -> bool:
    """As under a moving slider. A graph that was worked on or saved is never one of those."""
    if document.passing_since is None or following.passing_since is None:
        return False
    untouched = not (document.earlier or document.undone or document.file)
    return untouched and following.passing_since - document.passing_since < _PASSING_SECONDS

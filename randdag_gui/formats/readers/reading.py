"""What every reader returns, the limits that they share, and the builder of graphs from names."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from randdag_gui.base.errors import InputError, LimitError
from randdag_gui.base.options import DEFAULTS, Settings
from randdag_gui.base.phrases import counted, quoted
from randdag_gui.base.progress import checkpoint
from randdag_gui.drawing.marks import one_line
from randdag_gui.family.family import Family, spec_of
from randdag_gui.family.methods import METHODS
from randdag_gui.family.parameters import whole_number
from randdag_gui.graph.dag import Dag, relabelled
from randdag_gui.graph.models import Model
from randdag_gui.graph.origin import Origin

MAX_BYTES = 100_000_000
MAX_READ_VERTICES = 600_000
MAX_READ_EDGES = 2_000_000
MAX_NESTING = 100

HOW_TO_KEEP_REPEATS = " To keep them all, use --model multi-doag."
ADJACENCY_NOTICE = "A 0/1 adjacency matrix has no order of edges, so it is read as a labelled DAG."
_YES, _NO = ("true", "1", "yes"), ("false", "0", "no")
_DIRECTION_MARKS = {
    **dict.fromkeys(["undirected", "unoriented", "--", "---", "o-o"], "undirected"),
    **dict.fromkeys(
        [
            "mutual",
            "both",
            "bidirectional",
            "bidirected",
            "<->",
            "<-->",
            "↔",
            "to, from",
            "from, to",
            "to;from",
        ],
        "two-headed",
    ),
    **dict.fromkeys(["back", "<-", "<--"], "pointing backwards"),
}


class Repeats(NamedTuple):
    """What a reader left out when it kept each repeated edge once."""

    notice: str
    whole_graph: Callable[[], Dag]
    """Builds the multi-DOAG that has every edge of the file."""


@dataclass
class Reading:
    """One graph read from a file, with notices that tell the user what the reader guessed or left out."""

    dag: Dag
    notices: list[str] = field(default_factory=list)
    document: Any = None
    """What a saved document holds beside its graph, unchecked."""
    view: Settings = DEFAULTS
    """How a file that is not a document asks to be shown."""
    repeats: Repeats | None = None

    def note_repeats(self, notice: str, whole_graph: Callable[[], Dag]) -> None:
        """Say that repeated edges are kept once, and offer them all if the graph is a DOAG."""
        if self.dag.model.orders_edges:
            notice += HOW_TO_KEEP_REPEATS
            self.repeats = Repeats(notice, whole_graph)
        self.notices.append(notice)


@contextmanager
def errors_prefixed_with(place: str) -> Iterator[None]:
    """Start the message of a refusal with the file, line or graph that it is about, if one is given."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}" if place else str(error)) from None


def kept_once(edge: str, count: int) -> str:
    """The notice for `count` repeated edges, of which this one comes first."""
    more = f", as are {count - 1:,} more" if count > 1 else ""
    return f"The edge {edge} was repeated and is kept once{more}."


def direction_mark(title: str, value: object) -> str | None:
    """What an edge's attribute or cell says of it, if that it does not go just one way."""
    title, word = title.lower().replace(" ", "").replace("_", ""), str(value).strip().lower()
    if title in ("directed", "isdirected", "undirected"):
        undirected = _YES if title == "undirected" else _NO
        return "undirected" if word in undirected else None
    if title in ("type", "edgetype", "dir", "direction", "directionality", "arrow", "arrows", "edge"):
        return "undirected" if word == "none" and title == "dir" else _DIRECTION_MARKS.get(word)
    return None


def direction_notices(marks: Iterable[str]) -> list[str]:
    return [
        f"The file marks {counted(count, 'edge')} as {mark}. Each is read from its source to its target."
        for mark, count in Counter(marks).items()
    ]


def check_size(vertices: int, edges: int) -> None:
    """Refuse a graph that is too large to be opened."""
    for count, most, noun in ((vertices, MAX_READ_VERTICES, "vertices"), (edges, MAX_READ_EDGES, "edges")):
        if count > most:
            raise LimitError(f"The graph has more than {most:,} {noun}, the most that can be opened.")


def numbers_as_names(n: int) -> list[str]:
    return [str(number) for number in range(1, n + 1)]


def named_graph(
    successors: Sequence[Sequence[int]],
    names: Sequence[str],
    model: Model,
    labels: Sequence[Sequence[int]] | None = None,
) -> Dag:
    """A graph with named vertices. Names that only repeat the vertices' numbers are dropped.

    In a model with no canonical order, the names 1 to n become the vertices' numbers.
    """
    if not names:
        raise InputError("The graph has no vertex.")
    numbers = numbers_as_names(len(names))
    if not model.orders_sources and set(names) == set(numbers):
        place = [int(name) - 1 for name in names]
        rows = sorted(zip(place, successors, strict=True), key=lambda pair: pair[0])
        return Dag([[place[head] for head in row] for _, row in rows], model=model)
    dag = Dag(successors, model=model, edge_labels=labels, names=names)
    return relabelled(dag, names=None) if dag.names == tuple(numbers) else dag


class Builder:
    """Builds a graph from named edges. Vertices and edges keep the order in which they first appear."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._rows: list[dict[int, str | None]] = []
        self._tails: list[int] = []
        self._heads: list[int] = []
        self._repeated: dict[tuple[str, str], None] = {}

    def vertex(self, name: str) -> int:
        if name not in self._numbers:
            self._numbers[name] = len(self._rows)
            self._rows.append({})
            if len(self._rows) > MAX_READ_VERTICES:
                check_size(len(self._rows), 0)
        return self._numbers[name]

    def edge(self, tail: str, head: str, label: str | None = None) -> None:
        start, end = self.vertex(tail), self.vertex(head)
        row = self._rows[start]
        if end in row:
            self._repeated[tail, head] = None
        row.setdefault(end, label)
        self._tails.append(start)
        self._heads.append(end)
        if len(self._heads) % 256 == 0:
            checkpoint()
            check_size(0, len(self._heads))

    def finish_typed(self, model: Model, notices: list[str]) -> Reading:
        """With a notice, after these, if two typed names differ so little that one may have been meant."""
        seen: dict[str, str] = {}
        for name in self._numbers:
            other = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
            if other != name:
                notices = [*notices, f"{quoted(other)} and {quoted(name)} are read as two vertices."]
                break
        reading = self.finish(model)
        reading.notices[:0] = notices
        return reading

    def finish(self, model: Model, names: Sequence[str] | None = None) -> Reading:
        check_size(len(self._rows), len(self._heads))
        shown = names or list(self._numbers)
        if model.repeats_edges:
            return Reading(self._with_repeats(shown))
        labels = None
        if model.labels_edges:
            labels = [[edge_label(label) for label in row.values()] for row in self._rows]
        reading = Reading(named_graph([list(row) for row in self._rows], shown, model, labels))
        if self._repeated:
            edge = " -> ".join(one_line(name, 40) for name in next(iter(self._repeated)))
            reading.note_repeats(kept_once(edge, len(self._repeated)), lambda: self._with_repeats(shown))
        return reading

    def _with_repeats(self, names: Sequence[str]) -> Dag:
        rows: list[list[int]] = [[] for _ in self._rows]
        for tail, head in zip(self._tails, self._heads, strict=True):
            rows[tail].append(head)
        return named_graph(rows, names, Model.MULTI_DOAG)


def edge_label(text: str | None) -> int:
    checkpoint()
    if not (text and text.isascii() and text.isdigit() and len(text) < 10):
        raise InputError(
            f"Each edge of an edge-labelled DAG needs a whole number as its label, not {quoted(text or '')}."
        )
    return int(text)


def attach_origin(reading: Reading, record: Any) -> None:
    """Give the graph the family and seed that its file records, or add a notice if they do not fit it.

    A file may say anything, and the origin ends up in commands and comments, so every field is checked.
    """
    try:
        family = Family(**record["family"])
        seed, index = (whole_number(record[key], key, 2**63) for key in ("seed", "index"))
        words = [record["guarantee"], record["version"]]
        sound = record["method"] in METHODS and all(text.isprintable() and len(text) < 80 for text in words)
        if sound and reading.dag in family:
            origin = Origin(spec_of(family).arguments(), record["method"], words[0], seed, index, words[1])
            reading.dag = relabelled(reading.dag, origin=origin)
            return
    except (InputError, KeyError, TypeError, AttributeError):
        pass
    reading.notices.append("The family and seed in the file do not fit its graph, and are ignored.")

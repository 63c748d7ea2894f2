"""The other ways in which a file can be read. They are found by trying them."""

from collections.abc import Iterator
from typing import NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import counted
from randdag_gui.base.progress import unreported
from randdag_gui.formats.readers.choices import KINDS, NAMES, PLAIN_KINDS, Choices
from randdag_gui.formats.readers.detect import InputFile
from randdag_gui.graph.dag import Dag

_MOST_BYTES = 300_000
"""Trying every way on a larger file would keep the user waiting."""


class OtherReading(NamedTuple):
    """Choices under which a file gives another graph."""

    choices: Choices
    title: str
    size: str

    @property
    def flags(self) -> str:
        return " ".join(self.choices._replace(encoding=None, model=None).flags)


def _tries(kind: str | None, given: Choices) -> Iterator[tuple[Choices, str]]:
    if kind == "table":
        for name in PLAIN_KINDS:
            yield given._replace(read_as=name, header=False), f"As {KINDS[name]}"
            yield given._replace(read_as=name, header=True), f"As {KINDS[name]} under a header"
    if kind in ("dot", "graphml", "json"):
        yield from ((given._replace(names=names), f"Named by {names}") for names in NAMES)
    if kind == "json":
        yield given._replace(read_as="json"), "With links by id"
        yield given._replace(read_as="json-by-position"), "With links by position"


def other_readings(file: InputFile, given: Choices, shown: Dag | None = None) -> list[OtherReading]:
    """Those whose graphs have an edge, and differ from one another and from the one that is `shown`."""

    def told_by(dag: Dag) -> object:
        return dag.model, dag.names, dag.offsets.tobytes(), dag.targets.tobytes()

    if len(file.data) > _MOST_BYTES:
        return []
    found, seen = [], {shown and told_by(shown)}
    for choices, title in _tries(file.kind(given._replace(read_as=None)), given):
        try:
            with unreported():
                dag = file.read(choices)[0].dag
        except InputError:
            continue
        if dag.m and told_by(dag) not in seen:
            seen.add(told_by(dag))
            found.append(
                OtherReading(choices, title, f"{counted(dag.n, 'vertex')}, {counted(dag.m, 'edge')}")
            )
    return found

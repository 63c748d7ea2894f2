"""The words that record how a graph was made."""

import shlex
from collections.abc import Mapping
from typing import Any

from randdag_gui.family.family import Family
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import rows_of, summary
from randdag_gui.graph.origin import Origin

_FLAGS = {"n": "-n", "m": "-m", "k": "-k", "degrees": "--degrees"}


def family_words(family: Mapping[str, Any]) -> str:
    """The arguments of `Family`, as on the command line."""
    words = [
        family["model"],
        *(word for name, flag in _FLAGS.items() if name in family for word in (flag, family[name])),
    ]
    if family.get("connected"):
        words.append("--connected")
    return shlex.join(map(str, words))


def command_line(origin: Origin) -> str:
    start = f" --start {origin.index}" if origin.index else ""
    return (
        f"randdag sample {family_words(origin.family)} --seed {origin.seed}{start} --method {origin.method}"
    )


def description(dag: Dag) -> str:
    """One line, for a file's comment or metadata."""
    if dag.origin is None:
        return f"model {dag.model}: {summary(dag).replace(' ·', ',')}"
    return f"{command_line(dag.origin)} (randdag-gui {dag.origin.version}; {dag.origin.guarantee})"


def python_code(dag: Dag) -> str:
    """Code that makes this graph again: by its seed if it has one, and else edge by edge."""
    if origin := dag.origin:
        index = f", index={origin.index}" if origin.index else ""
        sample = f"{Family(**origin.family)!r}.sample(seed={origin.seed}{index}, method={origin.method!r})"
        return f"from randdag_gui import Family\n\ndag = {sample}\n"
    labels = None if dag.edge_labels is None else rows_of(dag, dag.edge_labels)
    options = {"model": str(dag.model), "edge_labels": labels, "names": dag.names}
    arguments = [
        repr(rows_of(dag, dag.targets)),
        *(f"{key}={value!r}" for key, value in options.items() if value is not None),
    ]
    return f"from randdag_gui import Dag\n\ndag = Dag({', '.join(arguments)})\n"

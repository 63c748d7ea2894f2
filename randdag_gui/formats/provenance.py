"""The words that record how a graph was made."""

import shlex

from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import summary
from randdag_gui.graph.origin import Origin

_FLAGS = {"n": "-n", "m": "-m", "k": "-k", "degrees": "--degrees"}


def command_line(origin: Origin) -> str:
    words = ["randdag", "sample", origin.family["model"]]
    for name, flag in _FLAGS.items():
        if name in origin.family:
            words += [flag, origin.family[name]]
    words += ["--seed", origin.seed, *(["--start", origin.index] if origin.index else [])]
    return shlex.join(map(str, [*words, "--method", origin.method]))


def description(dag: Dag) -> str:
    """One line, for a file's comment or metadata."""
    if dag.origin is None:
        return f"{dag.model.noun}, {summary(dag).replace(' ·', ',')}"
    return f"{command_line(dag.origin)} (randdag-gui {dag.origin.version}; {dag.origin.guarantee})"

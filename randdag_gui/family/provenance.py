"""The words that record how a graph was made."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

from randdag_gui.base.phrases import superscript
from randdag_gui.family.family import Family
from randdag_gui.graph.dag import Dag
from randdag_gui.graph.measures import rows_of, summary
from randdag_gui.graph.origin import Origin

_FLAGS = {"n": "-n", "m": "-m", "k": "-k", "degrees": "--degrees", "in_degrees": "--in-degrees"}
_POWER = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PLAIN_SIGNS = str.maketrans(
    {**dict(zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹·−–", "-0123456789*--", strict=True)), "≤": "<=", "≥": ">=", "…": "..."}
)
_SAMPLE = re.compile(
    r"randdag sample (?P<model>\S+) (?P<family>.*?) --seed (?P<seed>[0-9]{1,19})"
    r"(?: --start (?P<index>[0-9]{1,19}))? --method (?P<method>\S+)"
    r" \(randdag-gui (?P<version>[^;]+); (?P<guarantee>.*)\)"
)


def family_words(family: Mapping[str, Any]) -> str:
    """The arguments of `Family`, as on the command line."""
    words = [
        family["model"],
        *(word for name, flag in _FLAGS.items() if name in family for word in (flag, family[name])),
    ]
    words += [f"--{name}" for name in ("connected", "compacted") if family.get(name)]
    return shlex.join(map(str, words))


def command_line(origin: Origin) -> str:
    start = f" --start {origin.index}" if origin.index else ""
    return (
        f"randdag sample {family_words(origin.family)} --seed {origin.seed}{start} --method {origin.method}"
    )


def description(dag: Dag) -> str:
    """One line, for a file's comment or metadata. It is ASCII, which reads the same in every code page."""
    if dag.origin is None:
        return f"model {dag.model}: {summary(dag).replace(' ·', ',')}"
    text = f"{command_line(dag.origin)} (randdag-gui {dag.origin.version}; {dag.origin.guarantee})"
    return ascii_text(text)


def ascii_text(text: str) -> str:
    """The text for a comment, with 10⁻⁹ as 10^-9."""
    return _POWER.sub(r"^\g<0>", text).translate(_PLAIN_SIGNS).encode("ascii", "replace").decode()


def origin_record(text: str) -> dict[str, Any] | None:
    """The fields of the origin in a sample's `description`, unchecked. None for any other text."""
    found = _SAMPLE.fullmatch(text.strip()) if len(text) < 10_000 else None
    if not found:
        return None
    family: dict[str, Any] = {"model": found["model"], "connected": "--connected" in found["family"]}
    if "--compacted" in found["family"]:
        family["compacted"] = True
    for name, flag in _FLAGS.items():
        if given := re.search(rf"(?:^| ){flag} ('[^']*'|\S+)", found["family"]):
            value = given[1].strip("'")
            is_number = name in ("n", "m", "k") and re.fullmatch("[0-9]{1,19}", value)
            family[name] = int(value) if is_number else value
    guarantee = re.sub(r"\^(-?[0-9]{1,9})", lambda power: superscript(int(power[1])), found["guarantee"])
    numbers = {"seed": int(found["seed"]), "index": int(found["index"] or 0)}
    return {**found.groupdict(), **numbers, "family": family, "guarantee": guarantee.replace("*", "·")}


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

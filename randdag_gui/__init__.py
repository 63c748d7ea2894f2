"""Count, sample and draw random directed acyclic graphs.

The names exported here are the public interface; every submodule is private.
"""

import os as _os
from collections.abc import Mapping as _Mapping

from randdag_gui.base.errors import EmptyFamilyError, InputError, LimitError
from randdag_gui.base.version import __version__
from randdag_gui.family.family import Family
from randdag_gui.family.tables import cycle_index, doag_asymptotics
from randdag_gui.graph import dag as _dag
from randdag_gui.graph.dag import Dag

__all__ = [
    "Dag",
    "EmptyFamilyError",
    "Family",
    "InputError",
    "LimitError",
    "__version__",
    "cycle_index",
    "doag_asymptotics",
    "read",
    "read_all",
]


def read(
    path: str | _os.PathLike[str],
    *,
    encoding: str | None = None,
    names: str | None = None,
    model: str | None = None,
    read_as: str | None = None,
    header: bool | str | None = None,
) -> Dag:
    """The one graph in a file: DOT, JSON, a document, a matrix or a list of edges.

    `encoding` names a legacy code page, as in "cp1252". `names` says whether "labels" or "identifiers"
    name the vertices, where a file has both. A repeated edge is
    kept once, unless `model` is "multi-doag" or the file says so; any other `model` must be the file's own.
    `read_as` names the kind of file, such as "matrix" or "edges", and `header` says whether the first line of
    a table is one; by default the content tells. The reader's notices come as warnings.
    """
    from randdag_gui.formats.saving import read_dags

    dags = read_dags(path, encoding=encoding, names=names, model=model, read_as=read_as, header=header)
    if len(dags) > 1:
        raise InputError(f"{path} holds {len(dags):,} graphs. Use read_all, which gives a list of them.")
    return dags[0]


def read_all(
    path: str | _os.PathLike[str],
    *,
    encoding: str | None = None,
    names: str | None = None,
    model: str | None = None,
    read_as: str | None = None,
    header: bool | str | None = None,
) -> list[Dag]:
    """As `read`, for a file that may hold several graphs."""
    from randdag_gui.formats.saving import read_dags

    return read_dags(path, encoding=encoding, names=names, model=model, read_as=read_as, header=header)


def _write_file(dag: Dag, path: object, options: _Mapping[str, object]) -> None:
    from randdag_gui.formats.saving import write_dag

    write_dag(dag, path, options)


def _notebook_picture(dag: Dag) -> str | None:
    from randdag_gui.formats.writers.notebook import picture

    return picture(dag)


_dag.notebook_picture = _notebook_picture
_dag.file_writer = _write_file

"""Count, sample and draw random directed acyclic graphs.

The names exported here are the public interface; every submodule is private.
"""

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
]


def _notebook_picture(dag: Dag) -> str | None:
    from randdag_gui.formats.notebook import picture

    return picture(dag)


_dag.notebook_picture = _notebook_picture

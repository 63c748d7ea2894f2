"""Where a sample came from: enough to draw it again."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from randdag_gui.base.version import __version__


class Origin(NamedTuple):
    """How a sample was drawn. `Family(**family).sample(seed, index=index, method=method)` repeats it."""

    family: Mapping[str, Any]
    """The arguments of `Family`."""
    method: str
    guarantee: str
    seed: int
    index: int  # type: ignore[assignment]  # shadows tuple.index, which nobody needs here
    version: str = __version__

    def as_dict(self) -> dict[str, Any]:
        return {**self._asdict(), "family": dict(self.family)}

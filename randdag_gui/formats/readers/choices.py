"""What the user may decide about how a file is read."""

from typing import NamedTuple

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted

KINDS = {
    "edges": "a list of edges",
    "matrix": "a matrix",
    "successors": "lists of successors",
    "arrows": "arrows",
    "dot": "DOT",
    "graphml": "GraphML",
    "json": "JSON",
    "json-by-position": "JSON whose links give positions",
    "digraph6": "digraph6",
    "npy": "a NumPy array",
}
PLAIN_KINDS = ("edges", "matrix", "successors", "arrows")
"""Those of plain text, which may have a header."""
NAMES = ("labels", "identifiers")
_HEADERS: dict[object, bool | None] = {None: None, "yes": True, "no": False, True: True, False: False}


class Choices(NamedTuple):
    """What is None is told from the file."""

    encoding: str | None = None
    names: str | None = None
    """Whether "labels" or "identifiers" name the vertices."""
    model: str | None = None
    """The one that the graphs must have; "multi-doag" keeps repeated edges."""
    read_as: str | None = None
    header: bool | None = None
    """Whether the first line that is no comment is a header."""

    @classmethod
    def checked(cls, header: object = None, **given: object) -> "Choices":
        choices = cls(**{key: None if value is None else str(value) for key, value in given.items()})  # type: ignore[arg-type]
        for what, value, allowed in (
            ("names", choices.names, NAMES),
            ("kind of file", choices.read_as, KINDS),
        ):
            if value is not None and value not in allowed:
                raise InputError(f"The {what} cannot be {quoted(value)}. Choose from {', '.join(allowed)}.")
        if not isinstance(header, str | bool | None) or header not in _HEADERS:
            raise InputError(f"The header must be yes or no, not {quoted(header)}.")
        return choices._replace(header=_HEADERS[header])

    @property
    def flags(self) -> list[str]:
        """The same on the command line."""
        header = None if self.header is None else "yes" if self.header else "no"
        given = self._asdict() | {"header": header}
        return [
            word for key, value in given.items() if value for word in (f"--{key.replace('_', '-')}", value)
        ]


NO_CHOICES = Choices()

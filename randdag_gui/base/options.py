"""Options that are declared once, as records, and the values that were chosen for them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Option(Generic[T]):
    """One thing that a user can set: a choice from a list, a switch (a bool), or a value with a parser."""

    key: str
    """Its name in files and in Python."""
    title: str
    """Its name in the window. An & marks the letter that reaches it from the keyboard."""
    help: str
    default: T
    choices: Mapping[T, str] = field(default_factory=dict)
    """The title of each value that the window offers."""
    parse: Callable[[object], T] | None = None
    """For an option that takes other values than its choices. It raises InputError for a bad one."""

    @property
    def is_switch(self) -> bool:
        return isinstance(self.default, bool)

    def read(self, given: object) -> T:
        """The value that a file, a flag or a caller means. Raises InputError if there is none."""
        if self.parse:
            return self.parse(given)
        if self.is_switch:
            if isinstance(given, bool):
                return given  # type: ignore[return-value]
            raise InputError(f"The {self.key} must be true or false, not {quoted(given)}.")
        for value in self.choices:
            if value == given:
                return value
        names = ", ".join(str(value) for value in self.choices if value)
        raise InputError(f"The {self.key} cannot be {quoted(given)}. Choose from {names}.")

    def set_to(self, value: T) -> "Settings":
        return Settings({self: value})


class Settings:
    """Immutable values for some options. Any other option has its default."""

    def __init__(self, values: Mapping[Option[Any], Any] | None = None) -> None:
        self._values = dict(values or {})

    @classmethod
    def read(cls, options: Iterable[Option[Any]], record: Mapping[str, object]) -> "Settings":
        """The values that a record gives under these options' keys. Its other keys are passed over."""
        return cls({option: option.read(record[option.key]) for option in options if option.key in record})

    def __getitem__(self, option: Option[T]) -> T:
        return self._values.get(option, option.default)

    def __contains__(self, option: Option[Any]) -> bool:
        """Whether the option was given a value, be it the default."""
        return option in self._values

    def __or__(self, other: "Settings") -> "Settings":
        """These settings, overridden by the values that `other` was given."""
        return Settings(self._values | other._values)

    def only(self, options: Iterable[Option[Any]]) -> "Settings":
        """A value for each of these options, and for no other."""
        return Settings({option: self[option] for option in options})

    def without(self, option: Option[Any]) -> "Settings":
        return Settings({other: value for other, value in self._values.items() if other is not option})

    def as_record(self) -> dict[str, Any]:
        return {option.key: value for option, value in self._values.items()}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Settings) and self._values == other._values

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return f"Settings({self.as_record()})"


DEFAULTS = Settings()

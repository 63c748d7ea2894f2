"""Sets of allowed out-degrees."""

import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass

from randdag_gui.base.errors import InputError
from randdag_gui.base.phrases import quoted

UNBOUNDED = 10**9

_ITEM = re.compile(r"([0-9]{1,9})(?:(-|–|\.\.)([0-9]{1,9})?|(\+))?")
_HINT = "Write numbers and ranges between commas, as in 0,2,5-7; 3- means 3 or more."


@dataclass(frozen=True)
class Degrees:
    """A set of allowed out-degrees, held as runs (lowest, highest). By default it allows them all."""

    runs: tuple[tuple[int, int], ...] = ((0, UNBOUNDED),)
    """Sorted, separate ranges, both ends included."""

    @classmethod
    def parse(cls, value: "str | Iterable[int] | Degrees | None", noun: str = "out-degree") -> "Degrees":
        """The set that a caller wrote. `noun` is what the messages call one of its numbers."""
        if isinstance(value, Degrees):
            return value
        if value is None or (isinstance(value, str) and value.strip().lower() == "any"):
            return cls()
        if isinstance(value, str):
            runs = [_parse_run(item, noun) for item in value.split(",")]
        elif isinstance(value, range) and value.step == 1:
            runs = [(value.start, value.stop - 1)] if value else []
        else:
            try:
                runs = [(operator.index(degree), operator.index(degree)) for degree in value]
            except TypeError:
                raise InputError(f"The {noun}s must be a text such as '0,2,5-7', or integers.") from None
        if not runs:
            raise InputError(f"The set of {noun}s is empty.")
        if min(runs)[0] < 0:
            raise InputError(f"An {noun} cannot be negative, as {min(runs)[0]} is.")
        merged = [min(runs)]
        for low, high in sorted(runs):
            if low <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
            else:
                merged.append((low, high))
        return cls(tuple((min(low, UNBOUNDED), min(high, UNBOUNDED)) for low, high in merged))

    def within(self, low: int, high: int) -> "Degrees":
        kept = [(max(a, low), min(b, high)) for a, b in self.runs]
        return Degrees(tuple((a, b) for a, b in kept if a <= b))

    def restricted(self, bound: int | None, one_sink: bool) -> "Degrees":
        """With the options `--bound` and `--one-sink` applied."""
        if bound is not None and bound < 0:
            raise InputError(f"The bound on the out-degree cannot be negative, as {bound} is.")
        kept = self.within(int(one_sink), UNBOUNDED if bound is None else bound)
        if not kept.runs:
            causes = [f"a bound of {bound}"] * (bound is not None) + ["one sink"] * one_sink
            raise InputError(f"With {' and '.join(causes)}, none of the out-degrees ({self}) is left.")
        return kept

    def largest(self, cap: int) -> int:
        """The largest allowed degree up to `cap`, or 0 if there is none."""
        return next((min(high, cap) for low, high in reversed(self.runs) if low <= cap), 0)

    def up_to(self, cap: int) -> list[int]:
        return [p for low, high in self.runs for p in range(low, min(high, cap) + 1)]

    def allows_all(self, cap: int) -> bool:
        return self.runs[0][0] == 0 and self.runs[0][1] >= cap

    @property
    def one_sink(self) -> bool:
        """Without 0 among the degrees, exactly one vertex is exempt: the only sink."""
        return self.runs[0][0] > 0

    @property
    def single(self) -> int | None:
        """The only allowed degree, if there is just one."""
        return self.runs[0][0] if self.runs[0][0] == self.runs[-1][1] else None

    def __contains__(self, degree: int) -> bool:
        return any(low <= degree <= high for low, high in self.runs)

    def __str__(self) -> str:
        if self == Degrees():
            return "any"
        return ",".join(f"{a}" if a == b else f"{a}-" if b == UNBOUNDED else f"{a}-{b}" for a, b in self.runs)


def _parse_run(item: str, noun: str) -> tuple[int, int]:
    match = _ITEM.fullmatch(re.sub(r"\s*(-|–|\.\.)\s*", r"\1", item.strip()[:100]))
    if match is None:
        what = quoted(item.strip()) if item.strip() else "an empty item"
        raise InputError(f"Cannot read {what} as an {noun}. {_HINT}")
    low = int(match[1])
    high = int(match[3]) if match[3] else UNBOUNDED if match[2] or match[4] else low
    if high < low:
        raise InputError(f"The range of {noun}s {low}-{high} runs backwards.")
    return low, high

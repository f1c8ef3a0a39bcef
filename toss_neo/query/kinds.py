"""The kinds of value that only a query's options take."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from reprlib import repr as brief
from typing import Any

from toss_neo.errors import InputError
from toss_neo.options import values
from toss_neo.options.kinds import Kind, NumberByName, Several, Whole

FARTHEST = 1e15
_SIZES = re.compile(r"\s*([+-]?\d{1,18})\s*(?:\.\.\s*(\d{1,18})\s*)?", re.ASCII)


@dataclass(frozen=True)
class Size(Whole):
    """A whole number. Its flag also takes a range, and then sets `min_size` too."""

    flag_type = str  # type: ignore[assignment]

    def from_flag(self, flag: str, given: str) -> Any:
        if not (found := _SIZES.fullmatch(given)):
            raise InputError(
                f"Cannot read {flag} {brief(given)}. Write a number such as 5, or a range such "
                "as 3..8."
            )
        return Several(min_size=int(found[1]), size=int(found[2])) if found[2] else int(found[1])


@dataclass(frozen=True)
class Circle(Kind):
    """A place and a distance from it: three numbers, with commas between them in a flag."""

    def check(self, name: str, value: Any) -> tuple[float, ...]:
        listed = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
        if len(parts := list(value) if listed else []) != 3:
            raise InputError(
                f"{name} takes a latitude, a longitude and a distance in km, such as "
                f"[38.5, -121.5, 30], not {brief(value)}."
            )
        place = (
            values.number(f"A coordinate of {name}", x, -FARTHEST, FARTHEST) for x in parts[:2]
        )
        return (*place, values.number(f"The distance of {name}", parts[2], 0, FARTHEST))

    def from_flag(self, flag: str, given: str) -> list[float]:
        try:
            # A sweep of the radius needs only the place, so `check` does the counting.
            return list(map(float, given.lower().removesuffix("km").split(",")))
        except ValueError:
            raise InputError(
                f"Cannot read {flag} {brief(given)}. Write a latitude, a longitude and a distance "
                f"in km, as in {flag} 38.5,-121.5,30."
            ) from None


@dataclass(frozen=True)
class NumberForEach(NumberByName):
    """A mapping of names to numbers, or one number that holds for every name."""

    def check(self, name: str, value: Any) -> Any:
        if isinstance(value, Mapping):
            return super().check(name, value)
        return self.number.check(name, value)

    def from_flag(self, flag: str, given: list[str]) -> Any:
        bare = [text for text in given if re.fullmatch(r"\d{1,18}", text.strip(), re.ASCII)]
        if bare and len(given) > 1:
            raise InputError(
                f"{flag} {bare[0]} holds for every task, so it cannot stand beside another {flag}. "
                f"Name each task, as in {flag} {self.example}."
            )
        return int(bare[0]) if bare else super().from_flag(flag, given)

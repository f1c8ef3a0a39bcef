"""The kinds of value that only a query's options take."""

import csv
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from reprlib import repr as brief
from typing import Any

from toss_neo.errors import InputError
from toss_neo.options import values
from toss_neo.options.kinds import Kind, Number, NumberByName, Several, Text, Whole
from toss_neo.positions import FARTHEST
from toss_neo.query.comparisons import alternatives, number_for
from toss_neo.query.totals import Total, parse_total

_BARE = re.compile(r"\d{1,18}(?:\.\d{0,18})?|\.\d{1,18}", re.ASCII)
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
class IdLists(Kind):
    """Lists of two ids or more. A flag holds one list, as a line of CSV does."""

    flag_type = list[str]

    def check(self, name: str, value: Any) -> tuple[tuple[str, ...], ...]:
        listed = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
        given = value.to_numpy().tolist() if hasattr(value, "columns") else value
        lists = [values.names(name, ids) for ids in (given if listed else [value])]
        for ids in lists:
            if len(ids) < 2:
                raise InputError(
                    f"{name} takes lists of two ids or more, not {brief(list(ids))}. Write "
                    '[["ann", "bo"]], or in a flag ann,bo.'
                )
        return tuple(dict.fromkeys(lists))

    def from_flag(self, flag: str, given: list[str]) -> Any:
        try:
            return [next(csv.reader([text], skipinitialspace=True, strict=True)) for text in given]
        except csv.Error:
            raise InputError(
                f'Cannot read {flag}. Put commas between the ids, as in ann,bo or "Li, Al",bo.'
            ) from None

    def to_flag(self, value: Any) -> list[str]:
        def cell(name: str) -> str:
            return '"' + name.replace('"', '""') + '"' if re.search(r'^ |[,"\r\n]', name) else name

        return [",".join(map(cell, ids)) for ids in value]


@dataclass(frozen=True)
class NumberForEach(NumberByName):
    """A mapping of names to numbers, or one number that holds for every name."""

    def check(self, name: str, value: Any) -> Any:
        if isinstance(value, Mapping):
            return super().check(name, value)
        return self.number.check(name, value)

    def from_flag(self, flag: str, given: list[str]) -> Any:
        bare = [text for text in given if _BARE.fullmatch(text.strip())]
        if bare and len(given) > 1:
            raise InputError(
                f"{flag} {bare[0]} holds for every task, so it cannot stand beside another {flag}. "
                f"Name each task, as in {flag} {self.example}."
            )
        return float(bare[0]) if bare else super().from_flag(flag, given)


@dataclass(frozen=True)
class Share(Number):
    """A number from 0 to 1. Its flag also takes a percentage."""

    flag_type = str  # type: ignore[assignment]

    def check(self, name: str, value: Any) -> float:
        if isinstance(value, int | float) and 1 < value <= 100:
            raise InputError(
                f"{name} is a share from 0 to 1. For {value:g}%, write {value / 100:g}."
            )
        return super().check(name, value)

    def from_flag(self, flag: str, given: str) -> float:
        if (share := number_for(given, "percent")) is None:
            raise InputError(f"Cannot read {flag} {brief(given)}. Write it as 90% or 0.9.")
        return float(share)


@dataclass(frozen=True)
class DistanceOrProperty(Text):
    """A distance, or the name of the property that holds one for each object."""

    def check(self, name: str, value: Any) -> Any:
        if isinstance(value, str):
            return super().check(name, value)
        return values.number(name, value, 0, FARTHEST)

    def from_flag(self, flag: str, given: str) -> Any:
        return given if (km := number_for(given, "unit:km")) is None else float(km)


@dataclass(frozen=True)
class RouteLimit(Text):
    """An upper limit on the sum of a property along a route."""

    def check(self, name: str, value: Any) -> str:
        one = value[0] if isinstance(value, list | tuple) and len(value) == 1 else value
        parse_route(text := super().check(name, one))
        return text


def parse_route(source: str) -> Total:
    """Read `PROPERTY<=NUMBER`."""
    with suppress(InputError):
        if (limit := parse_total(source)).operator == "<=" and limit.limit >= 0:
            return limit
    raise InputError(
        f"Cannot read the route's limit {brief(source)}. Write a property of the links, <= and a "
        "number that is not negative, as in --route 'latency<=40'."
    )


def parse_quota(source: str) -> tuple[int, str]:
    """Read `COUNT:COMPARISON`.

    >>> parse_quota("2:role=gateway")
    (2, 'role=gateway')
    """
    if not (found := re.fullmatch(r"\s*(\d{1,4})\s*:(.+)", source, re.ASCII | re.DOTALL)):
        raise InputError(
            f"Cannot read {brief(source)}. Write a count, a colon and a comparison, as in "
            "--at-least 1:role=gateway."
        )
    alternatives(found[2])
    return int(found[1]), found[2].strip()

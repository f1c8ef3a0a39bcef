"""The ways to make social edges for devices, which have places and radios but no friends.

A distance is in kilometres along the great circle for `latitude` and `longitude`, and in the
columns' own unit for `x` and `y`.
"""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, astuple, dataclass
from numbers import Integral, Real
from typing import Any

from toss_neo.errors import InputError


@dataclass(frozen=True)
class Within:
    """Link every two objects that are at most `distance` apart."""

    distance: float

    def __post_init__(self) -> None:
        if not (_is_finite(self.distance) and self.distance >= 0):
            raise InputError(f"--within takes a distance of 0 or more, not {self.distance!r}.")


@dataclass(frozen=True)
class Nearest:
    """Link each object to the `count` nearest to it. One that others choose gets more links."""

    count: int

    def __post_init__(self) -> None:
        if not (isinstance(self.count, Integral) and self.count >= 1):
            raise InputError(f"--nearest takes a whole number of 1 or more, not {self.count!r}.")


@dataclass(frozen=True)
class ClosestShare:
    """Link the closest `share` of all pairs. The paper's RescueTeams graph uses 0.5."""

    share: float

    def __post_init__(self) -> None:
        if not (_is_finite(self.share) and 0 < self.share <= 1):
            raise InputError(f"--closest takes a share above 0 and up to 1, not {self.share!r}.")


@dataclass(frozen=True)
class LinkQuality:
    """Read the social table as directed measurements, and keep the links of `minimum` or more.

    Both directions must pass, unless `one_way` says that one is enough.
    """

    minimum: float
    _: KW_ONLY
    one_way: bool = False

    def __post_init__(self) -> None:
        if not _is_finite(self.minimum):
            raise InputError(f"--min-quality takes a number, not {self.minimum!r}.")


@dataclass(frozen=True)
class LinkDistance:
    """Keep the social table's links whose distance, or cost, is `maximum` or less.

    Where the table lists directions, both must pass, unless `one_way` says that one is enough.
    """

    maximum: float
    _: KW_ONLY
    one_way: bool = False

    def __post_init__(self) -> None:
        if not _is_finite(self.maximum):
            raise InputError(f"--max-distance takes a number, not {self.maximum!r}.")


@dataclass(frozen=True)
class Sharing:
    """Link every two objects that share a value in `column`, such as a project or an owner.

    The column is one of the social table, which then lists memberships, or of the objects table.
    """

    column: str

    def __post_init__(self) -> None:
        if not (isinstance(self.column, str) and self.column.strip()):
            raise InputError(f"--sharing takes the name of a column, not {self.column!r}.")


ByPosition = Within | Nearest | ClosestShare
ByMeasure = LinkQuality | LinkDistance
Links = ByPosition | ByMeasure | Sharing
RULES: dict[str, Any] = {"within": Within, "nearest": Nearest, "closest": ClosestShare}
RULES |= {"sharing": Sharing, "min_quality": LinkQuality, "max_distance": LinkDistance}


def make_rule(given: Mapping[str, Any]) -> Links | None:
    """The one rule that flags or a recipe ask for, by the keys of `RULES` and by `one_way`."""
    named = [name for name in RULES if given.get(name) is not None]
    if given.get("one_way") and not {"min_quality", "max_distance"} & {*named}:
        raise InputError("--one-way goes with --min-quality or --max-distance.")
    if len(named) > 1:
        raise InputError(
            "Give only one of --within, --nearest, --closest, --sharing, --min-quality and "
            "--max-distance."
        )
    more = {"one_way": True} if given.get("one_way") else {}
    return RULES[named[0]](given[named[0]], **more) if named else None


def as_option(rule: Links) -> tuple[str, Any]:
    """A rule's key in `RULES`, and its value."""
    return next(name for name, kind in RULES.items() if isinstance(rule, kind)), astuple(rule)[0]


def rule_name(rule: ByPosition | Sharing) -> str:
    """What the links that a rule made are marked with. It is the flag without its dashes.

    >>> rule_name(Within(15.0)), rule_name(Sharing("owner"))
    ('within 15', 'sharing owner')
    """
    name, value = as_option(rule)
    return f"{name} {value}" if isinstance(rule, Nearest | Sharing) else f"{name} {value:.12g}"


def _is_finite(value: object) -> bool:
    return isinstance(value, Real) and math.isfinite(value)

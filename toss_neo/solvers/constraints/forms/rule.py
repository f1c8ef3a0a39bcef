"""What a rule is. A subclass holds all that is known of one, and nothing else has to list it.

Only the verifier's check stands apart, in `search/verifier/rules.py`, so that one mistake cannot
both find a wrong group and pass it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from sys import float_info
from typing import Any, ClassVar, Literal, NamedTuple, Protocol

from toss_neo.errors import InputError
from toss_neo.limits import MAX_HOPS
from toss_neo.options import values
from toss_neo.positions import FARTHEST
from toss_neo.query import Query
from toss_neo.query.comparisons import Comparison, parse_comparison, sides_of
from toss_neo.query.kinds import parse_route
from toss_neo.query.totals import Total
from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem

# A share of the relaxation below this is none, and a cut broken by less is not worth adding. It is
# a thousand times the tolerance of HiGHS.
TINY = 1e-4
BY_NAME: dict[str, type["Rule"]] = {}


class Cut(NamedTuple):
    """`sum(coefficients * x[ranks]) >= least`, where x is 1 for members and 0 for others."""

    ranks: Ints
    coefficients: Floats
    least: float


class Extreme(NamedTuple):
    """The goal of a group with the least sum of a property or, with a `sign` of -1, the largest."""

    key: str
    sign: int


class Change(NamedTuple):
    """Where to look for the nearest value of a parameter that gives a group.

    Attributes:
        values: Those to try, nearest first. Or else the goal whose sum is the nearest value.
        monotone: Whether a farther value keeps every group valid, so that bisection works.
        place: Suggestions are listed in this order.
    """

    parameter: str
    values: Sequence[float] | Extreme
    monotone: bool = True
    place: int = 0


class Lookups(Protocol):
    """What a rule may ask in order to name its changes."""

    query: Query

    def distances(self, query: Query) -> Iterable[float]:
        """How far each of a query's candidates is from its place, less what rounding may add."""

    def link_levels(self, comparison: Comparison) -> tuple[float | None, Sequence[float]]:
        """A comparison's limit in its property's unit, and the links' numbers there, ascending."""


class Rule(ABC):
    """An option that can rule a group out.

    Attributes:
        name: Its field in `Query`. It is in force when that field is set.
        companions: Other fields that belong to it, and are left out with it.
        strength: About how far it narrows a search. The weak rules are the first to be left out of
            a clash, so that the trials stay quick.
        optional: Whether the query makes sense without it. If not, it is in no clash.
        helps: Other rules that loosening this one may let a group meet.
        by_item: Whether each item of its list or mapping counts as a rule of its own in a clash.
        parameter: What a sweep or a suggestion calls its number. With `by_item`, a colon and a key
            follow.
    """

    name: ClassVar[str]
    companions: ClassVar[tuple[str, ...]] = ()
    strength: ClassVar[int]
    optional: ClassVar[bool] = True
    helps: ClassVar[frozenset[str]] = frozenset()
    by_item: ClassVar[bool] = False
    parameter: ClassVar[str | None] = None

    def __init_subclass__(cls) -> None:
        if "name" in vars(cls):
            BY_NAME[cls.name] = cls

    @staticmethod
    @abstractmethod
    def phrase(query: Query, unit: str) -> str:
        """The rule in words, for the heading of a result. Distances are in `unit`."""

    @staticmethod
    @abstractmethod
    def nearest(lookups: Lookups, item: str) -> Change | None:
        """How to loosen the rule, or this `item` of it. With None it can only be left out."""

    @classmethod
    def varied(cls, given: Mapping[str, Any], key: str, value: float | Decimal) -> dict[str, Any]:
        """The keyword that gives its parameter this value, among the keywords of a query."""
        if not cls.by_item:
            return {str(cls.parameter): value}
        return {cls.name: {**(given.get(cls.name) or {}), key: value}}


class Unnumbered(Rule):
    """A rule with no number to suggest, which can only be left out."""

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> None:
        return None


class Threshold(Rule):
    """A rule whose items compare a property with a limit, such as `rssi>=-85`.

    Attributes:
        usual_side: The side of a limit that a sweep adds, where it is not told.
    """

    by_item = True
    usual_side: ClassVar[str] = ">"

    @classmethod
    def varied(cls, given: Mapping[str, Any], key: str, value: float | Decimal) -> dict[str, Any]:
        """`key` may end in its operator. If not, that is the query's own for it, or the usual."""
        if not isinstance(value, Decimal):
            values.number(f"The limit for {key}", value, -float_info.max, float_info.max)
        texts = values.names(cls.name, given.get(cls.name) or ())
        key, side = (key[:-2], key[-2]) if key.endswith(("<=", ">=")) else (key, "")
        read = {part: parse_comparison(part) for text in texts for part in sides_of(text)}
        sides = {part: one.operator[0] for part, one in read.items() if one.key == key}
        side = side or min({*sides.values()} & {"<", ">"}, default=cls.usual_side)
        limit, old = str(Total(key, f"{side}=", Decimal(str(value)))), {*sides} & {*texts}
        if side in sides.values() and side not in map(sides.get, old):  # It stands beside an `or`.
            parts = ([limit if sides.get(p) == side else p for p in sides_of(t)] for t in texts)
            return {cls.name: tuple(map(" or ".join, parts))}
        return {cls.name: (*(text for text in texts if sides.get(text) != side), limit)}


class RouteRule(Rule):
    """A rule that limits a route's sum of a property. Its parameter may name that property."""

    @classmethod
    def nearest(cls, lookups: Lookups, item: str) -> Change:
        limit = parse_route(getattr(lookups.query, cls.name))
        return Change(f"{cls.name}:{limit.key}", larger(float(limit.limit)))

    @classmethod
    def varied(cls, given: Mapping[str, Any], key: str, value: float | Decimal) -> dict[str, Any]:
        if not (key or given.get(cls.name)):
            raise InputError(
                f"Name the links' property too, as in --vary {cls.name}:latency=20,40."
            )
        limit = Decimal(str(values.number("A route's limit", float(value), 0, FARTHEST)))
        return {cls.name: str(Total(key or parse_route(given[cls.name]).key, "<=", limit))}


class Constraint(Rule):
    """A rule about a group as a whole. The searches call an instance, which works on ranks.

    Attributes:
        separable: Whether a group meets it exactly when each of its connected parts does.
        reads_properties: Whether it needs a candidate's properties or position. If no rule does,
            idle objects are all alike, and need not all be fetched.
        turn: Constraints narrow a node in this order. Those that read the pool that the others
            leave, or that are slow, come late.
        weak_points: Whether members whose loss breaks it are told `each` with its own reason, or
            `together` if they are many, or `never`, since every member would be one.
    """

    separable: ClassVar[bool] = False
    reads_properties: ClassVar[bool] = True
    turn: ClassVar[int] = 1
    weak_points: ClassVar[Literal["each", "together", "never"]] = "each"

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @staticmethod
    def implies(query: Query) -> dict[str, Any]:
        """Other options that every valid group meets too, and that a search should prune by."""
        return {}

    @staticmethod
    def least_degree(query: Query) -> int:
        """How many neighbours in the group this implies for every member."""
        return 0

    @abstractmethod
    def narrow(self, node: Partial) -> bool:
        """Shrink the node's pool and state its demands. Return False if no valid group is left.

        It may lower the node's bound too. It must lose no valid group that exceeds the node's
        floor, and must be exact when the node needs no more members.
        """

    def restrict(self, members: Sequence[int], pool: int) -> int:
        """Those of the pool that may be in a group with these members, whatever its size."""
        return pool

    def is_hereditary(self) -> bool:
        """Whether any part of a group that meets it meets it too."""
        return False

    @abstractmethod
    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """Inequalities that every valid group meets and `shares` breaks. They only add speed.

        They hold for every size in the query's range.
        """

    def describe(self, draft: Draft) -> None:
        """Tell the compiled search what to prune by. This too only adds speed."""

    def notes(self) -> Iterator[str]:
        """The reasons why these candidates cannot meet it that need no search."""
        return iter(())


def more_hops(hops: int) -> range:
    """The next few bounds on a path. Each costs far more to search than the one before."""
    return range(hops + 1, min(hops + 3, MAX_HOPS) + 1)


def larger(value: float) -> list[float]:
    """The numbers of three digits above a value, up to a thousand times as much."""
    exponent = Decimal(repr(value or 1e-3)).adjusted() - 2
    digits = (
        float(f"{n}e{power}") for power in range(exponent, exponent + 4) for n in range(100, 1000)
    )
    return [number for number in digits if value < number <= min(1000 * (value or 1), FARTHEST)]


def counted(count: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "hop"), counted(2, "hop")
    ('1 hop', '2 hops')
    """
    return f"{count} {noun}{'s' * (count != 1)}"


def measured(distance: float, unit: str) -> str:
    """A distance with its unit, if that is known."""
    return f"{distance:.10g} {unit}".strip()

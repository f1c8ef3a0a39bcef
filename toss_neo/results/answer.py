"""The facts of an answer, as plain data. `report/` writes them, and `Result` offers that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from math import fsum
from typing import Any, Literal, NamedTuple

from toss_neo.clock import Stop
from toss_neo.positions import Axes
from toss_neo.query import Id, Query
from toss_neo.query.request import Method
from toss_neo.query.sites import Site

Status = Literal["optimal", "feasible", "relaxed", "infeasible", "unknown"]

_NAMES = ("name", "hostname", "friendlyname", "friendly_name")


@dataclass(frozen=True, kw_only=True)
class Member:
    """An object in a group, or on a path between two of its members.

    Attributes:
        id: As stored: text when imported, and perhaps an integer in a mapped schema.
        accuracy: Its stored weight for each of the query's tasks that it has an edge to.
        alpha: Its weighted sum of those. Under the plain sum, that is its share of the objective.
        properties: Its other properties.
        distance: How far it is from the place that `near` names.
        gain: How far the objective would fall without it. None for one that is no member.
    """

    id: Id
    accuracy: Mapping[str, float] = field(default_factory=dict)
    alpha: float = 0.0
    properties: Mapping[str, Any] = field(default_factory=dict)
    distance: float | None = None
    gain: float | None = None

    @property
    def name(self) -> str | None:
        """Its `name` property, in whatever case that is spelt, or else what a mesh calls that."""
        named = {key.lower(): value for key, value in sorted(self.properties.items())}
        return next((str(named[key]) for key in _NAMES if key in named), None)


class Demand(NamedTuple):
    """A task or, in a query with sites, a task at one site.

    Attributes:
        weight: The task's weight times the site's.
        value: What the score makes of the accuracies of the members who serve it.
        best: The id of the most accurate of them, or None if nobody serves it.
    """

    task: str
    site: Site | None
    weight: float
    value: float
    best: Id | None


class Loss(NamedTuple):
    """What a group would lose without one of its members.

    Attributes:
        demands: The indexes, in `Coverage.demands`, of those whose value would fall.
        left: The value that each would then have. It is 0 if no other member serves it.
        share: Of all the demands' weight, the share that no other member serves.
    """

    demands: Sequence[int]
    left: Sequence[float]
    share: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Coverage:
    """What a group serves.

    Attributes:
        share: Of all the demands' weight, the share that some member serves.
        reachable: The share that all candidates together would serve. A check leaves it out.
        demands: By task, and then by site.
        sites: Those of the query, with a grid for each area.
        ranges: With sites, how far each member senses, in km or in the unit of x and y.
        losses: What would be lost without each member.
    """

    share: float
    reachable: float | None
    demands: tuple[Demand, ...]
    sites: tuple[Site, ...] = ()
    ranges: Mapping[Id, float] = field(default_factory=dict)
    losses: Mapping[Id, Loss] = field(default_factory=dict)

    def share_of(self, task: str) -> float:
        """The share of the sites, by their weights, at which some member serves one task."""
        own = [one for one in self.demands if one.task == task]
        weights = [site.weight for site in self.sites] or [1]
        served = (weight for weight, one in zip(weights, own, strict=True) if one.best is not None)
        return tidy(fsum(served) / fsum(weights)) if any(weights) else 1.0

    def __repr__(self) -> str:
        return (
            f"Coverage(share={self.share}, reachable={self.reachable}, {len(self.demands)} demands)"
        )


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """One of the next best groups that `top` asks for."""

    objective: float
    members: tuple[Member, ...]
    cost: float | None = None


@dataclass(frozen=True, kw_only=True)
class Breach:
    """A rule that a group breaks.

    Attributes:
        rule: The option of the query, such as `hops`. For a saved group it can also be `gone`,
            for members that were deleted, or `query`, if that can no longer be asked.
        members: The ids of those who are at fault. None are, if the group as a whole is.
    """

    rule: str
    reason: str
    members: tuple[Id, ...] = ()


@dataclass(frozen=True, kw_only=True)
class WeakPoint:
    """A member or a relay whose loss alone breaks a rule.

    Attributes:
        rule: The option of the query, such as `hops`.
        reason: What would be wrong without it.
    """

    id: Id
    rule: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class Suggestion:
    """The nearest value of one parameter at which a group was found and verified.

    Attributes:
        parameter: `tau`, `hops`, `degree`, `size`, `min_size`, `radius`, `reach_hops`, `apart` or
            `survive`; or `total:`, `per:`, `link_where:` or `need:` with a property or a task.
        members: The ids of that group. It is valid, though not always the best there.
        change: The keywords of `Graph.find` that make the change.
        flags: The same on the command line.
    """

    parameter: str
    value: float
    members: tuple[Id, ...]
    change: Mapping[str, Any] = field(default_factory=dict)
    flags: str = ""


@dataclass(frozen=True, kw_only=True)
class Removal:
    """A rule without which a group was found and verified. It has no number to change.

    Attributes:
        rule: As `Explanation.clash` spells it.
        change: The keywords of `Graph.find` that leave it out.
    """

    rule: str
    members: tuple[Id, ...]
    change: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why there is no group.

    Attributes:
        funnel: How many objects are left after each step: `have_tasks`, `pass_tau`,
            `pass_filters` and `survive_core`. Under `allow_idle` they count idle objects too.
        notes: Causes that need no search, such as an included object that is no candidate.
        suggestions: Changes to one parameter that do give a group.
        complete: False if the time ran out first or a write came between, so that steps or changes
            may be missing, and the clash may hold more rules than it needs.
        clash: Rules, spelt as flags, that no group of the query's size meets together. Without
            any one of them, the others can be met.
        removals: Rules of the clash that have no suggestion, and whose removal gives a group.
    """

    funnel: Mapping[str, int]
    notes: tuple[str, ...]
    suggestions: tuple[Suggestion, ...]
    complete: bool
    clash: tuple[str, ...] = ()
    removals: tuple[Removal, ...] = ()


@dataclass(frozen=True, kw_only=True, repr=False)
class Answer:
    """The answer to a query, as the verifier found it to be.

    Attributes:
        status: `optimal` and `infeasible` are proven. `feasible` is valid but not proven best,
            `relaxed` breaks what `violations` names, and `unknown` has no group and no proof.
        objective: What the group is worth under the query's score, or None with no group.
        upper_bound: No valid group is worth more, of those that cost no more than this one. None
            if the query is infeasible.
        cost: What `smallest`, `cheapest` or `keep` counts, or None without them.
        cost_bound: No valid group costs less.
        members: Best first.
        edges: The pairs of members that are neighbours.
        routes: A shortest path for each other pair, ends included, in a group of up to 32.
        diameter: The most hops between two members: infinite if some have no path, and None if
            there is no group or no time was left to measure it.
        least_degree: The fewest neighbours that a member has in the group.
        stopped: What cut the search short: `time_limit`, `interrupted` or `budget`.
        property_totals: The members' sum of each property in `total`, `cheapest` or `show` in which
            they all have a number, but for coordinates.
        units: The currency or unit that the import found for each property that the query names.
        relays: The other objects on `routes` and `reach_routes`. None in a group of more than 32.
        reach_routes: From each member, a shortest path to an object that `reach` names.
        weak_points: None if they were not looked for, as in a group of more than 32.
        left_out: How many objects were no candidates for lack of each property, or of `position`.
            With `allow_idle` it can be too low, since the search does not visit every idle object.
        axes: The properties that hold positions, if the query measured by them.
        distance_unit: `km` if the query measured on the globe, and otherwise empty.
        coverage: What the group serves, or None with no group.
        route_length: Under `route`, the longest of the members' shortest routes.
        now: What that word meant, if a comparison has it.
        warnings: Everything that the user should know about this query.
        statistics: Counts of what the search did. Their names are not a stable interface.
        earlier: By number, the members of the plan that this one follows, such as a saved group.
        answered_at: When the answer was made, in the local time zone.
    """

    query: Query
    method: Method
    status: Status
    objective: float | None = None
    upper_bound: float | None = None
    members: tuple[Member, ...] = ()
    edges: tuple[tuple[Id, Id], ...] = ()
    routes: tuple[tuple[Member, ...], ...] = ()
    diameter: float | None = None
    least_degree: int | None = None
    violations: tuple[str, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    explanation: Explanation | None = None
    stopped: Stop | None = None
    statistics: Mapping[str, int] = field(default_factory=dict)
    seconds: float = 0.0
    cost: float | None = None
    cost_bound: float | None = None
    property_totals: Mapping[str, float] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    relays: tuple[Member, ...] | None = ()
    reach_routes: tuple[tuple[Member, ...], ...] = ()
    weak_points: tuple[WeakPoint, ...] | None = ()
    left_out: Mapping[str, int] = field(default_factory=dict)
    axes: Axes | None = None
    distance_unit: str = ""
    warnings: tuple[str, ...] = ()
    coverage: Coverage | None = None
    route_length: float | None = None
    now: datetime | None = None
    earlier: Mapping[int, Member] = field(default_factory=dict)
    answered_at: datetime = field(
        default_factory=lambda: datetime.now().astimezone(), compare=False
    )

    @property
    def position(self) -> tuple[str, ...]:
        """The properties that positions were read from, if the query measured."""
        return self.axes.keys if self.axes else ()

    @property
    def numbers(self) -> dict[Id, int]:
        """Each member's number on the map. One that was in the earlier plan keeps its number."""
        before = self._before()
        kept = {str(one.id): number for number, one in before.items()}
        unused = count(max(before, default=0) + 1)
        return {one.id: kept.get(str(one.id)) or next(unused) for one in self.members}

    @property
    def leavers(self) -> dict[int, Member]:
        """By number, the earlier plan's members that are not in this group, if there is a group."""
        now = set(self.numbers.values())
        return {number: one for number, one in self._before().items() if now and number not in now}

    @property
    def joiners(self) -> dict[int, Member]:
        """By number, the members that were not in the earlier plan, if there is one."""
        before, numbered = self._before(), zip(self.numbers.values(), self.members, strict=True)
        return {number: one for number, one in numbered if before and number not in before}

    def _before(self) -> Mapping[int, Member]:
        """With no earlier plan, the objects that the query keeps stand for one."""
        return self.earlier or {at: Member(id=one) for at, one in enumerate(self.query.keep, 1)}

    @property
    def totals(self) -> dict[str, float]:
        """The members' summed accuracy for each task. A task at 0 is served by nobody."""
        return {
            task: tidy(fsum(member.accuracy.get(task, 0) for member in self.members))
            for task in self.query.tasks
        }


def tidy(value: float) -> float:
    """A sum without the noise of binary fractions.

    >>> tidy(0.1 + 0.2)
    0.3
    """
    return float(f"{value:.14g}")

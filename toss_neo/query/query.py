"""What is asked. Each field of `Query` is the one definition of an option of a search."""

import builtins
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import chain
from math import pi
from typing import Any, Literal, Self, get_args

from toss_neo import limits
from toss_neo.errors import InputError, MissingOptionError
from toss_neo.options import Converted, Options, option, options
from toss_neo.options.kinds import Choice, Number, NumberByName, Switch, Text, Texts, Whole
from toss_neo.options.values import nearest
from toss_neo.positions import FARTHEST
from toss_neo.query.comparisons import alternatives
from toss_neo.query.kinds import (
    Circle,
    DistanceOrProperty,
    IdLists,
    NumberForEach,
    RouteLimit,
    Share,
    Size,
    parse_quota,
    parse_route,
)
from toss_neo.query.sites import Polygon, Site, Sites, check_demands, places_in, plain
from toss_neo.query.totals import Total, parse_total

Id = str | int
Ids = Converted[Id | Iterable[Id], tuple[str, ...]]
Strings = Converted[str | Iterable[str], tuple[str, ...]]

_GROUP, _MEMBERS, _NETWORK = "The group", "Who may be a member", "The network as it is today"
_WATCHED, _BEST, _OUTPUT = "What is to be watched", "What is best", "Output"
_EXACT = ("auto", "brute")
# The first of these that a query has is its `cost`.
COSTS = ("keep", "smallest", "cheapest")
Score = Literal["sum", "best", "any"]


def _matches(task: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(task, pattern) for pattern in patterns)


def _levels(level: Mapping[str, float] | float) -> str:
    if not isinstance(level, Mapping):
        return f"{level:.6g}"
    return ", ".join(f"{least:.6g} for {task}" for task, least in level.items())


@options
class Query(Options):
    """A question that has passed its checks. `help(Graph.find)` describes each field."""

    tasks: Ids = option(
        Texts(metavar="TASK"),
        default=(),
        kw_only=False,
        help="The tasks to be done. The paper calls them Q.",
    )
    size: int = option(
        Size(1, limits.MAX_SIZE, metavar="N|N..M"),
        "--size -p",
        common=True,
        symbol="p",
        called="The size (p)",
        section=_GROUP,
        help="How many members the group has or, in a range, the most. The paper calls it p.",
    )
    min_size: int | None = option(
        Whole(1, limits.MAX_SIZE),
        default=None,
        methods=_EXACT,
        help="Any size from this one up to `size` will do.",
    )
    hops: int | None = option(
        Whole(1, limits.MAX_HOPS, metavar="N"),
        "--hops",
        common=True,
        default=None,
        symbol="h",
        called="The hops (h)",
        section=_GROUP,
        methods=(*_EXACT, "hae", "dps"),
        help="Every two members are at most this many links apart, through any objects. "
        "The paper calls it h.",
    )
    degree: Converted[int | None, int] = option(
        Whole(0, limits.MAX_SIZE, metavar="N"),
        "--degree -k",
        default=0,
        symbol="k",
        called="The degree (k)",
        section=_GROUP,
        methods=(*_EXACT, "rass", "dps"),
        help="Every member has a direct link to at least this many others. The paper calls it k.",
    )
    tau: float = option(
        Number(0, 1, metavar="ACCURACY"),
        "--tau",
        default=0.0,
        section=_MEMBERS,
        help="The least accuracy allowed. An object that is below it for any of the tasks cannot "
        "be a member.",
    )
    cover: bool = option(
        Switch(),
        "--cover",
        common=True,
        default=False,
        section=_GROUP,
        methods=_EXACT,
        help="Each task has at least one member who can do it, at every site.",
    )
    connected: bool = option(
        Switch(),
        "--connected",
        default=False,
        section=_GROUP,
        methods=_EXACT,
        help="The members can all reach each other with no outsider's help.",
    )
    allow_idle: bool = option(
        Switch(),
        "--allow-idle",
        default=False,
        section=_MEMBERS,
        help="An object that can do none of the tasks may be a member too.",
        phrase=lambda _: "idle objects allowed",
    )
    include: Ids = option(
        Texts(metavar="ID"),
        "--include",
        default=(),
        section=_MEMBERS,
        methods=_EXACT,
        help="These objects must be members.",
    )
    exclude: Ids = option(
        Texts(metavar="ID"),
        "--exclude",
        default=(),
        section=_MEMBERS,
        help="These objects must not be members. They still relay for others.",
    )
    among: Converted[Iterable[Id] | None, tuple[str, ...] | None] = option(
        Texts(),
        default=None,
        help="Only these objects may be members, such as the ids that your own query returned.",
    )
    where: Strings = option(
        Texts(alternatives, metavar="COMPARISON"),
        "--where",
        default=(),
        section=_MEMBERS,
        help="A member's properties pass each of these comparisons, such as 'elevation>=1700'.",
    )
    near: Converted[Sequence[float] | None, tuple[float, float, float] | None] = option(
        Circle(metavar="LAT,LON,KM"),
        "--near",
        common=True,
        default=None,
        section=_MEMBERS,
        help="A member is at most this far from a place. On a graph with x and y, give x, y and a "
        "distance in their unit.",
    )
    reach: Strings = option(
        Texts(alternatives, metavar="COMPARISON"),
        "--reach",
        default=(),
        section=_MEMBERS,
        help="A member is within a few hops of some object that passes each of these comparisons, "
        "such as 'role=gateway'.",
    )
    reach_hops: int | None = option(
        Whole(0, limits.MAX_HOPS, metavar="N"),
        "--reach-hops",
        default=None,
        section=_MEMBERS,
        help="How many hops a member may be from the object that it must reach.",
    )
    reach_route: str | None = option(
        RouteLimit(metavar="LIMIT"),
        "--reach-route",
        default=None,
        section=_MEMBERS,
        help="The links' sum of a property on the way from a member to the object that it must "
        "reach is within a limit, such as 'etx<=4'.",
    )
    reach_link_where: Strings = option(
        Texts(alternatives, metavar="COMPARISON"),
        "--reach-link-where",
        default=(),
        section=_NETWORK,
        methods=_EXACT,
        help="These links lead to the object that a member must reach, in place of those of "
        "`link_where`.",
    )
    down: Ids = option(
        Texts(metavar="ID"),
        "--down",
        default=(),
        section=_NETWORK,
        help="These objects are out of service. They are no members, and they relay nothing.",
    )
    link_where: Strings = option(
        Texts(alternatives, metavar="COMPARISON"),
        "--link-where",
        default=(),
        section=_NETWORK,
        help="Only the links that pass each of these comparisons exist, such as 'rssi>=-85'.",
    )
    relay_where: Strings = option(
        Texts(alternatives, metavar="COMPARISON"),
        "--relay-where",
        default=(),
        section=_NETWORK,
        methods=(*_EXACT, "rass", "dps"),
        help="A path leads only through objects that pass each of these comparisons, such as "
        "'role!=end'. Its two ends need not pass.",
    )
    need: Converted[Mapping[str, int] | int | None, Mapping[str, int] | int] = option(
        NumberForEach(Whole(0, limits.MAX_SIZE), "The need for", "smoke=2", metavar="TASK=N"),
        "--need",
        default=None,
        section=_GROUP,
        methods=_EXACT,
        help="At least this many members can do a task. A number alone asks it of every task.",
    )
    total: Strings = option(
        Texts(parse_total, metavar="LIMIT"),
        "--total",
        common=True,
        default=(),
        section=_GROUP,
        methods=_EXACT,
        help="The members' sum of a property is within a limit, such as 'price<=900'.",
    )
    per: Converted[Mapping[str, int] | None, Mapping[str, int]] = option(
        NumberByName(Whole(1, limits.MAX_SIZE), "The cap for", "operator=2", metavar="PROPERTY=N"),
        "--per",
        default=None,
        section=_GROUP,
        methods=_EXACT,
        help="At most this many members have the same value of a property.",
    )
    apart: float | None = option(
        Number(0, FARTHEST, metavar="KM"),
        "--apart",
        default=None,
        section=_GROUP,
        methods=_EXACT,
        help="Every two members are at least this far apart, in km or in the unit of x and y.",
    )
    not_together: Converted[Iterable[Iterable[Id]], tuple[tuple[str, ...], ...]] = option(
        IdLists(metavar="ID,ID"),
        "--not-together",
        default=(),
        section=_GROUP,
        methods=_EXACT,
        help="At most one of these objects is a member.",
    )
    survive: int | None = option(
        Whole(0, limits.MAX_SIZE, metavar="N"),
        "--survive",
        default=None,
        section=_GROUP,
        methods=_EXACT,
        help="Whichever N members fail, the others can still reach each other with no outsider's "
        "help.",
    )
    at_least: Strings = option(
        Texts(parse_quota, metavar="N:COMPARISON"),
        "--at-least",
        default=(),
        section=_GROUP,
        methods=_EXACT,
        help="At least so many members pass a comparison, such as 1:role=gateway.",
    )
    route: str | None = option(
        RouteLimit(metavar="LIMIT"),
        "--route",
        default=None,
        section=_GROUP,
        methods=_EXACT,
        help="Every two members are joined by a route whose links' sum of a property is within a "
        "limit, such as 'latency<=40'.",
    )
    tasks_like: Strings = option(
        Texts(metavar="PATTERN"),
        "--tasks-like",
        default=(),
        section=_WATCHED,
        help="Every task that matches one of these shell patterns is added, such as 'zone/*'.",
    )
    level: Converted[Mapping[str, float] | float | None, Mapping[str, float] | float] = option(
        NumberForEach(Number(0, 1), "The level for", "python=0.8", metavar="TASK=ACCURACY"),
        "--level",
        default=None,
        section=_WATCHED,
        help="An accuracy below this counts as none, though the object may still be a member. A "
        "number alone holds for every task.",
        phrase=lambda level: f"counting accuracies from {_levels(level)}",
    )
    sites: Converted[Any, tuple[Site | Polygon, ...]] = option(
        Sites(metavar="FILE"),
        "--sites",
        default=None,
        section=_WATCHED,
        methods=_EXACT,
        help="The places to watch. The flag reads a table or GeoJSON. Otherwise each is [latitude, "
        "longitude], with perhaps a weight, or has those as fields, or is a GeoJSON polygon.",
    )
    site_weight: str | None = option(
        Text(metavar="COLUMN"),
        "--site-weight",
        default=None,
        section=_WATCHED,
        help="The column that says how much each site counts. The default is `weight`, or else 1.",
    )
    area: Converted[Sequence[float] | None, tuple[float, float, float] | None] = option(
        Circle(metavar="LAT,LON,KM"),
        "--area",
        default=None,
        common=True,
        section=_WATCHED,
        methods=_EXACT,
        help="A circle to watch. An even grid of sites stands for it.",
    )
    spacing: float | None = option(
        Number(1e-9, FARTHEST, metavar="KM"),
        "--spacing",
        default=None,
        section=_WATCHED,
        methods=_EXACT,
        help="How far apart the sites of a grid are. By default there are about 300.",
    )
    range: float | str | None = option(
        DistanceOrProperty(metavar="KM|PROPERTY"),
        "--range",
        default=None,
        common=True,
        section=_WATCHED,
        methods=_EXACT,
        help="How far from a member a site may be, or the property that says so for each.",
    )
    cover_share: float | None = option(
        Share(0, 1, metavar="SHARE"),
        "--cover-share",
        default=None,
        section=_WATCHED,
        methods=_EXACT,
        help="What somebody serves has at least this share of all the weight, such as 90%.",
    )
    score: Score | None = option(
        Choice(get_args(Score)),
        "--score",
        default=None,
        section=_BEST,
        methods=_EXACT,
        help="What a task at a site is worth: the sum of the accuracies there, the best of them, "
        "or the chance that any succeeds. The default is best with sites, and otherwise sum.",
        phrase="scored by {}".format,
    )
    weights: Converted[Mapping[str, float] | None, Mapping[str, float]] = option(
        NumberByName(Number(0, limits.MAX_WEIGHT), "The weight of", "rainfall=2", metavar="TASK=N"),
        "--weight",
        default=None,
        section=_BEST,
        help="A task's accuracy counts this many times in the objective. Tau still applies to the "
        "stored accuracy.",
    )
    smallest: bool = option(
        Switch(),
        "--smallest",
        default=False,
        section=_BEST,
        methods=_EXACT,
        help="The group with the fewest members wins, and accuracy only breaks ties.",
        phrase=lambda _: "the smallest such group",
    )
    cheapest: str | None = option(
        Text(metavar="PROPERTY"),
        "--cheapest",
        default=None,
        section=_BEST,
        methods=_EXACT,
        help="The group with the least sum of this property wins, and accuracy only breaks ties.",
    )
    keep: Ids = option(
        Texts(metavar="ID"),
        "--keep",
        default=(),
        section=_BEST,
        methods=_EXACT,
        help="The group that keeps the most of these objects wins, and accuracy only breaks ties.",
        phrase=lambda ids: f"keeping the most of {', '.join(ids)}",
    )
    top: int = option(
        Whole(1, limits.MAX_TOP, metavar="N"),
        "--top",
        default=1,
        section=_BEST,
        methods=_EXACT,
        help="How many of the best groups to give. Those after the first are the alternatives.",
    )
    overlap: int | None = option(
        Whole(0, limits.MAX_SIZE, metavar="N"),
        "--overlap",
        default=None,
        section=_BEST,
        methods=_EXACT,
        help="Each alternative shares at most this many members with each group before it.",
        phrase=lambda count: f"alternatives that share at most {count} member{'s' * (count != 1)}",
    )
    show: Strings = option(
        Texts(metavar="PROPERTY"),
        "--show",
        default=(),
        section=_OUTPUT,
        help="These properties appear beside the members, with those that the query names.",
    )

    def __post_init__(self) -> None:
        if self.size is None:
            raise MissingOptionError("A query needs a size (p).", "size")
        if self.site_weight and self.sites is not None:
            object.__setattr__(self, "sites", places_in(self.sites, str(self.site_weight)))
            object.__setattr__(self, "site_weight", None)  # The sites now hold their weights.
        super().__post_init__()
        if not (self.tasks or self.tasks_like):
            raise MissingOptionError(
                "A query needs its tasks. Name some, or a pattern with --tasks-like.", "tasks"
            )
        if not (isinstance(self.need, Mapping) or self.tasks_like):
            object.__setattr__(self, "need", dict.fromkeys(self.tasks, self.need))
        self._check_tasks(self.tasks_like)
        self._check_sites()
        self._check_sizes()
        self._check_combinations()

    def _check_tasks(self, patterns: Sequence[str]) -> None:
        for given, named in ("weight", self.weights), ("need", self.need), ("level", self.level):
            stray = named.keys() - set(self.tasks) if isinstance(named, Mapping) else set()
            if stray := {task for task in stray if not _matches(task, patterns)}:
                raise InputError(
                    f"{min(stray)!r} has a {given}, but is not among the query's tasks."
                )

    def _check_sites(self) -> None:
        if self.has_sites != (self.range is not None):
            raise MissingOptionError(
                "Sites and a range need each other, as in --area 38.4,-122.6,40 --range 10 or "
                "--sites villages.csv --range 10.",
                "range" if self.has_sites else "area",
            )
        if self.site_weight:
            raise MissingOptionError(
                "--site-weight names a column of --sites, so it needs that too.", "sites"
            )
        if self.spacing and not self.has_grid:
            raise MissingOptionError(
                "--spacing is about a grid, so it needs --area or a polygon in --sites.", "area"
            )
        grid = 0.9 * pi * (self.area[2] / self.spacing) ** 2 if self.area and self.spacing else 0
        check_demands(len(self.tasks) or 1, max(len(self.sites) + grid, 1))

    def _check_sizes(self) -> None:
        if not self.sizes:
            raise InputError(
                f"The least size, {self.min_size}, is above the most, {self.size}. Write the "
                f"range as -p {self.size}..{self.min_size}."
            )
        if self.degree >= self.size:
            raise InputError(
                f"A member of a group of {self.size} cannot have {self.degree} neighbours in it. "
                "Lower the degree (k) or raise the size (p)."
            )
        if len(self.include) > self.size:
            raise InputError(
                f"{len(self.include)} included objects do not fit in a group of {self.size}. "
                "Raise the size (p)."
            )

    def _check_combinations(self) -> None:
        for state, ids in ("excluded", self.exclude), ("down", self.down):
            if both := set(self.include) & set(ids):
                raise InputError(
                    f"{min(both)!r} is both included and {state}. Drop one of the two."
                )
        if bool(self.reach) != (self.reach_hops is not None or self.reach_route is not None):
            raise MissingOptionError(
                "--reach and --reach-hops need each other, as in --reach 'role=gateway' "
                "--reach-hops 2. --reach-route 'etx<=4' can stand in place of the hops.",
                "reach_hops" if self.reach else "reach",
            )
        if self.reach_link_where and not self.reach:
            raise MissingOptionError(
                "--reach-link-where says which links lead to --reach, so it needs that.", "reach"
            )
        if self.relay_where and (self.connected or self.survive is not None):
            raise InputError(
                f"--relay-where cannot be combined with "
                f"{'--connected' if self.connected else '--survive'}, which counts on every member "
                "to relay for the others. Use --hops, or allow only relays as members with --where."
            )
        if self.smallest and self.cheapest:
            raise InputError("--smallest and --cheapest each put a cost first. Give only one.")
        if self.overlap is not None and self.top == 1:
            raise MissingOptionError(
                "--overlap is about alternatives, so it needs --top 2 or more.", "top"
            )

    @property
    def sizes(self) -> "builtins.range":
        """Every size that the group may have."""
        return range(self.min_size or self.size, self.size + 1)

    @property
    def totals(self) -> list[Total]:
        """The limits of `total`, as they are read."""
        return list(map(parse_total, self.total))

    @property
    def summed(self) -> list[str]:
        """The properties that are added up, so that each member must have a number there."""
        keys = [*(total.key for total in self.totals), self.cheapest]
        return [key for key in dict.fromkeys(keys) if key]

    @property
    def numeric(self) -> list[str]:
        """The properties that are read as numbers."""
        return list(dict.fromkeys([*self.summed, *[str(self.range)] * isinstance(self.range, str)]))

    @property
    def needed(self) -> list[str]:
        """The properties that each member must have."""
        return list(dict.fromkeys([*self.summed, *self.per]))

    @property
    def quotas(self) -> list[tuple[int, str]]:
        """Each count of `at_least`, with its comparison."""
        return list(map(parse_quota, self.at_least))

    @property
    def needs(self) -> Mapping[str, int]:
        """How many members each task of `need` must have."""
        return self.need if isinstance(self.need, Mapping) else dict.fromkeys(self.tasks, self.need)

    @property
    def route_limit(self) -> Total | None:
        """The limit of `route`, as it is read."""
        return parse_route(self.route) if self.route else None

    @property
    def reach_limit(self) -> Total | None:
        """The limit of `reach_route`, as it is read."""
        return parse_route(self.reach_route) if self.reach_route else None

    @property
    def has_sites(self) -> bool:
        """Whether its demands are tasks at sites, and not tasks alone."""
        return bool(self.sites or self.area)

    @property
    def has_grid(self) -> bool:
        """Whether some of its sites stand for an area."""
        return bool(self.area) or any(isinstance(place, Polygon) for place in self.sites)

    @property
    def scored_by(self) -> Score:
        """The score, be it given or the default."""
        return self.score or ("best" if self.has_sites else "sum")

    @property
    def is_about_coverage(self) -> bool:
        """Whether what is served matters more than the plain sum of accuracies."""
        return self.has_sites or self.scored_by != "sum" or self.cover_share is not None

    @property
    def comparisons(self) -> list[str]:
        """Every comparison that it has, of objects or of links."""
        filters = [self.where, self.reach, self.relay_where, self.link_where, self.reach_link_where]
        return [*chain(*filters), *(text for _, text in self.quotas)]

    @property
    def properties(self) -> list[str]:
        """The members' properties that the query names."""
        texts = [*self.where, *(text for _, text in self.quotas)]
        compared = (one.key for t in texts for one in alternatives(t) if not one.is_about_a_label)
        return list(dict.fromkeys([*self.numeric, *self.needed, *compared, *self.show]))

    @property
    def names_objects(self) -> bool:
        """Whether it has any ids to look up."""
        return any(
            (self.include, self.exclude, self.among, self.down, self.keep, self.not_together)
        )

    @property
    def has_cost(self) -> bool:
        """Whether a cost comes before the objective."""
        return any(getattr(self, name) for name in COSTS)

    def weight(self, task: str) -> float:
        """What a task's share of the objective is multiplied by."""
        return self.weights.get(task, 1.0)

    def level_for(self, task: str) -> float:
        """The least accuracy for a task that counts."""
        return self.level.get(task, 0.0) if isinstance(self.level, Mapping) else self.level

    def with_tasks_among(self, known: Iterable[str]) -> Self:
        """The query with the tasks that its patterns match, each of which must match some."""
        names = sorted(known)
        for pattern in self.tasks_like:
            if not any(fnmatchcase(name, pattern) for name in names):
                offer = nearest(pattern.strip("*?"), names) or " `toss tasks` lists them."
                raise InputError(f"No task matches the pattern {pattern[:200]!r}.{offer}")
        matched = (name for name in names if _matches(name, self.tasks_like))
        query = replace(self, tasks=(*self.tasks, *matched))
        query._check_tasks(())
        return query

    def without_matches(self) -> Self:
        """The query as it was asked, so that its patterns can be matched again another day."""
        return self._with(tasks=tuple(t for t in self.tasks if not _matches(t, self.tasks_like)))

    def to_dict(self) -> dict[str, Any]:
        """The query as a line of `toss batch`, without the options that are not used."""
        shown = {"tasks", "tau", *self.in_use()}
        return {
            defined.symbol or name: list(map(plain, value)) if isinstance(value, tuple) else value
            for name, defined in self.definitions().items()
            if name in shown
            for value in [getattr(self, name)]
        }

    def _with(self, **checked: Any) -> Self:
        """A copy with values that need no check, which a search makes many of."""
        other = copy(self)
        vars(other).update(checked)
        return other

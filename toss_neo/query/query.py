"""What is asked. Each field of `Query` is the one definition of an option of a search."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from typing import Any, Self

from toss_neo import limits
from toss_neo.errors import InputError
from toss_neo.options import Converted, Options, option, options
from toss_neo.options.kinds import Number, NumberByName, Switch, Text, Texts, Whole
from toss_neo.query.comparisons import parse_comparison
from toss_neo.query.kinds import FARTHEST, Circle, NumberForEach, Size
from toss_neo.query.totals import Total, parse_total

Id = str | int
Ids = Converted[Id | Iterable[Id], tuple[str, ...]]
Strings = Converted[str | Iterable[str], tuple[str, ...]]

_GROUP, _MEMBERS, _NETWORK = "The group", "Who may be a member", "The network as it is today"
_BEST, _OUTPUT = "What is best", "Output"
_EXACT = ("auto", "brute")
COSTS = ("smallest", "cheapest", "keep")


@options
class Query(Options):
    """A question that has passed its checks. `help(Graph.find)` describes each field."""

    tasks: Ids = option(
        Texts(metavar="TASK"),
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
        help="Each task has at least one member who can do it.",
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
        Texts(parse_comparison, metavar="COMPARISON"),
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
        Texts(parse_comparison, metavar="COMPARISON"),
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
    down: Ids = option(
        Texts(metavar="ID"),
        "--down",
        default=(),
        section=_NETWORK,
        help="These objects are out of service. They are no members, and they relay nothing.",
    )
    link_where: Strings = option(
        Texts(parse_comparison, metavar="COMPARISON"),
        "--link-where",
        default=(),
        section=_NETWORK,
        help="Only the links that pass each of these comparisons exist, such as 'rssi>=-85'.",
    )
    relay_where: Strings = option(
        Texts(parse_comparison, metavar="COMPARISON"),
        "--relay-where",
        default=(),
        section=_NETWORK,
        methods=(*_EXACT, "rass", "dps"),
        help="A path leads only through objects that pass each of these comparisons, such as "
        "'role!=end'. Its two ends need not pass.",
    )
    need: Converted[Mapping[str, int] | int | None, Mapping[str, int]] = option(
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
    survive: int | None = option(
        Whole(0, limits.MAX_SIZE, metavar="N"),
        "--survive",
        default=None,
        section=_GROUP,
        methods=_EXACT,
        help="Whichever N members fail, the others can still reach each other with no outsider's "
        "help.",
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
            raise InputError("A query needs a size (p).")
        if self.tasks is None:
            raise InputError("A query needs its tasks.")
        super().__post_init__()
        if not 1 <= len(self.tasks) <= limits.MAX_TASKS:
            raise InputError(f"Name from 1 to {limits.MAX_TASKS:,} tasks, not {len(self.tasks):,}.")
        if not isinstance(self.need, Mapping):
            object.__setattr__(self, "need", dict.fromkeys(self.tasks, self.need))
        for given, named in ("weight", self.weights), ("need", self.need):
            if stray := named.keys() - set(self.tasks):
                raise InputError(
                    f"{min(stray)!r} has a {given}, but is not among the query's tasks."
                )
        self._check_sizes()
        self._check_combinations()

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
        if bool(self.reach) != (self.reach_hops is not None):
            raise InputError(
                "--reach and --reach-hops need each other, as in "
                "--reach 'role=gateway' --reach-hops 2."
            )
        if self.relay_where and (self.connected or self.survive is not None):
            raise InputError(
                f"--relay-where cannot be combined with "
                f"{'--connected' if self.connected else '--survive'}, which counts on every member "
                "to relay for the others. Use --hops, or allow only relays as members with --where."
            )
        if len(costs := [f"--{name}" for name in COSTS if getattr(self, name)]) > 1:
            raise InputError(f"{' and '.join(costs)} each put a cost first. Give only one.")
        if self.overlap is not None and self.top == 1:
            raise InputError("--overlap is about alternatives, so it needs --top 2 or more.")

    @property
    def sizes(self) -> range:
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
    def properties(self) -> list[str]:
        """The members' properties that the query names."""
        compared = (parse_comparison(text).key for text in self.where)
        return list(dict.fromkeys([*self.summed, *self.per, *compared, *self.show]))

    @property
    def has_cost(self) -> bool:
        """Whether a cost comes before the objective."""
        return any(getattr(self, name) for name in COSTS)

    def weight(self, task: str) -> float:
        """What a task's share of the objective is multiplied by."""
        return self.weights.get(task, 1.0)

    def to_dict(self) -> dict[str, Any]:
        """The query as a line of `toss batch`, without the options that are not used."""
        shown = {"tau", *self.in_use()}
        return {
            defined.symbol or name: list(value) if isinstance(value, tuple) else value
            for name, defined in self.definitions().items()
            if name in shown
            for value in [getattr(self, name)]
        }

    def _with(self, **checked: Any) -> Self:
        """A copy with values that need no check, which a search makes many of."""
        other = copy(self)
        vars(other).update(checked)
        return other

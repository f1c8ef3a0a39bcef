"""What is asked. Each field of `Query` is the one definition of an option of a search."""

from collections.abc import Iterable, Mapping
from typing import Any

from toss_neo import limits
from toss_neo.comparison import parse_comparison
from toss_neo.errors import InputError
from toss_neo.options import Converted, Options, option, options
from toss_neo.options.kinds import Number, NumberByName, Switch, Texts, Whole

Id = str | int
Ids = Converted[Id | Iterable[Id], tuple[str, ...]]
Comparisons = Converted[str | Iterable[str], tuple[str, ...]]

_GROUP, _MEMBERS, _BEST = "The group", "Who may be a member", "What is best"
_EXACT = ("auto", "brute")


@options
class Query(Options):
    """A question that has passed its checks. `help(Graph.find)` describes each field."""

    tasks: Ids = option(
        Texts(metavar="TASK"),
        kw_only=False,
        help="The tasks to be done. The paper calls them Q.",
    )
    size: int = option(
        Whole(2, limits.MAX_SIZE, metavar="N"),
        "--size -p",
        symbol="p",
        called="The size (p)",
        section=_GROUP,
        help="How many members the group has. The paper calls it p.",
    )
    hops: int | None = option(
        Whole(1, limits.MAX_HOPS, metavar="N"),
        "--hops",
        default=None,
        symbol="h",
        called="The hops (h)",
        section=_GROUP,
        methods=(*_EXACT, "hae", "dps"),
        help="Every two members are at most this many links apart, through any objects. "
        "The paper calls it h.",
        phrase=lambda hops: f"within {hops} hop{'s' * (hops > 1)} of each other",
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
        phrase="each with {} or more neighbours in the group".format,
    )
    tau: float = option(
        Number(0, 1, metavar="ACCURACY"),
        "--tau",
        default=0.0,
        section=_MEMBERS,
        help="The least accuracy allowed. An object that is below it for any of the tasks cannot "
        "be a member.",
        phrase="no accuracy below {:.6g}".format,
    )
    cover: bool = option(
        Switch(),
        "--cover",
        default=False,
        section=_GROUP,
        methods=_EXACT,
        help="Each task has at least one member who can do it.",
        phrase=lambda _: "every task served",
    )
    connected: bool = option(
        Switch(),
        "--connected",
        default=False,
        section=_GROUP,
        methods=_EXACT,
        help="The members can all reach each other with no outsider's help.",
        phrase=lambda _: "connected",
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
        phrase=lambda ids: f"with {', '.join(ids)}",
    )
    exclude: Ids = option(
        Texts(metavar="ID"),
        "--exclude",
        default=(),
        section=_MEMBERS,
        help="These objects must not be members. They still relay for others.",
        phrase=lambda ids: f"without {', '.join(ids)}",
    )
    among: Converted[Iterable[Id] | None, tuple[str, ...] | None] = option(
        Texts(),
        default=None,
        help="Only these objects may be members, such as the ids that your own query returned.",
        phrase=lambda ids: f"among {len(ids):,} given objects",
    )
    where: Comparisons = option(
        Texts(parse_comparison, metavar="COMPARISON"),
        "--where",
        default=(),
        section=_MEMBERS,
        help="A member's properties pass each of these comparisons, such as 'elevation>=1700'.",
        phrase=lambda comparisons: f"where {' and '.join(comparisons)}",
    )
    weights: Converted[Mapping[str, float] | None, Mapping[str, float]] = option(
        NumberByName(Number(0, limits.MAX_WEIGHT), "The weight of", "rainfall=2", metavar="TASK=N"),
        "--weight",
        default=None,
        section=_BEST,
        help="A task's accuracy counts this many times in the objective. Tau still applies to the "
        "stored accuracy.",
    )
    top: int = option(
        Whole(1, limits.MAX_TOP, metavar="N"),
        "--top",
        default=1,
        section=_BEST,
        methods=_EXACT,
        help="How many of the best groups to give. Those after the first are the alternatives.",
    )

    def __post_init__(self) -> None:
        if self.size is None:
            raise InputError("A query needs a size (p).")
        if self.tasks is None:
            raise InputError("A query needs its tasks.")
        super().__post_init__()
        if not 1 <= len(self.tasks) <= limits.MAX_TASKS:
            raise InputError(f"Name from 1 to {limits.MAX_TASKS:,} tasks, not {len(self.tasks):,}.")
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
        if both := set(self.include) & set(self.exclude):
            raise InputError(f"{min(both)!r} is both included and excluded. Drop one of the two.")
        if stray := self.weights.keys() - set(self.tasks):
            raise InputError(f"{min(stray)!r} has a weight, but is not among the query's tasks.")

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

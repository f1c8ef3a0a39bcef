"""How a query is searched for (`Settings`), and the two together (`Request`)."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Literal, get_args

from toss_neo import limits
from toss_neo.errors import InputError
from toss_neo.options import Options, option, options
from toss_neo.options.kinds import Choice, Function, Number, Switch, Texts, WholeOrUnlimited
from toss_neo.query import Id, Query

Method = Literal["auto", "hae", "rass", "brute", "dps"]

# The paper's strategies that its experiments switch off one by one.
STRATEGIES = {"hae": ("itl", "ap"), "rass": ("crp", "aro", "aop", "rgp")}
_SEARCH = "The search"


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How far a running search has come. Its group has not been verified yet.

    Attributes:
        members: The ids of the best group so far, or none.
        upper_bound: No valid group is worth more, of those that cost no more than this one.
    """

    seconds: float
    members: tuple[Id, ...]
    objective: float | None
    upper_bound: float
    cost: float | None


@options
class Settings(Options):
    """How a query is searched for."""

    method: Method = option(
        Choice(get_args(Method)),
        "--method",
        default="auto",
        called="The method",
        section=_SEARCH,
        help="auto proves which group is best. The others are the paper's algorithms.",
    )
    time_limit: float = option(
        Number(0.001, limits.MAX_TIME_LIMIT, metavar="SECONDS"),
        "--time-limit",
        default=10.0,
        called="The time limit",
        section=_SEARCH,
        help="The seconds that one query may take, fetching included.",
    )
    budget: int | None = option(
        WholeOrUnlimited(1, 10**15, metavar="N"),
        "--lambda",
        default=10_000,
        called="The budget (lambda)",
        section=_SEARCH,
        help="How many partial groups rass may expand, which the paper calls lambda. For no limit, "
        "give 0 on the command line or None in Python.",
    )
    without: Collection[str] = option(
        Texts(metavar="STRATEGY"),
        "--without",
        default=(),
        section=_SEARCH,
        help="These strategies of the paper are switched off: itl or ap in hae, and crp, aro, aop "
        "or rgp in rass.",
    )
    explain: bool = option(
        Switch(),
        "--explain",
        default=True,
        section=_SEARCH,
        help="If there is no group, the time that is left goes into saying why.",
    )
    watch: Callable[[Progress], bool | None] | None = option(
        Function(),
        default=None,
        help="This function is given a `Progress` about ten times a second. If it returns True, "
        "the search stops as it does on Ctrl-C.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "without", tuple(name.lower() for name in self.without))
        for name in self.without:
            if name not in STRATEGIES.get(self.method, ()):
                known = "; ".join(f"{key} has {', '.join(of)}" for key, of in STRATEGIES.items())
                raise InputError(f"{self.method} has no strategy {name!r} to switch off: {known}.")


@options
class Request(Settings, Query):
    """A query and its settings, which are the keywords of `Graph.find`."""

    def __post_init__(self) -> None:
        super().__post_init__()
        used = [self.definitions()[name] for name in self.in_use()]
        refused = [one.flag for one in used if one.methods and self.method not in one.methods]
        if self.size == 1 and self.method not in ("auto", "brute"):
            refused.append("a size of 1")
        if refused:
            raise InputError(
                f"The method {self.method} cannot honour {' or '.join(refused)}. "
                "Leave that out, or use --method auto."
            )

    def ignored(self) -> list[str]:
        """A warning for each setting that was given and has no effect."""
        if self.method == "rass" or "budget" not in self.in_use():
            return []
        return [
            f"The budget (--lambda) is ignored by the method {self.method}. It is the paper's "
            "lambda, a count of steps for rass. For a limit on money, use --total 'price<=900'."
        ]

    @property
    def query(self) -> Query:
        """What is asked."""
        return self.part(Query)

    @property
    def settings(self) -> Settings:
        """How it is searched for."""
        return self.part(Settings)

"""How a query is searched for (`Settings`), and the two together (`Request`)."""

from collections.abc import Collection
from typing import Literal, get_args

from toss_neo import limits
from toss_neo.errors import InputError
from toss_neo.options import Options, option, options
from toss_neo.options.kinds import Choice, Number, Switch, Texts, WholeOrUnlimited
from toss_neo.query import Query

Method = Literal["auto", "hae", "rass", "brute", "dps"]

# The paper's strategies that its experiments switch off one by one.
STRATEGIES = {"hae": ("itl", "ap"), "rass": ("crp", "aro", "aop", "rgp")}
_SEARCH = "The search"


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
        if refused := [one.flag for one in used if one.methods and self.method not in one.methods]:
            raise InputError(
                f"The method {self.method} cannot honour {' or '.join(refused)}. "
                "Leave that out, or use --method auto."
            )

    @property
    def query(self) -> Query:
        """What is asked."""
        return self.part(Query)

    @property
    def settings(self) -> Settings:
        """How it is searched for."""
        return self.part(Settings)

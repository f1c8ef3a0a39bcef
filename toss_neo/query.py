"""What is asked (`Query`), and how it is searched for (`Settings`)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from reprlib import repr as brief
from typing import Any, Literal, get_args

from toss_neo import limits
from toss_neo.comparison import parse_comparison
from toss_neo.errors import InputError
from toss_neo.options import values

Method = Literal["auto", "hae", "rass", "brute", "dps"]

DEFAULT_TIME_LIMIT = 10.0
DEFAULT_BUDGET = 10_000
DEVICES = {"hae": ("itl", "ap"), "rass": ("crp", "aro", "aop", "rgp")}
# What a paper method can take, besides the options that only choose and rank the candidates.
# DpS heeds no constraint, but is measured against these two.
_TAKES = {"hae": {"hops"}, "rass": {"degree"}, "dps": {"hops", "degree"}}
_CANDIDACY = {"tau", "allow_idle", "exclude", "among", "where", "weights"}
# The paper's symbols, as a line of `toss batch` and a JSON result spell these fields.
SYMBOLS = {"size": "p", "hops": "h", "degree": "k"}


@dataclass(frozen=True, kw_only=True)
class Query:
    """A question that has passed its checks. `Graph.find` describes each field."""

    tasks: Sequence[str]
    size: int
    hops: int | None = None
    degree: int = 0
    tau: float = 0.0
    allow_idle: bool = False
    cover: bool = False
    connected: bool = False
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    among: Sequence[str] | None = None
    where: Sequence[str] = ()
    weights: Mapping[str, float] = field(default_factory=dict)
    top: int = 1

    def __post_init__(self) -> None:
        for name, value in self._checked().items():
            object.__setattr__(self, name, value)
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
        for comparison in self.where:
            parse_comparison(comparison)

    def _checked(self) -> dict[str, Any]:
        if not isinstance(self.weights, Mapping):
            raise InputError(f"weights must map tasks to numbers, not {brief(self.weights)}.")
        checked = {
            "size": values.whole("The size (p)", self.size, 2, limits.MAX_SIZE),
            "degree": values.whole("The degree (k)", self.degree, 0, limits.MAX_SIZE),
            "tau": values.number("tau", self.tau, 0, 1),
            "top": values.whole("top", self.top, 1, limits.MAX_TOP),
            "weights": {
                str(task): values.number(f"The weight of {task!r}", weight, 0, limits.MAX_WEIGHT)
                for task, weight in self.weights.items()
            },
        }
        if self.hops is not None:
            checked["hops"] = values.whole("The hops (h)", self.hops, 1, limits.MAX_HOPS)
        if self.among is not None:
            checked["among"] = values.names("among", self.among)
        for name in ("allow_idle", "cover", "connected"):
            checked[name] = values.flag(name, getattr(self, name))
        for name in ("tasks", "include", "exclude", "where"):
            checked[name] = values.names(name, getattr(self, name))
        return checked

    def weight(self, task: str) -> float:
        """What a task's share of the objective is multiplied by."""
        return self.weights.get(task, 1.0)

    def to_dict(self) -> dict[str, Any]:
        """The query as a line of `toss batch`, without the options that are not used."""
        shown = ["tasks", "size", "tau", *self._used()]
        return {
            SYMBOLS.get(name, name): list(value) if isinstance(value, tuple) else value
            for name, value in vars(self).items()
            if name in shown
        }

    def _used(self) -> list[str]:
        plain = vars(Query(tasks=self.tasks, size=self.size))
        return [name for name, value in vars(self).items() if value != plain[name]]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a query is searched for. `Graph.find` describes each field."""

    method: Method = "auto"
    time_limit: float = DEFAULT_TIME_LIMIT
    budget: int | None = DEFAULT_BUDGET
    without: Collection[str] = ()
    explain: bool = True

    def __post_init__(self) -> None:
        if self.method not in get_args(Method):
            known = ", ".join(get_args(Method))
            raise InputError(f"There is no method {brief(self.method)}. Use one of {known}.")
        values.number("The time limit", self.time_limit, 0.001, limits.MAX_TIME_LIMIT)
        if self.budget is not None:
            values.whole("The budget (lambda)", self.budget, 1, 10**15)
        values.flag("explain", self.explain)
        without = tuple(name.lower() for name in values.names("without", self.without))
        object.__setattr__(self, "without", without)
        for device in without:
            if device not in DEVICES.get(self.method, ()):
                known = "; ".join(f"{key} has {', '.join(names)}" for key, names in DEVICES.items())
                raise InputError(f"{self.method} has no device {device!r} to switch off: {known}.")


QUERY_FIELDS = frozenset(field.name for field in fields(Query))
OPTIONS = QUERY_FIELDS | {field.name for field in fields(Settings)}


def read_options(options: Mapping[str, Any]) -> tuple[Query, Settings]:
    """Check the arguments of `Graph.find`. None stands for the default, or for no budget."""
    if stray := sorted(options.keys() - OPTIONS):
        raise InputError(f"There is no option {stray[0]!r}.{values.nearest(stray[0], OPTIONS)}")
    given = {
        name: value for name, value in options.items() if value is not None or name == "budget"
    }
    for name, words in (("tasks", "its tasks"), ("size", "a size (p)")):
        if name not in given:
            raise InputError(f"A query needs {words}.")
    query = Query(**{name: given.pop(name) for name in QUERY_FIELDS & given.keys()})
    settings = Settings(**given)
    takes = _TAKES.get(settings.method, QUERY_FIELDS) | _CANDIDACY
    if refused := [f"--{name}" for name in query._used() if name not in takes]:
        raise InputError(
            f"The method {settings.method} cannot honour {' or '.join(refused)}. "
            "Leave that out, or use --method auto."
        )
    return query, settings

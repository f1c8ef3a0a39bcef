"""The options that state a query, shared by `find`, `sweep` and `batch`."""

from collections.abc import Mapping
from typing import Annotated, Any

import typer

from toss_neo.errors import InputError
from toss_neo.query import OPTIONS, Method


def _option(panel: str, *flags: str, **settings: Any) -> Any:
    return typer.Option(*flags, rich_help_panel=panel, **settings)


_GROUP, _MEMBERS, _SEARCH = "The group", "Who may be a member", "The search"
_SIZE = _option(_GROUP, "--size", "-p", help="How many members.")

Tasks = Annotated[list[str], typer.Argument(metavar="TASK", help="The tasks to be done.")]
Size = Annotated[int, _SIZE]
SizeUnlessVaried = Annotated[int | None, _SIZE]
Hops = Annotated[
    int | None, _option(_GROUP, "--hops", help="Every two members are within this many hops.")
]
Degree = Annotated[
    int, _option(_GROUP, "--degree", "-k", help="Every member has this many neighbours in it.")
]
Cover = Annotated[bool, _option(_GROUP, "--cover", help="Some member serves each task.")]
Connected = Annotated[
    bool, _option(_GROUP, "--connected", help="The members are connected among themselves.")
]
Weights = Annotated[
    list[str] | None,
    _option(_GROUP, "--weight", metavar="TASK=N", help="Multiply a task's share. Repeatable."),
]
Tau = Annotated[
    float, _option(_MEMBERS, "--tau", help="Nobody with an accuracy for the tasks below this.")
]
AllowIdle = Annotated[
    bool, _option(_MEMBERS, "--allow-idle", help="Also objects that have none of the tasks.")
]
Include = Annotated[
    list[str] | None,
    _option(_MEMBERS, "--include", metavar="ID", help="Must be a member. Repeatable."),
]
Exclude = Annotated[
    list[str] | None,
    _option(_MEMBERS, "--exclude", metavar="ID", help="Only relays. Repeatable."),
]
Where = Annotated[
    list[str] | None,
    _option(_MEMBERS, "--where", metavar="TEST", help="Such as 'elevation>=1700'. Repeatable."),
]
MethodOption = Annotated[
    Method, _option(_SEARCH, "--method", help="auto proves the best. The rest are the paper's.")
]
TimeLimit = Annotated[
    float, _option(_SEARCH, "--time-limit", help="Seconds for a query, fetching included.")
]
Budget = Annotated[
    int, _option(_SEARCH, "--lambda", help="How many expansions rass may make. 0 for no limit.")
]
Without = Annotated[
    list[str] | None,
    _option(
        _SEARCH,
        "--without",
        metavar="DEVICE",
        help="Switch off itl or ap in hae; crp, aro, aop or rgp in rass. Repeatable.",
    ),
]


def options_of(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that `Graph.find` takes, in the form that it takes them."""
    options = {name: value for name, value in arguments.items() if name in OPTIONS}
    options["budget"] = options["budget"] or None
    if "weights" in options:
        options["weights"] = _weights(options["weights"] or [])
    return options


def _weights(texts: list[str]) -> dict[str, float]:
    weights: dict[str, float] = {}
    for text in texts:
        task, _, number = text.rpartition("=")
        try:
            weight = float(number if task else "")
        except ValueError:
            raise InputError(f"Cannot read --weight {text!r}. Write it as rainfall=2.") from None
        if weights.setdefault(task, weight) is not weight:
            raise InputError(f"--weight names {task!r} twice. Give it one weight.")
    return weights

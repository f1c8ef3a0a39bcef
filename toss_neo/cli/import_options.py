"""The options that the import commands share, and their meaning for the importers."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from toss_neo.errors import InputError

if TYPE_CHECKING:
    from toss_neo.importers.link_rules import Links


def _option(panel: str, flag: str, help_text: str, metavar: str | None = None) -> Any:
    return typer.Option(
        flag, help=help_text, metavar=metavar, rich_help_panel=panel, show_default=False
    )


def _writing(flag: str, help_text: str) -> Any:
    return _option("Writing", flag, help_text)


def _reading(flag: str, metavar: str | None, help_text: str) -> Any:
    return _option("Where guessing cannot tell", flag, help_text, metavar)


def _linking(flag: str, metavar: str | None, help_text: str) -> Any:
    return _option("Making social edges", flag, help_text, metavar)


Replace = Annotated[bool, _writing("--replace", "Replace the graph that the database holds.")]
Merge = Annotated[bool, _writing("--merge", "Add to the graph that the database holds.")]
DryRun = Annotated[bool, _writing("--dry-run", "Check and count, without a database.")]

Column = Annotated[
    list[str] | None,
    _reading(
        "--column",
        "ROLE=NAME",
        "The column, by name or number, for id, source, target, quality, object, task, accuracy, "
        "time, latitude, longitude, x or y. Repeatable.",
    ),
]
Task = Annotated[
    list[str] | None,
    _reading("--task", "NAME", "A column that is a task. TASK=NAME renames it. Repeatable."),
]
Unknown = Annotated[
    str,
    _reading(
        "--unknown",
        "refuse|add|drop",
        "For an edge to an object that the objects table lacks. The default is to refuse.",
    ),
]
Percent = Annotated[bool, _reading("--percent", None, "Accuracies run from 0 to 100.")]
Encoding = Annotated[
    str | None, _reading("--encoding", "NAME", "The code page of files that are not Unicode.")
]
Delimiter = Annotated[
    str | None, _reading("--delimiter", "CHAR", "What is between fields, or tab or space.")
]
Decimal = Annotated[str | None, _reading("--decimal", "CHAR", "The decimal mark: . or ,")]
NoHeader = Annotated[
    list[str] | None,
    _reading("--no-header", "TABLE", "A table whose first row is data, as social. Repeatable."),
]

Within = Annotated[
    float | None,
    _linking("--within", "DISTANCE", "Link objects this close: in km, or in the unit of x and y."),
]
Nearest = Annotated[int | None, _linking("--nearest", "K", "Link each object to its K nearest.")]
Closest = Annotated[
    float | None, _linking("--closest", "SHARE", "Link this share of all pairs, closest first.")
]
MinQuality = Annotated[
    float | None,
    _linking("--min-quality", "QUALITY", "Keep the measured links that reach this both ways."),
]
OneWay = Annotated[bool, _linking("--one-way", None, "With --min-quality, one way is enough.")]


def links_from(
    within: float | None,
    nearest: int | None,
    closest: float | None,
    min_quality: float | None,
    one_way: bool,
) -> "Links | None":
    """The one way to make social edges that the flags ask for."""
    from toss_neo.importers import link_rules as links

    if one_way and min_quality is None:
        raise InputError("--one-way goes with --min-quality.")
    if sum(value is not None for value in (within, nearest, closest, min_quality)) > 1:
        raise InputError("Give only one of --within, --nearest, --closest and --min-quality.")
    if within is not None:
        return links.Within(within)
    if nearest is not None:
        return links.Nearest(nearest)
    if closest is not None:
        return links.ClosestShare(closest)
    return None if min_quality is None else links.LinkQuality(min_quality, one_way=one_way)


def columns_from(flags: list[str] | None) -> dict[str, str]:
    """The column of each role, from `--column ROLE=NAME`."""
    for flag in flags or ():
        if "=" not in flag:
            raise InputError(f"--column takes ROLE=NAME, as in source=caller, not {flag!r}.")
    return _assignments(flags, "--column")


def tasks_from(flags: list[str] | None) -> dict[str, str]:
    """The column of each task, from `--task NAME` or `--task TASK=NAME`."""
    return _assignments(flags, "--task")


def delimiter_from(flag: str | None) -> str | None:
    """The character that `--delimiter` names."""
    return flag and {"tab": "\t", "\\t": "\t", "space": " "}.get(flag, flag)


def _assignments(flags: list[str] | None, option: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for flag in flags or ():
        name, _, value = flag.partition("=")
        if found.setdefault(name, value or name) != (value or name):
            raise InputError(f"{option} gives {name!r} twice. Keep one.")
    return found

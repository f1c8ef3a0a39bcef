"""`toss groups`: the groups that `toss find --save` has stored."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer

import toss_neo
from toss_neo.cli.completion import saved_groups
from toss_neo.cli.find import print_result
from toss_neo.cli.flags import ConnectionFlags, Flags, Keywords, ServerFlags, with_flags
from toss_neo.cli.output import (
    Format,
    FormatOption,
    HtmlOption,
    PlanFormat,
    PlanFormatOption,
    print_rows,
    tell,
    watching,
)
from toss_neo.errors import InputError
from toss_neo.query import Query
from toss_neo.query.request import Settings
from toss_neo.report import words
from toss_neo.results.saved_group import repair_lines

app = typer.Typer(
    no_args_is_help=True,
    help="Show, check, repair and delete saved groups.\n\nExample: toss groups list",
)

Name = Annotated[
    str,
    typer.Argument(
        metavar="NAME", help="The name that it was saved under.", autocompletion=saved_groups
    ),
]
_BREACH = ("rule", "members", "reason")
Down = Annotated[Keywords, Flags(Query, only=["down"])]


@app.command("list")
@with_flags
def list_groups(
    style: FormatOption = Format.TABLE,
    *,
    connection: ServerFlags,
) -> None:
    """List the saved groups. `linked` counts the members that are still in the graph.

    Example: toss groups list --format json
    """
    with toss_neo.connect(**connection) as graph:
        saved = graph.saved_groups()
    rows: list[Any] = saved.to_dict("records")
    brief = ["name", "objective", "status", "members", "linked"]
    print_rows(brief if style is Format.TABLE else list(saved.columns), rows, style)


@app.command()
@with_flags
def show(
    name: Name,
    style: PlanFormatOption = PlanFormat.TABLE,
    html: HtmlOption = None,
    *,
    connection: ConnectionFlags,
) -> None:
    """Show a saved group's query, and its members as they are today.

    Example: toss groups show fire-watch
    """
    with toss_neo.connect(**connection) as graph:
        result = graph.show_group(name)
        if html:
            result.to_html(html)
        print_result(graph, result, style)


@app.command()
@with_flags
def check(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME]", help="A saved group. The default is all.", autocompletion=saved_groups
        ),
    ] = None,
    style: PlanFormatOption = PlanFormat.TABLE,
    html: HtmlOption = None,
    *,
    lost: Down,
    connection: ConnectionFlags,
) -> None:
    """Check that saved groups still meet their queries. Exits with 1 if one is broken.

    Example: toss groups check fire-watch --down sensor-7
    """
    from toss_neo.report import json, terminal

    drawn = style in (PlanFormat.GEOJSON, PlanFormat.CYPHER)
    if (html or drawn) and name is None:
        raise InputError("A map shows one group. Name it, as in `toss groups check fire-watch`.")
    with toss_neo.connect(**connection) as graph:
        names = graph.saved_groups()["name"] if name is None else [name]
        checks = [graph.check_group(one, **lost) for one in names]
        left = checks[0].result if html or drawn else None
        if (html or drawn) and not left:
            tell("Note", f"The group has no map, since {checks[0].breaches[0].reason}")
        if left and html:
            left.to_html(html)
        if left and drawn:
            print_result(graph, left, style)
    if style is PlanFormat.JSON:
        dicts = [one.to_dict() for one in checks]
        print(json.dumps(dicts if name is None else dicts[0], indent=2))
    elif style is PlanFormat.CSV:
        rows = [
            {"name": one.name, "valid": one.valid, **breach}
            for one in checks
            for breach in one.to_dict()["breaches"] or [dict.fromkeys(_BREACH)]
        ]
        print_rows(["name", "valid", *_BREACH], rows, Format.CSV)
    elif style is PlanFormat.TABLE:
        ids = [member for one in checks for breach in one.breaches for member in breach.members]
        terminal.show_lines((line for one in checks for line in _check_lines(one)), ids)
    if not checks:
        tell("Note", "No group is saved. `toss find --save NAME` saves one.")
    raise typer.Exit(0 if all(one.valid for one in checks) else 1)


@app.command()
@with_flags
def repair(
    name: Name,
    save: Annotated[
        str | None, typer.Option(metavar="NEW", help="Store the repaired group under this name.")
    ] = None,
    style: PlanFormatOption = PlanFormat.TABLE,
    html: HtmlOption = None,
    *,
    lost: Down,
    settings: Annotated[Keywords, Flags(Settings, only=["time_limit", "explain"])],
    connection: ConnectionFlags,
) -> None:
    """Find the valid group that keeps the most members of a saved one. Exits with 1 if none is.

    Example: toss groups repair fire-watch --down sensor-7 --save fire-watch-2
    """
    from toss_neo.report import json, terminal

    with toss_neo.connect(**connection) as graph:
        if save is not None:
            graph.check_group_name(save)
        with watching() as watch:
            repaired = graph.repair_group(name, **lost, **settings, watch=watch)
        if save is not None and repaired.result.members:
            graph.save_group(save, repaired.result)
            tell("Saved", repr(save))
        elif save is not None:
            tell("Note", f"There is no group, so nothing was saved as {save!r}.")
        if html:
            repaired.to_html(html)
        if style is PlanFormat.JSON:
            print(json.dumps(repaired.to_dict(), indent=2))
        else:
            print_result(graph, repaired.result, style)
    if style is PlanFormat.TABLE and repaired.result.members:
        terminal.show_lines(repair_lines(repaired), [*repaired.leaves, *repaired.joins])
    raise typer.Exit(0 if repaired.result.members else 1)


@app.command()
@with_flags
def delete(
    name: Name,
    *,
    connection: ServerFlags,
) -> None:
    """Delete a saved group. Its members stay.

    Example: toss groups delete storm-watch
    """
    with toss_neo.connect(**connection) as graph:
        graph.delete_group(name)
    tell("Deleted", repr(name))


def _check_lines(check: toss_neo.Check) -> Iterator[tuple[str, str]]:
    yield check.name, "is valid." if check.valid else "is broken:"
    for rule, reason in words.breaches(check.breaches):
        yield f"  {rule}", reason

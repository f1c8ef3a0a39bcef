"""`toss info`, `toss tasks`, `toss schema` and `toss remove`: what the database holds."""

from typing import Annotated

import typer

import toss_neo
from toss_neo.cli.flags import ConnectionFlags, ServerFlags, with_flags
from toss_neo.cli.imports.destination import changed
from toss_neo.cli.output import Format, FormatOption, print_rows, tell
from toss_neo.options.values import nearest, whole


@with_flags
def info(
    style: FormatOption = Format.TABLE,
    *,
    connection: ConnectionFlags,
) -> None:
    """Count the objects, the tasks and their edges.

    Example: toss info --format json
    """
    from toss_neo.report.json import dumps

    with toss_neo.connect(**connection) as graph:
        counts = graph.info()
    if style is Format.JSON:
        print(dumps(counts, indent=2))
    else:
        print_rows(list(counts), [counts], style)


@with_flags
def tasks(
    text: Annotated[
        str, typer.Argument(help="Only tasks whose name holds this, in any case.")
    ] = "",
    limit: Annotated[int, typer.Option(help="How many to show, most served first.")] = 50,
    style: FormatOption = Format.TABLE,
    *,
    connection: ConnectionFlags,
) -> None:
    """Search the tasks' names, and see how many objects serve each.

    Example: toss tasks snow
    """
    whole("--limit", limit, 1, 10**9)
    with toss_neo.connect(**connection) as graph:
        found = graph.tasks(text, limit=limit + 1)
        if found.empty and text:
            tell("Note", f"No task matches.{nearest(text, map(str, graph.tasks()['task']))}")
    rows = [{"task": task, "objects": count} for task, count in found[:limit].to_numpy().tolist()]
    print_rows(["task", "objects"], rows, style)
    if len(found) > limit:
        tell("Note", f"More than {limit:,} tasks match. Raise --limit, or narrow the text.")


@with_flags
def schema(
    objects: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL", help="The nodes that can be members. Repeatable."),
    ] = None,
    *,
    connection: ServerFlags,
) -> None:
    """Look at a graph of your own, and print a schema file with which to search it in place.

    Example: toss schema > schema.toml
    """
    with toss_neo.connect(**connection) as graph:
        print(graph.propose_schema(objects or ()), end="")


@with_flags
def remove(
    ids: Annotated[list[str], typer.Argument(metavar="ID...", help="The ids of the objects.")],
    *,
    connection: ServerFlags,
) -> None:
    """Remove objects from the graph, with their links and accuracies.

    Example: toss remove USC00056323 USW00093067
    """
    with toss_neo.connect(**connection) as graph:
        typer.echo(f"Removed {changed(graph.remove(ids)['removed'])}.")

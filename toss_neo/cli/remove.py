"""`toss remove`."""

from typing import Annotated

import typer

import toss_neo
from toss_neo.cli.destination import changed
from toss_neo.cli.flags import ServerFlags, with_flags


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

"""`toss groups`: the groups that `toss find --save` has stored."""

from typing import Annotated, Any

import typer

import toss_neo
from toss_neo.cli.flags import ServerFlags, with_flags
from toss_neo.cli.output import Format, FormatOption, print_rows, tell

app = typer.Typer(
    no_args_is_help=True, help="List and delete saved groups.\n\nExample: toss groups list"
)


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
def delete(
    name: Annotated[str, typer.Argument(help="The name that it was saved under.")],
    *,
    connection: ServerFlags,
) -> None:
    """Delete a saved group. Its members stay.

    Example: toss groups delete storm-watch
    """
    with toss_neo.connect(**connection) as graph:
        graph.delete_group(name)
    tell("Deleted", repr(name))

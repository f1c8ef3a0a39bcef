"""Where an import command puts its tables, and what it says afterwards."""

from typing import TYPE_CHECKING

import typer

import toss_neo
from toss_neo.cli.flags import Keywords
from toss_neo.errors import InputError
from toss_neo.options import Options, option, options
from toss_neo.options.kinds import Switch

if TYPE_CHECKING:
    from toss_neo.importers import Tables


_SECTION = "Writing"


@options
class Destination(Options):
    """The flags for writing. Make it before reading, so that a wrong pair is refused at once."""

    replace: bool = option(
        Switch(),
        "--replace",
        default=False,
        section=_SECTION,
        help="Replace the graph that the database holds.",
    )
    merge: bool = option(
        Switch(),
        "--merge",
        default=False,
        section=_SECTION,
        help="Add to the graph that the database holds.",
    )
    dry_run: bool = option(
        Switch(),
        "--dry-run",
        default=False,
        section=_SECTION,
        help="Check and count the data, and use no database.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.replace and self.merge:
            raise InputError("Give --replace or --merge, not both.")

    def load(self, tables: "Tables", connection: Keywords) -> None:
        """Write the tables, unless this is a dry run, and print what they hold and left out."""
        if not self.dry_run:
            with toss_neo.connect(**connection) as graph:
                graph.load(tables, replace=self.replace, merge=self.merge)
        verb = "Would import" if self.dry_run else "Merged" if self.merge else "Imported"
        typer.echo(f"{verb} {sizes(tables)}.")
        for cause, count in tables.notes.items():
            typer.echo(f"  {cause}: {count:,}")


def sizes(tables: "Tables") -> str:
    """Such as `65 objects, 1 task, 243 social edges and 60 accuracy edges`."""
    *others, last = (
        f"{count:,} {name.replace('_', ' ').removesuffix('s' if count == 1 else '')}"
        for name, count in tables.counts().items()
    )
    return f"{', '.join(others)} and {last}"

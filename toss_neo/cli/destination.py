"""Where an import command puts its tables, and what it says afterwards."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import typer

import toss_neo
from toss_neo.errors import InputError

if TYPE_CHECKING:
    from toss_neo.importers import Tables


@dataclass(frozen=True)
class Destination:
    """The flags for writing. Make it before reading, so that a wrong pair is refused at once."""

    replace: bool
    merge: bool
    dry_run: bool
    uri: str | None
    user: str | None
    database: str | None

    def __post_init__(self) -> None:
        if self.replace and self.merge:
            raise InputError("Give --replace or --merge, not both.")

    def load(self, tables: "Tables") -> None:
        """Write the tables, unless this is a dry run, and print what they hold and left out."""
        if not self.dry_run:
            with toss_neo.connect(self.uri, user=self.user, database=self.database) as graph:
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

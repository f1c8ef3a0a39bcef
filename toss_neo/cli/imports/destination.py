"""Where an import command puts its tables, and what it says afterwards."""

from typing import TYPE_CHECKING

import typer

import toss_neo
from toss_neo.cli.db import warm_after_import
from toss_neo.cli.flags import Keywords
from toss_neo.errors import InputError
from toss_neo.options import Options, option, options
from toss_neo.options.kinds import Choice, Switch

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
        help="Change the graph that the database holds to what these rows say.",
    )
    dry_run: bool = option(
        Switch(),
        "--dry-run",
        default=False,
        section=_SECTION,
        help="Show in full how the data is read, and use no database.",
    )
    format: str = option(
        Choice(["table", "json"]),
        "--format",
        default="table",
        called="--format",
        section=_SECTION,
        help="How to write the report.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.replace and self.merge:
            raise InputError("Give --replace or --merge, not both.")

    def load(self, tables: "Tables", connection: Keywords) -> None:
        """Write the tables, unless this is a dry run, and print what they hold and left out."""
        changes = None
        if not self.dry_run:
            with toss_neo.connect(**connection) as graph:
                if self.merge:
                    changes = graph.merge(tables)
                else:
                    graph.load(tables, replace=self.replace)
            warm_after_import(connection.get("uri"))
        self._print(tables, changes)

    def _print(self, tables: "Tables", changes: dict[str, dict[str, int]] | None) -> None:
        # Imported late, to keep `toss --help` quick.
        from toss_neo.cli.imports.report import brief, full
        from toss_neo.report.json import dumps
        from toss_neo.report.screen import inert

        report = tables.report
        if self.format == "json":
            data = {**tables.counts(), "written": not self.dry_run, "notes": dict(tables.notes)}
            typer.echo(
                dumps(
                    data
                    | {"linked_pairs": len(tables.social)}
                    | (changes or {})
                    | report.to_dict(),
                    indent=2,
                )
            )
            return
        verb = "Would import" if self.dry_run else "Merged" if self.merge else "Imported"
        lines = [f"{verb} {sizes(tables)}."]
        if changes:
            lines += [f"  {change}: {changed(counts)}" for change, counts in changes.items()]
        if len(tables.social) != tables.counts()["social_edges"]:
            lines.append(f"  pairs that those social edges link: {len(tables.social):,}")
        lines += [f"  {cause}: {count:,}" for cause, count in tables.notes.items()]
        if self.dry_run:
            lines += full(report)
        else:
            lines += [f"  {line}" for line in brief(report, is_whole=not self.merge)]
        typer.echo("\n".join(map(inert, lines)))


def sizes(tables: "Tables") -> str:
    """Such as `65 objects, 1 task, 243 social edges and 60 accuracy edges`."""
    return _in_words(tables.counts())


def changed(counts: dict[str, int]) -> str:
    """The same without the zeros."""
    return _in_words({name: count for name, count in counts.items() if count}) or "nothing"


def _in_words(counts: dict[str, int]) -> str:
    parts = [
        f"{count:,} {name.replace('_', ' ').removesuffix('s' if count == 1 else '')}"
        for name, count in counts.items()
    ]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))

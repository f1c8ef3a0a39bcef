"""Keep what others have attached to the graph, such as saved groups, across a replace or export."""

import warnings
from collections import Counter

from toss_neo.errors import TossWarning
from toss_neo.importers.findings import listed
from toss_neo.importers.tables import Tables
from toss_neo.store.session.database import Database, Row
from toss_neo.store.session.statements import statement
from toss_neo.store.writing.batches import NODES
from toss_neo.store.writing.stage import Staged
from toss_neo.store.writing.writer import Writer


def carry_links(writer: Writer, staged: Staged) -> None:
    """Copy each foreign relationship onto the staged node of the same id. Warn of the rest."""
    links = writer.database.read(statement("import/find_links"))
    if not links:
        return
    successors = {"object": staged.objects.to_dict(), "task": staged.tasks.to_dict()}

    def successor(end: Row) -> str | None:
        found: str | None = successors[end["kind"]].get(end["id"]) if end["kind"] else end["node"]
        return found

    copies, lost = [], []
    for link in links:
        start, end = map(successor, link["ends"])
        if start and end:
            copies.append({"link": link["link"], "start": start, "end": end})
        else:
            lost.append(link)
    for first in range(0, len(copies), NODES):
        writer.run("copy_links", links=copies[first : first + NODES])
    _warn_of(lost)


def _warn_of(lost: list[Row]) -> None:
    if not lost:
        return
    kinds = Counter(
        f"{link['type']} with {':'.join(link['labels']) or 'no label'}" for link in lost
    )
    message = "Relationships to objects or tasks that the new graph lacks are dropped: "
    message += ", ".join(f"{count:,} {kind}" for kind, count in sorted(kinds.items())) + "."
    if groups := sorted({str(link["group"]) for link in lost if link["group"] is not None}):
        message += f" These saved groups lose a member: {', '.join(map(repr, groups))}."
    warnings.warn(message, TossWarning, stacklevel=2)


def restore_groups(database: Database, tables: Tables) -> None:
    """Link each group to its members. Where another group has its name, that one stays."""
    if not tables.groups:
        return
    (row,) = database.write(statement("import/restore_groups"), {"groups": list(tables.groups)})
    if row["taken"]:
        warnings.warn(
            f"The database has other groups saved as {listed(row['taken'])}, so those of the "
            "export were left out. To get them, use `toss groups delete` and import again.",
            TossWarning,
            stacklevel=2,
        )

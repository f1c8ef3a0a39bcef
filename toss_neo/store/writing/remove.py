"""Take objects out of the graph, with their edges."""

import warnings
from collections.abc import Sequence

from toss_neo.errors import InputError, TossWarning
from toss_neo.importers.findings import listed
from toss_neo.store.session.database import Database, Row
from toss_neo.store.session.statements import statement
from toss_neo.store.writing import swap
from toss_neo.store.writing.batches import EDGES, NODES
from toss_neo.store.writing.load import lock_local_server
from toss_neo.store.writing.summary import Summary, no_changes, tally
from toss_neo.store.writing.writer import Step, sole_writer


def remove_objects(database: Database, ids: Sequence[str]) -> Summary:
    """Remove all of these objects, or refuse if one of them is unknown."""
    ids, summary = list(dict.fromkeys(ids)), no_changes()

    def count_edges(row: Row) -> int:
        tally(summary, "social_edges", {"removed": row["social"]})
        tally(summary, "accuracy_edges", {"removed": row["count"] - row["social"]})
        return int(row["count"])

    with lock_local_server(database), sole_writer(database) as writer:
        swap.settle(writer)
        (stored,) = database.read(statement("import/find_removable"), {"ids": ids})
        found = set(stored["found"])
        if unknown := [name for name in ids if name not in found]:
            raise InputError(f"No object has the id {listed(unknown)}, so nothing was removed.")
        is_large = stored["edges"] > EDGES or len(ids) > NODES
        if is_large:
            _warn(
                f"Removing more than {NODES:,} objects or {EDGES:,} edges is not atomic: queries "
                "see them go in parts."
            )
        for start in range(0, len(ids), NODES):
            some = ids[start : start + NODES]
            edges: Step = ("remove_edges", {"ids": some, "limit": EDGES})
            while is_large and count_edges(writer.run_together([edges])[0]) == EDGES:
                pass
            last, objects, _ = writer.run_together(
                [edges, ("remove_objects", {"ids": some}), ("point_record", {"staged": False})]
            )
            count_edges(last)
            tally(summary, "objects", objects)
    if groups := sorted({str(name) for names in stored["groups"] for name in names}):
        _warn(f"These saved groups lose a member: {listed(groups)}.")
    return summary


def _warn(message: str) -> None:
    warnings.warn(message, TossWarning, stacklevel=2)

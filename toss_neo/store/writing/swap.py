"""Put the staged graph in the old one's place, so that a search always finds one of them whole.

1. The commit: the record points searches at the staged labels.
2. The old nodes trade the stored labels for `TossOld`, and the staged nodes gain them.
3. The record points back.
4. The staged labels come off, and the old nodes are deleted.

Steps 1 and 2 share a transaction when the server has the memory, and then plain Cypher sees no
state in between either. The labels alone tell what is left to do, so `settle` both ends a swap
and mends whatever a killed import left.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from toss_neo.progress import progress
from toss_neo.store.session.database import Database
from toss_neo.store.session.faults import CypherError, is_out_of_memory
from toss_neo.store.session.statements import statement
from toss_neo.store.session.stored_format import STAGED_FORM, read_layout
from toss_neo.store.writing.batches import EDGES, NODES
from toss_neo.store.writing.writer import Step, Writer

_RELABEL = ("retire_old", "publish_objects", "publish_tasks")
# A relabelled node takes about a third of this. The rest is for the commit and for other users.
_BYTES_A_NODE = 3500
_SMALL_SERVER_BYTES = 350 * 2**20  # What a 512 MB heap allows its transactions.


def commit(writer: Writer, nodes: int, kinds: Mapping[str, Any]) -> None:
    """Make the staged graph the graph. `nodes` counts the old and the new together."""
    point: list[Step] = [
        ("record_kinds", {"kinds": json.dumps(dict(kinds))}),
        ("point_record", {"staged": True}),
    ]
    if nodes * _BYTES_A_NODE <= _transaction_bytes(writer.database):
        try:
            with progress("Switching to the new graph"):
                writer.run_together([*point, *((name, {"limit": nodes}) for name in _RELABEL)])
            return
        except CypherError as error:
            if not is_out_of_memory(error.code):
                raise
    writer.run_together(point)


def settle(writer: Writer) -> None:
    """Complete a swap that was committed, and delete whatever is not the graph."""
    with progress("Tidying up"):
        if read_layout(writer.database).schema == STAGED_FORM:
            for name in _RELABEL:
                _repeat(writer, name, NODES)
            writer.run("point_record", staged=False)
        _repeat(writer, "unstage", NODES)
        while nodes := writer.run("find_old", limit=NODES)["nodes"]:
            # Edges go first and in batches, since one hub's can outgrow a transaction.
            _repeat(writer, "delete_old_edges", EDGES, nodes=nodes)
            writer.run("delete_old_nodes", nodes=nodes)


def _repeat(writer: Writer, name: str, limit: int, **parameters: object) -> None:
    while writer.run(name, limit=limit, **parameters)["count"] == limit:
        pass


def _transaction_bytes(database: Database) -> float:
    """How much memory the server allows its transactions, or little if it will not say."""
    with suppress(CypherError, IndexError, KeyError, ValueError):
        size = database.read(statement("import/transaction_memory"))[0]["size"]
        return float(size[:-3]) * {"KiB": 2**10, "MiB": 2**20, "GiB": 2**30}[size[-3:]]
    return _SMALL_SERVER_BYTES

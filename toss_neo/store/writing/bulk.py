"""Replace the local server's whole store with one that Neo4j's bulk importer has built.

The importer works in a side folder while the old graph still serves. `server.stores` then puts
the new store in its place.
"""

import shutil
from contextlib import suppress

from toss_neo.errors import DatabaseError
from toss_neo.importers.tables import Tables
from toss_neo.progress import progress
from toss_neo.server import LocalServer, java, settings, stores
from toss_neo.server.home import read_state
from toss_neo.server.processes import end_processes
from toss_neo.server.releases import choose_release
from toss_neo.store.session.database import Database
from toss_neo.store.session.statements import statement
from toss_neo.store.writing import bulk_files
from toss_neo.store.writing.indexes import GRAPH_LABELS, ensure_unique, is_on_id

# Below this, Bolt is done before the importer has started and the server has restarted.
LEAST_ROWS = 500_000


def try_import(database: Database, tables: Tables) -> bool:
    """Import in bulk if that is faster and erases nothing but the old graph. Say if it was done."""
    server = database.local
    if server is None or sum(tables.counts().values()) < LEAST_ROWS:
        return False
    if not bulk_files.can_hold(tables) or _holds_more(database):
        return False
    if not stores.replaceable(server.home):
        return False
    folder = server.home / "bulk-import"
    try:
        with progress("Building the graph"):
            folder.mkdir()
            settings.write_conf(folder, settings.store_settings(server.home))
            command = ["database", "import", "full", "neo4j", "--verbose"]
            command += bulk_files.write(tables, folder)
            release = choose_release(read_state(server.home).release)
            java.run_admin(folder, release, command, server.home / "admin.log")
        # Someone may have saved a group meanwhile.
        if not server.restart_on(folder / "data", unless=lambda: _holds_more(database)):
            return False
    except OSError as error:
        raise DatabaseError(
            f"Cannot write the new graph in {folder}: {error}. The old graph is unchanged."
        ) from None
    finally:
        clear_leftovers(server)
    with progress("Indexing"):
        ensure_unique(database)
    return True


def clear_leftovers(server: LocalServer) -> None:
    """Delete the side folders, and end an importer that has outlived a killed command."""
    folder = server.home / "bulk-import"
    if folder.exists():
        end_processes(folder, patience=0)
        shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):  # The next import tries again.
        stores.unstage(server.home)


def _holds_more(database: Database) -> bool:
    """Whether there is a node, relationship, index or constraint that an import did not make."""
    ours = [[label] for label in (*GRAPH_LABELS, "TossLock")]
    for index in database.read(statement("import/list_indexes")):
        if index["type"] != "LOOKUP" and not (is_on_id(index) and index["labels"] in ours):
            return True
    return bool(database.read(statement("import/holds_more"))[0]["more"])

"""Write validated tables into a database, all or nothing."""

from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from toss_neo.errors import DatabaseError, InputError
from toss_neo.importers.tables import Tables
from toss_neo.store.session.database import Database
from toss_neo.store.session.statements import statement
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing import bulk, swap
from toss_neo.store.writing.attachments import carry_links, restore_groups
from toss_neo.store.writing.indexes import check_repeated_ids, ensure_unique
from toss_neo.store.writing.merge import merge_tables
from toss_neo.store.writing.stage import stage
from toss_neo.store.writing.summary import Summary, no_changes
from toss_neo.store.writing.writer import BUSY, Writer, sole_writer


def import_tables(
    database: Database, tables: Tables, *, replace: bool = False, merge: bool = False
) -> Summary:
    """Store `tables` as the graph. Where there is one already, `replace` it or `merge` into it."""
    if replace and merge:
        raise InputError("Choose one of --replace and --merge.")
    _count_old_nodes(database, allowed=replace or merge)  # Refuse before anything is written.
    with lock_local_server(database), sole_writer(database) as writer:
        old_nodes = _count_old_nodes(database, allowed=replace or merge)
        if merge and old_nodes:
            _tidy(writer)
            check_repeated_ids(database, tables)
            summary = merge_tables(writer, tables)
        else:
            if not bulk.try_import(database, tables):
                _replace(writer, tables, old_nodes)
            summary = no_changes() | {"added": tables.counts()}
        restore_groups(database, tables)
    return summary


def _tidy(writer: Writer) -> None:
    swap.settle(writer)
    ensure_unique(writer.database)


def _replace(writer: Writer, tables: Tables, old_nodes: int) -> None:
    _tidy(writer)
    carry_links(writer, stage(writer, tables))
    swap.commit(writer, old_nodes + len(tables.objects) + len(tables.tasks), tables.kinds)
    try:
        _tidy(writer)  # The old graph may have stood in a constraint's way, with an id twice.
    except DatabaseError as error:
        raise DatabaseError(
            f"{error} The new graph is stored whole; the next import tidies up after it."
        ) from None


def _count_old_nodes(database: Database, *, allowed: bool) -> int:
    schema = read_layout(database).schema
    count: int = database.read(statement("import/count_nodes", schema))[0]["count"]
    if count and not allowed:
        raise InputError(
            "The database already holds a graph. Add --replace to replace it, or --merge to add "
            "to it (in Python, replace=True or merge=True)."
        )
    return count


@contextmanager
def lock_local_server(database: Database) -> Iterator[None]:
    """A bulk import restarts the server, and only a lock on a file lasts through that."""
    if database.local is None:
        yield
        return
    lock = FileLock(database.local.home / "import.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise DatabaseError(BUSY) from None
    try:
        bulk.clear_leftovers(database.local)
        yield
    finally:
        lock.release()

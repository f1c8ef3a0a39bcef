"""The sole right to change the graph, which an import holds from its start to its end."""

import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from toss_neo.errors import DatabaseError
from toss_neo.store.session.database import Database, Row, Run
from toss_neo.store.session.faults import CypherError
from toss_neo.store.session.statements import statement
from toss_neo.store.session.stored_format import FORMAT
from toss_neo.store.writing.indexes import ensure_unique

Step = tuple[str, Row]  # The name of a file in `cypher/import`, and its parameters.

BUSY = "Another import into this database is running. Try again when it has ended."


class Writer:
    """Runs an import's transactions, for as long as no later import has taken its place.

    The lock is held on another connection, and may be lost unnoticed. So the record names the
    current writer, and each transaction checks that name first.
    """

    def __init__(self, database: Database) -> None:
        self.database = database
        self._name = str(uuid.uuid4())
        database.write(statement("import/claim_record"), {"writer": self._name, "format": FORMAT})

    def run(self, name: str, **parameters: Any) -> Row:
        """Run one file in its own transaction, and return its one row."""
        return self.run_together([(name, parameters)])[0]

    def run_together(self, steps: Iterable[Step]) -> list[Row]:
        """Run several files in one transaction, and return the row of each."""
        planned = list(steps)  # A transient error runs them again.

        def work(run: Run) -> list[Row]:
            if run(statement("import/check_writer"), None) != [{"writer": self._name}]:
                raise DatabaseError("Another import has taken over, so this one has stopped.")
            return [run(statement(f"import/{name}"), values)[0] for name, values in planned]

        return self.database.transact(work)


@contextmanager
def sole_writer(database: Database) -> Iterator[Writer]:
    """Lock out other imports. The lock is an open transaction, so it dies with its holder."""
    ensure_unique(database, ["TossLock"])
    lock = statement("import/lock")
    # On a server that has just started, the first trial can time out with no rival.
    if not any(_is_free(database, lock) for _ in range(2)):
        raise DatabaseError(BUSY)
    with database.holding(lock):
        yield Writer(database)


def _is_free(database: Database, lock: str) -> bool:
    """A timeout bounds a whole transaction, not just its wait. So a short one is tried first."""
    try:
        with database.holding(lock, seconds=2):
            return True
    except CypherError as error:
        if "TimedOut" in error.code or "LockClientStopped" in error.code:
            return False
        raise

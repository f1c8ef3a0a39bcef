"""One connection pool to one database, and the two ways to run a statement on it."""

from typing import Any

import neo4j

from toss_neo.errors import DatabaseError, OutOfTimeError

Row = dict[str, Any]


class Database:
    """A Neo4j database. It is safe to share among threads."""

    def __init__(self, uri: str, user: str, password: str | None, name: str | None = None) -> None:
        self.uri = uri
        self._name = name
        self._driver = neo4j.GraphDatabase.driver(
            uri,
            auth=(user, password) if password else None,
            notifications_min_severity="OFF",
            telemetry_disabled=True,
        )

    def read(
        self, text: str, parameters: Row | None = None, *, seconds: float | None = None
    ) -> list[Row]:
        """Run `text` in a read transaction. After `seconds`, raise `OutOfTimeError`."""
        return self._run(neo4j.READ_ACCESS, text, parameters, seconds)

    def write(self, text: str, parameters: Row | None = None) -> list[Row]:
        """Run `text` in a write transaction."""
        return self._run(neo4j.WRITE_ACCESS, text, parameters, None)

    def close(self) -> None:
        """Close every connection."""
        self._driver.close()

    def _run(
        self, access: str, text: str, parameters: Row | None, seconds: float | None
    ) -> list[Row]:
        try:
            with self._driver.session(database=self._name, default_access_mode=access) as session:
                result = session.run(neo4j.Query(text, timeout=seconds), parameters)
                return [dict(record.items()) for record in result]
        except neo4j.exceptions.Neo4jError as error:
            if "TransactionTimedOut" in error.code:
                raise OutOfTimeError from None
            raise DatabaseError(error.message) from error

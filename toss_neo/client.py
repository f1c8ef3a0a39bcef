"""`connect`: from a user's options and the environment to an open `Graph`.

The driver takes a second to import, so nothing here imports it before a local server is under way.
"""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from toss_neo.connection import Connection
from toss_neo.errors import InputError
from toss_neo.options import keywords_of
from toss_neo.schema import STORED_FORM, schema_of
from toss_neo.server import LocalServer

if TYPE_CHECKING:
    from toss_neo.graph import Graph
    from toss_neo.store.session.database import Database


@keywords_of(Connection)
def connect(connection: Connection) -> "Graph":
    """Open a graph. Close it with `with`, or with `Graph.close`.

    In place of an address, `uri` can be a `py2neo.Graph` or a `toss_neo.server.LocalServer`. In
    place of a file, `schema` can be a `Schema`.
    """
    schema = schema_of(connection.schema)
    database = open_database(_with_address(connection))

    from toss_neo.graph import Graph
    from toss_neo.store.mapping.checks import check_mapping

    graph = Graph(database, schema, connection.cache_mb)
    if schema != STORED_FORM:
        try:
            graph._warnings = check_mapping(graph._reader())
        except BaseException:
            graph.close()
            raise
    return graph


def open_database(connection: Connection) -> "Database":
    """Connect, with the `NEO4J_*` variables as defaults. With no URI, use the local server."""
    name = connection.database or os.environ.get("NEO4J_DATABASE") or None
    uri = connection.uri or os.environ.get("NEO4J_URI") or LocalServer()
    times: dict[str, Any] = {
        "connect_timeout": connection.connect_timeout,
        "retry_time": connection.retry_time,
    }
    if cold := isinstance(uri, LocalServer) and uri.status() is None:
        uri.start()

    from toss_neo.store.session.database import Database, open_local

    if isinstance(uri, LocalServer):
        database = open_local(uri, name, **times)
        database.cold = cold
        return database
    user = connection.user or os.environ.get("NEO4J_USERNAME") or "neo4j"
    password = connection.password or os.environ.get("NEO4J_PASSWORD")
    return Database(uri, user, password, name, **times)


def _with_address(connection: Connection) -> Connection:
    """The same connection, with what a `py2neo.Graph` knows spelt out."""
    given = connection.uri
    if given is None or isinstance(given, str | LocalServer):
        return connection
    if not type(given).__module__.startswith("py2neo"):
        raise InputError(f"connect takes a URI or a py2neo.Graph, not a {type(given).__name__}.")
    from toss_neo.importers.sources.py2neo import connection_of

    uri, user, password, database = connection_of(given)
    return replace(
        connection,
        uri=uri,
        user=connection.user or user,
        password=connection.password or password,
        database=connection.database or database,
    )

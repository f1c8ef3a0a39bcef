"""Which database to use. Each field of `Connection` is the one definition of such an option."""

from os import PathLike
from typing import Any

from toss_neo.limits import CACHE_MB
from toss_neo.options import Options, option, options
from toss_neo.options.kinds import File, Kind, Number, Whole
from toss_neo.schema import Schema

_SECTION = "Connection"


@options
class Connection(Options):
    """The keywords of `connect`, and the flags of every command that uses a database."""

    uri: Any = option(
        Kind(metavar="URI"),
        "--uri",
        default=None,
        kw_only=False,
        section=_SECTION,
        help="The address of a Neo4j server. The default is NEO4J_URI and, without that, the local "
        "server, which starts on demand.",
    )
    user: str | None = option(
        Kind(metavar="NAME"),
        "--user",
        default=None,
        section=_SECTION,
        help="The user to log in as. The default is NEO4J_USERNAME, and then neo4j. The password "
        "comes from NEO4J_PASSWORD.",
    )
    # It has no flag, since other users of a machine can read a command line.
    password: str | None = option(
        Kind(), default=None, help="The user's password, in place of NEO4J_PASSWORD."
    )
    database: str | None = option(
        Kind(metavar="NAME"),
        "--database",
        default=None,
        section=_SECTION,
        help="The database there. The default is NEO4J_DATABASE, and then the server's own.",
    )
    connect_timeout: float | None = option(
        Number(0.1, 3600, metavar="SECONDS"),
        "--connect-timeout",
        default=None,
        called="The connect timeout",
        variable="TOSS_CONNECT_TIMEOUT",
        section=_SECTION,
        help="How long to wait for a server to answer a new connection. The default is 7 seconds, "
        "and 30 for the local server.",
    )
    retry_time: float | None = option(
        Number(0, 3600, metavar="SECONDS"),
        "--retry-time",
        default=None,
        called="The retry time",
        variable="TOSS_RETRY_TIME",
        section=_SECTION,
        help="How long to keep trying after a lost connection or another passing fault. The "
        "default is 4 seconds, and 60 with a neo4j:// address, to outlast a cluster's election.",
    )
    schema: Schema | str | PathLike[str] | None = option(
        File(metavar="FILE"),
        "--schema",
        default=None,
        variable="TOSS_SCHEMA",
        section=_SECTION,
        help="A TOML file that names your own labels, types and properties, so that your graph is "
        "searched as it is.",
    )
    cache_mb: int = option(
        Whole(0, 10**7, metavar="MB"),
        "--cache-mb",
        default=CACHE_MB,
        section=_SECTION,
        help="How many megabytes of what was fetched are kept for later queries, while the "
        "database is unchanged. With 0, nothing is kept.",
    )

    def __repr__(self) -> str:
        return "Connection(...)"  # A traceback or a log must not show the password.

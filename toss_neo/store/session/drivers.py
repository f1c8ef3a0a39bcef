"""Open a driver, and make sure at once that it leads to a Neo4j that we can use."""

import logging
import re
from urllib.parse import urlsplit

import neo4j

from toss_neo.errors import DatabaseError, InputError, OutOfTimeError
from toss_neo.store.session import faults
from toss_neo.store.session.retries import call_within

_SCHEMES = [base + tls for base in ("bolt", "neo4j") for tls in ("", "+s", "+ssc")]
# A connection that has rested this long is checked before it is used. That finds one that a load
# balancer has reset. One that was dropped in silence is found only by waiting, so connections are
# also replaced before the 4 minutes after which the common load balancers begin to do that.
_IDLE_SECONDS = 10
_LIFETIME_SECONDS = 200

# The driver logs each error before it raises it, and Python prints a log that has no handler.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


def open_driver(
    uri: str, user: str, password: str | None, name: str | None, seconds: float
) -> neo4j.Driver:
    """A driver that has reached the server in `seconds`. One try only, so no account is locked."""
    _check_uri(uri)
    try:
        driver = neo4j.GraphDatabase.driver(
            uri,
            auth=(user, password) if password else None,
            connection_timeout=seconds * 0.7,  # The rest is for the host's next address.
            connection_acquisition_timeout=seconds * 1.1,
            max_connection_pool_size=-1,  # Or waiting for a turn would count as connecting.
            liveness_check_timeout=_IDLE_SECONDS,
            max_connection_lifetime=_LIFETIME_SECONDS,
            notifications_min_severity="OFF",
            telemetry_disabled=True,
        )
    except (neo4j.exceptions.ConfigurationError, ValueError):
        raise InputError(
            "The URI may end only in a routing context, as in neo4j://host?policy=eu."
        ) from None
    try:
        call_within(seconds, lambda: _greet(driver, uri, name))
    except BaseException as error:
        driver.close()
        if isinstance(error, OutOfTimeError):
            raise DatabaseError(
                f"Cannot reach Neo4j at {uri}: no answer in {seconds:g} s. "
                "Check the address and any firewall on the way, or raise --connect-timeout."
            ) from None
        raise
    return driver


def _check_uri(uri: str) -> None:
    # These messages never quote the URI, since a wrong one may hold a password.
    if "@" in uri or "password=" in uri.lower():
        raise InputError(
            "The URI must not hold a user or password. Set NEO4J_USERNAME and NEO4J_PASSWORD."
        )
    try:
        parts = urlsplit(uri)
        valid = parts.scheme in _SCHEMES and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise InputError(
            f"The URI must look like neo4j://host:7687, with a scheme among {', '.join(_SCHEMES)}."
        )


def _greet(driver: neo4j.Driver, uri: str, name: str | None) -> None:
    try:
        with driver.session(database=name, default_access_mode=neo4j.READ_ACCESS) as session:
            agent = session.run("RETURN 1").consume().server.agent
    except Exception as error:  # A failed handshake raises classes that the driver keeps private.
        raise faults.explain_refusal(error, uri, name) from None
    version = tuple(map(int, re.findall(r"\d+", agent)[1:3]))  # The first digit is Neo4j's own.
    if version < faults.OLDEST_SERVER:
        raise faults.too_old(uri, agent.partition("/")[2])

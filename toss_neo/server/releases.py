"""The releases of Neo4j that the local server can run."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from toss_neo.errors import InputError


@dataclass(frozen=True)
class Release:
    """What differs between releases. The jars of each are listed in `neo4j-<name>.lock`."""

    name: str
    main_class: str
    settings: Mapping[str, str] = field(default_factory=dict)


_LONG_TERM = Release("5.26", "org.neo4j.server.CommunityEntryPoint")
_NEWEST = Release(
    "2026.08",
    "org.neo4j.server.Neo4jCommunity",
    # Otherwise it announces itself on the network.
    {"dbms.fleet_manager.enabled": "false", "server.fleet_discovery.enabled": "false"},
)
RELEASES = {release.name: release for release in (_LONG_TERM, _NEWEST)}


def choose_release(stored: str | None = None) -> Release:
    """The release that `TOSS_NEO4J_VERSION` asks for, else the one that `stored` the data."""
    name = os.environ.get("TOSS_NEO4J_VERSION") or stored or _LONG_TERM.name
    if name not in RELEASES:
        raise InputError(
            f"The local server cannot run Neo4j {name}. "
            f"Set TOSS_NEO4J_VERSION to {' or '.join(RELEASES)}."
        )
    if stored and name != stored:
        # A newer release upgrades the files, and there is no way back.
        raise InputError(
            f"This TOSS_HOME holds data of Neo4j {stored}, but TOSS_NEO4J_VERSION is {name}. "
            "Unset it, or choose another TOSS_HOME."
        )
    return RELEASES[name]

"""The local Neo4j: fetch it, start it, stop it."""

from toss_neo.server.local import Endpoint, LocalServer

__all__ = ["Endpoint", "LocalServer"]

"""Task-optimized group search on Neo4j.

    with toss_neo.connect() as graph:
        result = graph.find(["rainfall", "snowfall"], size=5, hops=2, tau=0.3)

The names here, in `toss_neo.importers` and in `toss_neo.server` are the public interface. All other
modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from toss_neo.errors import DatabaseError, InputError, TossError, TossWarning
from toss_neo.query import Query
from toss_neo.query.request import Progress
from toss_neo.results.answer import (
    Alternative,
    Breach,
    Coverage,
    Explanation,
    Member,
    Removal,
    Suggestion,
    WeakPoint,
)
from toss_neo.results.excerpt import Excerpt
from toss_neo.results.result import Result
from toss_neo.results.saved_group import Check, Repair
from toss_neo.results.sweep import Sweep
from toss_neo.schema import Schema

if TYPE_CHECKING:
    from toss_neo.client import connect
    from toss_neo.graph import Graph
    from toss_neo.store.library import cypher_file, cypher_files

__all__ = [
    "Alternative",
    "Breach",
    "Check",
    "Coverage",
    "DatabaseError",
    "Excerpt",
    "Explanation",
    "Graph",
    "InputError",
    "Member",
    "Progress",
    "Query",
    "Removal",
    "Repair",
    "Result",
    "Schema",
    "Suggestion",
    "Sweep",
    "TossError",
    "TossWarning",
    "WeakPoint",
    "connect",
    "cypher_file",
    "cypher_files",
]


# These are slow to import, which `toss --help` must not pay for.
_ON_DEMAND = {"connect": "client", "Graph": "graph"}
_ON_DEMAND |= dict.fromkeys(["cypher_file", "cypher_files"], "store.library")


def __getattr__(name: str) -> Any:
    if name in _ON_DEMAND:
        return getattr(import_module(f"toss_neo.{_ON_DEMAND[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

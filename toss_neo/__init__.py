"""Task-optimized group search on Neo4j.

    with toss_neo.connect() as graph:
        result = graph.find(["rainfall", "snowfall"], size=5, hops=2, tau=0.3)

The names here and in `toss_neo.importers` are the public interface. All other modules are private.
"""

from typing import TYPE_CHECKING, Any

from toss_neo.answer import Alternative, Explanation, Member, Suggestion
from toss_neo.errors import DatabaseError, InputError, TossError, TossWarning
from toss_neo.query import Query
from toss_neo.result import Result
from toss_neo.schema import Schema
from toss_neo.sweep import Sweep

if TYPE_CHECKING:
    from toss_neo.graph import Graph, connect

__all__ = [
    "Alternative",
    "DatabaseError",
    "Explanation",
    "Graph",
    "InputError",
    "Member",
    "Query",
    "Result",
    "Schema",
    "Suggestion",
    "Sweep",
    "TossError",
    "TossWarning",
    "connect",
]


def __getattr__(name: str) -> Any:
    # The driver takes half a second to import, which `toss --help` must not pay.
    if name in ("Graph", "connect"):
        from toss_neo import graph

        return getattr(graph, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

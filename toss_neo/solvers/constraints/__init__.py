"""Conditions on a group, one a file. A new one is a file, a field of `Query`, and an entry here."""

from toss_neo.query import Query
from toss_neo.solvers.constraints.base import Constraint, Cut
from toss_neo.solvers.constraints.connected import Connected
from toss_neo.solvers.constraints.cover import Cover
from toss_neo.solvers.constraints.degree import Degree
from toss_neo.solvers.constraints.hops import Hops
from toss_neo.solvers.constraints.include import Include

__all__ = ["Constraint", "Cut", "constraints_of", "least_degree"]

_ALL: tuple[type[Constraint], ...] = (Hops, Degree, Connected, Include, Cover)


def constraints_of(query: Query) -> list[type[Constraint]]:
    """The constraints that a query puts in force."""
    return [kind for kind in _ALL if getattr(query, kind.name)]


def least_degree(query: Query) -> int:
    """How many neighbours each member has in any valid group, so which core holds the answer."""
    return max((kind.least_degree(query) for kind in constraints_of(query)), default=0)

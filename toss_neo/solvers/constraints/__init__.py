"""The rules of a query, one a file.

A `Rule` here whose `name` is an option of `Query` is in force whenever that option is set.
"""

from collections.abc import Iterator, Sequence
from importlib import import_module
from pkgutil import iter_modules

from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints.forms.linear import SearchLimits
from toss_neo.solvers.constraints.forms.rule import BY_NAME, Constraint, Cut, Rule
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem

__all__ = [
    "RULES",
    "Constraint",
    "Constraints",
    "Cut",
    "Rule",
    "constraints_of",
    "least_degree",
    "rules_of",
    "strengthened",
]

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
RULES = {name: BY_NAME[name] for name in Query.definitions() if name in BY_NAME}
_UNSET = {
    name: one.checked(one.default) for name, one in Query.definitions().items() if name in RULES
}


def rules_of(query: Query) -> list[type[Rule]]:
    """The rules that a query puts in force."""
    return [rule for name, rule in RULES.items() if getattr(query, name) != _UNSET[name]]


def constraints_of(query: Query) -> list[type[Constraint]]:
    """Those of them that are about the group as a whole."""
    return [rule for rule in rules_of(query) if issubclass(rule, Constraint)]


def strengthened(query: Query) -> Query:
    """The same query, with every rule spelt out that its rules imply."""
    for kind in constraints_of(query):
        query = query._with(**kind.implies(query))
    return query


def least_degree(query: Query) -> int:
    """How many neighbours each member has in any valid group, so which core holds the answer."""
    return max((kind.least_degree(query) for kind in constraints_of(query)), default=0)


class Constraints:
    """All the constraints of a problem, bound to its candidates."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._each = [kind(problem) for kind in constraints_of(problem.query)]
        if problem.limits:
            self._each.append(SearchLimits(problem))
        self._each.sort(key=lambda constraint: constraint.turn)

    def __iter__(self) -> Iterator[Constraint]:
        return iter(self._each)

    def narrow(self, node: Partial) -> bool:
        """Have each shrink the node's pool. Return False if no valid group is left."""
        for constraint in self._each:
            pool = node.pool
            possible = constraint.narrow(node)
            self.problem.note(constraint.name, not possible or node.pool != pool)
            if not possible:
                return False
        return True

    def allow(self, ranks: Sequence[int]) -> bool:
        """Whether a whole group meets them all."""
        value = self.problem.summed(ranks)
        return self.narrow(Partial(tuple(ranks), bits.of(ranks), value, need=0, pool=0))

    def restrict(self, members: Sequence[int], pool: int) -> int:
        """Those of the pool that may be in a group of any size with these members."""
        for constraint in self._each:
            pool = constraint.restrict(members, pool)
        return pool

    def cuts(self, shares: Floats) -> list[Cut]:
        """Inequalities that every valid group meets and `shares` breaks."""
        cuts: list[Cut] = []
        for constraint in self._each:
            own = list(constraint.cuts(shares))
            self.problem.note(f"{constraint.name}_cut", own)
            cuts += own
        return cuts

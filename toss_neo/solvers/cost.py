"""What `smallest`, `cheapest` and `keep` put before the objective: a sum over the members.

The least cost is found by the same searches as the largest objective. Among groups of one size,
it is the group with the largest *saving*, where a member saves what it costs less than the dearest.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from toss_neo.solvers.model.candidates import UNITS
from toss_neo.solvers.model.limit import Limit
from toss_neo.solvers.model.problem import Problem
from toss_neo.totals import EXACT, plain_number


@dataclass(frozen=True, eq=False)
class Cost:
    """A group costs `base` and its members' amounts, in whole units.

    Attributes:
        amounts: By node. Any other node has `default`.
        places: A unit is ten to the minus this.
        size: The most members that a group has.
        rounded: Whether the amounts had more digits than the units hold.
    """

    amounts: Mapping[int, int]
    default: int
    size: int
    base: int = 0
    places: int = 0
    rounded: bool = False

    def of(self, nodes: Iterable[int]) -> int:
        """What a group costs."""
        return self.base + self.at_most(0).sum(nodes)

    def number(self, units: int) -> float:
        """A cost as the user counts it."""
        return plain_number(Decimal(units).scaleb(-self.places, EXACT))

    def at_most(self, units: int) -> Limit:
        """The limit that a group costs no more than this."""
        return Limit(self.amounts, units - self.base, self.default)

    def as_savings(self, problem: Problem) -> Problem:
        """The same problem with each candidate's saving for its alpha. Ties keep their order."""
        amounts, _ = self.at_most(0).narrowed(problem.candidates.nodes)
        savings = (self._dearest - amounts) * self._scale
        candidates = replace(problem.candidates, alpha=savings)
        order = np.argsort(-savings, kind="stable")
        return replace(problem, candidates=candidates.take(order), exact=True)

    def unfilled(self, size: int) -> int:
        """What a group saves by the places that it leaves empty."""
        return (self.size - size) * self._dearest * self._scale

    def least(self, saving: int) -> int:
        """No group costs less than this, if none saves more than `saving`."""
        return self.base + self.size * self._dearest - saving // self._scale

    @cached_property
    def _dearest(self) -> int:
        return max(0, self.default, *self.amounts.values())

    @cached_property
    def _scale(self) -> int:
        """Savings fill the range of alpha, which the searches' tolerances are made for."""
        return UNITS // max(self._dearest - min(0, self.default, *self.amounts.values()), 1)


def cost_of(problem: Problem, *, negated: bool = False) -> Cost | None:
    """The query's cost, if it has one. With `negated`, the largest sum of `cheapest` is best."""
    query = problem.query
    if query.smallest:
        return Cost({}, 1, query.size)
    if query.keep:
        return Cost(dict.fromkeys(problem.candidates.kept, -1), 0, query.size, len(query.keep))
    if not query.cheapest:
        return None
    amounts, places = problem.attributes.integers(query.cheapest)
    # Amounts are exact up to twelve digits of their range, and rounded beyond that.
    spread, step = max(0, *amounts.values(), 0) - min(0, *amounts.values(), 0), 1
    while spread // step + 2 > UNITS:
        step, places = step * 10, places - 1
    sign = -1 if negated else 1
    rounded = {node: sign * ((amount + step // 2) // step) for node, amount in amounts.items()}
    return Cost(rounded, 0, query.size, places=places, rounded=step > 1)

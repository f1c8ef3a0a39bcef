"""What `smallest`, `cheapest` and `keep` put before the objective: a sum over the members.

The least cost is found by the same searches as the largest objective. Among groups of one size,
it is the group with the largest *saving*, where a member saves what it costs less than the dearest.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from heapq import nsmallest

import numpy as np

from toss_neo.rounding import plain_number
from toss_neo.solvers.model.candidates import UNITS
from toss_neo.solvers.model.limit import Limit
from toss_neo.solvers.model.problem import Problem
from toss_neo.totals import EXACT


@dataclass(frozen=True, eq=False)
class Cost:
    """A group costs `base` and its members' amounts, in whole units.

    Attributes:
        amounts: By node. Any other node has `default`.
        places: A unit is ten to the minus this.
    """

    amounts: Mapping[int, int]
    default: int
    base: int = 0
    places: int = 0

    def amount(self, node: int) -> int:
        """What one member adds."""
        return self.amounts.get(node, self.default)

    def of(self, nodes: Collection[int]) -> int:
        """What a group costs."""
        return self.base + sum(map(self.amount, nodes))

    def number(self, units: int) -> float:
        """A cost as the user counts it."""
        return plain_number(Decimal(units).scaleb(-self.places, EXACT))

    def at_most(self, units: int) -> Limit:
        """The limit that a group costs no more than this."""
        return Limit(self.amounts, units - self.base, self.default)

    def affordable(self, problem: Problem, units: int) -> Problem:
        """Without the candidates that cost more than this even beside the cheapest others."""
        amounts = list(map(self.amount, problem.candidates.nodes.tolist()))
        others = sum(min(amount, 0) for amount in nsmallest(problem.query.size - 1, amounts))
        return problem.take(np.flatnonzero([self.base + one + others <= units for one in amounts]))


class Savings:
    """A cost turned into values that fill the range of alpha, which the searches are made for.

    Attributes:
        step: Amounts are rounded down to this, which is 1 unless they span over twelve digits.
        problem: The problem with each candidate's saving for its alpha. Ties keep their order.
    """

    def __init__(self, cost: Cost, problem: Problem) -> None:
        self._cost, self._size = cost, problem.query.size
        amounts = list(map(cost.amount, problem.candidates.nodes.tolist()))
        low, high = min(0, cost.default, *amounts), max(0, cost.default, *amounts)
        self.step = 1
        while (high - low) // self.step + 2 > UNITS:
            self.step *= 10
        self._dearest = high // self.step
        self._scale = UNITS // max(self._dearest - low // self.step, 1)
        rounded = np.array([amount // self.step for amount in amounts], dtype=np.int64)
        candidates = replace(problem.candidates, alpha=(self._dearest - rounded) * self._scale)
        order = np.argsort(rounded, kind="stable")
        self.problem = replace(problem, candidates=candidates.take(order), exact=True)

    def unfilled(self, size: int) -> int:
        """What a group saves by the places that it leaves empty."""
        return (self._size - size) * self._dearest * self._scale

    def of(self, nodes: Collection[int]) -> int:
        """What a group saves in all."""
        spent = sum(self._cost.amount(node) // self.step for node in nodes)
        return (self._size * self._dearest - spent) * self._scale

    def least_cost(self, saving: int) -> float:
        """No group costs less than this, if none saves more than `saving`."""
        steps = self._size * self._dearest - saving // self._scale
        return self._cost.number(self._cost.base + steps * self.step)


def cost_of(problem: Problem, *, negated: bool = False) -> Cost | None:
    """The query's cost, if it has one. With `negated`, the largest sum of `cheapest` is best."""
    query = problem.query
    if query.smallest:
        return Cost({}, 1)
    if query.keep:
        return Cost(dict.fromkeys(problem.candidates.kept, -1), 0, len(query.keep))
    if not query.cheapest:
        return None
    amounts, places = problem.attributes.integers(query.cheapest)
    if negated:
        amounts = {node: -amount for node, amount in amounts.items()}
    return Cost(amounts, 0, places=places)

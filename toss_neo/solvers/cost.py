"""What `smallest`, `cheapest` and `keep` put before the objective: a sum over the members.

The least cost is found by the same searches as the largest objective. Among groups of one size,
it is the group with the largest *saving*, where a member saves what it costs less than the dearest.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import nsmallest
from math import gcd, lcm

import numpy as np

from toss_neo.arithmetic import plain_number
from toss_neo.solvers.model.linear_limit import Limit
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.objectives import Sum
from toss_neo.solvers.objectives.objective import UNITS

# Cents divided by any number up to a hundred are recognised as the fractions that they stand for.
_LARGEST_DENOMINATOR = 10_000


@dataclass(frozen=True, eq=False)
class Cost:
    """A group costs `base` and its members' amounts, in whole units.

    Attributes:
        amounts: By node. Any other node has `default`.
        unit: What one unit is to the user.
        rest: If this is the leading part of a cost, the least that the other parts add to it.
    """

    amounts: Mapping[int, int]
    default: int = 0
    base: int = 0
    unit: Fraction = Fraction(1)
    rest: Fraction = Fraction(0)

    def amount(self, node: int) -> int:
        """What one member adds."""
        return self.amounts.get(node, self.default)

    def of(self, nodes: Collection[int]) -> int:
        """What a group costs."""
        return self.base + sum(map(self.amount, nodes))

    def number(self, nodes: Collection[int]) -> float:
        """A group's cost as the user counts it."""
        return plain_number(self.of(nodes) * self.unit)

    def at_most(self, units: int) -> Limit:
        """The limit that a group costs no more than this."""
        return Limit(self.amounts, units - self.base, self.default)

    def within(self, problem: Problem, units: int) -> Problem:
        """The problem of the groups that cost no more than this.

        A candidate that costs more even beside the cheapest others is in none of them.
        """
        amounts = list(map(self.amount, problem.candidates.nodes.tolist()))
        others = sum(min(amount, 0) for amount in nsmallest(problem.query.size - 1, amounts))
        kept = problem.take(np.flatnonzero([self.base + one + others <= units for one in amounts]))
        return replace(kept, limits=(*problem.limits, self.at_most(units)))

    def parts(self, size: int) -> "list[Cost]":
        """Costs with shorter amounts that, compared one after another, order groups as this does.

        Say that each amount is a multiple of some step, give or take so little that two groups'
        remainders never differ by a step. Then the multiples decide, and the remainders only break
        their ties (Frank and Tardos, 1987). That is so for a huge price beside ordinary ones, and
        for computed ones such as 33.333333333333336. It only adds speed.
        """
        distinct = set(self.amounts.values())
        if max(map(abs, distinct), default=0) < UNITS // 2:
            return [self]
        for step in self._steps(distinct):
            times = {amount: round(amount / step) for amount in distinct}
            over = {one: one * step.denominator - times[one] * step.numerator for one in distinct}
            if any(times.values()) and 2 * size * max(map(abs, over.values())) < step.numerator:
                minor = self._with(over, self.unit / step.denominator)
                major = self._with(times, self.unit * step)
                rest = self.rest + size * min(0, *minor.amounts.values()) * minor.unit
                majors = replace(major, rest=rest).parts(size)
                return majors + minor.parts(size) if any(over.values()) else majors
        return [self]

    def _steps(self, amounts: set[int]) -> Iterator[Fraction]:
        """The largest amount, and then the simple fraction that all are nearly multiples of."""
        yield Fraction(max(map(abs, amounts)))
        denominator = 1
        for amount in sorted(amounts):
            simple = (amount * self.unit).limit_denominator(_LARGEST_DENOMINATOR)
            if (denominator := lcm(denominator, simple.denominator)) > _LARGEST_DENOMINATOR**2:
                return
        if denominator * self.unit < Fraction(1, 2):
            yield 1 / (denominator * self.unit)

    def _with(self, new: Mapping[int, int], unit: Fraction) -> "Cost":
        """The cost with a `new` value for each amount, in the largest unit that fits them all."""
        common = gcd(*new.values()) or 1
        amounts = {node: new[amount] // common for node, amount in self.amounts.items()}
        return Cost(amounts, unit=unit * common)


class Savings:
    """A cost turned into values that fill the range of alpha, which the searches are made for.

    Attributes:
        problem: The problem with each candidate's saving for its alpha. Ties keep their order.
        exact: False if the amounts span so many digits that they had to be rounded down. The
            savings then guide a search and bound the cost, but prove nothing.
    """

    def __init__(self, cost: Cost, problem: Problem) -> None:
        self._cost, self._size = cost, problem.query.size
        amounts = list(map(cost.amount, problem.candidates.nodes.tolist()))
        low, high = min(0, cost.default, *amounts), max(0, cost.default, *amounts)
        self._step = 1
        while (high - low) // self._step + 2 > UNITS:
            self._step *= 10
        self.exact = self._step == 1
        self._dearest = high // self._step
        self._scale = UNITS // max(self._dearest - low // self._step, 1)
        rounded = np.array([amount // self._step for amount in amounts], dtype=np.int64)
        candidates = replace(
            problem.candidates, alpha=(self._dearest - rounded) * self._scale, score=Sum
        )
        order = np.array(rounded if self.exact else amounts, None if self.exact else object)
        candidates = candidates.take(order.argsort(kind="stable"))
        self.problem = replace(problem, candidates=candidates, exact=True, all_must_add=False)

    def unfilled(self, size: int) -> int:
        """What a group saves by the places that it leaves empty."""
        return (self._size - size) * self._dearest * self._scale

    def of(self, nodes: Collection[int]) -> int:
        """What a group saves in all."""
        spent = sum(self._cost.amount(node) // self._step for node in nodes)
        return (self._size * self._dearest - spent) * self._scale

    def least_cost(self, saving: int) -> float:
        """No group costs less than this, if none saves more than `saving`."""
        cost, steps = self._cost, self._size * self._dearest - saving // self._scale
        return plain_number((cost.base + steps * self._step) * cost.unit + cost.rest, side=-1)


def costs_of(problem: Problem) -> list[Cost]:
    """The query's costs, the one that counts most first."""
    query, kept = problem.query, dict.fromkeys(problem.candidates.kept, -1)
    costs = [Cost(kept, 0, len(query.keep))] * bool(query.keep) + [Cost({}, 1)] * query.smallest
    return [*costs, sum_of(problem, query.cheapest)] if query.cheapest else costs


def sum_of(problem: Problem, key: str, sign: int = 1) -> Cost:
    """The members' sum of a property as a cost. With a `sign` of -1, the largest sum is best."""
    amounts, places = problem.attributes.integers(key)
    signed = {node: sign * amount for node, amount in amounts.items()}
    return Cost(signed, unit=Fraction(10) ** -places)

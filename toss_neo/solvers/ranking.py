"""The groups of an answer in their order, and what is proven of them, at any moment of a search."""

from collections.abc import Callable
from typing import Literal

from toss_neo.arithmetic import plain_number
from toss_neo.solvers.constraints.forms.rule import Extreme
from toss_neo.solvers.cost import Cost, Savings
from toss_neo.solvers.model.incumbents import Group, Incumbents
from toss_neo.solvers.model.problem import Problem

# What is looked for: the query's best groups, or any group, or any with an extreme sum.
Goal = Literal["best", "any"] | Extreme


class Ranking:
    """Groups by cost, and by objective where that ties. A search fills it one stage at a time.

    Attributes:
        minimal: Takes out of a group the members that it can do without.
        settled: The first groups, whose places are proven.
        cost_is_least: No valid group costs less than the first.
        proven: No other valid group belongs among `groups`.
    """

    def __init__(self, problem: Problem, goal: Goal = "best") -> None:
        self.goal = goal
        self.costs: list[Cost] = []
        self.minimal: Callable[[frozenset[int]], frozenset[int]] | None = None
        self.settled: list[Group] = []
        self.cost_is_least = self.proven = False
        self._candidates = problem.candidates
        self._ceiling = problem.ceiling(with_idle=problem.query.allow_idle)
        self._stage = Incumbents()
        self._earlier: list[Group] = []
        self._first_by_value: Incumbents | None = None
        self._first_by_cost: tuple[Incumbents, Savings] | None = None

    @property
    def cost(self) -> Cost | None:
        """The cost that counts most, which is the one that a result reports."""
        return self.costs[0] if self.costs else None

    def next_stage(self, keep: int, savings: Savings | None = None) -> Incumbents:
        """A list for the groups after the settled ones, by their savings or by their objective.

        It starts with those that the stage before it has left open.
        """
        stage = Incumbents(keep, content=self.goal == "any")
        for value, nodes in self.groups[len(self.settled) :]:
            stage.offer(savings.of(nodes) if savings else value, nodes)
        if savings:
            self._first_by_cost = self._first_by_cost or (stage, savings)
        elif not self.settled:
            self._first_by_value = stage
        self._stage, self._earlier = stage, []
        return stage

    def reduce_in(self, stage: Incumbents, problem: Problem, savings: Savings | None) -> None:
        """Have a stage keep each group without the members that it can do without."""

        def reduce(group: Group) -> Group | None:
            assert self.minimal
            nodes = self.minimal(group.nodes)
            # Outside the stage's limits, it is a group that an earlier stage has settled.
            if any(limit.sum(nodes) > limit.most for limit in problem.limits):
                return None
            return Group(savings.of(nodes) if savings else group.value, nodes)

        if self.minimal:
            stage.reduce = reduce

    def cheaper_stage(self) -> Incumbents:
        """An empty list for groups that cost less than the last open one, which they displace."""
        self._earlier = self.groups[len(self.settled) :]
        self._stage = Incumbents(self._stage.keep)
        return self._stage

    def settle(self, count: int | None = None) -> None:
        """Record that all the groups, or the first `count`, are in their final places."""
        self.settled = self.groups[:count]
        self.cost_is_least |= bool(self.settled)

    @property
    def groups(self) -> list[Group]:
        """Best first, each with its objective."""
        settled = {group.nodes for group in self.settled}
        known = dict.fromkeys(nodes for _, nodes in (*self._earlier, *self._stage.groups))
        found = [Group(self._candidates.value(one), one) for one in known if one not in settled]
        if self.costs:
            found.sort(key=lambda one: ([cost.of(one.nodes) for cost in self.costs], -one.value))
        return self.settled + found[: self._stage.keep]

    @property
    def ceiling(self) -> int:
        """No valid group exceeds both this and the first group, unless it costs more than that."""
        if self.settled and self.goal == "best":
            return self.settled[0].value
        stage = self._first_by_value
        return min(self._ceiling, stage.ceiling) if stage else self._ceiling

    @property
    def cost_bound(self) -> float | None:
        """No valid group costs less. None if there is no cost, or nothing is known of it."""
        if self.cost and self.cost_is_least and self.groups:
            return plain_number(self.cost.of(self.groups[0].nodes) * self.cost.unit, side=-1)
        if not (self._first_by_cost and self._first_by_cost[0].is_capped):
            return None
        stage, savings = self._first_by_cost
        return savings.least_cost(max([stage.ceiling, *(group.value for group in stage.groups)]))

"""Under a score that is no sum, a group may have members who add nothing. Those are left out."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from toss_neo.solvers.constraints import Constraints, strengthened
from toss_neo.solvers.cost import Cost
from toss_neo.solvers.model.problem import Problem


def applies(problem: Problem) -> bool:
    """Whether a group could do without a member at all."""
    return not problem.candidates.objective.additive and len(problem.query.sizes) > 1


def all_must_add(problem: Problem, costs: Sequence[Cost]) -> bool:
    """Whether a member who adds nothing could always leave, with no rule broken or cost gained."""
    cheaper = all(min([cost.default, *cost.amounts.values()]) >= 0 for cost in costs)
    return cheaper and all(one.is_hereditary() for one in Constraints(replace(problem, limits=())))


def minimal(problem: Problem, costs: Sequence[Cost]) -> Callable[[frozenset[int]], frozenset[int]]:
    """A function that removes members from a valid group for as long as one could leave."""
    rules = Constraints(replace(problem, query=strengthened(problem.query), limits=()))
    candidates, fewest = problem.candidates, problem.query.sizes[0]

    def could_leave(ranks: list[int], rank: int) -> bool:
        node, others = int(candidates.nodes[rank]), [one for one in ranks if one != rank]
        saved = [cost.amount(node) for cost in costs]
        needed = saved < [0] * len(saved) or candidates.objective.adds_to(others, rank)
        return not needed and rules.allow(others)

    def reduced(nodes: frozenset[int]) -> frozenset[int]:
        ranks = candidates.among(np.fromiter(nodes, np.int64)).tolist()
        while len(ranks) > fewest:
            if (rank := next((v for v in reversed(ranks) if could_leave(ranks, v)), None)) is None:
                break
            ranks.remove(rank)
        return frozenset(candidates.nodes[ranks].tolist())

    return reduced

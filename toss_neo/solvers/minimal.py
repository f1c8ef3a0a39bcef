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

    def is_needed(ranks: list[int], rank: int) -> bool:
        saved = [cost.amount(int(candidates.nodes[rank])) for cost in costs]
        return saved < [0] * len(saved) or candidates.objective.adds_to(_but(ranks, rank), rank)

    def reduced(nodes: frozenset[int]) -> frozenset[int]:
        ranks = candidates.among(np.fromiter(nodes, np.int64)).tolist()
        untried, held = list(ranks), list[int]()
        while untried and len(ranks) > fewest:
            # One who is needed stays so as others leave. One whom a rule holds may be freed.
            if is_needed(ranks, rank := untried.pop()):
                continue
            if rules.allow(others := _but(ranks, rank)):
                ranks, untried, held = others, untried + held, []
            else:
                held.insert(0, rank)
        return frozenset(candidates.nodes[ranks].tolist())

    return reduced


def _but(ranks: list[int], rank: int) -> list[int]:
    return [one for one in ranks if one != rank]

"""What the exact searches do first at each node of their trees."""

from bisect import bisect_left
from operator import neg

import numpy as np

from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem


def root(problem: Problem) -> Partial:
    """The node that stands for every group."""
    return Partial((), 0, 0, problem.query.size, problem.everyone, problem.ceiling())


def propagate(constraints: Constraints, node: Partial, best: Incumbents) -> bool:
    """Shrink a node's pool and lower its bound. Say whether it is left to be split.

    A node that is a whole, valid group is offered to `best`.
    """
    problem = constraints.problem
    problem.clock.check()
    if not _bound_by_accuracy(problem, node, best.floor):
        return False
    pool, node.floor = node.pool, best.floor
    node.demands.clear()
    if not constraints.narrow(node) or node.bound <= best.floor:
        return False
    if not node.need:
        problem.offer(node.members, best)
        return False
    if not problem.candidates.objective.additive:
        return _bound_by_gains(problem, node, best.floor)
    return node.pool == pool or _bound_by_accuracy(problem, node, best.floor)


def _bound_by_gains(problem: Problem, node: Partial, floor: int) -> bool:
    """No group is worth more than the members and the largest gains, since gains only shrink."""
    objective = problem.candidates.objective
    node.gains = node.gains or (objective.value(node.members), objective.gains(node.members))
    value, gains, ranks = *node.gains, bits.unpack(node.pool)
    if problem.all_must_add:
        ranks = ranks[[gains[one] > 0 or objective.adds_to(node.members, one) for one in ranks]]
    if len(ranks) < node.need:
        return False
    gains = gains[ranks]
    top = -np.partition(-gains, node.need - 1)[: node.need]
    bound = value + int(top.sum())
    bound -= (slack := problem.tolerance(bound, objective.grain))
    node.bound = min(node.bound, bound)
    # Any other candidate would replace the last of these, so its gain must keep the sum up.
    kept = ranks[gains > floor - (bound + slack - int(top[-1]))]
    problem.note("gains", bound <= floor or len(kept) < len(ranks))
    node.pool = bits.pack(kept)
    return bound > floor


def _bound_by_accuracy(problem: Problem, node: Partial, floor: int) -> bool:
    """No group is worth more than the members with the best of the pool."""
    if node.bound <= floor:
        return False
    top = bits.first(node.pool, node.need)
    if len(top) < node.need:
        return False
    bound = node.value + problem.summed(top)
    node.bound = min(node.bound, bound)
    if top and bound > floor:
        # Any other candidate would replace the last of these, so its alpha must keep the sum up.
        too_little = floor - (bound - problem.alpha[top[-1]])
        end = bisect_left(problem.alpha, -too_little, key=neg)
        if end < node.pool.bit_length():
            node.pool &= bits.below(end)
    problem.note("accuracy", bound <= floor)
    return bound > floor

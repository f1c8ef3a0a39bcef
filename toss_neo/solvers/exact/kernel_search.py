"""The branch and bound that hands its subtrees to the compiled kernel."""

from collections.abc import Iterator
from dataclasses import replace
from time import perf_counter

import numpy as np

from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.exact.propagation import propagate, root
from toss_neo.solvers.kernel import compiler, search
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.kernel.model import DEPTH, NODES, RULES, WORK, Model, State, start
from toss_neo.solvers.kernel.reduction import reduced
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem

MOST_VERTICES = 16_384  # A matrix of this side takes 32 MB.
# Two words of a bit matrix.
FIRST_WINDOW = 128
# With more hops, a neighbourhood is most of the graph.
_MOST_LOCAL_HOPS = 3
# The kernel counts work in words that it reads. This turns that into effort, and a slice is one
# millisecond.
_WORK_A_MICROSECOND = 800
_SLICE = 1_000 * _WORK_A_MICROSECOND
_INTERPRETED_SLICE = _SLICE // 100
_WORTH_LOADING = 0.25  # Seconds lost to the interpreter.
_MOST_INTERPRETED = 2_000  # With more vertices, one node could overrun a short time limit.
# The effort that is reported for a turn with nothing to do, so that the other searches go on.
_WAITING = 20_000

_interpreted = 0.0


class KernelSearch:
    """An exact search that is advanced by about a millisecond at a time.

    With too many candidates for one matrix, it takes each in turn as the first member, which under
    a hop bound leaves only its neighbourhood.

    Attributes:
        running: Whether the kernel has had a model.
    """

    def __init__(self, problem: Problem, best: Incumbents) -> None:
        self._problem = problem
        self._constraints = Constraints(problem)
        self._best = best
        self._bound = problem.ceiling()
        self._grain = problem.candidates.objective.grain
        self._steps = self._search()
        self.running = False

    def bound(self) -> int:
        """No group that is still to be looked at is worth more."""
        return self._bound

    def step(self) -> int | None:
        """Do a little work and return its effort, or None when the tree is exhausted."""
        self._problem.clock.check()
        return next(self._steps, None)

    def _search(self) -> Iterator[int]:
        problem, node, window = self._problem, root(self._problem), FIRST_WINDOW
        while propagate(self._constraints, node, self._best):
            self._bound = min(self._bound, node.bound)
            count, hops = node.pool.bit_count(), problem.query.hops or 0
            if hops > 2 and 2 * window < count and window < MOST_VERTICES:
                # Distances are costly to fetch, and a good group among the best prunes most others.
                problem.statistics["kernel_windows"] += 1
                the_best = bits.pack(bits.unpack(node.pool, window))
                yield from self._hand_over(replace(node, pool=the_best))
                window *= 3
                continue
            if count <= MOST_VERTICES:
                yield from self._hand_over(node, whole=True)
                break
            if not 0 < hops <= _MOST_LOCAL_HOPS:
                yield _WAITING  # A better group may yet shrink the pool.
                continue
            (rank,) = bits.first(node.pool, 1)
            problem.statistics["kernel_neighbourhoods"] += 1
            node, taken = node.split(rank, problem.alpha[rank])
            effort = problem.network.effort
            problem.reach.settle_all(rank, node.pool)
            yield 200 + len(problem.candidates) // 500 + problem.network.effort - effort
            while propagate(self._constraints, taken, self._best):
                if taken.pool.bit_count() <= MOST_VERTICES:
                    yield from self._hand_over(taken)
                    break
                yield _WAITING
        self._bound = NOTHING

    def _hand_over(self, node: Partial, *, whole: bool = False) -> Iterator[int]:
        """Have the kernel search the groups of a node. With `whole`, there are no others."""
        problem, best = self._problem, self._best
        ranks = bits.unpack(node.pool | node.chosen)
        draft = Draft(problem, ranks)
        for constraint in self._constraints:
            constraint.describe(draft)
        model = yield from draft.build()
        members = ranks.searchsorted(np.array(node.members, np.int64))
        pool = ~np.isin(np.arange(len(ranks)), members)
        self.running = True
        yield 300 + int(pool.sum()) * len(pool) // 4_000
        if not (smaller := reduced(model, members, pool, problem)):
            return
        model, vertices, pool = smaller
        ranks, state = ranks[vertices], start(model, np.flatnonzero(~pool), pool, node.bound)
        problem.statistics["kernel_models"] += 1
        outcome = search.PAUSED
        while outcome != search.EXHAUSTED:
            before = int(state.counters[WORK])
            outcome, depth = self._advance(model, state), state.counters[DEPTH]
            self._count(state)
            if outcome == search.FOUND:
                group = ranks[state.members[:depth]].tolist()
                if problem.value(group) > best.floor and self._constraints.allow(group):
                    problem.offer(group, best)
            if whole:
                self._bound = min(self._bound, int(state.bounds[state.base]))
            yield 60 + (int(state.counters[WORK]) - before) // _WORK_A_MICROSECOND

    def _count(self, state: State) -> None:
        counts = self._problem.statistics
        counts["kernel_nodes"] += int(state.counters[NODES])
        for rule, times in zip(RULES, state.fired.tolist(), strict=True):
            counts[f"pruned_by_kernel_{rule}"] += times
        state.counters[NODES] = state.fired[:] = 0

    def _advance(self, model: Model, state: State) -> int:
        """One slice of work. It ends at the same node whether it is compiled or not."""
        global _interpreted
        # The next value that a group can have, which is what it must reach.
        target = (self._best.floor // self._grain + 1) * self._grain
        end = int(state.counters[WORK]) + _SLICE
        if len(model.alpha) > _MOST_INTERPRETED and not compiler.compiled():
            compiler.wait_for_compiled(self._problem.clock)
        while not (advance := compiler.compiled()):
            started, work = perf_counter(), min(state.counters[WORK] + _INTERPRETED_SLICE, end)
            outcome = search.advance(model, state, target, work)
            _interpreted += perf_counter() - started
            if outcome != search.PAUSED or state.counters[WORK] >= end:
                return outcome
            self._problem.clock.check()
            if _interpreted > _WORTH_LOADING:
                compiler.wait_for_compiled(self._problem.clock)
        return advance(model, state, target, end)

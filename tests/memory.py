"""Run the solvers on a `Case`, with NetworkX behind the `Network` protocol."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

from toss_neo.clock import Clock
from toss_neo.request import Settings
from toss_neo.solvers.model.candidates import Servers, rank
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.solve import solve


class MemoryNetwork:
    def __init__(self, case):
        self.case = case

    def neighbourhoods(self, nodes, hops, limit=None):
        near = ([u for u, d in self.case.distances[v].items() if 0 < d <= hops] for v in nodes)
        return [np.array(found[:limit], dtype=np.int64) for found in near]

    def within(self, node, others, hops):
        return [self.case.distances[node].get(other, hops + 1) <= hops for other in others]

    def edges(self, nodes, degree):
        graph = self.case.social
        if degree:
            nodes = nx.k_core(self.case.simple.subgraph(nodes), degree)
        ends = np.array(list(graph.subgraph(nodes).edges()), dtype=np.int64).reshape(-1, 2)
        return ends[:, 0], ends[:, 1]

    def idle(self, near=None, hops=1):
        case = self.case
        found = (
            case.social
            if near is None
            else [*near, *np.concatenate(self.neighbourhoods(near, hops))]
        )
        return {int(v): f"o{v}" for v in found if not case.weights(v) and case.passes_filters(v)}


class Fuse(Clock):
    """A clock that fails at a given look, so that a test can stop a search anywhere."""

    def __init__(self, looks, error):
        super().__init__(1000)
        self.looks, self.error = looks, error

    def check(self):
        super().check()
        self.looks -= 1
        if self.looks < 0:
            raise self.error


def pose(case, clock=None):
    active = [v for v in case.social if case.weights(v) and case.is_candidate(v)]
    servers = {}
    for task in case.query.tasks:
        nodes = [v for v in active if task in case.accuracy[v]]
        weights = [case.accuracy[v][task] for v in nodes]
        servers[task] = Servers(np.array(nodes, dtype=np.int64), np.array(weights, dtype=float))
    included = tuple(int(name[1:]) for name in case.query.include)
    candidates = rank(case.query, {v: f"o{v}" for v in active}, servers, included)
    return Problem(case.query, candidates, MemoryNetwork(case), clock or Clock(1000), Counter())


def run(case, clock=None, **settings):
    """The problem and the incumbents that a method leaves."""
    problem, best = pose(case, clock), Incumbents(case.query.top)
    with problem.clock.running():
        solve(problem, Settings(**settings), best)
    return problem, best


def assert_optimal(case, best):
    assert best.proven
    assert len({group.nodes for group in best.groups}) == len(best.groups)
    assert all(case.is_valid(group.nodes) for group in best.groups)
    values = [case.value(group.nodes) for group in best.groups]
    assert values == pytest.approx(case.best_values, rel=1e-8, abs=1e-9)


def assert_ceiling_is_true(case, problem, best):
    held = {group.nodes for group in best.groups}
    missed = [case.value(group) for group in case.valid_groups if frozenset(group) not in held]
    if missed:
        bound = max(best.ceiling, best.floor)
        assert bound >= 0
        assert max(missed) <= bound * problem.candidates.unit * (1 + 1e-8) + 1e-9

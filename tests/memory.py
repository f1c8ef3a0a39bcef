"""Run the solvers on a `Case`, with NetworkX behind the `Network` protocol."""

from collections import Counter
from dataclasses import replace
from math import dist, inf

import networkx as nx
import numpy as np

from tests.definition import exactly, parts, passes
from toss_neo import Member, Result
from toss_neo.clock import Clock
from toss_neo.positions import Axes
from toss_neo.query.request import Settings
from toss_neo.query.sites import sites_of
from toss_neo.search.explain import remedies
from toss_neo.search.explain.trials import Trials
from toss_neo.solvers.model.attributes import Attributes
from toss_neo.solvers.model.candidates import Servers, rank
from toss_neo.solvers.model.geometry import sites_in_range
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.ranking import Ranking
from toss_neo.solvers.solve import solve


class MemoryNetwork:
    def __init__(self, case):
        self.case = case
        self.effort = 0

    def quote(self, count):
        return 20 * count

    def incident(self, nodes):
        pairs = [(v, u) for v in nodes.tolist() for u in self.case.simple[v]]
        return tuple(np.array(pairs, dtype=np.int64).reshape(-1, 2).T)

    def relays(self, nodes):
        return np.array(list(map(self.case.relays, nodes.tolist())), dtype=bool)

    def neighbourhoods(self, nodes, hops, limit=None):
        near = ([u for u, d in self.case.distances[v].items() if 0 < d <= hops] for v in nodes)
        return [np.array(found[:limit], dtype=np.int64) for found in near]

    def within(self, node, others, hops):
        return [self.case.distances[node].get(other, hops + 1) <= hops for other in others]

    def within_route(self, node):
        limit = parts(self.case.query.route)[2]
        near = [u for u, length in self.case.lengths(node).items() if length <= limit]
        return np.array(near, dtype=np.int64)

    def edges(self, nodes, degree):
        filtered = self.case.query.link_where or self.case.query.down
        graph = self.case.simple if filtered else self.case.social  # With its loops and repeats.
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
        nodes = [v for v in active if task in case.weights(v)]
        weights = [case.accuracy[v][task] for v in nodes]
        servers[task] = Servers(np.array(nodes, dtype=np.int64), np.array(weights, dtype=float))
    query, axes = case.query, Axes(("x", "y"), geographic=False)
    sites = sites_of(query.sites, query.area, query.spacing, geographic=False)
    rivals = [[int(name[1:]) for name in ids] for ids in query.not_together]
    attributes = Attributes(axes=axes, sites=sites, not_together=rivals)
    sensors = {v: (case.position(v), case.range_of(v), 1) for v in filter(case.position, active)}
    in_range = sites_in_range(axes, sites, sensors, Clock(1000)) if sites else None
    candidates = replace(
        rank(query, {v: f"o{v}" for v in active}, servers, in_range),
        included=tuple(int(name[1:]) for name in query.include),
        kept=tuple(v for v in case.social if f"o{v}" in query.keep),
    )
    for v in filter(case.is_candidate, case.social):
        attributes.positions[v] = case.position(v)
        for key in (*query.summed, *query.per):
            attributes.values[key][v] = case.facts(v)[key]
        for _, text in query.quotas:
            attributes.passing[text] |= {v} if passes(case.facts(v), [text]) else set()
    network = MemoryNetwork(case)
    return Problem(query, candidates, network, clock or Clock(1000), Counter(), attributes)


def run(case, clock=None, goal="best", **settings):
    """The problem and the ranking that a method leaves."""
    problem = pose(case, clock)
    ranking = Ranking(problem, goal)
    with problem.clock.running():
        solve(problem, Settings(**settings), ranking)
    return problem, ranking


class MemoryTrials(Trials):
    def __init__(self, case):
        super().__init__(case.query)
        self.case = case

    def search(self, query, clock, goal):
        case = replace(self.case, query=query)
        groups = run(case, clock, goal)[1].groups
        nodes = groups[0].nodes if groups else ()
        members = tuple(Member(id=f"o{v}", properties=case.facts(v)) for v in nodes)
        status = "optimal" if groups else "infeasible"
        return Result(query=query, method="auto", status=status, members=members)

    def distances(self, query):
        case = replace(self.case, query=query)
        candidates = filter(case.is_candidate, case.social)
        return [dist(case.position(v), query.near[:2]) for v in candidates]

    def link_levels(self, comparison):
        levels = {level for *_, level in self.case.social.edges(data=comparison.key)}
        return float(comparison.values[0].text), sorted(levels)


def explained(case):
    """Why a case has no group."""
    return remedies(MemoryTrials(case), sum(map(case.is_candidate, case.social)), Clock(1000))


def assert_optimal(case, best):
    assert best.proven
    case.assert_best([group.nodes for group in best.groups])


def assert_ceiling_is_true(case, problem, best):
    """For a list of incumbents: it bounds every group that the list does not hold."""
    held = {group.nodes for group in best.groups}
    missed = [case.value(group) for group in case.valid_groups if frozenset(group) not in held]
    if missed:
        bound = max(best.ceiling, best.floor)
        assert bound >= 0
        assert max(missed) <= bound * problem.candidates.unit * (1 + 1e-8) + 1e-9


def assert_bounds_are_true(case, problem, ranking):
    """For a ranking: the bounds that a result would report."""
    groups = [group.nodes for group in ranking.groups]
    dearest = case.standing(groups[0])[0] if groups else [inf]
    bound = max([ranking.ceiling * problem.candidates.unit, *map(case.value, groups[:1])])
    for group in case.valid_groups:
        cost, value = case.standing(group)
        assert cost > dearest or -value <= bound * (1 + 1e-8) + 1e-9
        assert ranking.cost_bound is None or exactly(ranking.cost_bound) <= cost[0]

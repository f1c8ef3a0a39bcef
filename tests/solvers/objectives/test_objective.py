"""The searches know no more of an objective than its interface says."""

from dataclasses import replace
from typing import get_args

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from tests.definition import Case
from tests.graphs import ONE_STAGE, cases, covering_case, seeded
from tests.memory import assert_optimal, pose, run
from toss_neo import Query
from toss_neo.query.query import Score
from toss_neo.report.words import glossary
from toss_neo.search.verifier.score import _JOINS
from toss_neo.search.watcher import plain_bound
from toss_neo.solvers.exact.auto import auto
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.objectives import SCORES, Objective
from toss_neo.solvers.objectives.objective import ByDemand


class TwoBest(Objective):
    def value(self, ranks):
        return sum(sorted(self.alpha[list(ranks)].tolist())[-2:])


@seeded(100)
@given(case=cases(options=True, planning=True, most=10, **ONE_STAGE))
def test_a_new_score_needs_only_its_value(case):
    problem, best = pose(case), Incumbents()
    problem = replace(problem, candidates=replace(problem.candidates, score=TwoBest))
    auto(problem, best)
    values = sorted(map(problem.candidates.value, case.valid_groups))
    assert best.proven
    assert [group.value for group in best.groups] == values[-1:]


def test_a_new_score_is_not_taken_to_saturate(monkeypatch):
    query = Query(tasks="a", size=3, score="best")
    assert plain_bound(query) == 1
    monkeypatch.setitem(SCORES, "best", TwoBest)
    assert plain_bound(query) == 3


@pytest.mark.parametrize("score", sorted({*SCORES, *get_args(Score)}))
def test_each_score_has_all_its_parts(score):
    for seed in range(20):
        case = covering_case(seed, score=score)
        assert_optimal(case, run(case)[1])
        assert all(
            case.value(group) <= plain_bound(case.query) + 1e-9 for group in case.valid_groups
        )
    assert "The value of each task" in glossary(case.query)
    assert score in _JOINS


@pytest.mark.parametrize("score", SCORES)
def test_values_gains_and_planes_agree_with_the_definition(score):
    for seed in range(150):
        case, chance = covering_case(seed, score=score), np.random.default_rng(seed)
        candidates = pose(case).candidates
        objective, count = candidates.objective, len(candidates)
        constants, slopes = objective.planes(chance.random(count) ** 2)
        for _ in range(5):
            chosen = chance.random(count) < 0.4
            ranks = np.flatnonzero(chosen).tolist()
            value, gains = objective.value(ranks), objective.gains(ranks)
            defined = case.value(candidates.nodes[ranks].tolist())
            assert value * candidates.unit == pytest.approx(defined, rel=1e-9, abs=1e-8)
            assert constants.sum() + slopes @ chosen[objective.demands.servers] >= value - 100
            for rank in np.flatnonzero(~chosen).tolist():
                slack = gains[rank] - (objective.value([*ranks, rank]) - value)
                assert slack >= -100
                assert slack <= 100 or not (objective.additive or isinstance(objective, ByDemand))


@pytest.mark.parametrize("score", SCORES)
def test_a_heavy_candidate_that_is_in_no_group_hides_no_better_one(score):
    social = nx.empty_graph(5, nx.MultiDiGraph)
    social.add_edges_from([(1, 2), (3, 4)])
    sites = [[0, 0, 1e12], [10, 0, 900], [20, 0, 500], [30, 0, 501]]
    query = Query(tasks="a", size=2, connected=True, sites=sites, range=1, score=score)
    places = {v: {"x": x, "y": 0} for v, x in enumerate([0, 10, 50, 20, 30])}
    case = Case(social, {v: {"a": 1.0} for v in social}, query, places)
    assert_optimal(case, run(case)[1])

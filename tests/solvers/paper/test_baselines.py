from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from tests.definition import Case
from tests.graphs import cases, seeded
from tests.memory import assert_bounds_are_true, assert_optimal, run
from toss_neo import InputError, Query
from toss_neo.query.request import Request


@seeded(300)
@given(case=cases(options=True, most=11))
def test_brute_is_optimal(case):
    assert_optimal(case, run(case, method="brute")[1])


@seeded(200)
@given(case=cases())
def test_dps_returns_p_candidates_under_a_true_bound(case):
    problem, best = run(case, method="dps")
    assert len(best.groups) == (len(problem.candidates) >= case.query.size)
    for group in best.groups:
        assert len(group.nodes) == case.query.size
        assert all(map(case.is_candidate, group.nodes))
    assert_bounds_are_true(case, problem, best)


def test_dps_finds_a_planted_clique_however_inaccurate():
    social = nx.MultiDiGraph([*combinations(range(6), 2), *((v, 6 + v % 3) for v in range(9, 60))])
    accuracy = {v: {"a": 0.1 if v < 6 else 1.0} for v in social}
    case = Case(social, accuracy, Query(tasks=["a"], size=6, degree=2))
    assert run(case, method="dps")[1].groups[0].nodes == set(range(6))


@pytest.mark.parametrize("method", ["hae", "rass", "dps"])
@pytest.mark.parametrize(
    "option", [{"cover": True}, {"connected": True}, {"include": ["x"]}, {"top": 2}]
)
def test_a_paper_method_refuses_what_it_cannot_honour(method, option):
    with pytest.raises(InputError, match=f"{method} cannot honour --{next(iter(option))}"):
        Request.read({"tasks": "a", "size": 3, "method": method, **option})


@pytest.mark.parametrize(("method", "other"), [("hae", "degree"), ("rass", "hops")])
def test_each_algorithm_refuses_the_others_constraint(method, other):
    with pytest.raises(InputError, match=f"--{other}"):
        Request.read({"tasks": "a", "size": 3, "hops": 2, "degree": 1, "method": method})

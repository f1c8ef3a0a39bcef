from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import cases, drawn_case, random_case, seeded
from tests.memory import Fuse, assert_bounds_are_true, assert_optimal, run
from toss_neo.errors import OutOfTimeError

DEVICES = ("crp", "aro", "aop", "rgp")
# A graph that fits all that the paper's text says of Figure 2.
FIGURE_2 = drawn_case(
    [(1, 4), (1, 5), (1, 6), (4, 5), (2, 6), (2, 4), (2, 3)],
    {1: 0.9, 2: 0.8, 3: 0.7, 4: 0.6, 5: 0.55, 6: 0.3},
    size=3,
    degree=2,
    tau=0.05,
)


def test_figure_2_is_solved_in_the_papers_two_expansions():
    problem, best = run(FIGURE_2, method="rass", budget=2)
    assert problem.statistics["pruned_by_crp"] == 1
    assert best.groups[0].nodes == {1, 4, 5}
    assert FIGURE_2.value(best.groups[0].nodes) == pytest.approx(2.05)
    assert not best.proven


def test_figure_2_without_aro_first_takes_the_object_that_leads_nowhere():
    assert not run(FIGURE_2, method="rass", budget=2, without=["aro"])[1].groups


def test_figure_2_is_proven_with_the_help_of_aop():
    problem, best = run(FIGURE_2, method="rass")
    assert best.proven
    assert problem.statistics["pruned_by_aop"] >= 1


@pytest.mark.parametrize(
    "without", [names for count in (0, 1, 4) for names in combinations(DEVICES, count)]
)
@seeded(150)
@given(case=cases(hops=False, most=11))
def test_with_no_budget_it_is_optimal(without, case):
    problem, best = run(case, method="rass", budget=None, without=without)
    assert_optimal(case, best)
    assert not any(problem.statistics[f"pruned_by_{device}"] for device in without)


@pytest.mark.parametrize("device", ["crp", "aop", "rgp"])
def test_each_pruning_saves_expansions(device):
    def expansions(without):
        sample = (random_case(seed, hops=False, degree=True) for seed in range(40))
        runs = (run(case, method="rass", budget=None, without=without) for case in sample)
        return sum(problem.statistics["expansions"] for problem, _ in runs)

    assert expansions([]) < expansions([device])


@seeded(400)
@given(case=cases(hops=False, degree=True), budget=st.integers(1, 30), looks=st.integers(0, 60))
def test_stopped_early_it_is_valid_under_a_true_bound(case, budget, looks):
    problem, best = run(case, Fuse(looks, OutOfTimeError), method="rass", budget=budget)
    assert problem.statistics["expansions"] <= budget
    assert all(case.is_valid(group.nodes) for group in best.groups)
    assert_bounds_are_true(case, problem, best)

"""`auto`, and each search within it, against brute force."""

import random
from dataclasses import replace
from functools import partial

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.definition import Case
from tests.graphs import ONE_STAGE, cases, random_case, seeded
from tests.memory import (
    Fuse,
    assert_bounds_are_true,
    assert_ceiling_is_true,
    assert_optimal,
    pose,
    run,
)
from tests.soak import searching
from toss_neo import Query
from toss_neo.errors import OutOfTimeError
from toss_neo.solvers.constraints import least_degree
from toss_neo.solvers.exact.branch_and_bound import BranchAndBound
from toss_neo.solvers.exact.branch_and_cut import BranchAndCut
from toss_neo.solvers.exact.components import search_by_components
from toss_neo.solvers.exact.kernel_search import KernelSearch
from toss_neo.solvers.exact.subtree_search import SubtreeSearch
from toss_neo.solvers.exact.tabu_search import TabuSearch
from toss_neo.solvers.model.incumbents import Incumbents


@pytest.fixture(params=["as shipped", "as on a large graph"])
def scale(request):
    with searching(request.param):
        yield


@seeded(400)
@given(case=cases())
def test_auto_is_optimal(case, scale):
    assert_optimal(case, run(case)[1])


@seeded(800)
@given(case=cases(options=True))
def test_auto_is_optimal_under_any_options(case, scale):
    assert_optimal(case, run(case)[1])


@seeded(400)
@given(case=cases(planning=True) | cases(options=True, planning=True))
def test_auto_is_optimal_under_the_planners_options(case, scale):
    problem, ranking = run(case)
    assert_optimal(case, ranking)
    assert_bounds_are_true(case, problem, ranking)
    if case.query.has_cost and ranking.groups:
        assert ranking.cost_bound == pytest.approx(case.cost(ranking.groups[0].nodes), rel=1e-15)


@seeded(400)
@given(case=cases(options=True, allow_idle=True, among=None, planning=True))
def test_auto_is_optimal_with_idle_objects(case, scale):
    assert_optimal(case, run(case)[1])


@pytest.mark.parametrize("search", [BranchAndBound, BranchAndCut, KernelSearch])
@seeded(500)
@given(case=cases(options=True, planning=True, **ONE_STAGE), peel=st.booleans())
def test_each_search_alone_is_optimal_and_its_bound_is_always_true(search, case, peel):
    problem, best = pose(case), Incumbents(case.query.top)
    if peel:
        problem = problem.peeled(least_degree(case.query))
    tree = search(problem, best)
    while tree.step() is not None:
        best.cap(tree.bound())
        assert_ceiling_is_true(case, problem, best)
    best.cap(tree.bound())
    assert_optimal(case, best)


@seeded(300)
@given(case=cases(hops=False, degree=True, most=16))
def test_sharing_places_among_parts_is_optimal(case, scale):
    problem, best = pose(case).peeled(case.query.degree), Incumbents()
    if len(problem.candidates):
        search_by_components(problem, best)
        assert_optimal(case, best)


@pytest.mark.parametrize("search", [BranchAndBound, BranchAndCut, KernelSearch])
@seeded(600)
@given(case=cases(degree=True), short=st.floats(0.001, 0.09))
def test_a_floor_from_elsewhere_hides_no_better_group(search, case, short):
    """A piece's floor comes from other parts, so it can lie between two values of this one."""
    problem = pose(case).peeled(case.query.degree)
    floor = max(round((sum(case.best_values) - short) / problem.candidates.unit), -1)
    best = Incumbents(floor=floor)
    tree = search(problem, best)
    while tree.step() is not None:
        pass
    best.cap(tree.bound())
    assert_optimal(case, best)


@pytest.mark.parametrize("error", [OutOfTimeError, KeyboardInterrupt])
@seeded(300)
@given(case=cases(options=True) | cases(options=True, planning=True), looks=st.integers(0, 60))
def test_a_stopped_search_leaves_valid_groups_and_a_true_bound(error, case, looks, scale):
    problem, best = run(case, Fuse(looks, error))
    assert all(case.is_valid(group.nodes) for group in best.groups)
    assert_bounds_are_true(case, problem, best)


@seeded(200)
@given(case=cases(options=True) | cases(options=True, planning=True))
def test_any_group_is_found_exactly_when_one_exists(case):
    case = replace(case, query=replace(case.query, top=1, overlap=None))
    _, best = run(case, goal="any")
    assert best.proven
    assert [case.is_valid(group.nodes) for group in best.groups] == [True] * len(case.best_values)


@pytest.mark.parametrize(
    ("search", "shape", "steps"),
    [
        (TabuSearch, {"degree": True}, 150),
        (partial(SubtreeSearch, shares=lambda: None), {"degree": False, "connected": True}, 30),
    ],
)
def test_a_local_search_alone_reaches_the_optimum_of_most_small_cases(search, shape, steps):
    solvable = reached = 0
    for case in (random_case(seed, hops=False, **shape) for seed in range(80)):
        if case.best_values:
            problem, best = pose(case).peeled(case.query.degree), Incumbents()
            local = search(problem, best)
            for _ in range(steps):
                local.step()
            assert all(case.is_valid(group.nodes) for group in best.groups)
            solvable += 1
            reached += any(case.value(g.nodes) > case.best_values[0] - 1e-9 for g in best.groups)
    assert reached >= 0.9 * solvable > 20


def test_an_odd_group_among_many_pairs_is_proven():
    """Any search of the whole would try each choice of seven pairs."""
    chance = random.Random(0)
    social = nx.MultiDiGraph([(v, v + 1) for v in range(0, 400, 2)] + [(400, 401), (401, 402)])
    accuracy = {v: {"a": chance.randint(900, 1000) / 1000 if v < 400 else 0.1} for v in social}
    case = Case(social, accuracy, Query(tasks=["a"], size=15, degree=1))
    pairs = sorted((case.value([v, v + 1]) for v in range(0, 400, 2)), reverse=True)

    _, best = run(case, Fuse(100_000, OutOfTimeError))

    assert best.proven
    assert case.value(best.groups[0].nodes) == pytest.approx(sum(pairs[:6]) + 0.3)


def test_decimal_sums_tie_exactly_and_the_lesser_id_wins():
    accuracy = {0: {"a": 1.0}, 1: {"a": 0.3}, 2: {"a": 0.1, "b": 0.2}}
    case = Case(nx.empty_graph(3, nx.MultiDiGraph), accuracy, Query(tasks=["a", "b"], size=2))
    assert run(case)[1].groups[0].nodes == {0, 1}


def test_tiny_weights_are_still_told_apart():
    accuracy = {0: {"a": 1e-15}, 1: {"a": 2e-15}, 2: {"a": 3e-15}}
    case = Case(nx.empty_graph(3, nx.MultiDiGraph), accuracy, Query(tasks=["a"], size=2))
    assert run(case)[1].groups[0].nodes == {1, 2}

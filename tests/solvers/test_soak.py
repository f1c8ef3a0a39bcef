"""The first cases of the long runs, and proof that they can fail."""

import pytest

from tests import soak_neo4j
from tests.soak import check_all, never_exercised
from toss_neo import InputError
from toss_neo.arithmetic import decimal
from toss_neo.results import sweep
from toss_neo.search.explain import changes
from toss_neo.search.explain.trials import Trials
from toss_neo.solvers import solve
from toss_neo.solvers.cost import Cost, Savings


@pytest.mark.once
def test_a_quick_part_agrees_with_brute_force_and_reaches_every_rule():
    assert never_exercised(check_all(range(2_000))) == []


def test_a_quick_part_agrees_through_neo4j(graph, database):
    counts = soak_neo4j.check_all(graph, database, range(18))
    assert counts["optimal"] and counts["infeasible"]


def trusting_savings(patch, when):
    """For one goal, or one sign of an extreme sum, rounded savings are taken for exact."""

    class Trusted(Savings):
        exact = property(lambda _: True, lambda *_: None)

    def faulty(problem, settings, ranking):
        with patch.context() as inner:
            if when in (ranking.goal, ranking.goal[1]):
                inner.setattr(solve, "Savings", Trusted)
                inner.setattr(Cost, "parts", lambda cost, size: [cost])
            solve.solve(problem, settings, ranking)

    patch.setattr("tests.memory.solve", faulty)


def the_exact_sum_is_rounded(patch):
    usual = changes.exact_sum
    patch.setattr(changes, "exact_sum", lambda values: decimal(float(usual(values))))


def a_trial_drops_the_querys_own_cost(patch):
    usual = Trials.run

    def run(trials, change, clock, goal="any"):
        return usual(trials, change | ({} if goal == "any" else {"cheapest": None}), clock, goal)

    patch.setattr(Trials, "run", run)


def a_suggestion_is_checked_as_if_typed(patch):
    def varied(query, parameter, value):
        if 1e15 < abs(value) < changes.BEYOND_ANY_SUM:
            raise InputError("out of range")
        return sweep.varied(query, parameter, value)

    patch.setattr(changes, "varied", varied)


FAULTS = {
    "rounded savings prove the cheapest group": lambda patch: trusting_savings(patch, "best"),
    "rounded savings prove the least total": lambda patch: trusting_savings(patch, 1),
    "rounded savings prove the largest total": lambda patch: trusting_savings(patch, -1),
    "the exact sum is rounded": the_exact_sum_is_rounded,
    "a trial drops the query's own cost": a_trial_drops_the_querys_own_cost,
    "a suggestion is checked as if typed": a_suggestion_is_checked_as_if_typed,
}


@pytest.mark.once
@pytest.mark.parametrize("fault", FAULTS)
def test_the_run_catches_a_fault_of_arithmetic(fault, monkeypatch):
    FAULTS[fault](monkeypatch)
    first = 13_301 if "largest" in fault else 1  # That one shows in one case of two thousand.
    with pytest.raises((AssertionError, InputError)):
        check_all(range(first, 100_000, 7))  # The cases about prices.

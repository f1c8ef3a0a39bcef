"""Costs, sizes and alternatives, which `solve` turns into several searches."""

from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given

from tests.definition import Case
from tests.graphs import cases, seeded
from tests.memory import Fuse, assert_optimal, explained, pose, run
from toss_neo import Query
from toss_neo.errors import OutOfTimeError
from toss_neo.solvers.constraints.forms.rule import Extreme
from toss_neo.solvers.cost import costs_of


def priced(prices, **query):
    accuracy = {v: {"a": (v + 1) / max(len(prices), 10)} for v in range(len(prices))}
    properties = {v: {"price": price} for v, price in enumerate(prices)}
    social = nx.empty_graph(len(prices), nx.MultiDiGraph)
    return Case(social, accuracy, Query(tasks=["a"], **query), properties)


@seeded(300)
@given(case=cases(options=True, planning=True, most=10))
def test_brute_force_takes_every_option(case):
    assert_optimal(case, run(case, method="brute")[1])


def test_decimals_compare_exactly():
    (group,) = run(priced([0.1, 0.2, 0.2000000000000001], size=2, total="price<=0.3"))[1].groups
    assert group.nodes == {0, 1}


def test_amounts_too_wide_for_a_machine_word_compare_exactly():
    case = priced([1e-30, 2e-30, 1e30], size=2, total=f"price<={10**30}.{'0' * 29}1")
    assert run(case)[1].groups[0].nodes == {0, 2}


def test_a_cent_in_a_billion_comes_before_accuracy():
    case = priced([1e9, 1e9, 1e9 + 0.01], size=2, cheapest="price")
    assert run(case)[1].groups[0].nodes == {0, 1}


def test_the_dearest_group_is_found_for_an_explanation():
    case = priced([5, 9, 1, 7], size=2, cheapest="price")
    assert run(case, goal=Extreme("price", -1))[1].groups[0].nodes == {1, 3}


def test_one_huge_price_does_not_round_the_others_away():
    case = priced([10.01, 10.02, 10.45, 10.49, 99999999999.9], size=2, cheapest="price", top=2)
    _, ranking = run(case)
    assert [group.nodes for group in ranking.groups] == [{0, 1}, {0, 2}]
    assert ranking.cost_bound == 20.03


def pairs_and_a_loner(price, **query):
    """Two linked pairs, priced 900 each and 100 each, and one object with no link."""
    case = priced([900, 900, 100, 100, price], size=2, hops=1, **query)
    case.social.add_edges_from([(0, 1), (2, 3)])
    return case


@pytest.mark.parametrize("price", [-1e15, 1e15, -1e300, 1e-300, -123456789012345.6])
def test_an_extreme_price_that_no_group_has_changes_nothing(price):
    _, ranking = run(pairs_and_a_loner(price, cheapest="price"))
    assert (ranking.groups[0].nodes, ranking.cost_bound) == ({2, 3}, 200)
    why = explained(pairs_and_a_loner(price, total="price>=2000"))
    assert why.suggestions[0].flags == "--total 'price>=1800'"


def test_costs_that_differ_in_their_last_digit_are_told_apart():
    prices = [1 + count * 2**-52 for count in (1, 0, 2, 3)] + [2**0.5, 1e5 / 7**0.5]
    assert run(priced(prices, size=2, cheapest="price"))[1].groups[0].nodes == {0, 1}


def test_computed_prices_with_many_ties_are_proven_without_listing_the_ties():
    prices = [(100 + v % 3) / 3 for v in range(300)]
    problem, ranking = run(priced(prices, size=8, cheapest="price"), Fuse(5_000, OutOfTimeError))
    assert ranking.proven, problem.statistics
    assert ranking.groups[0].nodes == set(range(276, 300, 3))


@seeded(300)
@given(case=cases(planning=True, most=8, cheapest="price", smallest=False, keep=()))
def test_the_parts_of_a_cost_order_groups_as_it_does(case):
    cost, size = costs_of(problem := pose(case))[0], case.query.size
    nodes, parts = problem.candidates.nodes.tolist(), cost.parts(size)
    groups = [group for count in (size - 1, size) for group in combinations(nodes, count)]
    by_parts = sorted(groups, key=lambda group: [part.of(group) for part in parts])
    assert by_parts == sorted(groups, key=cost.of)


@pytest.mark.parametrize(
    ("prices", "options", "limit"),
    [
        ([100 / 3, 1000], {}, "1033.333333333333336"),
        ([100, 1e15], {}, "1000000000000100"),
        ([100, 200, 300], {"cheapest": "power"}, "500"),
        ([300, 400, 500], {"total": ["price<=250", "price<=600"]}, "700"),
    ],
)
def test_the_least_total_is_suggested_with_all_its_digits(prices, options, limit):
    case = priced(prices, size=2, **{"total": "price<=250"} | options)
    for v in range(1, len(prices)):
        case.properties[v]["power"] = 1
    why = explained(case)
    assert [one.flags for one in why.suggestions] == [f"--total 'price<={limit}'"]
    assert why.complete

"""Costs, sizes and alternatives, which `solve` turns into several searches."""

import networkx as nx
from hypothesis import given

from tests.definition import Case
from tests.graphs import cases, seeded
from tests.memory import assert_optimal, run
from toss_neo import Query


def priced(prices, **query):
    accuracy = {v: {"a": (v + 1) / 10} for v in range(len(prices))}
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
    assert run(case, goal="dearest")[1].groups[0].nodes == {1, 3}


def test_one_huge_price_does_not_round_the_others_away():
    case = priced([10.01, 10.02, 10.45, 10.49, 99999999999.9], size=2, cheapest="price", top=2)
    _, ranking = run(case)
    assert [group.nodes for group in ranking.groups] == [{0, 1}, {0, 2}]
    assert ranking.cost_bound == 20.03

"""The verifier, against searches that lie."""

import pytest

from toss_neo import Member, Query
from toss_neo.errors import GraphChangedError
from toss_neo.positions import Axes
from toss_neo.search.verifier.result import Claim, verify
from toss_neo.store.evidence import Evidence

# A path 1 - 2, and 3 two hops from each.
GROUP = Evidence(
    {
        v: Member(
            id=f"o{v}",
            accuracy={"a": 0.5},
            alpha=0.5,
            properties={"price": v / 10, "owner": "county", "x": v, "y": 0},
            distance=v,
        )
        for v in (1, 2, 3)
    },
    {(1, 2)},
    {(1, 2): 1, (1, 3): 2, (2, 3): 2},
    axes=Axes(("x", "y"), geographic=False),
)


def check(claim=None, method="auto", **options):
    query = Query(**{"tasks": ["a", "b"], "size": 3} | options)
    return verify(query, method, claim or Claim([1.5], 1.5, proven=True), [GROUP])


def test_a_valid_group_is_optimal_only_with_a_proof():
    assert check(hops=2).status == "optimal"
    unproven = check(Claim([1.5], 2.0, proven=False), hops=2)
    assert (unproven.status, unproven.upper_bound) == ("feasible", 2.0)


@pytest.mark.parametrize(
    "options",
    [
        {"hops": 1},
        {"degree": 1},
        {"connected": True},
        {"cover": True},
        {"include": ["o9"]},
        {"exclude": ["o1"]},
        {"among": ["o1", "o2"]},
        {"tau": 0.6},
        {"size": 4},
        {"weights": {"a": 2}},
        {"size": 5, "min_size": 4},
        {"down": ["o1"]},
        {"near": (0, 0, 2.5)},
        {"reach": ["role=gateway"], "reach_hops": 1},
        {"need": {"a": 4}},
        {"total": ["price<=0.59"]},
        {"total": ["price>=0.61"]},
        {"total": ["weight<=9"]},
        {"per": {"owner": 2}},
        {"apart": 1.5},
        {"survive": 0},
    ],
)
def test_a_group_that_is_not_as_claimed_is_never_reported(options):
    with pytest.raises(GraphChangedError):
        check(**options)


def test_a_baseline_that_breaks_constraints_has_each_named():
    result = check(method="dps", hops=1, degree=1)
    assert result.status == "relaxed"
    assert len(result.violations) == 2


def test_a_group_on_the_border_of_each_rule_is_valid():
    rules = {"total": ["price<=0.6", "price>=0.6"], "near": (0, 0, 3), "apart": 1, "need": {"a": 3}}
    assert check(**rules, per={"owner": 3}, min_size=1).property_totals == {"price": 0.6}


def test_a_cost_is_counted_again():
    assert check(Claim([1.5], 1.5, True, [0.6], 0.6), cheapest="price").cost == 0.6
    with pytest.raises(GraphChangedError):
        check(Claim([1.5], 1.5, True, [0.5], 0.5), cheapest="price")


def test_groups_that_share_too_much_are_never_reported():
    query = Query(tasks=["a"], size=3, top=2, overlap=2)
    with pytest.raises(GraphChangedError):
        verify(query, "auto", Claim([1.5, 1.5], 1.5, proven=True), [GROUP, GROUP])

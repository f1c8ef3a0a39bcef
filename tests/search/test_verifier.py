"""The verifier, against searches that lie."""

import pytest

from toss_neo import Member, Query
from toss_neo.errors import GraphChangedError
from toss_neo.search.verifier import Claim, verify
from toss_neo.solvers.model.evidence import Evidence

# A path 1 - 2, and 3 two hops from each.
GROUP = Evidence(
    {v: Member(id=f"o{v}", accuracy={"a": 0.5}, alpha=0.5) for v in (1, 2, 3)},
    {(1, 2)},
    {(1, 2): 1, (1, 3): 2, (2, 3): 2},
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
    ],
)
def test_a_group_that_is_not_as_claimed_is_never_reported(options):
    with pytest.raises(GraphChangedError):
        check(**options)


def test_a_baseline_that_breaks_constraints_has_each_named():
    result = check(method="dps", hops=1, degree=1)
    assert result.status == "relaxed"
    assert len(result.violations) == 2

"""The first cases of the long run."""

from tests.soak import check_all, never_exercised


def test_a_quick_part_agrees_with_brute_force_and_reaches_every_rule():
    assert never_exercised(check_all(range(2_000))) == []

from dataclasses import replace

import pytest

from toss_neo import Explanation, Member, Query, Result, WeakPoint
from toss_neo.report import words
from toss_neo.report.drawing import marks_of
from toss_neo.report.members import stored_text

A, B, C, HUB, GATE = (Member(id=name) for name in ("a", "b", "c", "hub", "gate"))


def answer(**options):
    query = Query(tasks="smoke", size=3, **options)
    return Result(query=query, method="auto", status="optimal", members=(A, B, C))


def test_distances_have_their_unit_on_the_globe():
    flat = answer(near=(38.5, -121.5, 1.5), apart=2)
    assert "at most 1.5 from 38.5, -121.5; at least 2 apart" in words.question(flat)
    globe = words.question(replace(flat, distance_unit="km"))
    assert "at most 1.5 km from 38.5, -121.5; at least 2 km apart" in globe


def test_only_the_relays_that_a_rule_needs_are_named_and_a_gateway_is_none():
    routes = {"routes": ((A, HUB, B),), "reach_routes": ((A, GATE), (B, C, GATE), (C,))}
    assert words.relays(replace(answer(), **routes)) == ""
    assert words.relays(replace(answer(hops=2), **routes)) == "Relays: hub."
    marks, _ = marks_of(replace(answer(hops=2), **routes))
    assert [mark.label for mark in marks] == ["1", "2", "3", "r1", "g1"]
    assert [mark.id for mark in marks if mark.gateway] == ["c", "gate"]
    assert words.reaches(replace(answer(), **routes)) == "Reached: gate by a, b."


def test_weak_relays_come_first_and_members_of_one_sum_share_a_line():
    points = [WeakPoint(id=one, rule="total", reason="the sum is low") for one in "abc"]
    points += [WeakPoint(id=one, rule="hops", reason="too far") for one in ("b", "hub")]
    assert words.weak_points(replace(answer(), weak_points=tuple(points)))[1] == [
        ("hub", "without it, too far"),
        ("b", "without it, too far"),
        ("3 alike", "a, b, c: without any one of them, the group fails --total"),
    ]
    _, lines = words.weak_points(
        replace(answer(), weak_points=tuple(points)), {"a": "2", "b": "r1"}
    )
    assert lines[-1][1].startswith("no. 2 (id a), r1 (id b), c: without")


def test_a_step_that_removed_nobody_is_not_listed():
    funnel = {"have_tasks": 9, "pass_tau": 9, "pass_filters": 2, "survive_core": 2}
    why = Explanation(funnel=funnel, notes=(), suggestions=(), complete=True)
    assert [count for count, _ in words.funnel(answer().query, why)] == ["9", "2"]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.399499261732041, "0.399499"),
        (12345678.99, "12345678.99"),
        (-105.179377, "-105.179377"),
        (1e-20, "1e-20"),
    ],
)
def test_only_long_fractions_are_rounded(value, text):
    assert stored_text(value) == text

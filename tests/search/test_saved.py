"""Showing, checking and repairing saved groups, in Python and at the command line."""

import networkx as nx
import pytest

from tests.definition import Case
from tests.graphs import objects_of, store
from toss_neo import InputError, TossWarning

# Two routes of two hops join 0 and 1, but only the one through 4 joins 0 and 2.
LINKS = [(0, 3), (3, 1), (0, 4), (4, 1), (4, 2), (3, 5), (1, 2)]
ACCURACY = {0: {"a": 1.0}, 1: {"a": 0.9}, 2: {"a": 0.8}, 5: {"a": 0.5}}


@pytest.fixture
def saved(graph, database):
    prices = {v: {"price": 10} for v in range(6)}
    store(database, Case(nx.MultiDiGraph(LINKS), ACCURACY, None, prices))
    graph.save_group("watch", graph.find("a", size=3, hops=2, total="price<=30"))
    return graph


def broken(check):
    return [(breach.rule, breach.members) for breach in check.breaches]


def test_a_check_names_the_rule_and_the_members(saved, database):
    assert saved.check_group("watch").valid
    assert saved.check_group("watch", down="o3").valid
    assert broken(saved.check_group("watch", down="o4")) == [("hops", ("o0", "o2"))]
    assert broken(saved.check_group("watch", down="o2")) == [("down", ("o2",))]
    database.write("MATCH (o {id: 'o1'}) SET o.price = 10.01")
    assert broken(saved.check_group("watch")) == [("total", ())]
    database.write("MATCH (o {id: 'o1'}) DETACH DELETE o")
    assert broken(saved.check_group("watch")) == [("gone", ("o1",))]


def test_a_repair_keeps_the_most_members(saved):
    repair = saved.repair_group("watch", down="o4")
    assert (objects_of(repair.result), repair.result.status) == ([0, 1, 5], "optimal")
    assert (repair.leaves, repair.joins, repair.lost) == (("o2",), ("o5",), 0.3)


def test_members_keep_their_numbers_from_one_repair_to_the_next(saved):
    first = saved.repair_group("watch", down="o1").result
    assert (first.members, first.leavers) == ((), {})
    second = saved.repair_group("watch", down="o4").result
    assert second.numbers == {"o0": 1, "o1": 2, "o5": 4}
    assert second.leavers[3].properties["price"] == 10
    saved.save_group("next", second)
    assert saved.check_group("next", down="o0").result.numbers == {"o1": 2, "o5": 4}
    assert saved.find("a", size=2, exclude="o0").after(second).numbers == {"o1": 2, "o2": 5}
    assert saved.find("a", size=2, keep="o5").numbers == {"o0": 2, "o5": 1}


def test_a_repair_says_what_it_drops(saved):
    result = saved.find("a", size=2, hops=2, include="o2", exclude="o5", cheapest="price", top=2)
    saved.save_group("cheap", result)
    with pytest.warns(TossWarning) as caught:
        repair = saved.repair_group("cheap", down="o2")
    assert (objects_of(repair.result), repair.result.query.cheapest) == ([0, 1], "price")
    assert [str(one.message) for one in caught] == list(repair.result.warnings)
    for word, warning in zip(["--top", "o2"], repair.result.warnings, strict=True):
        assert word in warning


def test_a_group_in_the_first_releases_form_can_be_checked_and_repaired(saved, database):
    database.write(
        "CREATE (:TossGroup {name: 'old', members: ['o0', 'o9'], objective: 2.0, method: 'auto', "
        "status: 'optimal', tasks: ['a'], query: $query})",
        {"query": '{"tasks": ["a"], "p": 2, "h": 2, "tau": 0.0, "exclude": ["o8"]}'},
    )
    assert broken(saved.check_group("old")) == [("gone", ("o9",))]
    with pytest.warns(TossWarning, match="'o9', so it cannot be kept"):
        assert saved.repair_group("old").joins == ("o1",)


def test_a_slip_is_an_error_but_an_unreadable_group_is_only_broken(saved, database):
    with pytest.raises(InputError, match="Did you mean 'watch'"):
        saved.check_group("wach")
    with pytest.raises(InputError, match="No object has the id 'o77'"):
        saved.check_group("watch", down="o77")
    database.write("CREATE (:TossGroup {name: 'by hand'})")
    assert broken(saved.check_group("by hand")) == [("query", ())]


def test_the_commands(saved, toss):
    assert "Valid today." in toss("groups", "show", "watch").out
    assert toss("groups", "check").code == 0
    failed = toss("groups", "check", "--down", "o4")
    assert failed.code == 1
    assert "hops: some members are 3 hops apart, more than 2 (o0, o2)" in failed.out

    repaired = toss("groups", "repair", "watch", "--down", "o4", "--save", "next")
    assert "Leaves: o2\nJoins: o5\nChanges: objective from 2.7 to 2.4" in repaired.out
    assert toss("groups", "check", "next", "--format", "json").json()["valid"]
    assert toss("groups", "repair", "watch", "--down", "o4", "--down", "o3").code == 1


def test_a_check_knows_where_the_member_is_that_is_down(stations):
    plan = stations.find("rainfall", size=3, hops=2)
    stations.save_group("watch", plan)
    leavers = stations.check_group("watch", down=plan.members[1].id).result.leavers
    assert {at: one.properties for at, one in leavers.items()} == {2: plan.members[1].properties}


def test_a_check_passes_over_a_bad_accuracy_of_a_member_that_is_down(stations, database):
    plan = stations.find("rainfall", size=3, hops=2)
    stations.save_group("watch", plan)
    lost = plan.members[1].id
    database.write("MATCH ({id: $id})-[edge:ACCURACY]->() SET edge.weight = 0", {"id": lost})
    assert stations.check_group("watch", down=lost).breaches[0].rule == "down"

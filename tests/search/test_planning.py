"""The planner's options on a real Neo4j, against their definition on NetworkX."""

from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given

from tests.definition import Case
from tests.graphs import cases, objects_of, seeded, store
from toss_neo import InputError, Schema, TossWarning, connect
from toss_neo.search import find
from toss_neo.store.network import gateways, on_demand
from toss_neo.store.network.fetch_plan import FetchPlan

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")


@pytest.fixture(params=["in pieces", "whole"])
def fetching(request, monkeypatch):
    """Take each way to the social graph, whatever it would cost."""
    if request.param == "whole":
        monkeypatch.setattr(gateways, "_FEW_NODES", 0)
    else:
        monkeypatch.setattr(on_demand, "_MEETING_HOPS", 3)
    monkeypatch.setattr(FetchPlan, "_price", 0 if request.param == "whole" else 10**9)


def weak_by_definition(case, group):
    found = set()
    for lost in case.social:
        query = case.query._with(down=(*case.query.down, f"o{lost}"))
        after, rest = replace(case, query=query), set(group) - {lost}
        rules = {*after.broken(rest), *["reach"] * (not all(map(after.reaches, rest)))}
        found |= {(f"o{lost}", rule) for rule in rules - {"include", "survive"}}
    return found


def shown(amount):
    """An exact amount as a result holds it."""
    return amount if amount is None or amount.denominator == 1 else float(amount)


def assert_answer_is_true(graph, case):
    result = graph.find(**vars(case.query), explain=False, time_limit=120)
    if not case.valid_groups:
        assert (result.status, result.cost, result.cost_bound) == ("infeasible", None, None)
        return
    groups, first = [result, *result.alternatives], objects_of(result)
    assert result.status == "optimal"
    case.assert_best(list(map(objects_of, groups)))
    assert [group.cost for group in groups] == [shown(case.cost(objects_of(one))) for one in groups]
    assert (result.cost_bound, result.upper_bound) == (result.cost, result.objective)
    assert result.diameter == case.diameter(first)
    assert {(one.id, one.rule) for one in result.weak_points} == weak_by_definition(case, first)
    assert result.property_totals == {k: shown(case.total(first, k)) for k in case.query.summed}
    routes = [[int(one.id[1:]) for one in route] for route in result.routes + result.reach_routes]
    assert all(nx.is_path(case.simple, route) for route in routes)
    assert all(case.relays(v) for route in routes for v in route[1:-1])
    relays = {f"o{v}" for route in routes for v in route if v not in first}
    assert {relay.id for relay in result.relays} == relays


@seeded(70)
@given(case=cases(planning=True) | cases(options=True, planning=True))
def test_any_options_together(graph, database, fetching, case):
    store(database, case)
    assert_answer_is_true(graph, case)


@seeded(30)
@given(
    case=cases(planning=True, hops=True, relay_where="level>=1", survive=None)
    | cases(planning=True, degree=False, reach="level<=0", reach_hops=2, link_where="rssi>=-92")
)
def test_filtered_paths(graph, database, fetching, case):
    store(database, case)
    assert_answer_is_true(graph, case)


@pytest.fixture
def row(graph, database):
    """Four objects in a row, of which the last two lack something."""
    properties = {
        0: {"price": 5, "kind": "mast", "latitude": 38.5, "longitude": -121.5},
        1: {"price": 7, "kind": "pole", "latitude": 39.5, "longitude": -121.5},
        2: {"latitude": 38.5, "longitude": -121.4},
        3: {"price": 1},
    }
    social = nx.MultiDiGraph([(0, 1), (1, 2), (2, 3)])
    store(database, Case(social, {v: {"a": 1.0} for v in social}, None, properties))
    return graph


def test_distances_are_on_the_sphere(row):
    """A degree of latitude is 6371.0088 * pi / 180 = 111.19508 km."""
    assert row.find("a", size=3, near=(38.5, -121.5, 111.195)).status == "infeasible"
    result = row.find("a", size=3, near=(38.5, -121.5, 111.196))
    assert max(member.distance for member in result.members) == pytest.approx(111.19508)
    assert objects_of(row.find("a", size=2, apart=111.196)) == [1, 2]


def test_positions_may_be_points(row, database):
    database.write(
        "MATCH (o:SIoTObject) SET o.at = point({latitude: o.latitude, longitude: o.longitude}) "
        "REMOVE o.latitude, o.longitude"
    )
    assert objects_of(row.find("a", size=2, near=(38.5, -121.5, 10), apart=5)) == [0, 2]


def test_those_who_lack_a_property_are_counted(row):
    result = row.find("a", size=2, near=(38.5, -121.5, 500), total="price<=20", show="kind")
    assert (objects_of(result), result.left_out) == ([0, 1], {"position": 1, "price": 1})
    assert list(result.to_frame().columns[4:]) == ["price", "kind", "distance"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"near": (-121.5, 38.5, 30)}, "swapped, write --near 38.5,-121.5,30"),
        ({"near": (4000, 4000, 30)}, "no latitude and longitude"),
        ({"total": "kind<=3"}, "--total adds up kind, which holds no numbers"),
        ({"cheapest": "prize"}, "'prize' that --cheapest names. Did you mean 'price'"),
        ({"per": {"kinds": 1}}, "'kinds' that --per names"),
        ({"down": "o9"}, "No object has the id 'o9'"),
        ({"link_where": "rssi>=0"}, "No link has the property 'rssi'"),
    ],
)
def test_a_bad_value_is_named(row, options, message):
    with pytest.raises(InputError, match=message):
        row.find("a", size=2, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"budget": 1500}, "the paper's lambda"),
        ({"among": ["0", "1", "2"]}, "None of the 3 values in `among`"),
        ({"keep": ["o0", "o9"]}, "'o9', so it cannot be kept"),
        ({"show": "prize"}, "'prize' to --show"),
    ],
)
def test_a_likely_slip_is_in_the_results_warnings(row, options, message):
    with pytest.warns(TossWarning, match=message):
        result = row.find("a", size=2, **options)
    assert [message in warning for warning in result.warnings] == [True]


def test_a_sweep_varies_a_total_and_a_radius(row):
    budgets = row.sweep("a", size=3, min_size=1, vary="total:price", values=[1, 6, 13])
    rows = budgets.to_frame()[["total:price", "objective"]]
    assert rows.values.tolist() == [[1, 1], [6, 2], [13, 3]]
    radii = row.sweep("a", size=3, min_size=1, near=(38.5, -121.5), vary="radius", values=[1, 10])
    assert list(radii.to_frame()["objective"]) == [1, 2]


def test_a_watcher_sees_the_search_and_can_stop_it(stations):
    seen = []

    def watch(progress):
        seen.append(progress)
        return bool(progress.members)

    result = stations.find("rainfall", size=25, method="brute", time_limit=60, watch=watch)
    assert (result.status, result.stopped) == ("feasible", "interrupted")
    assert len(seen[-1].members) == 25
    assert seen[-1].objective <= result.objective <= seen[-1].upper_bound


def test_a_sum_over_only_some_members_is_not_reported(row):
    assert row.find("a", size=2, include=["o0", "o1"], show="price").property_totals == {
        "price": 12
    }
    assert row.find("a", size=4, show="price").property_totals == {}


def test_a_large_group_does_not_claim_to_have_no_relays(graph, database):
    star = nx.MultiDiGraph(nx.star_graph(33).edges)
    store(database, Case(star, {v: {"a": 1.0} for v in range(1, 34)}, None))
    assert graph.find("a", size=32, hops=2).to_dict()["relays"][0]["id"] == "o0"
    large = graph.find("a", size=33, hops=2).to_dict()
    assert (large["relays"], large["weak_points"]) == (None, None)


@pytest.mark.parametrize("step", ["read_evidence", "weak_points"])
def test_ctrl_c_after_the_search_does_not_lose_its_group(row, monkeypatch, step):
    original = getattr(find, step)

    def interrupted_once(*arguments):
        monkeypatch.setattr(find, step, original)
        raise KeyboardInterrupt

    monkeypatch.setattr(find, step, interrupted_once)
    result = row.find("a", size=2, hops=1)
    assert (result.status, result.objective, result.stopped) == ("optimal", 2, "interrupted")


def test_a_relay_with_no_id_can_be_put_down_by_the_name_that_it_is_given(row, database):
    ends = "MATCH (a {id: 'o0'}), (b {id: 'o3'})"
    database.write(ends + " CREATE (a)-[:SOCIAL]->(:Mast)-[:SOCIAL]->(b)")
    asked = {"size": 2, "hops": 2, "include": ["o0", "o3"]}
    with connect(schema=Schema(relay_labels="Mast")) as graph:
        (point,) = graph.find("a", **asked).weak_points
        assert point.id.startswith("Mast#")
        assert graph.find("a", **asked, down=point.id).status == "infeasible"
        with pytest.raises(InputError, match="No object has the id"):
            graph.find("a", **asked, down=point.id.replace("Mast", "Pole"))


def test_rivals_are_kept_apart_in_a_search_and_in_a_saved_group(graph, database, toss):
    accuracy = {v: {"a": [1, 0.6, 0.5, 0.4][v]} for v in range(4)}
    store(database, Case(nx.path_graph(4, nx.MultiDiGraph), accuracy, None))
    database.write("MATCH (o {id: 'o1'}) SET o.id = 'Li, Al'")
    rivals = ["--not-together", 'o0, "Li, Al"', "--not-together", "o2,o0"]
    found = toss("find", "a", "-p", 2, *rivals, "--save", "pair", "--format", "json").json()
    assert [one["id"] for one in found["members"]] == ["o0", "o3"]
    assert found["query"]["not_together"] == [["o0", "Li, Al"], ["o2", "o0"]]
    clash = graph.find("a", size=4, not_together=[["o0", "Li, Al"]]).explanation.clash
    assert clash == ("--not-together 'o0,\"Li, Al\"'",)
    database.write("MATCH (o {id: 'o2'}) DETACH DELETE o")
    assert graph.check_group("pair").valid
    for wrong, message in (["o0", "o3"], "two ids or more"), ([["o0", "o9"]], "'o9'"):
        with pytest.raises(InputError, match=message):
            graph.find("a", size=2, not_together=wrong)

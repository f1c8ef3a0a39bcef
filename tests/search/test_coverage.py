"""Scores, sites, levels and routes, through a real Neo4j."""

import json
import warnings
from dataclasses import replace

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import toss_neo
from tests.definition import Case, exactly
from tests.graphs import covering_case, objects_of, seeded, store
from toss_neo import InputError, Schema, TossWarning
from toss_neo.demo import priced_frames
from toss_neo.importers import from_frames

AREA = {"area": (39.45, -105.3, 25), "range": 10}
FIJI = [[179, -17], [-179, -17], [-179, -16]]


@pytest.fixture
def priced(graph):
    graph.load(from_frames(**priced_frames()))
    return graph


@pytest.fixture
def line(graph, database):
    """Four objects on a line, a unit apart. The first three are linked in a row."""
    social = nx.empty_graph(4, nx.MultiDiGraph)
    social.add_edges_from([(0, 1, {"ms": 0.1}), (1, 2, {"ms": 0.2}), (1, 2, {"ms": 5}), (2, 3)])
    accuracy = {0: {"a": 0.9, "b": 0.2}, 1: {"b": 0.5}, 2: {"a": 0.8}, 3: {"a": 0.3}}
    properties = {v: {"x": v, "y": 0, "price": 10 - v} for v in social}
    store(database, Case(social, accuracy, None, properties))
    return graph


@seeded(80)
@given(case=st.integers(0, 2**32).map(covering_case))
def test_a_result_says_what_its_group_serves(graph, database, case):
    store(database, case)
    with warnings.catch_warnings(category=TossWarning, action="ignore"):
        result = graph.find(**vars(case.query), explain=False, time_limit=100)
    case.assert_best([objects_of(one) for one in (result, *result.alternatives) if one.members])
    if not (group := objects_of(result)):
        return
    assert result.objective == pytest.approx(case.value(group))
    assert result.coverage.share == pytest.approx(float(case.share(group)))
    everyone = list(filter(case.is_candidate, case.social))
    assert result.coverage.reachable == pytest.approx(float(case.share(everyone)))
    demands = result.coverage.demands
    for v, member in zip(group, result.members, strict=True):
        rest, loss = {*group} - {v}, result.coverage.losses[member.id]
        left = dict(enumerate(one.value for one in demands)) | dict(zip(*loss[:2], strict=True))
        assert sum(demands[at].weight * left[at] for at in left) == pytest.approx(case.value(rest))
        assert list(map(bool, left.values())) == list(map(bool, case.serving(rest).values()))
        assert loss.share == pytest.approx(float(case.share(group) - case.share(rest)))
        assert member.gain == pytest.approx(case.value(group) - case.value(rest), abs=1e-9)
    assert sum(one.weight * one.value for one in demands) == pytest.approx(result.objective)
    for one, accuracies in zip(demands, case.serving(group).values(), strict=True):
        best = one.best and case.accuracy[int(one.best[1:])][one.task]
        assert best == max(accuracies, default=None)
    if case.query.route:
        longest = max(case.lengths(u)[v] for u in group for v in group)
        assert exactly(result.route_length) == longest


@pytest.mark.parametrize(("score", "value"), [("sum", 1.7), ("best", 0.9), ("any", 0.98)])
def test_the_three_scores(line, score, value):
    result = line.find("a", size=2, score=score, include=["o0", "o2"])
    assert (result.objective, result.totals) == (value, {"a": 1.7})


def test_a_route_is_an_exact_sum_over_the_shortest_links(line):
    with pytest.warns(TossWarning, match="1 links have no ms"):
        result = line.find("a", size=2, route="ms<=0.3")
    assert (objects_of(result), result.route_length) == ([0, 2], 0.3)
    assert [[one.id for one in route] for route in result.routes] == [["o0", "o1", "o2"]]
    assert [point.id for point in result.weak_points] == ["o1"]


def test_the_worse_direction_counts_and_a_negative_length_is_refused(line, database):
    database.write("MATCH (:SIoTObject {id: 'o2'})-[link:SOCIAL]->() SET link.ms = 9")
    database.write("MATCH ()-[link {ms: 0.1}]->() SET link.toss_reverse_ms = 0.15")
    (change,) = line.find("a", size=2, route="ms<=0.3").explanation.suggestions
    assert change.change == {"route": "ms<=0.35"}
    database.write("MATCH ()-[link {ms: 0.1}]->() SET link.ms = -1")
    with pytest.raises(InputError, match=r"between 'o.' and 'o.' has a negative ms"):
        line.find("a", size=2, route="ms<=1")


def test_a_level_ignores_a_weak_skill_where_tau_bans_the_object(line):
    assert objects_of(line.find(["a", "b"], size=1, tau=0.5)) == [2]
    result = line.find(["a", "b"], size=1, tau=0.5, level=0.25)
    assert (objects_of(result), result.objective) == ([0], 0.9)


def test_sites_come_as_lists_records_frames_or_polygons(line):
    frame = pd.DataFrame({"name": ["west", "east"], "x": [0, 3], "y": [0, 0], "people": [1, 9]})
    square = {"type": "Polygon", "coordinates": [[[2.6, 0], [3, 0], [3, 0.2], [2.6, 0.2]]]}
    for sites in (
        {"sites": [[0, 0], [3, 0, 9]]},
        {"sites": frame, "site_weight": "people"},
        {"sites": frame.to_dict("records"), "site_weight": "people"},
        {"sites": [square], "spacing": 0.1},
    ):
        assert objects_of(line.find("a", size=1, range=0.5, **sites)) == [3]


def test_the_explanation_names_the_sites_that_nobody_reaches(line):
    sites = [{"name": "near", "x": 0, "y": 1}, {"name": "far", "x": 0, "y": 4}]
    why = line.find("a", size=1, sites=sites, range=2, cover=True).explanation
    assert any("far" in note and "near" not in note for note in why.notes)
    assert [one.flags for one in why.suggestions] == ["--range 4"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sites": [[39, -105]]}, "--sites villages.csv --range 10"),
        ({"sites": [[-105, 39]], "range": 5}, r"39(\.0)?, -105"),
        ({"sites": "villages.csv", "range": 5}, "Only the command line"),
        ({"sites": [[39, -105, -1]], "range": 5}, "weight of site 1"),
        ({"sites": [{"X": 13.4, "Y": 52.5}], "range": 5}, "longitude and latitude"),
        ({"sites": [{"type": "MultiPolygon"}], "range": 5}, "is no polygon"),
        ({"sites": [{"type": "Polygon", "coordinates": [FIJI]}], "range": 5}, "antimeridian"),
        ({"tasks_like": "zone/*"}, "No task matches the pattern"),
        (AREA | {"spacing": 0.001}, "more than 100,000 demands"),
        (AREA | {"method": "hae", "hops": 2}, "cannot honour --area"),
        ({"cover_share": 90}, "90%|0 to 1"),
        ({"at_least": "role=gateway"}, "1:role=gateway"),
        ({"route": "km>=4"}, "latency<=40"),
    ],
)
def test_a_bad_value_is_shown_a_good_one(stations, options, message):
    with pytest.raises(InputError, match=message):
        stations.find("rainfall", size=3, **options)


def test_a_saved_group_keeps_its_question_and_a_repair_its_cost(priced):
    rules = AREA | {"min_size": 1, "size": 6, "cover_share": 0.5, "cheapest": "price"}
    priced.save_group("watch", plan := priced.find(tasks_like="rain*", **rules))
    check = priced.check_group("watch")
    assert check.valid and check.result.coverage == replace(plan.coverage, reachable=None)
    lost, *left = (member.id for member in plan.members)
    broken = priced.check_group("watch", down=lost).breaches
    assert [breach.rule for breach in broken] == ["down", "cover_share"]
    repair = priced.repair_group("watch", down=lost).result
    cheapest = priced.find("rainfall", **rules, include=left, down=lost)
    assert (repair.cost, repair.property_totals) == (1, {"price": cheapest.cost})


def test_a_mapped_schema_gives_the_same_answer(line, database):
    question = {"tasks_like": "*", "size": 2, "level": 0.3, "area": (1, 0, 2), "range": 1}
    question |= {"route": "ms<=1", "at_least": "1:price<9", "link_where": "ms>0"}
    before = line.find(**question)
    database.write("MATCH (o:SIoTObject) SET o:Mast, o.code = o.id REMOVE o:SIoTObject, o.id")
    with toss_neo.connect(schema=Schema(object_label="Mast", object_id="code")) as mapped:
        after = mapped.find(**question)
    assert (after.coverage, after.status) == (before.coverage, "optimal")


def test_a_search_that_is_stopped_has_a_group_and_a_true_bound(priced):
    question = AREA | {"size": 8, "area": (39.7, -105, 50), "connected": True}
    early = priced.find("rainfall", **question, watch=lambda so_far: bool(so_far.members))
    best = priced.find("rainfall", **question, time_limit=100)
    assert best.status == "optimal"
    assert early.objective <= best.objective <= early.upper_bound


def test_the_command_line_leads_with_the_share(priced, toss, tmp_path):
    flags = ["--tasks-like", "rain*", "-p", 3, "--area", "39.45,-105.3,25", "--range", 10]
    result = toss("find", *flags, "--format", "json").json()
    assert f"watch {100 * result['coverage']['share']:.1f}%" in toss("find", *flags).out
    assert "gain" in toss("find", *flags, "--format", "csv").out.splitlines()[0]
    (tmp_path / "again.jsonl").write_text(json.dumps(result["query"]))
    assert toss("batch", tmp_path / "again.jsonl").lines()[0]["coverage"] == result["coverage"]
    swept = toss("sweep", *flags[:-2], "--vary", "range=5,10", "--plot", tmp_path / "a.png")
    assert "share" in swept.out and (tmp_path / "a.png").exists()


def test_the_flag_reads_a_file_of_sites(line, toss, tmp_path):
    (path := tmp_path / "farms.csv").write_text("farm,x,y,cows\nwest,0,0,1\neast,3,0,9\n")
    ran = toss("find", "a", "-p", 1, "--sites", path, "--site-weight", "cows", "--range", 0.5)
    assert "watch 90% of the sites, by weight" in ran.out
    assert "Unwatched: a at 1 site (west)." in ran.out


def test_a_result_has_each_members_range_and_each_tasks_share(line, database):
    database.write("MATCH (o:SIoTObject) SET o.sight = o.x / 2.0")
    sites = [[0, 0, 3], [3, 0, 1]]
    found = line.find(["a", "b"], size=2, sites=sites, range="sight", include=["o0", "o2"]).coverage
    assert found.ranges == {"o0": 0, "o2": 1}
    assert [site.weight for site in found.sites] == [3, 1]
    assert (found.share_of("a"), found.share_of("b")) == (1, 0.75)


def test_an_object_with_no_range_still_joins_the_others(line, database):
    database.write("MATCH (o:SIoTObject) WHERE o.id IN ['o0', 'o2'] SET o.sight = 0")
    question = {"sites": [[0, 0], [2, 0]], "range": "sight", "connected": True, "allow_idle": True}
    with pytest.warns(TossWarning, match="1 candidates have no sight"):
        result = line.find("a", size=3, **question)
    assert (objects_of(result), result.coverage.share) == ([0, 2, 1], 1)

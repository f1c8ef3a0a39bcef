"""Whole queries on a real Neo4j, against brute force on NetworkX."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from math import inf

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from tests.definition import Case
from tests.graphs import cases, drawn_case, objects_of, seeded, store
from toss_neo import InputError, Query, TossError
from toss_neo.demo import FOLDER
from toss_neo.errors import OutOfTimeError
from toss_neo.importers import read_tables
from toss_neo.search import find
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.neighbours import Adjacency
from toss_neo.solvers.model.reach import Reach
from toss_neo.store.network import routes
from toss_neo.store.network.fetch_plan import FetchPlan
from toss_neo.store.session.reader import Reader

FIGURE_1 = drawn_case(
    [(1, 2), (1, 3), (1, 4), (1, 5), (3, 4)],
    {1: 1.2, 2: 0.8, 3: 1.5, 4: 0.7, 5: 0.6},
    size=3,
    hops=1,
)


def ask(graph, case, **settings):
    return graph.find(**vars(case.query) | {"explain": False, "time_limit": 120} | settings)


@seeded(150)
@given(case=cases(options=True))
def test_results_are_the_true_best_and_describe_their_group(graph, database, case):
    store(database, case)
    result = ask(graph, case)

    if not case.best_values:
        assert (result.status, result.objective, result.members) == ("infeasible", None, ())
        return
    groups = [result, *result.alternatives]
    assert result.status == "optimal"
    assert [group.objective for group in groups] == pytest.approx(case.best_values)
    assert result.upper_bound == result.objective
    assert all(case.is_valid(objects_of(group)) for group in groups)
    inside = case.simple.subgraph(objects_of(result))
    assert result.diameter == case.diameter(inside)
    assert result.least_degree == min(degree for _, degree in inside.degree)
    assert len(result.edges) == inside.number_of_edges()
    assert [dict(m.accuracy) for m in result.members] == list(map(case.weights, objects_of(result)))


@seeded(30)
@given(case=cases(options=True))
def test_the_order_of_import_changes_nothing(graph, database, case):
    answers = []
    for seed in range(2):
        store(database, case, random.Random(seed).sample(list(case.social), len(case.social)))
        result = ask(graph, case)
        answers.append([objects_of(group) for group in (result, *result.alternatives)])
    assert answers[0] == answers[1]


@seeded(15)
@given(case=cases(hops=False, degree=False, tau=0))
def test_large_groups_are_measured_as_small_ones_are(graph, database, monkeypatch, case):
    monkeypatch.setattr(routes, "ROUTED_PAIRS", 0)
    monkeypatch.setattr(routes, "MOST_ROUTED", 0)
    store(database, case)
    result = ask(graph, case)
    assert result.diameter == (case.diameter(objects_of(result)) if result.members else None)


def test_each_method_gets_the_status_that_it_has_earned(graph, database):
    store(database, FIGURE_1)
    relaxed = ask(graph, FIGURE_1, method="hae")
    assert (relaxed.status, relaxed.objective, relaxed.upper_bound) == ("relaxed", 3.5, 3.5)
    assert relaxed.violations == ("some members are 2 hops apart, more than 1",)
    assert ask(graph, FIGURE_1, method="hae", hops=2).status == "optimal"
    assert ask(graph, FIGURE_1, method="brute").objective == 3.4
    assert ask(graph, FIGURE_1, method="dps", hops=2).status == "feasible"
    assert ask(graph, FIGURE_1, method="dps", size=4).status == "relaxed"

    robust = {"method": "rass", "hops": None, "degree": 2}
    assert ask(graph, FIGURE_1, **robust).status == "optimal"
    assert ask(graph, FIGURE_1, **robust, size=4).status == "infeasible"
    spent = ask(graph, FIGURE_1, **robust, budget=1)
    assert (spent.status, spent.stopped, spent.objective) == ("unknown", "budget", None)
    assert spent.upper_bound >= 3.4


def test_the_three_steps_run_in_the_database(stations, database, monkeypatch):
    ran, rows = [], Reader.rows
    monkeypatch.setattr(FetchPlan, "_price", 10**9)  # As on a graph too large to fetch whole.
    monkeypatch.setattr(
        Reader,
        "rows",
        lambda self, name, **given: ran.append(name) or rows(self, name, **given),
    )
    stations.find(["rainfall", "temperature"], size=6, hops=2, degree=2, tau=0.3)
    assert {"candidates", "k_core", "neighbourhoods"} <= set(ran)


def test_an_edit_counts_in_the_very_next_query(graph, database):
    store(database, FIGURE_1)
    assert objects_of(ask(graph, FIGURE_1)) == [3, 1, 4]
    database.write("MATCH (a {id: 'o3'}), (b {id: 'o2'}) CREATE (a)-[:SOCIAL]->(b)")
    assert objects_of(ask(graph, FIGURE_1)) == [3, 1, 2]
    database.write("MATCH ({id: 'o4'})-[edge:ACCURACY]->() SET edge.weight = 1.0")
    assert objects_of(ask(graph, FIGURE_1)) == [4, 3, 1]
    database.write("MATCH ({id: 'o1'})-[edge:SOCIAL]-({id: 'o3'}) DELETE edge")
    assert ask(graph, FIGURE_1).status == "infeasible"


def write_after_solving(monkeypatch, write, times=1):
    """Slip a real write in between the search and its verification."""
    solve, turns = find.solve, iter(range(times))

    def solve_then_write(*arguments):
        solve(*arguments)
        if next(turns, None) is not None:
            write()

    monkeypatch.setattr(find, "solve", solve_then_write)


@pytest.mark.parametrize(
    ("edit", "status", "objective"),
    [
        ("MATCH ({id: 'o3'})-[edge:SOCIAL]-({id: 'o4'}) DELETE edge", "infeasible", None),
        ("MATCH (o {id: 'o4'}) DETACH DELETE o", "infeasible", None),
        ("MATCH ({id: 'o4'})-[edge:ACCURACY]->() SET edge.weight = 0.1", "infeasible", None),
        ("MATCH (o {id: 'o3'}) SET o.level = -1", "infeasible", None),
        ("MATCH ({id: 'o4'})-[edge:ACCURACY]->() SET edge.weight = 0.5", "optimal", 3.7),
    ],
)
def test_a_write_during_a_search_starts_it_again(
    graph, database, monkeypatch, edit, status, objective
):
    store(database, FIGURE_1)
    write_after_solving(monkeypatch, lambda: database.write(edit))
    result = ask(graph, FIGURE_1, tau=0.25, where=["level>=0"])
    assert (result.status, result.objective) == (status, objective)


def test_an_import_during_a_search_starts_it_again(stations, monkeypatch):
    tables = read_tables(FOLDER)
    write_after_solving(monkeypatch, lambda: stations.load(tables, replace=True))
    result = stations.find("rainfall", size=3, hops=1)
    assert (result.status, result.objective) == ("optimal", 3)


def test_a_solvers_invalid_group_is_called_our_bug(graph, database, monkeypatch, toss):
    store(database, FIGURE_1)
    monkeypatch.setattr(Reach, "near", lambda _, rank, others: others)
    monkeypatch.setattr(Adjacency, "core", lambda edges, _: np.arange(len(edges.degrees)))
    with pytest.raises(TossError, match=r"2 hops apart.*a bug in toss-neo"):
        ask(graph, FIGURE_1)
    assert toss("find", "a", "b", "-p", 3, "--hops", 1).code == 4


def test_a_group_that_was_found_outlasts_a_slow_verifier(stations, monkeypatch):
    read = find.read_evidence
    monkeypatch.setattr(find, "read_evidence", lambda *given: (time.sleep(2.5), read(*given))[1])
    stations.find("rainfall", size=3, hops=2, time_limit=100)
    result = stations.find("rainfall", size=3, hops=2, time_limit=2)
    assert (result.status, result.objective) == ("optimal", 3)


@pytest.mark.parametrize(
    ("error", "stopped"), [(KeyboardInterrupt, "interrupted"), (OutOfTimeError, "time_limit")]
)
def test_a_stopped_search_returns_its_verified_group_and_a_true_bound(
    stations, monkeypatch, error, stopped
):
    query = {"tasks": ["rainfall", "temperature"], "size": 7, "degree": 3}
    best = stations.find(**query).objective

    offer = Incumbents.offer

    def stop_at_the_first_group(self, value, nodes):
        offer(self, value, nodes)
        raise error

    monkeypatch.setattr(Incumbents, "offer", stop_at_the_first_group)
    result = stations.find(**query)
    assert (result.status, result.stopped) == ("feasible", stopped)
    assert result.objective <= best <= result.upper_bound
    assert result.least_degree >= 3


def test_a_search_that_cannot_finish_ends_at_its_limit(stations):
    result = stations.find("rainfall", size=25, degree=3, method="brute", time_limit=0.5)
    assert result.stopped == "time_limit"
    assert result.status in ("feasible", "unknown")
    assert result.upper_bound >= stations.find("rainfall", size=25, degree=3).objective


def test_with_no_time_at_all_the_bound_is_still_true(stations):
    result = stations.find(
        ["rainfall", "snowfall"], size=3, time_limit=0.001, weights={"rainfall": 2}
    )
    assert (result.status, result.stopped, result.upper_bound) == ("unknown", "time_limit", 9)


@pytest.mark.parametrize(
    ("shape", "size", "constraint"),
    [
        (nx.gnp_random_graph(120, 0.5, seed=1), 10, {"hops": 15}),
        (nx.gnp_random_graph(120, 0.1, seed=1), 8, {"degree": 3}),
        (nx.star_graph(300), 40, {"hops": 2}),
        (nx.path_graph(120), 101, {"hops": 100}),
    ],
)
def test_equal_weights_on_awkward_graphs_are_proven(graph, database, shape, size, constraint):
    query = Query(tasks=["a"], size=size, **constraint)
    case = Case(nx.MultiDiGraph(shape.edges), {v: {"a": 0.5} for v in shape}, query)
    store(database, case)
    result = ask(graph, case)
    assert (result.status, result.objective) == ("optimal", size / 2)
    assert case.is_valid(objects_of(result))


def test_members_with_no_path_have_an_infinite_diameter(graph, database):
    case = drawn_case(list(combinations([1, 2], 2)), {1: 1, 2: 1, 3: 1}, size=3)
    store(database, case)
    result = ask(graph, case)
    assert result.diameter == inf
    assert (result.to_dict()["diameter"], result.to_dict()["reachable"]) == (None, False)


def test_one_graph_serves_eight_threads(stations):
    def objective(size):
        return stations.find(["rainfall", "temperature"], size=size, hops=3, degree=1).objective

    sizes = list(range(2, 10)) * 3
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(objective, sizes)) == list(map(objective, sizes))


@pytest.mark.parametrize("price", [10**4, 10**9])
def test_few_candidates_take_one_round_trip_for_their_neighbourhoods(stations, monkeypatch, price):
    monkeypatch.setattr(FetchPlan, "_price", price)
    result = stations.find(["rainfall", "snowfall"], size=7, hops=2, tau=0.3)
    # The candidates, their neighbourhoods, the verifier's facts, and the weak points.
    assert (result.status, result.statistics["waits"]) == ("optimal", 4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tasks": "rainfal"}, "no task 'rainfal'. Did you mean 'rainfall'"),
        ({"tasks": "SNOW"}, "Did you mean 'snowfall' or 'snow_depth'"),
        ({"exclude": ["nobody"]}, "No object has the id 'nobody'"),
        ({"include": ["nobody"]}, "No object has the id 'nobody'"),
        ({"where": ["elevation>=high"]}, "elevation holds numbers, and 'high' is none"),
        ({"where": ["name>5"]}, "name holds no numbers"),
        ({"where": ["elevaton>1"]}, "property 'elevaton'.*Did you mean 'elevation'"),
    ],
)
def test_an_unknown_name_gets_the_nearest(stations, options, message):
    with pytest.raises(InputError, match=message):
        stations.find(**{"tasks": "rainfall", "size": 2} | options)


def test_an_empty_database_says_how_to_fill_it(graph):
    with pytest.raises(InputError, match="toss import tables"):
        graph.find("rainfall", size=2)

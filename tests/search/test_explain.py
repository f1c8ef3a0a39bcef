from decimal import Decimal

import networkx as nx
import pytest
from hypothesis import assume, given

from tests.definition import Case
from tests.graphs import cases, seeded, store
from tests.judge import assert_explained, changed
from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.schema import Schema
from toss_neo.search.explain import explain
from toss_neo.solvers.constraints import least_degree
from toss_neo.store.session.cache import Cache
from toss_neo.store.session.snapshot import Source


@seeded(40)
@given(case=cases(options=True, most=10))
def test_the_funnel_is_right_and_each_suggestion_is_the_nearest_that_works(graph, database, case):
    assume(not case.best_values)
    store(database, case)
    query = case.query

    why = graph.find(**vars(query), time_limit=200).explanation

    unfiltered = changed(case, exclude=(), among=None, where=())
    candidates = list(filter(case.is_candidate, case.social))
    assert why.complete
    assert why.funnel == {
        "have_tasks": sum(map(changed(unfiltered, tau=0).is_candidate, case.social)),
        "pass_tau": sum(map(unfiltered.is_candidate, case.social)),
        "pass_filters": len(candidates),
        "survive_core": len(nx.k_core(case.simple.subgraph(candidates), least_degree(query))),
    }
    assert_explained(case, why)


@pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
@seeded(40)
@given(case=cases(planning=True, most=9))
def test_the_clash_is_minimal_and_each_change_gives_its_group(graph, database, case):
    assume(not case.best_values)
    store(database, case)

    why = graph.find(**vars(case.query), time_limit=200).explanation

    assert_explained(case, why)


def test_the_least_total_and_the_nearest_radius_are_suggested(graph, database):
    properties = {v: {"price": 100 * v + 0.5, "x": 10 * v, "y": 0} for v in range(5)}
    accuracy = {v: {"a": 1.0} for v in properties}
    store(database, Case(nx.empty_graph(5, nx.MultiDiGraph), accuracy, None, properties))

    def suggested(**options):
        why = graph.find("a", size=3, **options).explanation
        return why.clash, [one.flags for one in why.suggestions]

    assert suggested(total="price<=100", tau=0.5) == (
        ("--total 'price<=100'",),
        ["--total 'price<=301.5'"],
    )
    assert suggested(total="price>=1000")[1] == ["--total 'price>=901.5'"]
    assert suggested(near=(1, 0, 12))[1] == ["--near 1,0,19", "--size 2"]
    assert graph.find("a", size=6).explanation.clash == ("--size 6",)


@pytest.mark.parametrize(("origin", "unit"), [(0, 1e-12), (0, 0.1), (4.5e8, 0.1)])
def test_a_distance_on_a_limit_meets_it_in_any_unit(graph, database, origin, unit):
    xs = [float(Decimal(repr(origin)) + step * Decimal(repr(unit))) for step in (1, 4, 6)]
    properties = {v: {"x": x, "y": 0} for v, x in enumerate(xs)}
    accuracy = {0: {"a": 0.5}, 1: {"a": 1.0}, 2: {"a": 0.9}}
    store(database, Case(nx.empty_graph(3, nx.MultiDiGraph), accuracy, None, properties))
    three = float(3 * Decimal(repr(unit)))
    for rule in {"apart": three}, {"near": (xs[0], 0, three)}:
        assert [one.id for one in graph.find("a", size=2, **rule).members] == ["o1", "o0"]


def test_the_nearest_threshold_for_links_is_suggested_and_can_be_swept(graph, database):
    social = nx.MultiDiGraph([(v, v + 1, {"rssi": -70 - 5 * v}) for v in range(4)])
    store(database, Case(social, {v: {"a": 1.0} for v in social}, None))
    asked = {"size": 4, "connected": True, "link_where": "rssi>-72"}
    assert graph.find("a", **asked).explanation.suggestions[0].flags == "--link-where 'rssi>=-80'"
    swept = graph.sweep("a", vary="link_where:rssi", values=[-79, -80], **asked)
    assert [row["status"] for row in swept.to_dicts()] == ["infeasible", "optimal"]


def test_an_included_object_that_is_no_candidate_is_named(stations):
    result = stations.find("wind_speed", size=2, include=["USC00056323"])
    assert result.explanation.notes == (
        "USC00056323 is included, but has none of the tasks (see --allow-idle).",
    )


def test_with_no_time_left_it_says_that_it_is_incomplete(stations, database):
    why = explain(
        Source(database, Schema(), Cache()), Query(tasks=["wind_speed"], size=3), Clock(0), None
    )
    assert (why.complete, why.suggestions) == (False, ())

from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import assume, given

from tests.definition import Case
from tests.graphs import cases, seeded, store
from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.schema import Schema
from toss_neo.search.explain import explain
from toss_neo.search.explain.clash import rules_of, without
from toss_neo.solvers.constraints import least_degree
from toss_neo.store.reading.cache import Cache
from toss_neo.store.reading.snapshot import Source


def changed(case, **change):
    return replace(case, query=replace(case.query, top=1, overlap=None, **change))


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
    ranges = {
        "tau": [step / 100 for step in range(99, -1, -1) if step / 100 < query.tau],
        "hops": range(query.hops + 1, query.hops + 4) if query.hops else [],
        "degree": range(query.degree - 1, -1, -1),
        "size": range(query.size - 1, max(1, query.degree, len(query.include) - 1), -1),
    }
    nearest = {
        name: next((v for v in values if changed(case, **{name: v}).best_values), None)
        for name, values in ranges.items()
    }
    assert {one.parameter: one.value for one in why.suggestions} == {
        name: value for name, value in nearest.items() if value is not None
    }
    for one in why.suggestions:
        assert changed(case, **{one.parameter: one.value}).is_valid(int(m[1:]) for m in one.members)


@pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
@seeded(40)
@given(case=cases(planning=True, most=9))
def test_the_clash_is_minimal_and_each_change_gives_its_group(graph, database, case):
    assume(not case.best_values)
    store(database, case)

    why = graph.find(**vars(case.query), time_limit=200).explanation

    rules = rules_of(case.query)
    others = [rule for rule in rules if rule.flags not in why.clash]
    assert why.complete
    assert not changed(case, **without(case.query, others)).valid_groups
    for rule in set(rules) - set(others):
        assert changed(case, **without(case.query, [*others, rule])).valid_groups
    for one in (*why.suggestions, *why.removals):
        assert changed(case, **one.change).is_valid(int(name[1:]) for name in one.members)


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
        Source(database, Schema(), Cache()), Query(tasks=["wind_speed"], size=3), Clock(0)
    )
    assert (why.complete, why.suggestions) == (False, ())

from dataclasses import replace

import networkx as nx
from hypothesis import assume, given

from tests.graphs import cases, seeded, store
from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.schema import Schema
from toss_neo.search.explain import explain
from toss_neo.solvers.constraints import least_degree


def changed(case, **change):
    return replace(case, query=replace(case.query, top=1, **change))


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


def test_an_included_object_that_is_no_candidate_is_named(stations):
    result = stations.find("wind_speed", size=2, include=["USC00056323"])
    assert result.explanation.notes == (
        "USC00056323 is included, but has none of the tasks (see --allow-idle).",
    )


def test_with_no_time_left_it_says_that_it_is_incomplete(stations, database):
    why = explain(database, Schema(), Query(tasks=["wind_speed"], size=3), Clock(0))
    assert (why.complete, why.suggestions) == (False, ())

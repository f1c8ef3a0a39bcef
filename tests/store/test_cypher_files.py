"""Each file of `cypher/` against NetworkX, on graphs with loops, repeats and isolated nodes."""

from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import TASKS, cases, seeded, store
from tests.store.graphs import ring
from toss_neo import Query
from toss_neo.schema import Schema
from toss_neo.store.filters.candidates import Filters
from toss_neo.store.session.cache import Cache
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.snapshot import Snapshot, Source
from toss_neo.store.writing.load import import_tables


def network_of(database):
    reader = Snapshot(Source(database, Schema(), Cache()))
    filters = Filters(reader, Query(tasks="a", size=2))
    return filters.network(np.zeros(0, np.int64))


class Stored:
    """A case in the database, beside nodes of other labels that must change nothing."""

    def __init__(self, database, case):
        store(database, case)
        database.write(
            """
            CREATE (stranger:Stranger {id: 'stranger'})
            WITH stranger MATCH (n:SIoTObject|Task)
            FOREACH (_ IN CASE WHEN n:Task THEN [1] END |
                CREATE (stranger)-[:ACCURACY {weight: 1}]->(n))
            FOREACH (_ IN CASE WHEN n:SIoTObject THEN [1] END |
                CREATE (stranger)-[:SOCIAL]->(n)-[:SOCIAL]->(stranger))
            """
        )
        self.reader = Reader(database, Schema())
        found = self.reader.one("objects")
        self.object = {
            n: int(name[1:]) for n, name in zip(found["nodes"], found["ids"], strict=True)
        }
        self.node = {v: node for node, v in self.object.items()}

    def objects(self, nodes):
        return sorted(self.object[node] for node in nodes)

    def nodes(self, objects):
        return [self.node[v] for v in objects]


@seeded(15)
@given(case=cases())
def test_filters_and_counts(database, case):
    db, query = Stored(database, case), case.query
    tasks = list(query.tasks)
    assert sorted(db.node) == sorted(case.social)

    rows = db.reader.rows("tau_filter", tasks=tasks, tau=query.tau)
    assert [row["task"] for row in rows] == sorted(tasks)
    for row in rows:
        serving = [
            v for v in case.social if row["task"] in case.accuracy[v] and case.is_candidate(v)
        ]
        found = zip(row["nodes"], row["ids"], row["weights"], strict=True)
        assert sorted(found) == sorted(
            (db.node[v], f"o{v}", case.accuracy[v][row["task"]]) for v in serving
        )
        assert row["sound"]

    having = db.reader.one("servers", tasks=tasks)["nodes"]
    assert db.objects(having) == [v for v in case.social if case.weights(v)]
    assert db.objects(db.reader.one("objects_by_id", ids=["o1", "o3", "stranger"])["nodes"]) == [
        1,
        3,
    ]
    served = {task: sum(task in one for one in case.accuracy.values()) for task in TASKS}
    assert {r["task"]: r["objects"] for r in db.reader.rows("tasks", text="", limit=9)} == served
    counts = db.reader.one("counts")
    assert counts["social_edges"] == case.social.number_of_edges()
    assert counts["accuracy_edges"] == sum(served.values())


@seeded(20)
@given(case=cases(most=20), hops=st.integers(1, 6))
def test_hops(database, case, hops):
    db = Stored(database, case)
    everyone, network = db.nodes(case.social), network_of(database)
    near = {
        v: sorted(u for u, d in case.distances[v].items() if 0 < d <= hops) for v in case.social
    }

    assert [db.objects(row) for row in network.neighbourhoods(everyone, hops)] == list(
        near.values()
    )
    assert [len(row) for row in network.neighbourhoods(everyone, hops, 2)] == [
        min(len(row), 2) for row in near.values()
    ]
    around = db.reader.one("surroundings", nodes=everyone[:2], hops=hops)["nodes"]
    assert db.objects(around) == sorted({0, 1, *near[0], *near[1]})
    for v in (0, 3):
        found = db.reader.one("within_hops", node=db.node[v], others=everyone, hops=hops)["near"]
        assert db.objects(found) == near[v]
        others = [u for u in case.social if u != v]
        assert network.within(db.node[v], db.nodes(others), hops) == [u in near[v] for u in others]


@pytest.mark.parametrize("hops", [5, 6, 9])
def test_a_sparse_graph_goes_over_from_paths_to_balls(database, hops):
    import_tables(database, ring(60))
    network = network_of(database)
    reader = network._reader
    found = reader.one("objects")
    node = dict(zip(map(int, found["ids"]), found["nodes"], strict=True))
    for v in range(20):
        others = [u for u in range(60) if u != v]
        near = [min((u - v) % 60, (v - u) % 60) <= hops for u in others]
        assert network.within(node[v], [node[u] for u in others], hops) == near
    assert 0 < reader.statistics["paths"] < 5 * 60


@seeded(25)
@given(case=cases(most=30), degree=st.integers(1, 4))
def test_core_and_edges(database, case, degree):
    db = Stored(database, case)
    some = [v for v in case.social if v % 5]
    core = nx.k_core(case.simple.subgraph(some), degree)

    def ends(row):
        return [
            (db.object[u], db.object[v])
            for u, v in zip(row["sources"], row["targets"], strict=True)
        ]

    found = db.reader.one("k_core", nodes=db.nodes(some), degree=degree)
    assert sorted(found["ids"]) == sorted(f"o{v}" for v in core)
    assert sorted(map(sorted, ends(found))) == sorted(map(sorted, core.edges))
    found = db.reader.one("social_edges", nodes=db.nodes(some), among=db.nodes(some))
    assert sorted(ends(found)) == sorted(case.social.subgraph(some).edges())


def test_a_path_is_peeled_to_the_very_end(database):
    database.write(
        """
        UNWIND range(0, 200) AS v CREATE (o:SIoTObject {id: 'o' + v}) WITH collect(o) AS chain
        UNWIND [v IN range(1, 200) | [v - 1, v]] + [[0, 2]] AS ends
        WITH chain[ends[0]] AS u, chain[ends[1]] AS v CREATE (u)-[:SOCIAL]->(v)
        """
    )
    reader = Reader(database, Schema())
    core = reader.one("k_core", nodes=reader.one("objects")["nodes"], degree=2)
    assert sorted(core["ids"]) == ["o0", "o1", "o2"]


@seeded(15)
@given(case=cases())
def test_members_and_their_paths(database, case):
    db, group = Stored(database, case), range(5)
    rows = db.reader.rows("members", nodes=db.nodes(group), tasks=list(case.query.tasks))
    assert [dict(row["accuracy"]) for row in rows] == [case.weights(v) for v in group]
    assert [db.objects(row["neighbours"]) for row in rows] == [
        sorted(u for u in case.simple[v] if u in group) for v in group
    ]

    pairs = list(combinations(group, 2))
    rows = db.reader.rows("shortest_paths", pairs=[db.nodes(pair) for pair in pairs])
    for (u, v), row in zip(pairs, rows, strict=True):
        path = [int(name[1:]) for name, _ in row["path"] or ()]
        assert len(path) - 1 == case.distances[u].get(v, -1)
        assert all(case.simple.has_edge(*step) for step in pairwise(path))

"""Small synthetic graphs and queries, and their answers by the definition, on NetworkX."""

import random
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import fsum

import networkx as nx
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from toss_neo import Query

TASKS = ("a", "b", "c")


def seeded(examples):
    """The same examples on every run."""
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


@dataclass
class Case:
    """Objects are the integers of `social`, and have the ids o0, o1 and so on."""

    social: nx.MultiDiGraph
    accuracy: dict[int, dict[str, float]]
    query: Query

    def __repr__(self):
        return (
            f"Case({len(self.social)}, {list(self.social.edges())}, {self.accuracy}, {self.query})"
        )

    @cached_property
    def simple(self):
        graph = nx.Graph(self.social)
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        return graph

    @cached_property
    def distances(self):
        return dict(nx.all_pairs_shortest_path_length(self.simple))

    def weights(self, v):
        return {t: w for t, w in self.accuracy.get(v, {}).items() if t in self.query.tasks}

    def passes_filters(self, v):
        query = self.query
        return (
            f"o{v}" not in query.exclude
            and (query.among is None or f"o{v}" in query.among)
            and all(v % 4 >= int(test.removeprefix("level>=")) for test in query.where)
        )

    def is_candidate(self, v):
        weights = self.weights(v).values()
        return (
            (bool(weights) or self.query.allow_idle)
            and all(weight >= self.query.tau for weight in weights)
            and self.passes_filters(v)
        )

    def value(self, group):
        return fsum(w * self.query.weight(t) for v in group for t, w in self.weights(v).items())

    def diameter(self, group):
        return max(self.distances[u].get(v, float("inf")) for u, v in combinations(group, 2))

    def is_valid(self, group):
        query, group = self.query, set(group)
        return (
            len(group) == query.size
            and all(len(group.intersection(self.simple[v])) >= query.degree for v in group)
            and (not query.hops or self.diameter(group) <= query.hops)
            and all(map(self.is_candidate, group))
            and set(query.include) <= {f"o{v}" for v in group}
            and (not query.connected or nx.is_connected(self.simple.subgraph(group)))
            and (not query.cover or {t for v in group for t in self.weights(v)} == {*query.tasks})
        )

    @cached_property
    def valid_groups(self):
        candidates = filter(self.is_candidate, self.social)
        return list(filter(self.is_valid, combinations(candidates, self.query.size)))

    @cached_property
    def best_values(self):
        """The objectives of the `top` best groups."""
        return sorted(map(self.value, self.valid_groups), reverse=True)[: self.query.top]


def random_case(seed, *, hops=None, degree=None, options=False, most=13, **fixed):
    """`hops` and `degree` say whether the query has that constraint. None leaves it to chance."""
    chance = random.Random(seed)
    count = chance.randint(5, most)
    social = nx.MultiDiGraph()
    social.add_nodes_from(range(count))  # Some stay isolated.
    clusters = chance.choice([1, 1, 2, 4])
    for _ in range(int(count * chance.choice([0.8, 1.5, 2.5, 5]))):  # With loops and repeats.
        u = chance.randrange(count)
        social.add_edge(u, chance.choice(range(u % clusters, count, clusters)))

    draw = chance.choice(
        [
            lambda: 0.5,
            lambda: chance.randint(1, 10) / 10,
            lambda: chance.randint(1, 3) / 3,
            lambda: 1 - chance.random(),
        ]
    )
    share = chance.choice([0.25, 0.5, 0.9])
    accuracy = {v: {t: draw() for t in TASKS if chance.random() < share} for v in social}

    size = chance.randint(2, min(7, count - 1))
    tasks = chance.sample(TASKS, chance.choice([1, 2, 2, 3, 3]))
    query = {"tasks": tasks, "size": size, "tau": chance.choice([0, 0, 0.2, 1 / 3])}
    if hops or (hops is None and chance.random() < 0.5):
        query["hops"] = chance.choice([1, 2, 2, 2, 3, 3, 4, 5])
    if degree or (degree is None and chance.random() < 0.5):
        query["degree"] = chance.randint(1, max(1, size * 2 // 3))
    if options:
        ids = [f"o{v}" for v in chance.sample(range(count), count)]
        offers = {
            "allow_idle": True,
            "cover": True,
            "connected": True,
            "include": ids[: chance.randint(1, 2)],
            "exclude": ids[2 : chance.randint(3, 4)],
            "among": ids[:-2],
            "where": ["level>=1"],
            "weights": {tasks[0]: chance.choice([0, 0.5, 2, 1000])},
            "top": chance.randint(2, 6),
        }
        query |= {name: value for name, value in offers.items() if chance.random() < 0.25}
    return Case(social, accuracy, Query(**query | fixed))


def cases(**shape):
    return st.integers(0, 2**32).map(lambda seed: random_case(seed, **shape))


def drawn_case(edges, alpha, **query):
    """A case from a figure. Each alpha is split between two tasks, since a weight is at most 1."""
    social = nx.MultiDiGraph(edges)
    social.add_nodes_from(alpha)
    accuracy = {v: {"a": total / 2, "b": total / 2} for v, total in alpha.items()}
    return Case(social, accuracy, Query(tasks=["a", "b"], **query))


def store(database, case, order=None):
    """Write a case in plain Cypher, with no format record, in place of what was there."""
    order = list(case.social) if order is None else order
    database.write("MATCH (n) DETACH DELETE n")
    database.write(
        """
        FOREACH (task IN $tasks | CREATE (:Task {id: task}))
        FOREACH (v IN $objects | CREATE (:SIoTObject {id: 'o' + v, level: v % 4}))
        WITH 1 AS done
        CALL () {
          UNWIND $social AS edge
          MATCH (u:SIoTObject {id: 'o' + edge[0]}), (v:SIoTObject {id: 'o' + edge[1]})
          CREATE (u)-[:SOCIAL]->(v)
        }
        UNWIND $accuracy AS edge
        MATCH (v:SIoTObject {id: 'o' + edge[0]}), (t:Task {id: edge[1]})
        CREATE (v)-[:ACCURACY {weight: edge[2]}]->(t)
        """,
        {
            "tasks": list(TASKS),
            "objects": order,
            "social": [list(edge) for edge in case.social.edges(order)],
            "accuracy": [[v, t, w] for v in order for t, w in case.accuracy.get(v, {}).items()],
        },
    )


def objects_of(group):
    """The integers behind the members of a result or an alternative."""
    return [int(member.id[1:]) for member in group.members]

"""Small synthetic graphs and queries, drawn from a seed or from a figure."""

import random
from dataclasses import replace
from itertools import combinations

import networkx as nx
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from tests.definition import SCORES, Case
from toss_neo import Query

TASKS = ("a", "b", "c")
# The sum is also what a query with no score gets, so the others are drawn twice as often.
DRAWN_SCORES = [name for name in SCORES for _ in range(1 if name == "sum" else 2)]
# Without these options, a query is one search of one problem.
ONE_STAGE = dict.fromkeys(["allow_idle", "min_size", "overlap", "smallest", "cheapest", "keep"])


def seeded(examples):
    """The same examples on every run."""
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def random_case(seed, *, hops=None, degree=None, options=False, planning=False, most=13, **fixed):
    """`hops` and `degree` say whether the query has that constraint. None leaves it to chance."""
    chance = random.Random(seed)
    wide = most > 64
    count = chance.randint(70 if wide else 5, most)
    social = nx.MultiDiGraph()
    social.add_nodes_from(range(count))  # Some stay isolated.
    clusters = chance.choice([1, 1, 2, 4])
    clusters *= count // 8 if wide and clusters == 1 else 1
    for _ in range(int(count * chance.choice([0.8, 1.5, 2.5, 2 if wide else 5]))):
        u = chance.randrange(count)  # With loops and repeats.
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
    if wide:  # Brute force can then do with the sets that are linked enough.
        size = min(size, 4)
        query |= {"size": size, "degree": min(query.get("degree", 0), size - 1)}
        query["hops"] = min(query.get("hops", 0), 3 if size < 4 else 2) or None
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
    properties = {}
    if planning:
        properties = _random_properties(chance, social)
        query = _planned(chance, count, query | fixed)
    if wide and not query["hops"] and size >= 2 * query["degree"] + 2:
        query |= {"connected": True, "relay_where": ()}
    return Case(social, accuracy, Query(**query | fixed), properties)


def clustered_case(seed):
    """Dense clusters that share a few objects, where large groups hang by a thread."""
    chance, social = random.Random(seed), nx.empty_graph(12, nx.MultiDiGraph)
    density, step = chance.choice([0.6, 0.8, 0.95]), chance.choice([3, 4, 5, 9])
    for first in range(0, 12, step):
        cluster = range(first, min(first + step + chance.randint(1, 2), 12))
        social.add_edges_from(e for e in combinations(cluster, 2) if chance.random() < density)
    levels, size = chance.choice([1, 2, 10]), chance.randint(5, 9)
    accuracy = {v: {"a": chance.randint(1, levels) / levels} for v in social}
    rule = chance.choice(
        [{"survive": chance.randint(1, 2)}, {"degree": size - chance.randint(2, 4)}]
    )
    return Case(social, accuracy, Query(tasks="a", size=size, top=chance.choice([1, 1, 3]), **rule))


def priced_case(seed):
    """A few sparsely linked objects, and a query in which their prices decide."""
    chance = random.Random(seed)
    case = random_case(seed, hops=True, degree=False, most=8, size=chance.randint(2, 3), tau=0)
    properties = _random_properties(chance, case.social)
    limit = f"price{chance.choice(['<=', '>='])}{chance.choice([-1e16, -1, 3, 6, 1e16])}"
    offers = {"total": limit, "cheapest": chance.choice(["price", "battery"]), "top": 3}
    query = {name: value for name, value in offers.items() if chance.random() < 0.7}
    query |= {"hops": 1} | chance.choice([{}, {}, {"link_where": "rssi>=-75"}, {"apart": 6}])
    return replace(case, query=replace(case.query, **query), properties=properties)


def covering_case(seed, **fixed):
    """A small case with some of the options on coverage, levels and routes."""
    chance = random.Random(f"covering {seed}")
    plain = {"hops": chance.choice([False, None]), "degree": chance.choice([False, False, None])}
    case = random_case(seed, options=seed % 2, planning=seed % 3, most=10, **plain)
    properties = case.properties or _random_properties(chance, case.social)
    for v, facts in properties.items():
        facts |= {"sight": chance.randint(0, 14) / 2} if not v or chance.random() < 0.9 else {}
    for place, (*_, link) in enumerate(case.social.edges(data=True)):
        link |= {"ms": chance.randint(0, 9) / 10} if not place or chance.random() < 0.9 else {}

    size, tasks = case.query.size, case.query.tasks
    weight = chance.choice([lambda: 1, lambda: chance.randint(0, 9) / 10, chance.random])
    points = [[chance.randint(0, 9), chance.randint(0, 9), weight()] for _ in range(seed % 9 + 1)]
    places = chance.choice([{"sites": points}] * 3 + [{"area": (4, 5, 4), "spacing": 2.5}])
    limit = f"ms<={chance.choice([0.3, 0.6, 0.9, 1.2])}"
    gateways = {"reach": ["level<=0"], "reach_hops": chance.choice([None, None, 2])}
    offers = [
        (0.7, places | {"range": chance.choice([3, 5, 7.5, "sight"])}),
        (0.6, {"score": chance.choice(DRAWN_SCORES)}),
        (0.5, {"min_size": chance.randint(1, min(size, 2))}),
        (0.25, {"cover_share": chance.choice([0.3, 0.5, 0.75, 0.9])}),
        (0.15, {"level": chance.choice([0.3, 0.5, {tasks[0]: 0.6}])}),
        (0.15, {"at_least": [f"{chance.randint(1, 2)}:level>=2", "1:battery>=4"][: seed % 2 + 1]}),
        (0.15, {"route": limit}),
        (0.1, gateways | {"reach_route": limit}),
        (0.05, gateways | {"reach_hops": 2, "reach_link_where": ["rssi<=-70"]}),
        (0.1, {"tasks_like": ["[ab]"]}),
        (0.2, {"cheapest": chance.choice(["price", "sight"]), "smallest": False}),
        (0.2, {"connected": True, "relay_where": (), "allow_idle": chance.random() < 0.5}),
        (0.1, {"cover": True}),
    ]
    query = {k: v for share, offer in offers if chance.random() < share for k, v in offer.items()}
    query = replace(case.query, **query | fixed).with_tasks_among(TASKS)
    return replace(case, query=query, properties=properties)


def _random_properties(chance, social):
    for *_, link in social.edges(data=True):
        link["rssi"] = chance.randint(-100, -60)
    price = chance.choice(
        [
            lambda: chance.randint(1, 4),
            lambda: chance.randint(0, 40) / 10,
            lambda: chance.randint(-150, 400) / 100,
            lambda: 2 + chance.randint(0, 3) / 10**10,
            lambda: chance.choice([*range(201, 209), 99999999999990]) / 100,
            lambda: chance.randint(3, 9) / 3,
            lambda: chance.randint(10, 30) * 0.1,
            lambda: chance.choice([1, 2, 2, 3, 3, 4, 1e15, -1e15]),
            lambda: chance.choice([1, 2, 3, 4 * chance.random(), 3.7e14, -1.1e15, 1e-12]),
            lambda: chance.choice([1, 1, -1]) * chance.random() * 10.0 ** chance.randint(-25, 25),
            lambda: chance.choice([2**62, 2**62 + 1, 2, 1, -(2**62), 1e300, 5e-324]),
        ]
    )
    owner = chance.choice([lambda: chance.choice("abcd"), lambda: chance.sample("abcdef", 2)])
    drawn = {
        "price": price,
        "battery": lambda: chance.choice([chance.randint(0, 10), 10 * chance.random()]),
        "owner": owner,
    }
    properties = {}
    for v in social:  # The first has everything, so that each property exists.
        present = [key for key in drawn if not v or chance.random() < 0.95]
        properties[v] = {key: drawn[key]() for key in present}
        if not v or chance.random() < 0.95:
            properties[v] |= {"x": chance.randint(0, 9), "y": chance.randint(0, 9)}
    return properties


def _planned(chance, count, query):
    """A query with a few of the planner's options."""
    size, ids = query["size"], [f"o{v}" for v in chance.sample(range(count), count)]
    offers = [
        {"min_size": chance.randint(1, size)},
        {"min_size": chance.randint(1, size)},
        {"down": [name for name in ids[:2] if name not in query.get("include", ())]},
        {"link_where": ["rssi>=-92"]},
        {"near": (chance.randint(2, 7), chance.randint(2, 7), chance.choice([5, 6.5]))},
        {"reach": ["level<=0"], "reach_hops": chance.choice([0, 1, 1, 2, 3])},
        {"need": chance.choice([1, 2, {query["tasks"][0]: chance.randint(0, 3)}])},
        {"total": [f"price<={chance.randint(12, 25) * size / 10}"]},
        {"total": [f"price{chance.choice('<>')}={chance.randint(-1, 3) * size}"]},
        {"total": [f"price<={2 * size + 1}", f"battery>={chance.randint(3, 6) * size}"]},
        {"per": {chance.choice(["owner", "level"]): chance.randint(1, 3)}},
        {"apart": chance.choice([0, 1, 2, 2.5, 5])},
        {"top": chance.randint(2, 4), "overlap": chance.randint(0, size)},
        chance.choice([{"survive": chance.choice([0, 1, 1, 2])}, {"relay_where": ["level>=1"]}]),
    ]
    share = chance.choice([0.1, 0.2, 0.35])
    for offer in offers:
        query |= offer if chance.random() < share else {}
    if "relay_where" in query:
        query["connected"] = False
    rivals = random.Random(str(ids))
    if rivals.random() < share:
        query["not_together"] = [
            rivals.sample(ids, rivals.randint(2, 4)) for _ in range(count % 3 + 1)
        ]
    smallest, keep = {"smallest": True, "min_size": 1}, {"keep": [*ids[:size], "gone"]}
    costs = [smallest, {"cheapest": "price"}, {"cheapest": "price"}, {"cheapest": "battery"}, keep]
    return query | chance.choice([{}, {}, {}, *costs])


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
        FOREACH (facts IN $objects | CREATE (object:SIoTObject) SET object = facts)
        WITH 1 AS done
        CALL () {
          UNWIND $social AS edge
          MATCH (u:SIoTObject {id: 'o' + edge[0]}), (v:SIoTObject {id: 'o' + edge[1]})
          CREATE (u)-[link:SOCIAL]->(v) SET link = edge[2]
        }
        UNWIND $accuracy AS edge
        MATCH (v:SIoTObject {id: 'o' + edge[0]}), (t:Task {id: edge[1]})
        CREATE (v)-[:ACCURACY {weight: edge[2]}]->(t)
        """,
        {
            "tasks": list(TASKS),
            "objects": [{"id": f"o{v}", **case.facts(v)} for v in order],
            "social": [list(edge) for edge in case.social.edges(order, data=True)],
            "accuracy": [[v, t, w] for v in order for t, w in case.accuracy.get(v, {}).items()],
        },
    )


def objects_of(group):
    """The integers behind the members of a result or an alternative."""
    return [int(member.id[1:]) for member in group.members]

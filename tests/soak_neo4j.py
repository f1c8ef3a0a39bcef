"""The long run from end to end: `python3 dev.py soak neo4j [CASES [FIRST_SEED]]`.

One `Graph` answers all cases, so each replaces the graph that it has cached. During every third,
another thread keeps switching the database between the case and a twin with other values. The
answer must then be right for one of the two.
"""

import random
import sys
import tempfile
import warnings
from collections import Counter
from dataclasses import replace
from itertools import cycle

import toss_neo
from tests.conftest import writing
from tests.graphs import objects_of, store
from tests.judge import assert_explained
from tests.soak import MOST_EXPLAINED, case_of
from toss_neo.server import LocalServer
from toss_neo.store.session.database import open_local

SWITCH = """
CALL () { MATCH (object:SIoTObject) SET object = $facts[object.id] }
CALL () { MATCH (object)-[edge:ACCURACY]->(task) SET edge.weight = $weights[object.id][task.id] }
CALL () { MATCH ()-[link:SOCIAL]->() SET link.rssi = -160 - link.rssi }
"""


def twin_of(case, chance):
    """The same objects and edges, with their values exchanged or mirrored."""
    social = case.social.copy()
    for *_, link in social.edges(data=True):
        link |= {"rssi": -160 - link["rssi"]} if "rssi" in link else {}
    accuracy = {
        v: {task: chance.randint(1, 10) / 10 for task in tasks}
        for v, tasks in case.accuracy.items()
    }
    shuffled = chance.sample(list(case.properties.values()), len(case.properties))
    properties = dict(zip(case.properties, shuffled, strict=True))
    return replace(case, social=social, accuracy=accuracy, properties=properties)


def values_of(case):
    return {
        "facts": {f"o{v}": {"id": f"o{v}", **case.facts(v)} for v in case.social},
        "weights": {f"o{v}": tasks for v, tasks in case.accuracy.items()},
    }


def assert_true_of(case, result):
    groups = [objects_of(group) for group in (result, *result.alternatives) if group.members]
    if result.status in ("optimal", "infeasible"):
        case.assert_best(groups)
    assert all(map(case.is_valid, groups))
    if groups:
        assert abs(result.objective - case.value(groups[0])) < 1e-9 * (1 + result.objective)


def is_true_of(case, result):
    try:
        assert_true_of(case, result)
    except AssertionError:
        return False
    return True


def check(graph, database, seed):
    """Answer one case, and say how that ended."""
    case, chance = case_of(seed), random.Random(seed)
    store(database, case)
    if seed // 3 % 3:
        explain = len(case.social) <= MOST_EXPLAINED
        result = graph.find(**vars(case.query), explain=explain, time_limit=200)
        assert result.status in ("optimal", "infeasible")
        assert_true_of(case, result)
        if result.explanation:
            assert_explained(case, result.explanation)
        return result.status
    twin = twin_of(case, chance)
    states = cycle([values_of(twin), values_of(case)])
    with writing(lambda: database.write(SWITCH, next(states)), chance.choice([0.002, 0.01, 0.03])):
        result = graph.find(**vars(case.query), explain=False, time_limit=3)
    assert is_true_of(case, result) or is_true_of(twin, result)
    return f"{result.status} beside a writer"


def check_all(graph, database, seeds):
    counts = Counter()
    for seed in seeds:
        try:
            with warnings.catch_warnings(category=toss_neo.TossWarning, action="ignore"):
                counts[check(graph, database, seed)] += 1
        except AssertionError as error:
            raise AssertionError(f"Seed {seed} is answered wrongly: {case_of(seed)}") from error
    return counts


def main(cases=2_000, first=0):
    with tempfile.TemporaryDirectory() as home:
        server = LocalServer(home)
        try:
            with toss_neo.connect(server) as graph:
                counts = check_all(graph, open_local(server), range(first, first + cases))
        finally:
            server.stop()
    for name, count in sorted(counts.items()):
        print(f"{count:>12,}  {name}")
    print(f"All {cases:,} cases agree with brute force.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

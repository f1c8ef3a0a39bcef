"""What a `Graph` keeps between queries, and what makes it let go."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given

import toss_neo
from tests.graphs import cases, drawn_case, objects_of, seeded, store
from toss_neo.clock import Clock
from toss_neo.search import find
from toss_neo.store.reading import cache
from toss_neo.store.reading.cache import Cache, Memo
from toss_neo.store.reading.snapshot import Snapshot, Source

PAIRS = drawn_case([(1, 2), (3, 4)], {1: 1.0, 2: 1.0, 3: 0.5, 4: 0.5}, size=2, hops=1)
RAISE = "MATCH ({id: 'o3'})-[edge:ACCURACY]->() SET edge.weight = $weight"


def ask(graph, **more):
    return graph.find(**vars(PAIRS.query) | more, time_limit=120)


def trips(result):
    return result.statistics["round_trips"]


def test_a_repeat_reads_only_what_the_verifier_needs(graph, database, monkeypatch):
    store(database, PAIRS)
    first = ask(graph)
    monkeypatch.setattr(cache, "SHORTEST_RESTART", 1000)
    assert trips(ask(graph)) == 1 < trips(first)
    monkeypatch.setattr(cache, "SHORTEST_RESTART", 0)
    assert trips(ask(graph)) == 2  # After a pause, it asks for the server's uptime too.
    with toss_neo.connect(cache_mb=0) as forgetful:
        assert min(trips(ask(forgetful)) for _ in range(3)) > 2


def test_an_edit_counts_in_the_very_next_query_on_any_thread(graph, database):
    store(database, PAIRS)
    done = threading.Event()

    def keep_asking():
        while not done.is_set():
            ask(graph)

    with ThreadPoolExecutor(2) as pool, pytest.MonkeyPatch.context() as patch:
        patch.setattr("warnings.warn", lambda *_, **__: None)  # They may see it keep changing.
        others = [pool.submit(keep_asking) for _ in range(2)]
        try:
            for step in range(12):
                weight = 1.0 if step % 2 else 0.25
                database.write(RAISE, {"weight": weight})
                assert objects_of(ask(graph)) == ([3, 4] if step % 2 else [1, 2])
        finally:
            done.set()
        for other in others:
            other.result()


def after_each_solve(monkeypatch, write):
    solve = find.solve
    monkeypatch.setattr(find, "solve", lambda *arguments: (solve(*arguments), write()))


@pytest.mark.parametrize("asked_before", [False, True])
def test_an_edit_that_makes_another_group_better_is_noticed(
    graph, database, monkeypatch, asked_before
):
    store(database, PAIRS)
    if asked_before:
        ask(graph)
    after_each_solve(monkeypatch, lambda: database.write(RAISE, {"weight": 1.0}))
    result = ask(graph)
    assert (result.status, objects_of(result)) == ("optimal", [3, 4])


def test_writes_elsewhere_do_not_cost_the_proof(graph, database, monkeypatch):
    store(database, PAIRS)
    after_each_solve(monkeypatch, lambda: database.write("CREATE (:Reading)"))
    result = ask(graph)
    assert (result.status, result.warnings) == ("optimal", ())


def test_if_rivals_keep_changing_the_group_is_valid_but_not_proven(graph, database, monkeypatch):
    store(database, PAIRS)
    weights = iter([0.1, 0.2, 0.3])
    after_each_solve(monkeypatch, lambda: database.write(RAISE, {"weight": next(weights)}))
    with pytest.warns(toss_neo.TossWarning, match="kept changing"):
        result = ask(graph)
    assert (result.status, objects_of(result), result.upper_bound) == ("feasible", [1, 2], 4)


@pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
@seeded(20)
@given(case=cases(options=True, planning=True))
def test_what_is_kept_changes_no_answer(graph, database, case):
    store(database, case)
    asked = vars(case.query) | {"explain": False, "time_limit": 120}
    first, second = (graph.find(**asked) for _ in range(2))
    assert (first.members, first.alternatives) == (second.members, second.alternatives)


def test_the_same_state_after_a_restart_is_not_trusted(monkeypatch):
    kept, now = Cache(), time.time()
    first = kept.memo("state", lambda: 0)
    monkeypatch.setattr(time, "time", lambda: now + 60)
    assert kept.memo("state", lambda: 3600) is first
    monkeypatch.setattr(time, "time", lambda: now + 120)
    assert kept.memo("state", lambda: 20) is not first
    assert kept.memo(None, lambda: 3600) is not kept.memo(None, lambda: 3600)


def test_a_memo_drops_the_least_recently_used_to_stay_within_its_limit():
    memo = Memo(3_000)
    for key in "abc":
        memo.put(key, key, 1_000)
        memo.get("a")
    memo.put("huge", "huge", 3_000)
    assert [memo.get(key) for key in ("a", "b", "c", "huge")] == ["a", None, "c", None]


def test_rows_read_after_a_write_are_not_kept_for_the_state_before_it(database):
    store(database, PAIRS)
    source = Source(database, toss_neo.Schema(), Cache())
    one, other = Snapshot(source), Snapshot(source)
    database.write(RAISE, {"weight": 1.0})
    for reader in (one, other):
        reader.rows("candidates", tasks=["a"], tau=0)
    assert not other.held_still(Clock(60))

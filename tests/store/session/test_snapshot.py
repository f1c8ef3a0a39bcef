"""What a `Graph` keeps between queries, and what makes it let go."""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count

import pytest
from hypothesis import given

import toss_neo
from tests.conftest import state_of, writing
from tests.graphs import cases, drawn_case, objects_of, seeded, store
from toss_neo.clock import Clock
from toss_neo.search import find
from toss_neo.store.library import example_values
from toss_neo.store.network.fetch_plan import FetchPlan
from toss_neo.store.session import cache
from toss_neo.store.session.cache import Cache, Memo
from toss_neo.store.session.database import Database
from toss_neo.store.session.read_ahead import ReadAhead
from toss_neo.store.session.snapshot import Snapshot, Source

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


def test_a_follow_up_takes_the_core_that_was_kept(stations, monkeypatch):
    monkeypatch.setattr(cache, "SHORTEST_RESTART", 1000)
    monkeypatch.setattr(FetchPlan, "_price", 10**9)
    asked = {"tasks": ["rainfall", "snowfall"], "size": 4, "degree": 3, "time_limit": 120}
    asked["exclude"] = stations.find(**asked).members[0].id
    again = stations.find(**asked)
    with toss_neo.connect() as other:
        assert again.members == other.find(**asked).members
    assert trips(again) == 2  # The excluded id, and the verifier's facts.


def test_reads_that_need_no_answer_of_each_other_travel_together(stations):
    asked = {"where": "elevation>=1600", "near": (39.5, -105, 90), "total": "elevation<=9000"}
    with toss_neo.connect(cache_mb=0) as graph:
        graph.info()
        counts = graph.find("rainfall", size=3, hops=1, exclude="USW00093067", **asked).statistics
    # Who can do the tasks, what they hold, their links, and the verifier's facts.
    assert counts["waits"] <= 5
    assert counts["round_trips"] >= 10


def test_rows_that_were_sent_for_before_a_write_are_read_again(database):
    store(database, PAIRS)
    state, ahead = state_of(database), ReadAhead(database, Counter())
    count = "MATCH (node) RETURN count(node) AS nodes"
    ahead.send("key", count, {}, None)
    finished = ahead._sent["key"][0]
    finished.put(finished.get())
    database.write("CREATE (:Reading)")
    assert state_of(database) != state
    assert ahead.read("key", count, {}, None, state_of(database)) == database.read(count)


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


def test_rivals_that_change_after_each_search_do_not_cost_the_proof(graph, database, monkeypatch):
    store(database, PAIRS)
    weights = count(1)
    after_each_solve(monkeypatch, lambda: database.write(RAISE, {"weight": next(weights) / 1e6}))
    result = ask(graph)
    assert (result.status, objects_of(result)) == ("optimal", [1, 2])


@contextmanager
def writing_before_each_read(database, monkeypatch, text):
    """A writer that never lets two reads see the same state, nor one read a single state."""
    read = Database.read

    def interrupted(reader, *given, **named):
        database.write(text)
        return read(reader, *given, **named)

    with monkeypatch.context() as patch, pytest.warns(toss_neo.TossWarning, match="kept changing"):
        patch.setattr(Database, "read", interrupted)
        yield


def test_where_writes_never_pause_the_group_is_valid_but_not_proven(graph, database, monkeypatch):
    store(database, PAIRS)
    ask(graph)
    with writing_before_each_read(database, monkeypatch, "CREATE (:Reading)"):
        result = graph.find(**vars(PAIRS.query), time_limit=2)
    assert (result.status, objects_of(result), result.upper_bound) == ("feasible", [1, 2], 4)


def swapping_pairs(database, *, crossed):
    """One pair passes `where` and one `link_where`, and a statement swaps them both."""
    store(database, PAIRS)
    database.write("MATCH (o:SIoTObject) SET o.up = toInteger(o.id < 'o3')")
    database.write(f"MATCH (o)-[link:SOCIAL]->() SET link.up = abs({int(crossed)} - o.up)")
    return "MATCH (a)-[it:SOCIAL]->(b) SET a.up = 1 - a.up, b.up = 1 - b.up, it.up = 1 - it.up"


@pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
@pytest.mark.parametrize(("crossed", "truth"), [(False, "optimal"), (True, "infeasible")])
def test_a_writer_that_swaps_two_pairs_never_makes_a_claim_false(graph, database, crossed, truth):
    swap = swapping_pairs(database, crossed=crossed)
    asked = vars(PAIRS.query) | {"where": "up>=1", "link_where": "up>=1", "explain": False}
    with writing(lambda: database.write(swap), pause=0.03):
        statuses = {graph.find(**asked, time_limit=60).status for _ in range(15)}
    assert statuses == {truth}


@pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
def test_reads_that_each_repeat_but_never_agree_prove_nothing(graph, database, monkeypatch):
    swap = swapping_pairs(database, crossed=True)
    asked = vars(PAIRS.query) | {"where": "up>=1", "link_where": "up>=1"}
    graph.find(**asked, time_limit=60)
    with writing_before_each_read(database, monkeypatch, swap):
        assert graph.find(**asked, time_limit=2).status == "unknown"


def test_a_busy_log_does_not_cost_the_proof_or_a_check(stations, database):
    asked = {"size": 4, "hops": 2, "where": "elevation>=1600", "time_limit": 60}
    stations.save_group("four", quiet := stations.find("rainfall", **asked))
    with writing(lambda: database.write("CREATE (:Reading)"), pause=0.03):
        busy, check = stations.find("rainfall", **asked), stations.check_group("four")
    assert (busy.status, busy.members, check.valid) == ("optimal", quiet.members, True)


def test_every_file_gives_the_same_rows_joined_to_others(stations):
    reader = Snapshot(stations._source())
    # No search rests on these.
    alone = {"indexes", "uptime", "server_start", "database_start", "group"}
    for file in toss_neo.cypher_files():
        if not file.writes and file.name not in alone:
            reader.rows(file.name, **example_values(file, reader))
    assert reader.again(Clock(200), tries=1).agrees_with(reader)


def test_a_database_tells_when_it_was_started(graph):
    (server,) = graph.run_cypher("server_start")
    (database,) = graph.run_cypher("database_start", {"name": server["database"]})
    assert server["community"] is True
    assert -2 <= database["seconds"] <= server["seconds"] + 60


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

from tests.conftest import state_of
from toss_neo.store.library import cypher_files
from toss_neo.store.session.database import Database


def record_reads(monkeypatch):
    """The text of each read that succeeds from now on."""
    texts, read = [], Database.read

    def recording(self, text, *arguments, **options):
        rows = read(self, text, *arguments, **options)
        texts.append(text)
        return rows

    monkeypatch.setattr(Database, "read", recording)
    return texts


def test_it_runs_what_a_search_runs_and_writes_nothing(stations, database, monkeypatch):
    before = state_of(database)
    texts = record_reads(monkeypatch)
    stations.warm()
    warmed = set(texts)
    texts.clear()
    assert stations.find("snowfall", size=4, hops=2).status == "optimal"
    assert [text for text in texts if not {text, f"EXPLAIN {text}"} & warmed] == []
    assert len(set(texts) & warmed) > len(set(texts)) / 2  # Most were run, and not only planned.
    assert state_of(database) == before


def test_on_an_empty_graph_it_plans_every_statement_that_reads(graph, monkeypatch):
    texts = record_reads(monkeypatch)
    graph.warm()
    planned = {text for text in texts if text.startswith("EXPLAIN")}
    assert len(planned) == sum(not file.writes for file in cypher_files())
    assert not any("/* link_where" in text for text in planned)  # No search would send that text.


def test_a_fault_in_the_data_is_left_for_a_query_to_report(stations, database, toss):
    database.write("MATCH ()-[edge:ACCURACY]->() SET edge.weight = 7")
    stations.warm()
    assert toss("find", "rainfall", "-p", 2).code == 2

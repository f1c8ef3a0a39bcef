"""A cut-off that moves with the clock."""

from datetime import UTC, datetime, timedelta

import pytest

from toss_neo import graph as graph_module

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
NOON = datetime(2030, 1, 1, 12, tzinfo=UTC)


def test_nothing_that_was_kept_outlives_its_now(database, graph, monkeypatch):
    database.write(
        """CREATE (task:Task {id: 't'}), (a:SIoTObject {id: 'a'}), (b:SIoTObject {id: 'b'}),
          (a)-[:SOCIAL {end: $end}]->(:SIoTObject {id: 'relay'})-[:SOCIAL]->(b),
          (b)-[:SOCIAL]->(c:SIoTObject {id: 'c'}),
          (a)-[:ACCURACY {weight: 1}]->(task), (b)-[:ACCURACY {weight: 0.5}]->(task),
          (c)-[:ACCURACY {weight: 0.25}]->(task)""",
        {"end": NOON},
    )

    def at(moment):
        monkeypatch.setattr(graph_module, "datetime", type("Clock", (), {"now": lambda _: moment}))
        return graph.find("t", size=2, hops=2, link_where="end is null or end>now")

    before = at(NOON - timedelta(seconds=1))
    assert (before.objective, before.to_dict()["now"]) == (1.5, "2030-01-01T11:59:59+00:00")
    graph.save_group("pair", before)
    assert graph.check_group("pair").valid
    assert at(NOON).objective == 0.75
    check = graph.check_group("pair")
    assert ([breach.rule for breach in check.breaches], check.result.now) == (["hops"], NOON)


def test_links_that_lack_the_property_are_counted(database, graph):
    database.write(
        """CREATE (a:SIoTObject {id: 'a'})-[:ACCURACY {weight: 1}]->(:Task {id: 't'})
        FOREACH (end IN [date('2999-01-01'), null, 0.0 / 0.0] |
          CREATE (a)-[:SOCIAL {end: end}]->(a))"""
    )
    assert graph.find("t", size=1, link_where="end>2026-01-01").warnings[-1] == (
        "--link-where drops 2 links with no end. To keep such links, write "
        "'end is null or end>2026-01-01'."
    )

from pathlib import Path

import pytest

import toss_neo
from tests.store.graphs import labels, ring
from toss_neo.errors import DatabaseError
from toss_neo.schema import STORED_FORM
from toss_neo.store.session.stored_format import Layout, read_layout
from toss_neo.store.writing.load import import_tables

FORMAT_1 = Path(__file__).parent.with_name("format_1.cypher").read_text()


@pytest.mark.parametrize("record", ["kept", "deleted"])
def test_a_format_1_graph_is_searched_with_or_without_its_record(database, neo4j_env, record):
    database.write(FORMAT_1)
    if record == "deleted":
        database.write("MATCH (record:TossMeta) DELETE record")
    assert read_layout(database) == Layout(STORED_FORM, "c0ffee" if record == "kept" else None)
    with toss_neo.connect() as graph:
        result = graph.find(["rain", "snow"], size=2, hops=2)
    assert (result.status, result.objective) == ("optimal", 1.5)
    assert {member.id for member in result.members} == {"b", "007"}


def test_a_newer_format_is_neither_read_nor_written(database):
    database.write("CREATE (:TossMeta {format: 2})")
    with pytest.raises(DatabaseError, match=r"format 2.*Upgrade toss-neo"):
        read_layout(database)
    with pytest.raises(DatabaseError, match="format 2"):
        import_tables(database, ring(3), replace=True)
    assert labels(database) == {"TossMeta"}

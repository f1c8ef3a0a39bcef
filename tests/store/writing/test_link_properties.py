"""Properties of links, and typed values, reach Neo4j unchanged by every way of writing."""

from tests.store.graphs import links_in, radios, stored_links
from toss_neo.store.writing.importing import import_tables


def test_parallel_links_and_both_directions_are_stored(database):
    tables = radios()
    import_tables(database, tables)
    assert stored_links(database) == links_in(tables)
    assert len(stored_links(database)) == tables.counts()["social_edges"] == 4

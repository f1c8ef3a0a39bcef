"""Real kills of an importing client, on the shared server."""

import pytest

from tests.store.graphs import assert_holds_only, content, ring, searched, stored
from tests.store.victim import halted_import, new_graph
from toss_neo.store.writing.load import import_tables


@pytest.mark.parametrize(
    ("mode", "point", "survivor"),
    [
        ("atomic", "stage_accuracy", "old"),
        ("atomic", "publish_tasks", "new"),
        ("atomic", "delete_old_edges", "new"),
        ("batched", "point_record", "new"),
        ("batched", "retire_old", "new"),
        ("batched", "publish_objects", "new"),
    ],
)
def test_a_killed_import_leaves_one_whole_graph(database, neo4j_env, mode, point, survivor):
    import_tables(database, ring(20))
    with halted_import(mode, point):
        pass
    expected = content(ring(20) if survivor == "old" else new_graph())
    assert searched(database) == expected
    if mode == "atomic":
        assert stored(database) == expected

    import_tables(database, ring(7), replace=True)
    assert_holds_only(database, ring(7))


def test_a_killed_first_import_leaves_no_graph_to_replace(database, neo4j_env):
    with halted_import("atomic", "stage_social"):
        pass
    assert searched(database)["objects"] == []
    import_tables(database, ring(7))
    assert_holds_only(database, ring(7))


def test_running_a_killed_merge_again_completes_it(database, neo4j_env):
    import_tables(database, ring(30, first=10))
    with halted_import("merge", "merge_accuracy"):
        pass
    assert {weight for *_, weight in stored(database)["accuracy"]} == {0.5, 0.75}
    import_tables(database, new_graph(), merge=True)
    assert_holds_only(database, new_graph())

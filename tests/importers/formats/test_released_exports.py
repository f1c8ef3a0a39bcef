"""The folders beside this file were written by the releases. Never edit them."""

from pathlib import Path

from neo4j.time import Date

from tests.importers.helpers import graph_of, links_of, silently
from toss_neo.importers import read_tables, write_tables

FOLDER = Path(__file__).with_name("first_release_export")


def test_it_opens_whole_and_is_written_again_as_it_was(tmp_path):
    tables = silently(read_tables, FOLDER)
    assert graph_of(tables) == (
        {
            "007": {"easting": 1.5, "northing": 3, "price": "$5", "since": Date(2020, 1, 2)},
            "=a": {"easting": 2.5, "northing": 4, "price": "$6"},
            "c": {"northing": 5},
        },
        {("007", "=a"), ("=a", "c")},
        {("007", "rain"): 0.5},
        {"rain", "idle"},
    )
    write_tables(tables, tmp_path)
    for file in FOLDER.iterdir():
        assert (tmp_path / file.name).read_text() == file.read_text()


def test_the_second_opens_whole_though_its_values_would_raise_doubts(tmp_path):
    folder = FOLDER.with_name("second_release_export")
    tables = silently(read_tables, folder, strict=True)
    assert tables.counts() == {"objects": 3, "tasks": 3, "social_edges": 3, "accuracy_edges": 2}
    assert tables.kinds == {"price": "money:$", "range": "unit:km", "since": "date:dmy"}
    assert ("roof", "-1", {"type": "cable", "rssi": 127}) in links_of(tables)
    write_tables(tables, tmp_path)
    for file in folder.iterdir():
        assert (tmp_path / file.name).read_text() == file.read_text()

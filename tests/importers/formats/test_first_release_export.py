"""The folder beside this file was written by the first release. Never edit it."""

from pathlib import Path

from neo4j.time import Date

from tests.importers.helpers import graph_of, silently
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

"""Cells that take the place of an id, and are none."""

import pytest

from tests.importers.helpers import silently, write
from toss_neo.errors import TossWarning
from toss_neo.importers import read_tables


@pytest.mark.parametrize(
    ("social", "mark"),
    [
        ("source,target\nd1,N/A\nd2,N/A\n", "N/A"),
        ("node,neighbours\nd1,none\nd2,none\n", "none"),
        ("from,to\nd1,Broadcast\nd2,Broadcast\n", "Broadcast"),
    ],
)
def test_a_mark_that_joins_objects_is_warned_of_unless_it_is_listed(tmp_path, social, mark):
    with pytest.warns(TossWarning, match=f"'{mark}' was taken for an object.* join 2 others"):
        read_tables(write(tmp_path, objects=None, social=social))
    silently(read_tables, write(tmp_path, objects=f"id\nd1\nd2\nd3\n{mark}\n", social=social))


def test_accuracies_in_the_first_column_are_warned_of(tmp_path):
    write(tmp_path, objects=None, social=None, accuracy="rain,snow\n0.5,1\n0.25,0.3\n")
    with pytest.warns(TossWarning, match="'rain'.* looks like accuracies"):
        read_tables(tmp_path, partial=True)

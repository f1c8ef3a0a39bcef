"""Rows and columns that sum up a table."""

import pytest

from tests.importers.helpers import graph_of, silently, write
from toss_neo.errors import TossWarning
from toss_neo.importers import read_tables

MATRIX = "name,crew,saw,lift\nkim,red,0.9,0.2\nlee,red,0.6,\nmo,blue,0.2,0.6\n"
PEOPLE = ["kim", "lee", "mo"]


def folder(tmp_path, accuracy, social="source,target\nkim,lee\n"):
    return write(tmp_path, objects=None, social=social, accuracy=accuracy)


@pytest.mark.parametrize(
    "accuracy",
    [
        MATRIX + "Average,,0.57,0.4\n",
        MATRIX + "Team mean:,,57%,27%\n",
        MATRIX + "Min,,0.2,0.2\nMax,,0.9,0.6\nTotal,,1.7,0.8\nMedian,,0.6,0.4\n",
        MATRIX.replace("mo,", "red average,,0.75,0.2\nmo,"),
        MATRIX.replace("kim,", "Mittelwert,,0.567,0.4\nkim,"),
        "name,crew,saw,lift\nkim,red,x,\nlee,red,x,x\nmo,blue,,\nCount,,2,1\n",
    ],
)
def test_a_summary_row_is_no_object(tmp_path, accuracy):
    with pytest.warns(TossWarning, match="sums up other rows"):
        tables = read_tables(folder(tmp_path, accuracy), tasks=["saw", "lift"])
    assert list(graph_of(tables)[0]) == PEOPLE


def test_a_summary_for_each_task(tmp_path):
    rows = "kim,saw,0.2\nlee,saw,0.4\nkim,lift,1\nmo,lift,0.8\nAverage,saw,0.3\nAverage,lift,0.9\n"
    with pytest.warns(TossWarning, match="1 more like it"):
        assert (
            list(graph_of(read_tables(folder(tmp_path, "object,task,accuracy\n" + rows)))[0])
            == PEOPLE
        )


@pytest.mark.parametrize(
    ("row", "link"),
    [
        ("Max,red,0.5,0.5", "kim,lee"),
        ("Max,,0.9,0.6", "kim,Max"),
        ("Max Born,red,0.9,0.2", "kim,lee"),
    ],
)
def test_a_person_may_be_called_max(tmp_path, row, link):
    folder(tmp_path, f"{MATRIX}{row}\n", f"source,target\n{link}\n")
    assert len(silently(read_tables, tmp_path, tasks=["saw", "lift"]).objects) == 4


def test_an_average_that_does_not_fit_is_kept_and_pointed_out(tmp_path):
    with pytest.warns(TossWarning, match="'Average' was kept as an object"):
        read_tables(folder(tmp_path, MATRIX + "Average,,0.1,0.9\n"), tasks=["saw", "lift"])


def test_a_summary_column_is_no_task(tmp_path):
    folder(tmp_path, "name,saw,lift,Average\nkim,0.9,0.2,0.55\nlee,0.6,,0.6\n")
    with pytest.warns(TossWarning, match="'Average' sums up the other columns"):
        assert graph_of(read_tables(tmp_path))[3] == {"saw", "lift"}


@pytest.mark.parametrize("label", ["Team average", "Ø"])
def test_a_last_row_of_means_under_unknown_headings(tmp_path, label):
    accuracy = f"Employee,Go,SQL\nann,0.8,0.4\nbo,0.4,0.2\n{label},0.6,0.3\n"
    write(tmp_path, objects=None, social=None, accuracy=accuracy)
    with pytest.warns(TossWarning, match="sums up other rows"):
        assert set(graph_of(read_tables(tmp_path, partial=True))[0]) == {"ann", "bo"}

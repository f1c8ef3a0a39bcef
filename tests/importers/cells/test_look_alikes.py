"""Ids that look like headings, and tables that do not belong together."""

import pytest

from toss_neo import InputError, TossWarning
from toss_neo.importers import read_tables


def social(tmp_path, text):
    (tmp_path / "social.csv").write_text(text)
    (tmp_path / "accuracy.csv").write_text("object,task,accuracy\nnode2,t,1\nsensor_b,t,1\n")
    return tmp_path


@pytest.mark.parametrize(
    "text",
    [
        "node3,node4\nnode1,node2\nnode2,node3\n",
        "sensor_b,sensor_c\nsensor_c,sensor_d\nsensor_a,sensor_b\n",
        "from,to\nnode1,node2\nnode2,x\nx,y\n",
    ],
)
def test_an_edge_further_down_is_never_taken_for_the_header(tmp_path, text):
    assert len(read_tables(social(tmp_path, text)).social) == 3


def test_a_first_row_that_could_be_either_is_refused_until_a_flag_decides(tmp_path):
    folder = social(tmp_path, "node1,node2\nnode2,node3\nnode3,node4\n")
    with pytest.raises(InputError, match=r"header or an edge.*--no-header social"):
        read_tables(folder)
    assert len(read_tables(folder, no_header=["social"]).social) == 3
    assert len(read_tables(folder, columns={"source": "node1", "target": "node2"}).social) == 2


def test_tables_that_share_no_id_are_warned_of(tmp_path):
    with pytest.warns(TossWarning, match="spell ids alike"):
        read_tables(social(tmp_path, "source,target\nNODE2,NODE3\n"))


def test_a_list_of_neighbours_has_no_header(tmp_path):
    (tmp_path / "lists.txt").write_text("a: b c\nd: e f\n")
    assert len(read_tables(social=tmp_path / "lists.txt", partial=True).social) == 4

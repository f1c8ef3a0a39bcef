"""Columns of amounts that are not all in one currency or unit."""

import pytest

from tests.importers.helpers import graph_of, write
from toss_neo.errors import TossWarning
from toss_neo.importers import LinkDistance, read_tables


@pytest.mark.parametrize(
    "prices", [("$5", "€7", "£9"), ("$5", "€7", "on request"), ("$5", "70 pesos", "9 dinars")]
)
def test_prices_that_stay_text_are_warned_of(tmp_path, prices):
    write(tmp_path, objects="id,price\nd1,{}\nd2,{}\nd3,{}\n".format(*prices))
    with pytest.warns(TossWarning, match="'price' stays text"):
        assert tuple(read_tables(tmp_path).objects["price"]) == prices


def test_a_ceiling_on_mixed_distances_names_its_unit(tmp_path):
    write(tmp_path, social="from,to,length\nd1,d2,500 m\nd2,d3,2 km\n")
    with pytest.warns(TossWarning, match="Check that 600 m is meant"):
        assert graph_of(read_tables(tmp_path, links=LinkDistance(600)))[1] == {("d1", "d2")}

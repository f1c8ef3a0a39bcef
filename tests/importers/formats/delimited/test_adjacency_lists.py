"""Adjacency lists whose lines differ in length."""

import networkx as nx
import pytest

from tests.importers.helpers import graph_of, refusal, silently, write
from toss_neo.errors import TossWarning
from toss_neo.importers import read_tables

EDGES = {("a", "b"), ("a", "c"), ("a", "d"), ("b", "c")}


@pytest.mark.parametrize(
    "text",
    ["b c\na b c d\ne\n", "b: c\na: b, c, d\ne:\n", "node,one,two,three\nb,c\na,b,c,d\ne\n"],
)
def test_each_line_is_an_object_and_its_neighbours(tmp_path, text):
    social = write(tmp_path, social=text) / "social.csv"
    objects, edges, *_ = graph_of(
        silently(read_tables, social=social, social_form="lists", partial=True)
    )
    assert (set(objects), edges) == (set("abcde"), EDGES)


def test_networkx_s_file_needs_no_flag_and_another_is_told_of_it(tmp_path):
    nx.write_adjlist(nx.Graph(sorted(EDGES)), tmp_path / "edges.adjlist")
    assert graph_of(silently(read_tables, tmp_path, partial=True))[1] == EDGES
    (tmp_path / "edges.adjlist").unlink()
    assert "--social-form lists" in refusal(write(tmp_path, social="1 2\n2 3\n3 4 5 6\n"))


@pytest.mark.parametrize(
    "text",
    [
        "b: c\na: b, c, d\n",
        "# Peers\na: b c d\nb: c\nd:\n",
        "a -> b\na -> c\na -- d\nb → c\n",
    ],
)
def test_colons_and_arrows_need_no_flag(tmp_path, text):
    write(tmp_path, objects=None, social=text, accuracy=None)
    assert graph_of(silently(read_tables, tmp_path, partial=True))[1] == EDGES


@pytest.mark.parametrize(
    "text", ["Al Li: Bo Ek, Cy Wu\nBo Ek: Al Li\n", "Al Li -> Bo Ek\nCy Wu -> Al Li\n"]
)
def test_the_ids_beside_them_may_hold_spaces(tmp_path, text):
    write(tmp_path, objects=None, social=text, accuracy=None)
    edges = graph_of(silently(read_tables, tmp_path, partial=True))[1]
    assert edges == {("Al Li", "Bo Ek"), ("Al Li", "Cy Wu")}


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("sensor: b, c\nb: c\n", {("b", "sensor"), ("c", "sensor"), ("b", "c")}),
        ("node: neighbours\na: b, c\n", {("a", "b"), ("a", "c")}),
        ("F1: a,F2: b\nF2: b,F2: c\n", {("F1: a", "F2: b"), ("F2: b", "F2: c")}),
    ],
)
def test_a_colon_may_follow_an_object_or_a_heading_or_be_part_of_an_id(tmp_path, text, edges):
    write(tmp_path, objects=None, social=text, accuracy=None)
    assert graph_of(silently(read_tables, tmp_path, partial=True))[1] == edges


def test_a_weight_among_neighbours_is_warned_of(tmp_path):
    write(tmp_path, objects=None, social="a: b 0.5\nb: c 0.7\n", accuracy=None)
    with pytest.warns(TossWarning, match="'0.5' looks like a weight"):
        read_tables(tmp_path, partial=True)

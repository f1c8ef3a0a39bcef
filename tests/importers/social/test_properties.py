"""Links keep their properties, their parallels and both of their directions."""

from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.importers.helpers import graph_of, links_of, quietly, refusal, silently, write
from toss_neo.errors import TossWarning
from toss_neo.importers import LinkDistance, LinkQuality, Within, from_frames, read_tables


@pytest.fixture
def read(tmp_path):
    return lambda social, how=silently, **options: how(
        read_tables, write(tmp_path, social=social), **options
    )


def loudly(read, *arguments, **options):
    return read(*arguments, **options)


def test_columns_become_typed_properties_without_a_warning(read):
    tables = read(
        "from,to,KM,rssi,source\nd2,d1,3.5,-85,survey\nd2,d3,,-60,\n", columns={"source": "from"}
    )
    assert links_of(tables) == [
        ("d2", "d1", {"km": 3.5, "rssi": -85, "other_source": "survey"}),
        ("d2", "d3", {"rssi": -60}),
    ]
    assert list(tables.social) == ["source", "target"]


def test_a_table_without_properties_keeps_its_counts(read):
    tables = read("source,target\nd1,d2\nd2,d1\nd1,d2\nd2,d3\n")
    assert (tables.links, tables.counts()["social_edges"]) == (None, 2)


@pytest.mark.parametrize("heading", ["kind", "via"])
def test_parallel_links_that_differ_are_kept(read, heading):
    rows = "d1,d2,radio,0.6\nd1,d2,cable,1.0\nd2,d1,cable,1.0\nd1,d2,radio,0.6\n"
    tables = read(f"source,target,{heading},quality\n{rows}")
    assert links_of(tables) == [
        ("d1", "d2", {heading: "cable", "quality": 1.0}),
        ("d1", "d2", {heading: "radio", "quality": 0.6}),
    ]
    assert (len(tables.social), tables.counts()["social_edges"]) == (1, 2)


def test_two_directions_are_one_link_that_keeps_both_values(read):
    tables = read("source,target,lqi,km\nd2,d1,90,\nd1,d2,0,2\n")
    assert links_of(tables) == [("d2", "d1", {"lqi": 90, "toss_reverse_lqi": 0, "km": 2})]


def test_a_word_that_differs_by_direction_is_a_type_only_if_known_as_one(read):
    rows = "d1,d2,radio\nd2,d1,cable\n"
    assert len(read(f"source,target,medium\n{rows}").links) == 2
    assert len(read(f"source,target,via\n{rows}", columns={"link_type": "via"}).links) == 2
    with pytest.warns(TossWarning, match="--column link_type=via"):
        assert len(read(f"source,target,via\n{rows}", loudly).links) == 1


@settings(deadline=None, max_examples=60)
@given(st.lists(st.tuples(st.booleans(), st.sampled_from("xy"), st.integers(1, 4)), min_size=1))
def test_no_reading_is_lost_and_none_stands_without_its_other_direction(rows):
    social = pd.DataFrame(
        [(*"ab"[:: 1 - 2 * back], kind, snr) for back, kind, snr in rows],
        columns=["source", "target", "kind", "snr"],
    )
    kept = set()
    for source, _, link in links_of(quietly(from_frames, social=social)):
        kept.add((source == "b", link["kind"], link["snr"]))
        if len({back for back, kind, _ in rows if kind == link["kind"]}) == 2:
            kept.add((source == "a", link["kind"], link.get("toss_reverse_snr", link["snr"])))
    assert kept == set(rows)


def test_a_quality_for_each_end_is_one_measure_with_two_directions(read):
    social = (
        "source,target,source_tq,target_tq\nd1,d2,1,0.5\nd2,d1,0.5,1\nd2,d3,0,0.75\nd3,d4,0,0\n"
    )
    assert links_of(read(social, links=LinkQuality(0.1))) == [
        ("d1", "d2", {"source_tq": 1, "target_tq": 0.5, "tq": 1, "toss_reverse_tq": 0.5})
    ]
    either = links_of(read(social, links=LinkQuality(0.7, one_way=True)))
    assert [link["toss_one_way"] for *_, link in either] == [True, True]
    assert len(read(social, quietly).links) == 2
    assert len(read(social, keep_zero=True).links) == 3


def test_columns_for_each_end_trade_places_in_the_other_direction(read):
    tables = read("source,target,source_port,target_port\nd1,d2,p,q\nd2,d1,q,p\n")
    assert links_of(tables) == [("d1", "d2", {"source_port": "p", "target_port": "q"})]


def test_a_quality_of_zero_is_no_link_unless_it_is_kept(read):
    social = "source,target,lqi,linkquality\nd1,d2,0,0\nd2,d3,90,90\n"
    with pytest.warns(TossWarning, match="line 2: 'lqi' is zero or blank.*--keep-zero"):
        assert graph_of(read(social, loudly))[1] == {("d2", "d3")}
    assert len(read(social, keep_zero=True).social) == 2
    assert len(read(social, keep_zero=True, links=LinkQuality(0, one_way=True)).social) == 2


@pytest.mark.parametrize("cells", [("85", "20"), ("85%", "20%")])
def test_a_percentage_is_divided_once(read, cells):
    social = "source,target,Quality (%)\nd1,d2,{}\nd2,d3,{}\n".format(*cells)
    assert [link for *_, link in links_of(read(social))] == [{"quality": 0.85}, {"quality": 0.2}]
    assert len(read(social, links=LinkQuality(0.5, one_way=True)).social) == 1


@pytest.mark.parametrize("header", ["from,to,distance\n", ""])
def test_a_ceiling_on_the_distance(read, header):
    social = header + "d1,d2,0\nd2,d1,100\nd2,d3,100\nd3,d2,900\nd3,d4,50\n"
    assert links_of(read(social, links=LinkDistance(100))) == [
        ("d1", "d2", {"distance": 0, "toss_reverse_distance": 100})
    ]
    assert len(read(social, links=LinkDistance(100, one_way=True)).social) == 3


def test_distances_that_list_each_pair_once_need_no_second_direction(read, tmp_path):
    tables = read("source,target,km\nd1,d2,3\nd2,d3,9\n", links=LinkDistance(5))
    assert links_of(tables) == [("d1", "d2", {"km": 3})]
    assert "--column distance=NAME" in refusal(write(tmp_path), links=LinkDistance(5))


def test_a_column_that_cannot_be_stored_costs_only_itself():
    social = pd.DataFrame({"source": [1], "target": [2], "routes": [[{"to": 3}]], "tags": [["a"]]})
    with pytest.warns(TossWarning) as caught:
        assert links_of(from_frames(social=social)) == [("1", "2", {"tags": ["a"]})]
    assert "cannot store 'routes'" in str(caught[0].message)


def test_a_rule_marks_only_the_links_that_it_made(tmp_path):
    write(tmp_path, objects="id,x,y\nd1,0,0\nd2,1,0\nd3,9,9\nd4,0,1\n")
    assert links_of(read_tables(tmp_path, links=Within(1))) == [
        ("d1", "d2", {}),
        ("d1", "d4", {"toss_rule": "within 1"}),
        ("d2", "d3", {}),
    ]


def test_tables_whose_pairs_a_user_has_cut_lose_those_links(read):
    tables = read("source,target,km\nd1,d2,1\nd2,d3,2\nd2,d3,3\n")
    assert replace(tables, social=tables.social[:1]).counts()["social_edges"] == 1


def test_a_type_of_link_that_has_no_quality_is_not_dropped_for_it(read):
    social = "source,target,kind,rssi\nd1,d2,radio,-60\nd2,d3,cable,\n"
    assert len(read(social).social) == 2
    assert len(read(social + "d3,d4,radio,\n", quietly).social) == 2


def test_the_warning_counts_the_same_dead_rows_as_the_note(tmp_path):
    social = "from,to,radio,lqi\nd1,d2,lora,0\nd1,d2,wifi,9\nd2,d3,lora,0\nd1,d3,lora,5\n"
    with pytest.warns(TossWarning, match=r"line 4.*\(1 more like it\)"):
        tables = read_tables(write(tmp_path, social=social))
    assert tables.notes["social rows with a zero or blank weight dropped"] == 2


@pytest.mark.parametrize(("yes", "no"), [("Yes", "No"), ("TRUE", "FALSE"), ("1", "0")])
def test_a_row_that_denies_its_link(tmp_path, yes, no):
    write(tmp_path, social=f"from,to,Connected\nd1,d2,{yes}\nd2,d3,{no}\n")
    with pytest.warns(TossWarning, match="line 3.*--column quality=Connected"):
        read_tables(tmp_path)
    with pytest.warns(TossWarning, match="line 3.*the row is no link"):
        tables = read_tables(tmp_path, columns={"quality": "Connected"})
    assert tables.social.to_numpy().tolist() == [["d1", "d2"]]

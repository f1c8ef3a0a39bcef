"""Social tables that are no list of edges: matrices, lists of neighbours and memberships."""

from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.importers.helpers import graph_of, links_of, quietly, refusal, silently, write
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import LinkDistance, LinkQuality, Sharing, from_frames, read_tables

PATH = {("d1", "d2"), ("d2", "d3")}
BARE = "0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n"


@pytest.mark.parametrize(
    "social",
    [
        ",d1,d2,d3\nd1,0,1,0\nd2,1,0,1\nd3,0,1,0\n",
        "id;d3;d1;d2\nd1;0;0;1\nd2;1;1;0\nd3;0;0;1\n",
        ",d1,d2,d3\nd1,,x,\nd2,,,x\nd3,,,\n",
        "d1,d2,d3,d4\n" + BARE,
        "node,neighbours\nd1,d2\nd2,d1;d3\nd4,\n",
        "id,friends\nd2,d1 d3\nd1,d2\n",
        "source,targets\nd2,\"['d1', 'd3']\"\nd1,d2\n",
        "d2: d1 d3\n",
    ],
)
def test_each_form_gives_the_same_plain_links(tmp_path, social):
    tables = silently(read_tables, write(tmp_path, social=social))
    assert (graph_of(tables)[1], tables.links) == (PATH, None)


def test_ids_in_the_place_of_weights_are_neighbours(tmp_path):
    write(tmp_path, social="d2 d1 d3\nd3 d2 d4\nd4 d3\nd1 d2\n")
    assert graph_of(quietly(read_tables, tmp_path))[1] == PATH | {("d3", "d4")}


def test_a_cell_that_may_list_targets_is_pointed_out(tmp_path):
    write(tmp_path, objects=None, social="source,target\nd2,d1;d3\nd1,d2\n")
    with pytest.warns(TossWarning, match="'d1;d3' was read as one id.*--social-form lists"):
        read_tables(tmp_path)
    assert graph_of(silently(read_tables, tmp_path, social_form="lists"))[1] == PATH


@pytest.mark.parametrize("first", [0, 1])
def test_a_bare_matrix_is_numbered_as_the_other_tables_are(tmp_path, first):
    accuracy = "object,task,accuracy\n" + "".join(f"{first + at},t,1\n" for at in range(4))
    tables = silently(read_tables, write(tmp_path, objects=None, social=BARE, accuracy=accuracy))
    assert graph_of(tables)[1] == {(str(first + at), str(first + at + 1)) for at in (0, 1)}


def test_a_bare_matrix_beside_named_objects_says_how_it_was_matched(tmp_path):
    with pytest.warns(TossWarning, match="in the order in which"):
        assert graph_of(read_tables(write(tmp_path, social=BARE)))[1] == PATH


def test_a_square_list_of_edges_stays_one(tmp_path):
    write(tmp_path, objects=None, social="1,2,0.5\n2,3,0.9\n3,4,0.2\n")
    assert graph_of(quietly(read_tables, tmp_path))[1] == {("1", "2"), ("2", "3"), ("3", "4")}
    assert "no adjacency matrix" in refusal(
        write(tmp_path, social="d1,d2\n" * 5), social_form="matrix"
    )


def test_the_numbers_of_a_matrix_are_kept_by_direction(tmp_path):
    write(tmp_path, social=",d1,d2,d3\nd1,0,5,0\nd2,7,0,2\nd3,0,0,0\n")
    assert links_of(silently(read_tables, tmp_path)) == [
        ("d1", "d2", {"weight": 5, "toss_reverse_weight": 7}),
        ("d2", "d3", {"weight": 2, "toss_reverse_weight": 0}),
    ]
    for rule in (LinkQuality(1), LinkDistance(7)):
        assert graph_of(read_tables(tmp_path, links=rule))[1] == {("d1", "d2")}


def test_a_frame_that_is_a_matrix_keeps_its_isolated_objects():
    matrix = pd.DataFrame([[0, 0, 0], [0, 1, 0], [1, 0, 0]], list("cab"), list("abc"))
    objects, social, *_ = graph_of(quietly(from_frames, social=matrix))
    assert (set(objects), social) == (set("abc"), {("a", "b")})


MEMBERS = "person,project\nd1,north\nd2,north\nd2,south\nd3,south\nd4,\n"


def test_members_of_one_project_are_linked(tmp_path):
    write(tmp_path, social=MEMBERS)
    objects, social, *_ = graph_of(silently(read_tables, tmp_path, links=Sharing("Project")))
    assert (social, objects["d2"]["project"]) == (PATH, ["north", "south"])


def test_memberships_that_are_read_as_edges_are_pointed_out(tmp_path):
    write(tmp_path, objects=None, social=MEMBERS.removesuffix("d4,\n"))
    with pytest.warns(TossWarning, match="--sharing project"):
        read_tables(tmp_path, columns={"source": "person", "target": "project"})


def test_objects_that_share_a_property_are_linked_but_not_by_its_absence(tmp_path):
    owners = "id,owner\nd1,ann\nd2,ann; bo\nd3,bo\nd4,n/a\nd5,n/a\nd6,\nd7,\n"
    write(tmp_path, objects=owners, social="source,target\nd4,d6\n")
    assert graph_of(read_tables(tmp_path, links=Sharing("owner")))[1] == PATH | {("d4", "d6")}
    assert "'id', 'owner'" in refusal(tmp_path, links=Sharing("room"))


def test_one_huge_membership_is_refused():
    objects = pd.DataFrame({"id": range(20_000), "team": "all"})
    with pytest.raises(InputError, match="20,000 objects share the team 'all'"):
        from_frames(objects=objects, links=Sharing("team"))


def test_numbered_neighbours_need_the_suffix_or_get_a_warning(tmp_path):
    (tmp_path / "net.adjlist").write_text("1 2 3\n2 3\n3\n")
    assert len(quietly(read_tables, social=tmp_path / "net.adjlist").social) == 3
    ring = "".join(f"{n} {(n + 1) % 6} {(n + 2) % 6} {(n + 3) % 6}\n" for n in range(6))
    (tmp_path / "net.txt").write_text(ring)
    with pytest.warns(TossWarning, match="--social-form lists"):
        read_tables(social=tmp_path / "net.txt", partial=True)


CELLS = st.sampled_from(
    [
        "",
        "0",
        "1",
        "2",
        "0.5",
        "-1",
        "x",
        "a",
        "b",
        "a:",
        "a;b",
        "[a]",
        "85%",
        "1e999",
        "5 km",
        "2020-01-02",
    ]
)
HEADERS = [
    [],
    ["source", "target", "kind", "quality"],
    ["source", "target", "source_tq", "target_tq"],
    ["node", "neighbours", "km", "id"],
    ["", "a", "b", "x"],
    ["from", "to", "km", "toss_reverse_km"],
]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], deadline=None)
@given(
    header=st.sampled_from(HEADERS),
    rows=st.lists(st.lists(CELLS, min_size=4, max_size=4), max_size=5),
    width=st.integers(1, 4),
    form=st.sampled_from([None, None, "matrix", "lists"]),
    links=st.sampled_from(
        [None, None, LinkQuality(0.5), LinkDistance(1, one_way=True), Sharing("km")]
    ),
)
def test_any_small_table_gives_sound_links_or_a_refusal(tmp_path, header, rows, width, form, links):
    path = tmp_path / "social.csv"
    path.write_text("".join(",".join(row[:width]) + "\n" for row in [header, *rows]))
    with suppress(InputError):
        tables = quietly(read_tables, social=path, social_form=form, links=links)
        assert len(links_of(tables)) == tables.counts()["social_edges"]


@pytest.mark.parametrize(
    ("value", "advice"), [("Apollo, Zeus", "put ; between"), ("ZEUS", "spell them alike")]
)
def test_values_that_are_nearly_shared_are_warned_of(tmp_path, value, advice):
    write(tmp_path, objects=f'id,project\nd1,Zeus\nd2,Zeus\nd3,"{value}"\n', social=None)
    with pytest.warns(TossWarning, match=advice):
        assert graph_of(read_tables(tmp_path, links=Sharing("project")))[1] == {("d1", "d2")}

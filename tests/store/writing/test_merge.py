"""A merge means what the new rows say."""

import io
import random
import warnings

import pandas as pd
import pytest

from tests.store.graphs import links_in, radios, stored, stored_links
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import ClosestShare, LinkQuality, Nearest, Sharing, Within, from_frames
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing import merge


def rows(links=None, **texts):
    """Tables from CSV text, with `;` for the end of a line."""
    frames = {
        name: pd.read_csv(io.StringIO(text.replace(";", "\n"))) for name, text in texts.items()
    }
    with warnings.catch_warnings(action="ignore"):
        return from_frames(**frames, links=links)


def changes(summary):
    return {
        f"{change} {part}": count
        for change, parts in summary.items()
        for part, count in parts.items()
        if count
    }


def pairs(database):
    return {"".join(pair) for pair in stored(database)["social"]}


def test_a_zero_removes_an_accuracy_and_a_blank_changes_nothing(graph, database):
    graph.load(
        rows(objects="id,n;a,1;b,2;c,3", accuracy="object,task,accuracy;a,t,0.9;b,t,0.8;c,t,0.7")
    )
    new = rows(
        objects="id,n;a,;b,2;c,4;d,5",
        accuracy="object,task,accuracy;a,t,0;b,t,;c,t,0.5;d,u,1;d,t,0",
    )
    assert changes(graph.merge(new)) == {
        "added objects": 1,
        "added tasks": 1,
        "added accuracy_edges": 1,
        "changed objects": 1,
        "changed accuracy_edges": 1,
        "removed accuracy_edges": 1,
    }
    assert stored(database)["accuracy"] == [("b", "t", 0.8), ("c", "t", 0.5), ("d", "u", 1)]
    assert [row["n"] for row in stored(database)["objects"]] == [1, 2, 4, 5]
    assert changes(graph.merge(new)) == {}


@pytest.mark.filterwarnings("ignore:A merge of more")
@pytest.mark.parametrize("atomic_rows", [1, 100])
def test_the_links_of_a_named_pair_are_replaced(graph, database, monkeypatch, atomic_rows):
    monkeypatch.setattr(merge, "ATOMIC_ROWS", atomic_rows)
    graph.load(rows(social="source,target,kind,lqi;a,b,x,1;a,b,y,2;b,c,x,3;c,d,x,4;d,e,x,5"))
    new = rows(social="source,target,lqi;b,a,7;a,b,8;c,b,0;c,d,;e,f,9")
    assert changes(graph.merge(new)) == {
        "added objects": 1,
        "added social_edges": 1,
        "changed social_edges": 1,
        "removed social_edges": 2,
    }
    assert stored_links(database) == [
        ("b", "a", {"lqi": 7, "toss_reverse_lqi": 8}),
        ("c", "d", {"kind": "x", "lqi": 4}),
        ("d", "e", {"kind": "x", "lqi": 5}),
        ("e", "f", {"lqi": 9}),
    ]
    assert changes(graph.merge(new)) == {}


def test_blank_rows_keep_the_stored_readings(graph, database):
    graph.load(rows(social="source,target,km,lqi;a,b,1,2;b,c,3,4"))
    before = stored_links(database)
    for social in (
        "source,target,lqi;a,b,;a,c,",
        "source,target,km;a,b,",
        "source,target,km,lqi;a,b,7,",
    ):
        assert changes(graph.merge(rows(social=social))) == {}
    assert stored_links(database) == before


def test_a_link_that_falls_below_the_quality_is_removed(graph, database):
    graph.load(rows(social="source,target;a,b;b,c"))
    graph.merge(rows(LinkQuality(0.5), social="source,target,prr;a,b,0.9;b,a,0.1"))
    assert pairs(database) == {"bc"}


def test_properties_and_their_kinds_survive(graph, database):
    graph.load(rows(social="source,target;b,a"))
    graph.merge(radios())
    assert stored_links(database) == links_in(radios())
    assert read_layout(database).kinds == radios().kinds
    assert changes(graph.merge(radios())) == {}


def test_a_moved_object_changes_its_rule_made_links_and_keeps_the_listed_ones(graph, database):
    graph.load(
        rows(
            Within(2),
            objects="id,latitude,longitude;a,47,8;b,47.01,8;c,48,8;d,49,8",
            social="source,target;a,d",
        )
    )
    moved = rows(Within(2), objects="id,lat,lon;a,48.01,8;e,49.01,8")
    assert changes(graph.merge(moved)) == {
        "added objects": 1,
        "added social_edges": 2,
        "changed objects": 1,
        "removed social_edges": 1,
    }
    assert pairs(database) == {"ac", "ad", "de"}
    assert stored(database)["objects"][0]["latitude"] == 48.01


@pytest.mark.parametrize("rule", [Within(30), Nearest(2), ClosestShare(0.2), Sharing("team")])
def test_merging_under_a_rule_gives_the_graph_of_one_whole_import(graph, database, rule):
    draw = random.Random(3)
    old, new = (
        pd.DataFrame(
            [
                (f"p{n}", draw.randrange(9999) / 99, draw.randrange(9999) / 99, draw.choice("rstu"))
                for n in numbers
            ],
            columns=["id", "x", "y", "team"],
        )
        for numbers in (range(20), range(16, 24))
    )
    with warnings.catch_warnings(action="ignore"):
        graph.load(from_frames(objects=old, links=rule))
        graph.merge(from_frames(objects=new, links=rule))
        whole = from_frames(objects=pd.concat([old[:16], new]), links=rule)
    assert stored(database)["social"] == sorted(map(sorted, whole.social.values))


def test_memberships_add_to_the_stored_ones(graph, database):
    graph.load(rows(Sharing("project"), social="person,project;a,n;b,n;c,s"))
    graph.merge(rows(Sharing("project"), social="person,project;a,s"))
    assert pairs(database) == {"ab", "ac"}
    assert stored(database)["objects"][0]["project"] == ["n", "s"]


def test_a_move_that_leaves_links_behind_is_pointed_out(graph):
    graph.load(rows(Within(2), objects="id,x,y;a,0,0;b,1,0"))
    with pytest.warns(TossWarning, match="'a' has moved.*--within 2"):
        graph.merge(rows(objects="id,x,y;a,9,9"))
    graph.load(rows(objects="id,x,y;a,0,0;b,1,0", social="source,target;a,b"), replace=True)
    with pytest.warns(TossWarning, match="'a' and 'b' stay linked"):
        graph.merge(rows(Within(2), objects="id,x,y;a,9,9"))


def test_a_repeated_id_is_named(graph, database):
    for row in database.read("SHOW CONSTRAINTS YIELD name"):
        database.write(f"DROP CONSTRAINT `{row['name']}`")
    database.write("CREATE (:SIoTObject {id: 'twin'}), (:SIoTObject {id: 'twin'})")
    with pytest.raises(InputError, match="2 SIoTObject nodes have the id 'twin', so nothing"):
        graph.merge(rows(social="source,target;a,twin"))
    with pytest.warns(TossWarning, match="the id 'twin'"):
        graph.merge(rows(social="source,target;a,b"))
    assert pairs(database) == {"ab"}

"""Saving a reading, repeating it on another file, and refusing doubts."""

from datetime import date

import networkx as nx
import pandas as pd
import pytest

from tests.importers.formats.workbooks import xlsx
from tests.importers.helpers import doubt, graph_of, links_of, quietly, saved, strictly
from toss_neo.errors import TossWarning
from toss_neo.importers import LinkQuality, Sharing, Within, from_frames, from_networkx, read_tables

OBJECTS = "id;zip;since;range;price\na;01067;25/01/2024;2 km;1.200,50 €\nb;04109;26/01/2024;3 km;\n"
# As the first release with recipes wrote it. Never edit it.
VERSION_1 = """\
version = 1

[options]
scale = 5.0
min_quality = -80.0
one_way = true

[[social]]
encoding = "cp1252"
delimiter = "|"
header = true
decimal = "."
form = "edges"

[social.columns]
caller = { role = "source" }
callee = { role = "target" }
signal = { role = "quality", type = "number", missing = "127" }
seen = { type = "date", dates = "mdy" }
note = { role = "unused" }

[[accuracy]]
form = "columns"

[accuracy.columns]
who = { role = "object" }
PRCP = { task = "rain" }
range = { type = "unit", unit = "m", decimal = "." }
"""


@pytest.fixture
def following(tmp_path):
    """Save the recipe of some tables, and give the options that use it."""

    def save(options=None, **texts):
        quietly(
            read_tables, **saved(tmp_path, **texts), **options or {}, save_recipe=tmp_path / "r"
        )
        return {"recipe": tmp_path / "r"}

    return save


def test_a_recipe_of_version_1(tmp_path):
    (tmp_path / "r").write_text(VERSION_1)
    social = "note|seen|callee|caller|signal\nx|02/03/2024|zoë|a|-60\n||c|a|127\n".encode("cp1252")
    accuracy = "range,PRCP,who\n2 km,4,a\n"
    tables = strictly(tmp_path, {"recipe": tmp_path / "r"}, social=social, accuracy=accuracy)
    assert links_of(tables) == [("a", "zoë", {"signal": -60, "seen": date(2024, 2, 3)})]
    assert graph_of(tables)[2] == {("a", "rain"): 0.8}
    assert graph_of(tables)[0]["a"] == {"range": 2000}


def test_types_units_and_orders_hold_for_a_file_that_would_not_show_them(tmp_path, following):
    later = "Export\n\nprice;since;range;zip;id\n1.200 €;02/03/2024;500 m;80331;c\n"
    tables = strictly(tmp_path, following(objects=OBJECTS), objects=later)
    expected = {"zip": "80331", "since": date(2024, 3, 2), "range": 0.5, "price": 1200}
    assert graph_of(tables)[0] == {"c": expected}
    assert list(tables.objects) == ["id", *expected]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("zip", "postcode", "no column 'zip', and the recipe does not know its column 'postcode'"),
        ("price\n", "price;note\n", "does not know its column 'note'"),
        (";", "\t", "no column 'id'"),
        ("25/01", "01/25", "line 2: '01/25/2024' under 'since' does not fit its type, date dmy"),
        ("2 km", "2 kg", "'2 kg' under 'range' does not fit its type, unit km"),
        ("€", "$", "under 'price'"),
    ],
)
def test_a_file_that_no_longer_fits(tmp_path, following, old, new, message):
    assert message in doubt(tmp_path, following(objects=OBJECTS), objects=OBJECTS.replace(old, new))


def test_a_file_that_has_gained_a_header(tmp_path, following):
    recipe = following(social="1 2\n2 3\n")
    assert "which has no header" in doubt(tmp_path, recipe, social="source target\n1 2\n")


def test_the_tables_must_be_those_of_the_recipe(tmp_path, following):
    recipe = following(objects="id\na\nb\n", social="source,target\na,b\n")
    assert "a table of social too" in doubt(tmp_path, recipe, objects="id\na\n")
    assert "no reading for this accuracy" in doubt(tmp_path, recipe, accuracy="id,rain\na,1\n")
    assert (
        len(read_tables(**saved(tmp_path, objects="id\na\n"), **recipe, partial=True).objects) == 1
    )


def test_a_flag_overrides_the_recipe(tmp_path, following):
    objects = "id,x,y,rain,snow,day\na,0,0,50,1,01/02/2024\nb,3,0,20,2,01/02/2024\n"
    first = {"links": Within(1), "tasks": ["rain"], "percent": True, "dates": "dmy"}
    flags = {"links": Within(5), "tasks": ["snow"], "scale": 2, "dates": "mdy", "delimiter": ";"}
    flags |= following(first, objects=objects) | {"columns": {"id": "serial"}}
    tables = strictly(tmp_path, flags, objects=objects.replace(",", ";").replace("id", "serial"))
    assert graph_of(tables)[1:3] == ({("a", "b")}, {("a", "snow"): 0.5, ("b", "snow"): 1})
    assert graph_of(tables)[0]["a"]["day"] == date(2024, 1, 2)


@pytest.mark.parametrize(
    ("table", "first", "later", "options", "counts"),
    [
        ("social", ",a,b\na,0,1\nb,1,0\n", ",c,d,e\nc,0,1,1\nd,1,0,0\ne,1,0,0\n", {}, (3, 0, 2, 0)),
        ("social", "a b c\nb c\n", "d e\n", {"social_form": "lists"}, (2, 0, 1, 0)),
        (
            "social",
            "who,team\na,x\n",
            "team,who\nx,b\nx,c\n",
            {"links": Sharing("team")},
            (2, 0, 1, 0),
        ),
        ("accuracy", "task,a,b\nt,1,1\n", "c,task,d,e\n1,u,0,1\n", {}, (3, 1, 0, 2)),
        ("accuracy", "name,skills\na,t;u\n", "skills,name\nv;w;x,b\n", {}, (1, 3, 0, 3)),
        ("reports", "id,day,t\na,1,3\na,2,4\n", "t,day,id\n7,1,b\n7,2,b\n", {}, (1, 1, 0, 1)),
    ],
)
def test_each_form_is_kept(tmp_path, following, table, first, later, options, counts):
    tables = strictly(tmp_path, following(options, **{table: first}), **{table: later})
    assert tuple(tables.counts().values()) == counts


def test_a_log_keeps_its_missing_codes_and_guesses_no_new_ones(tmp_path, following):
    log = "id,day,t\na,1,3\na,2,4\na,3,5\na,4,-9999\n"
    recipe = following(reports=log)
    assert graph_of(strictly(tmp_path, recipe, reports=log))[2] == {("a", "t"): 0.75}
    assert "was counted as a reading" in doubt(
        tmp_path, recipe, reports=log.replace("-9999", "-8888")
    )


def test_a_sheet_is_kept(tmp_path):
    path, recipe = tmp_path / "book", tmp_path / "r"
    path.write_bytes(xlsx(Old=[["id"], ["a"]], New=[["id"], ["b"]]))
    read_tables(objects=f"{path}#New", save_recipe=recipe, partial=True)
    assert graph_of(read_tables(objects=path, recipe=recipe, partial=True))[0] == {"b": {}}


def test_one_reading_serves_several_files(tmp_path, following):
    recipe = following({"columns": {"source": "p", "target": "q"}}, social="p,q\na,b\n")
    files = saved(tmp_path, one="p,q\na,b\n", two="q,p\nc,b\n")
    assert len(quietly(read_tables, social=[*files.values()], **recipe).social) == 2


def test_frames_and_graphs_have_recipes_too(tmp_path):
    links = pd.DataFrame({"p": ["a"], "q": ["b"], "lqi": [9]})
    options = {"columns": {"source": "p", "target": "q"}, "links": LinkQuality(5, one_way=True)}
    from_frames(social=links, **options, save_recipe=tmp_path / "r")
    assert len(from_frames(social=links.assign(lqi=1), recipe=tmp_path / "r").social) == 0
    graph = nx.Graph([(0, 1)])
    nx.set_node_attributes(graph, {0: {"name": "a", "up": 1}, 1: {"name": "b", "up": 0.5}})
    from_networkx(graph, columns={"id": "name"}, tasks=["up"], save_recipe=tmp_path / "g")
    found = graph_of(from_networkx(graph, recipe=tmp_path / "g", strict=True))
    assert found[2] == {("a", "up"): 1, ("b", "up"): 0.5}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "newer toss-neo"),
        ("version = 1", "", "Add version = 1"),
        ("scale", "scael", "Did you mean 'scale'"),
        ("5.0", '"five"', "must be a number"),
        ('"source"', '"sauce"', "In the line of 'caller': role takes one of"),
        ('{ role = "source" }', "3", "wrong kind"),
        ('"edges"', "edges", "line 13"),
    ],
)
def test_a_damaged_recipe(tmp_path, old, new, message):
    (tmp_path / "r").write_text(VERSION_1.replace(old, new))
    assert message in doubt(tmp_path, {"recipe": tmp_path / "r"}, social="a,b\n")


def test_any_heading_can_stand_in_a_recipe(tmp_path):
    tables = strictly(tmp_path, objects='id,"a ""b"".c\n#d",größe\x7f\nx,1,2\n')
    assert len(tables.objects.columns) == 3


def test_data_is_never_written_over(tmp_path):
    assert "is no recipe" in doubt(tmp_path, {"save_recipe": tmp_path / "objects"}, objects=OBJECTS)
    assert (tmp_path / "objects").read_text("utf-8") == OBJECTS


def test_strict_refuses_doubts_but_not_advice(tmp_path):
    options = {"save_recipe": tmp_path / "r"}
    assert "--dates dmy" in doubt(tmp_path, options, objects="id,day\na,01/02/2024\n")
    assert not (tmp_path / "r").exists()
    with pytest.warns(TossWarning, match="No two objects are linked"):
        read_tables(**saved(tmp_path, accuracy="id,rain\na,1\n"), strict=True)
    assert "No two" in doubt(tmp_path, accuracy="id,rain\na,1\n", social="source,target\n")


@pytest.mark.parametrize(
    "accuracy",
    [
        "id,rain\na,0.5\nb,0.25\nTotal,0.75\n",
        "id,rain\na ,0.5\nb,0.25\n",
        "Made,today\nid,rain\na,0.5\nb,0.25\n",
    ],
)
def test_a_doubt_with_no_flag_of_its_own_is_settled_by_a_recipe(tmp_path, following, accuracy):
    options = {"tasks": ["rain"]}
    assert "--save-recipe" in doubt(tmp_path, options, accuracy=accuracy)
    tables = strictly(tmp_path, following(options, accuracy=accuracy), accuracy=accuracy)
    assert graph_of(tables)[2] == {("a", "rain"): 0.5, ("b", "rain"): 0.25}


@pytest.mark.parametrize(
    ("table", "clean", "row", "flag"),
    [
        ("social", "date,from,to,rssi\n1,a,b,-60\n", "2,a,b,-99\n", "--column time=date"),
        ("social", "from,to,bus\na,b,red\n", "b,a,blue\n", "--column link_type=bus"),
        ("objects", "id,mac\na,x1\n", "b,x1\n", "--column id=mac"),
    ],
)
def test_evidence_that_only_a_later_file_shows(tmp_path, following, table, clean, row, flag):
    later = {table: clean + row}
    assert flag in doubt(tmp_path, following(**{table: clean}), **later)
    assert len(strictly(tmp_path, following(**later), **later).objects)
    assert "confirmed = true" in (tmp_path / "r").read_text("utf-8")


def test_a_property_that_has_begun_to_change(tmp_path, following):
    first = "badge,name,skill\nx,Kim,go\n"
    message = doubt(tmp_path, following(accuracy=first), accuracy=first + "y,Kim,r\n")
    assert "'badge' changes for an object" in message

"""Each kind of evidence gives the right reading, or a doubt whose flag then gives it."""

import json

import pytest

from tests.importers.helpers import doubt, graph_of, links_of, strictly
from toss_neo.importers import LinkDistance, LinkQuality

CHAIN = {("a", "b"), ("b", "c")}


@pytest.fixture(params=[(",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16")], ids=",;t")
def form(request):
    """Write a table with commas in another way."""
    delimiter, encoding = request.param
    return lambda text: text.replace(",", delimiter).encode(encoding)


@pytest.mark.parametrize("header", ["from,to,source", "src,dst,Target", "node1,node2,source"])
def test_a_column_of_origins_is_no_end(tmp_path, form, header):
    assert graph_of(strictly(tmp_path, social=form(f"{header}\na,b,scan\nb,c,a\n")))[1] == CHAIN


def test_a_time_before_the_two_ends_of_each_contact(tmp_path, form):
    social = form("".join(f"{9000 + 20 * n},{100 + n},{101 + n}\n" for n in range(15)))
    assert "--column source=column_3 or" in doubt(tmp_path, social=social)
    assert len(strictly(tmp_path, {"columns": {"source": 3}}, social=social).objects) == 16


def test_another_column_shares_its_ids_with_an_end(tmp_path, form):
    social = form("caller,source,target\na,scan,b\nb,scan,c\nd,manual,b\n")
    assert "--column source=caller or --column source=source" in doubt(tmp_path, social=social)
    tables = strictly(tmp_path, {"columns": {"source": "caller"}}, social=social)
    assert graph_of(tables)[1] == CHAIN | {("b", "d")}


@pytest.mark.parametrize(
    ("accuracy", "column"),
    [
        ("Name,Station,Skills\nann,East,cpr\nbo,East,ropes\ncy,West,cpr\n", "Name"),
        ("Name,Station,Skills\nann,East,cpr\nbo,Hill,ropes\ncy,West,cpr\n", "Name"),
        ("Wer,Station,Skills\nann,East,cpr\nbo,East,ropes\ncy,West,cpr\n", "Wer"),
        ("badge,name,skill\n7,Kim,cpr\n8,Kim,ropes\n9,Al,cpr\n9,Al,ropes\n", "badge"),
        ("name,skill,level,E-mail\nKim,cpr,1,k@x\nKim,ropes,1,kim@x\nAl,cpr,1,a@x\n", "E-mail"),
    ],
)
def test_a_column_tells_apart_objects_that_were_joined(tmp_path, form, accuracy, column):
    assert f"--column object={column} or" in doubt(tmp_path, accuracy=form(accuracy))
    tables = strictly(tmp_path, {"columns": {"object": column}}, accuracy=form(accuracy))
    assert len(tables.objects) == 3


def test_row_numbers_and_ids_of_tasks_tell_nothing_apart(tmp_path):
    accuracy = "id,name,task,skill_id,level\n1,Kim,cpr,4,1\n2,Kim,ropes,5,1\n3,Al,maps,6,1\n"
    assert len(strictly(tmp_path, accuracy=accuracy).objects) == 2


def test_readings_that_were_taken_for_objects(tmp_path):
    rows = [(1, "10:00", 7, 20), (2, "11:00", 7, 25), (3, "10:00", 8, 30)]
    objects = json.dumps(
        [
            {
                "id": n,
                "timestamp": f"2024-05-01 {t}",
                "kind_id": d,
                "device": {"id": d},
                "lat": d,
                "lon": 5,
                "pm": v,
            }
            for n, t, d, v in rows
        ]
    )
    (message,) = doubt(tmp_path, objects=objects).splitlines()[1:]
    assert "--column id=device_id --column time=timestamp" in message
    tables = strictly(
        tmp_path, {"columns": {"id": "device_id", "time": "timestamp"}}, objects=objects
    )
    assert {name: row["pm"] for name, row in graph_of(tables)[0].items()} == {"7": 25, "8": 30}


def test_two_names_of_one_device(tmp_path):
    assert "the 'mac' 'aa:01'" in doubt(tmp_path, objects="id,mac\nlamp,aa:01\nlight,aa:01\n")
    assert len(strictly(tmp_path, objects="id,mac\nlamp,\nlight,\nfan,aa:01\n").objects) == 3


@pytest.mark.parametrize(
    "days", [("2024-01-31", "2024-06-01"), ("31/01/2024", "01/06/2024"), ("9", "10")]
)
def test_the_history_of_a_link(tmp_path, form, days):
    social = form("date,from,to,rssi\n{1},a,b,-99\n{0},a,b,-50\n{0},b,c,-60\n".format(*days))
    rule = {"links": LinkQuality(-80, one_way=True)}
    assert "--column time=date" in doubt(tmp_path, rule, social=social)
    assert graph_of(strictly(tmp_path, rule | {"columns": {"time": "date"}}, social=social))[1] == {
        ("b", "c")
    }
    assert (
        graph_of(strictly(tmp_path, rule | {"columns": {"time": "none"}}, social=social))[1]
        == CHAIN
    )


def test_two_lines_between_two_stops(tmp_path, form):
    social = "station1,station2,{}\na,b,3\nb,a,12\nb,c,3\n"
    assert len(links_of(strictly(tmp_path, social=form(social.format("line"))))) == 3
    assert "--column link_type=tram" in doubt(tmp_path, social=form(social.format("tram")))
    for column, links in (("tram", 3), ("none", 2)):
        tables = strictly(
            tmp_path, {"columns": {"link_type": column}}, social=social.format("tram")
        )
        assert len(links_of(tables)) == links


@pytest.mark.parametrize("nobody", ["!ffffffff", "None", "4294967295"])
@pytest.mark.parametrize("tasks", [{}, {"task_for_all": "relay"}])
def test_an_id_that_stands_for_nobody(tmp_path, form, nobody, tasks):
    social = form(f"from,to,snr\na,b,5\nb,{nobody},1\n{nobody},c,2\n")
    assert "If it stands for nobody, use --missing" in doubt(tmp_path, tasks, social=social)
    objects, pairs, *_ = graph_of(strictly(tmp_path, tasks | {"missing": [nobody]}, social=social))
    assert (set(objects), pairs) == (set("abc"), {("a", "b")})


@pytest.mark.parametrize("name", ["{'weight':", "x]", "-----", "│ a"])
def test_an_id_that_is_debris(tmp_path, name):
    social = f"source,target\na,{name}\n"
    assert "looks like a piece of something else" in doubt(tmp_path, social=social)
    assert len(strictly(tmp_path, {"missing": ["none"]}, social=social).objects) == 2


@pytest.mark.parametrize("name", ["roof.", "\uff52\uff4f\uff4f\uff46"])
def test_an_id_that_is_spelt_twice(tmp_path, name):
    social = f"source,target\nroof,a\n{name},b\n"
    assert "--loose-ids" in doubt(tmp_path, social=social)
    assert set(graph_of(strictly(tmp_path, {"loose_ids": True}, social=social))[0]) == {
        "roof",
        "a",
        "b",
    }


@pytest.mark.parametrize(
    ("heading", "good", "code", "rule"),
    [
        ("rssi", -60, 127, LinkQuality(-75, one_way=True)),
        ("RSSI (dBm)", -60, 255, LinkQuality(-75, one_way=True)),
        ("cost", 3, -1, LinkDistance(5)),
        ("weight", 3, 65535, LinkQuality(1, one_way=True)),
    ],
)
def test_a_value_that_cannot_be(tmp_path, form, heading, good, code, rule):
    social = form(f"from,to,{heading}\na,b,{good}\nb,c,{code}\n")
    assert f"line 3: the {heading!r} is {code}" in doubt(tmp_path, {"links": rule}, social=social)
    tables = strictly(tmp_path, {"links": rule, "missing": [str(code)]}, social=social)
    assert graph_of(tables)[1] == {("a", "b")}


@pytest.mark.parametrize(
    ("heading", "both", "one"), [("Type", "Undirected", "Directed"), ("directed", "false", "true")]
)
def test_a_row_says_that_it_holds_both_ways(tmp_path, form, heading, both, one):
    rows = f"a,b,{both},9\nb,a,{both},1\nb,c,{both},8\nc,d,{both},2\nc,e,{one},9\n"
    tables = strictly(
        tmp_path, {"links": LinkQuality(5)}, social=form(f"Source,Target,{heading},Weight\n{rows}")
    )
    assert graph_of(tables)[1] == CHAIN


def test_a_row_with_one_end_lists_an_object(tmp_path, form):
    objects, pairs, *_ = graph_of(strictly(tmp_path, social=form("Source,Target\na,b\nd,\nb,c\n")))
    assert (set(objects), pairs) == (set("abcd"), CHAIN)
    assert "line 2: the object id is blank" in doubt(tmp_path, social="from,to,lqi\na,,80\n")


def test_one_heading_for_both_ends(tmp_path):
    tables = strictly(tmp_path, social="User.id|User.id|since\na|b|1\nb|c|2\n")
    assert graph_of(tables)[1] == CHAIN


def test_a_row_of_units(tmp_path, form):
    tables = strictly(tmp_path, objects=form("id,range,mass\n,km,[kg]\na,2,5\nb,3,6\n"))
    assert graph_of(tables)[0]["a"] == {"range": 2, "mass": 5}
    assert tables.kinds == {"range": "unit:km", "mass": "unit:kg"}
    recipe = {"recipe": tmp_path / "recipe.toml"}
    assert "no longer in km" in doubt(
        tmp_path, recipe, objects=form("id,range,mass\n,m,kg\na,2,5\n")
    )


def test_what_occurs_by_chance_raises_no_doubt(tmp_path):
    genres = ["Pop/Folk", "Folk", "Rap/Hip Hop", "Techno/House"]
    accuracy = "object,task,accuracy\n" + "".join(f"a,{genre},1\n" for genre in genres)
    assert len(strictly(tmp_path, accuracy=accuracy).tasks) == 4
    links = [{"source": a, "target": b, "depth": n} for a, b, n in ("ab1", "ba0", "bc1")]
    document = {"links": [link | {"depth": int(link["depth"])} for link in links]}
    assert len(links_of(strictly(tmp_path, path=json.dumps(document)))) == 2


def test_one_end_is_named_and_the_other_no_longer_goes_with_it(tmp_path):
    social = "Source,SourceID,Destination,DestinationID\nx,1,y,2\ny,2,z,3\n"
    options = {"columns": {"target": "DestinationID"}}
    assert "--column source=SourceID" in doubt(tmp_path, options, social=social)


def test_a_shape_is_no_id(tmp_path):
    tables = strictly(tmp_path, objects="WKT,name\nPOINT (8 50),a\n")
    assert list(graph_of(tables)[0]) == ["a"]


def test_spaces_dashes_and_the_order_of_columns_change_nothing(tmp_path):
    social = "Weight, Type, Source, Target\n-,,,\n9, Undirected,a,b\n8, Undirected,b,c\n"
    assert graph_of(strictly(tmp_path, {"links": LinkQuality(5)}, social=social))[1] == CHAIN
    assert graph_of(strictly(tmp_path, social="since|Id|Id\n1|a|b\n2|b|c\n"))[1] == CHAIN
    assert graph_of(strictly(tmp_path, accuracy="Skills,Name\ngo;r,al\n"))[3] == {"go", "r"}


@pytest.mark.parametrize(
    ("table", "text", "flag"),
    [
        ("social", "sender,receiver,source,target\na,b,app,x\nb,c,app,x\n", "source=sender"),
        ("social", "a\tbinds\tb\nb\tbinds\tc\nc\tbinds\td\n", "--column target=column_3"),
        ("social", "from,to\n1,-1\n-1,2\n", "--missing -1"),
        ("social", "from,to,avg_rssi\na,b,127\nb,c,-60\n", "--missing 127"),
        ("objects", "id,box_id,date,lat,lon\n1,A,1,5,5\n2,A,2,5,5\n3,B,1,6,5\n", "id=box_id"),
        ("accuracy", "name,skills\nal,go [4]; r [2]\nbo,go [1]\n", "hold a level"),
        ("accuracy", "name,skills\nal,go and r\nbo,go\ncy,r\n", "--separator ' and '"),
        ("accuracy", 'name,skills\nal,"407,20"\nbo,492\n', "--column task=NAME"),
    ],
)
def test_other_shapes_of_the_same_kinds(tmp_path, table, text, flag):
    assert flag in doubt(tmp_path, **{table: text})


@pytest.mark.parametrize("header", ["device,task,accuracy,test_id", "name,skill,level,valid"])
def test_a_column_about_each_row_tells_no_objects_apart(tmp_path, header):
    assert len(strictly(tmp_path, accuracy=f"{header}\na,t,1,p\na,u,1,q\nb,t,1,r\n").objects) == 2


def test_a_missing_code_in_a_matrix(tmp_path):
    options = {"links": LinkDistance(5), "missing": ["-1"]}
    tables = strictly(tmp_path, options, social=",a,b,c\na,0,2,-1\nb,2,0,3\nc,-1,3,0\n")
    assert graph_of(tables)[1] == CHAIN


def test_ratings_with_their_words(tmp_path):
    tables = strictly(tmp_path, {"scale": 5}, accuracy="name,skill,level\nal,go,4 - Good\n")
    assert graph_of(tables)[2] == {("al", "go"): 0.8}

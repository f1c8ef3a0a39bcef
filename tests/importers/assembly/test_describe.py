"""The report of an import, as data and as the command line shows it."""

import json

import networkx as nx
import pandas as pd
import pytest
from typer.testing import CliRunner

from tests.importers.helpers import ACCURACY, SOCIAL, quietly, silently, write
from tests.importers.sources.test_dblp import paper
from toss_neo.cli import app
from toss_neo.cli.imports.report import brief
from toss_neo.errors import TossWarning
from toss_neo.importers import from_frames, from_networkx, read_dblp, read_tables
from toss_neo.importers.report import Shape, Some


def dry_run(*arguments):
    command = ["import", "tables", *map(str, arguments), "--dry-run"]
    return CliRunner().invoke(app, command, catch_exceptions=False).stdout


def test_the_shape_of_the_graph(tmp_path):
    write(tmp_path, objects=None, social=SOCIAL + "r1,r2\n", accuracy=ACCURACY + "d9,hail,0\n")
    assert silently(read_tables, tmp_path).report.shape == Shape(
        isolated=Some(1, ("d9",)),
        idle=Some(3, ("r1", "r2", "d9")),
        components=3,
        largest_component=3,
        objects_per_task={"rain": 2, "snow": 2, "hail": 0},
        only_in={
            str(tmp_path / "social.csv"): Some(2, ("r1", "r2")),
            str(tmp_path / "accuracy.csv"): Some(1, ("d9",)),
        },
    )


@pytest.mark.parametrize("edges", [0, 100, 200, 400])
def test_components_agree_with_networkx(edges):
    graph = nx.gnm_random_graph(300, edges, seed=edges)
    sizes = list(map(len, nx.connected_components(graph)))
    shape = quietly(from_networkx, graph).report.shape
    assert (shape.components, shape.largest_component) == (len(sizes), max(sizes))


def test_each_property_has_a_type_and_a_range():
    columns = {"n": [3, 1], "f": [0.5, None], "b": [True, False], "l": [[1], [2]], "m": [1, "a"]}
    found = from_frames(objects=pd.DataFrame({"id": ["a", "b"], **columns})).report.properties
    assert [(item.name, item.type, item.count, item.low, item.high) for item in found] == [
        ("n", "integer", 2, 1, 3),
        ("f", "number", 1, 0.5, 0.5),
        ("b", "boolean", 2, False, True),
        ("l", "list", 2, None, None),
        ("m", "integer or text", 2, None, None),
    ]


def test_a_plain_import_takes_a_few_lines(tmp_path):
    assert list(brief(silently(read_tables, write(tmp_path)).report, is_whole=True)) == [
        "Properties: name (text), elevation (number).",
        "Objects in the largest component: 3, and 1 with no link.",
    ]


def test_the_report_as_json_holds_roles_drops_and_warnings(tmp_path):
    write(tmp_path, accuracy="Device,Skill,Score\nd1,rain,1\nd2,Rain,0\n")
    with pytest.warns(TossWarning) as caught:
        found = json.loads(dry_run(tmp_path, "--format", "json"))
    (file,) = (file for file in found["files"] if file["name"].endswith("accuracy.csv"))
    assert file["roles"] == {"object": "Device", "task": "Skill", "accuracy": "Score"}
    assert file["dropped"] == found["notes"] == {"zero or blank accuracies dropped": 1}
    assert found["warnings"] == [str(warning.message) for warning in caught]
    assert (found["objects"], found["written"]) == (4, False)


def test_a_dry_run_shows_ranges_and_lets_no_control_code_through(tmp_path):
    text = dry_run(write(tmp_path, accuracy="object,task,accuracy\nd1,\x1b[2Jrain,1\n"))
    assert "elevation number on 3 7.5 to 1605.5" in " ".join(text.split())
    assert "\\x1b[2Jrain" in text


def test_dblp_has_a_report_too(tmp_path):
    (tmp_path / "d.xml").write_text(f"<dblp>{paper(['A', 'B']) * 3}{paper(['C'])}</dblp>")
    report = read_dblp(tmp_path / "d.xml").report
    assert report.shape.largest_component == 2
    assert report.files[0].dropped == {"authors with too few papers dropped": 1}


def test_the_demo_can_have_prices():
    ran = CliRunner().invoke(app, ["import", "demo", "--prices", "--dry-run", "--format", "json"])
    found = json.loads(ran.stdout)
    assert "price" in [item["name"] for item in found["properties"]]
    assert (found["objects"], found["warnings"]) == (65, [])


def test_many_properties_take_one_short_line(tmp_path):
    names = ",".join(f"a_long_property_{number}" for number in range(10))
    objects = f"id,{names}\n" + "".join(f"d{number}{',1' * 10}\n" for number in (1, 2, 3))
    lines = brief(read_tables(write(tmp_path, objects=objects)).report, is_whole=False)
    assert next(line for line in lines if line.startswith("Properties")) == (
        "Properties: a_long_property_0 (integer), a_long_property_1 (integer) and 8 more."
    )

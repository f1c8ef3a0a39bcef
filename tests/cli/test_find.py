import csv
import io
import subprocess
import sys

import pytest

from tests.product import TOSS
from tests.test_interface import commands

STORM = ("find", "rainfall", "snowfall", "wind_speed", "-p", 5, "--hops", 2, "--tau", 0.3)


def test_the_table_shows_the_group_and_says_what_is_proven(stations, toss):
    ran = toss(*STORM)
    assert (ran.code, ran.err) == (0, "")
    for text in ("PARKER, CO US", "unserved", "Proven best.", "Diameter: 2 hops", "Least degree"):
        assert text in ran.out


@pytest.mark.parametrize("columns", [40, 80])
def test_a_narrow_terminal_breaks_no_id_or_heading(stations, toss, monkeypatch, columns):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", str(columns))
    tasks = stations.tasks()["task"].tolist()
    table = toss("find", *tasks, "-p", 3).out.partition("\u2500")[2]
    ids = [member.id for member in stations.find(tasks, size=3).members]
    assert all(word in table for word in tasks + ids)


def test_json_and_csv_hold_the_same_groups(stations, toss):
    result = toss(*STORM, "--top", 2, "--format", "json").json()
    rows = list(csv.DictReader(io.StringIO(toss(*STORM, "--top", 2, "--format", "csv").out)))
    groups = [result, *result["alternatives"]]
    assert [(row["group"], row["id"]) for row in rows] == [
        (str(place), member["id"])
        for place, group in enumerate(groups, 1)
        for member in group["members"]
    ]
    assert len(rows) == 10


def test_every_option_reaches_the_query(stations, toss):
    flags = "--cover --connected --allow-idle -k 1 --include USW00093067 --exclude USC00056323"
    more = ("--where", "elevation>=1600", "--weight", "rainfall=2", "--format", "json")
    assert toss(*STORM, *flags.split(), *more).json()["query"] == {
        "tasks": ["rainfall", "snowfall", "wind_speed"],
        "p": 5,
        "h": 2,
        "k": 1,
        "tau": 0.3,
        "allow_idle": True,
        "cover": True,
        "connected": True,
        "include": ["USW00093067"],
        "exclude": ["USC00056323"],
        "where": ["elevation>=1600"],
        "weights": {"rainfall": 2},
    }


def test_no_group_exits_with_1_and_says_why(stations, toss, tmp_path):
    ran = toss("find", "wind_speed", "-p", 3, "--save", "none", "--html", tmp_path / "page.html")
    assert ran.code == 1
    assert "No such group exists." in ran.out
    assert "--size 2" in ran.out
    assert "--size 2" in (tmp_path / "page.html").read_text()
    assert stations.saved_groups().empty
    assert "--size" not in toss("find", "wind_speed", "-p", 3, "--no-explain").out


def test_a_broken_constraint_is_named_and_exits_with_0(stations, toss):
    ran = toss("find", "rainfall", "temperature", "-p", 6, "--hops", 1, "--method", "hae")
    assert ran.code == 0
    assert "breaks a constraint: some members are 2 hops apart" in ran.out


@pytest.mark.parametrize(
    "arguments",
    [
        "find a -p 0",
        "find a -p 3..",
        "find a -p 3 --near 1,2",
        "find a -p 3 --need 2 --need a=1",
        "find a -p 3 --degree 3",
        "find a -p 3 --tau 2",
        "find a -p 3 --weight a",
        "find a -p 3 --weight a=1 --weight a=2",
        "find a -p 3 --where high",
        "find a -p 3 --html no/such/folder.html",
        "find a -p 3 --cover --method hae",
        "sweep a --vary hops=1..3",
        "sweep a -p 3 --vary k=1..3",
        "sweep a -p 3 --vary p=2..4",
        "sweep a -p 3 --vary colour=1",
        "sweep a -p 3 --vary h=3..1",
        "sweep a -p 3 --vary h=1 --plot chart.doc",
        "batch no-such-file.jsonl",
        "batch - --jobs 0",
        "cypher show nothing",
        "cypher show counts --param x=1",
    ],
)
def test_a_slip_is_one_line_and_needs_no_database(toss, monkeypatch, arguments):
    monkeypatch.setenv("NEO4J_URI", "not a URI")
    ran = toss(*arguments.split())
    assert (ran.code, ran.out) == (2, "")
    assert ran.err.startswith("Error: ")
    assert ran.err.count("\n") == 1
    assert "URI" not in ran.err


def test_users_text_stays_text(graph, database, toss):
    database.write(
        """
        CREATE (t:Task {id: '=SUM(1)'})
        FOREACH (name IN $names |
            CREATE (:SIoTObject {id: name, name: name})-[:ACCURACY {weight: 1}]->(t))
        """,
        {"names": ["[red]x[/bold] :smile:", "@cmd\x1b[2J"]},
    )
    table = toss("find", "=SUM(1)", "-p", 2).out
    assert "[red]x[/bold] :smile:" in table
    assert "@cmd\\x1b[2J" in table
    header, first, _ = csv.reader(
        io.StringIO(toss("find", "=SUM(1)", "-p", 2, "--format", "csv").out)
    )
    assert (header[-1], first[3]) == ("'=SUM(1)", "'@cmd\x1b[2J")


def test_a_group_is_saved_listed_and_deleted(stations, toss):
    assert toss(*STORM, "--save", "storm").code == 0
    assert toss(*STORM, "--save", "storm").code == 2
    assert [group["linked"] for group in toss("groups", "list", "--format", "json").json()] == [5]
    assert toss("groups", "delete", "storm").code == 0
    assert toss("groups", "list", "--format", "json").json() == []


@pytest.mark.parametrize("style", ["table", "json", "csv"])
def test_a_closed_pipe_ends_quietly(stations, style):
    command = [*TOSS, *map(str, STORM), "--format", style]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_help_loads_neither_the_driver_nor_pandas():
    command = [sys.executable, "-X", "importtime", "-m", "toss_neo", "--help"]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"neo4j", "pandas", "numpy"}


@pytest.mark.parametrize("name", dict(commands()))
def test_each_commands_help_shows_an_example(toss, name):
    assert "Example:" in toss(*name.split(), "--help").out


def test_it_says_that_nothing_was_saved_and_how_to_give_a_budget(stations, toss):
    assert "nothing was saved" in toss("find", "wind_speed", "-p", 3, "--save", "gale").err
    assert "--total 'price<=300'" in toss("find", "rainfall", "-p", 3, "--budget", 300).err

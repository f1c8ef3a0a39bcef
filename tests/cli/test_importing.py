"""`toss import` and `toss export` against a real Neo4j, and the examples of the manual."""

import gzip
import re
import shlex
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from typer.testing import CliRunner

import toss_neo
from tests.importers.helpers import ACCURACY, GRAPH, OBJECTS, SOCIAL, frame, graph_of, write
from tests.importers.sources.test_dblp import paper
from tests.importers.sources.test_networks import network
from toss_neo.cli import app
from toss_neo.errors import InputError
from toss_neo.importers import read_tables

DOCS = Path(__file__).parents[2] / "docs"
COMMANDS = """\
toss import tables my-data --dry-run
toss import tables my-data
toss import tables site.xlsx --replace
toss import tables --social 'site.xlsx#Links' --accuracy skills.parquet --replace
toss import tables --accuracy more.jsonl --merge
toss import tables --objects california-stations.csv --within 10 --replace
toss import tables --objects mote_locs.txt --column x=2 --column y=3 \
    --social connectivity.txt --min-quality 0.5 --unknown drop --replace
toss import tables --reports colorado-daily.csv --within 15 --replace \
    --task rainfall=PRCP --task snowfall=SNOW --task snow_depth=SNWD \
    --task temperature=TMAX --task wind_speed=AWND
toss import dblp dblp.xml.gz --replace
toss import dblp dblp.xml.gz --venue KDD --venue conf/icdm --from-year 2005 --to-year 2015 --replace
toss import graph network.graphml --task rain --task snow --replace
toss export backup
toss import tables backup --replace
"""

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.errors.TossWarning")


def toss(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def stored():
    with toss_neo.connect() as graph:
        return graph_of(graph.tables())


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / "importing.md").read_text("utf-8"), re.S)


@pytest.fixture
def usual_files(tmp_path, monkeypatch):
    """Synthetic files in the form of each one that `COMMANDS` names."""
    monkeypatch.chdir(tmp_path)
    Path("my-data").mkdir()
    write(Path("my-data"))
    with pd.ExcelWriter("site.xlsx") as book:
        for title, text in {"Devices": OBJECTS, "Links": SOCIAL, "Skills": ACCURACY}.items():
            frame(text).to_excel(book, sheet_name=title, index=False)
    frame(ACCURACY).to_parquet("skills.parquet")
    nx.write_graphml(network("attributes"), "network.graphml")
    papers = paper(["A", "B"], venue="KDD", year=2010) * 3 + paper(["C"]) * 3
    Path("dblp.xml.gz").write_bytes(gzip.compress(f"<dblp>{papers}</dblp>".encode()))
    texts = {
        "more.jsonl": '{"object": "d3", "task": "hail", "accuracy": 1}\n',
        "california-stations.csv": "ID,LATITUDE,LONGITUDE\ns1,37,-122\ns2,37.05,-122\ns3,38,-122\n",
        "mote_locs.txt": "1 21.5 3\n2 4.5 2\n",
        "connectivity.txt": "1 0 0.7\n1 1 0.0\n1 2 0.6\n2 1 0.5\n 0 2 \n",
        "colorado-daily.csv": "STATION,LATITUDE,LONGITUDE,DATE,AWND,PRCP,SNOW,SNWD,TMAX\n"
        "s1,39,-105,2003-03-01,,0.1,1,,\ns2,39.1,-105,2003-03-02,,0,,,30\n",
    }
    for name, text in texts.items():
        Path(name).write_text(text)


def test_each_kind_of_source_reaches_the_database(neo4j_env, usual_files):
    commands = COMMANDS.splitlines()
    printed = [toss(*shlex.split(command, comments=True)[1:]) for command in commands]
    sizes = ["/".join(re.findall(r"\d+", text.splitlines()[0])) for text in printed]
    assert sizes == [
        *["4/2/2/4"] * 3,
        *["3/2/2/4", "1/1/0/1"],
        *["3/0/1/0", "2/0/1/0", "2/5/1/4"],
        *["3/1/1/3", "2/1/1/2"],
        *["4/2/2/4"] * 3,
    ]
    assert stored() == GRAPH


def test_the_manuals_python_graphs(graph, tmp_path):
    graph.load(read_tables(write(tmp_path)))
    names = {}
    for block in blocks("python"):
        exec(block, names)
    assert names["tables"].counts()["social_edges"] == 2
    assert len(names["group"].nodes) == 3


def test_the_manuals_faults_come_with_exit_2_and_before_connecting(tmp_path):
    (tmp_path / "bad").mkdir()
    accuracy = "object,task,accuracy\nd1,rain,high\nd2,rain,0.5\nd2,rain,0.2\n"
    write(tmp_path / "bad", social="source,target\nd1,d2\nd1,d9\n", accuracy=accuracy)
    program = [sys.executable, "-c", "from toss_neo.cli import main; main()"]
    done = subprocess.run(
        [*program, "import", "tables", "bad", "--uri", "not-a-uri"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (2, "")
    assert blocks("text")[0] in done.stderr.replace("\\", "/")


def test_a_dry_run_needs_no_database_and_counts_what_is_left_out(tmp_path):
    write(
        tmp_path,
        social=SOCIAL.replace(",", ":") + "d1:d1\n",
        accuracy="id:rain\nd1:50\n",
        objects=None,
    )
    flags = ["--dry-run", "--uri", "not-a-uri", "--delimiter", ":", "--percent"]
    assert toss("import", "tables", tmp_path, *flags).splitlines()[:2] == [
        "Would import 3 objects, 1 task, 2 social edges and 1 accuracy edge.",
        "  self-loops dropped: 1",
    ]
    assert toss("import", "demo", "--dry-run").startswith("Would import 65 objects, 5 tasks, 243")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--replace --merge", "not both"),
        ("--within 1 --nearest 2", "only one of"),
        ("--one-way", "goes with --min-quality"),
        ("--column source", "takes ROLE=NAME"),
        ("--task a=b --task a=c", "twice"),
    ],
)
def test_flags_that_make_no_sense(tmp_path, flags, cause):
    with pytest.raises(InputError, match=cause):
        toss("import", "tables", write(tmp_path), "--dry-run", *flags.split())


ANALYSTS_GRAPH = """
CREATE (a:SIoTObject {id: ' =a"\\n', code: '007', empty: '', on: true, big: 9007199254740993,
    third: 1.0 / 3, bands: [1, 2], day: date('2003-03-01'), wait: duration('P1M2DT3.000000004S'),
    seen: datetime('2003-10-26T01:30:00.000000005-07:00[America/Denver]'),
    place: point({latitude: 39.5, longitude: -105.0})}),
  (b:SIoTObject {id: '=a"', code: 7, bands: []}), (:SIoTObject {id: 'alone'}), (:Task {id: 'idle'}),
  (a)-[:SOCIAL]->(b), (a)-[:ACCURACY {weight: 0.1 + 0.2}]->(:Task {id: '@rain'})
"""


def test_an_analysts_graph_survives_export_and_import(neo4j_env, database, tmp_path):
    def snapshot():
        nodes = "MATCH (n:SIoTObject|Task) RETURN properties(n) AS node ORDER BY n.id"
        edges = "MATCH (a)-[r]-(b) RETURN a.id, b.id, r.weight ORDER BY a.id, b.id"
        return repr(
            [sorted(row["node"].items()) for row in database.read(nodes)] + database.read(edges)
        )

    database.write(ANALYSTS_GRAPH)
    before = snapshot()
    assert toss("export", tmp_path).startswith("Exported 3 objects, 2 tasks, 1 social edge and 1")
    with pytest.raises(InputError, match="--overwrite"):
        toss("export", tmp_path)
    toss("import", "tables", tmp_path, "--replace")
    assert snapshot() == before


def test_the_help_lists_the_tables_and_their_tasks_first():
    text = toss("import", "tables", "--help")
    sections = ["Writing", "Making social edges", "Values", "Columns and ids", "Text files"]
    first, *others = (text.index(f"─ {title} ─") for title in sections)
    assert max(text.index(f"{flag} ") for flag in ("--objects", "--task-for-all")) < first
    assert first < min(others)

"""Time an import side by side with what a user would do instead.

Each run has a new process and an empty server of its own, and its counts are checked afterwards.
Our times include reading and validating the files. The bare importer gets its files ready made.
"""

import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import neo4j
import pandas as pd

from benchmarks.bench import print_table
from toss_neo.importers import read_tables
from toss_neo.server import LocalServer, java
from toss_neo.server.releases import choose_release
from toss_neo.store.session.database import Database, open_local
from toss_neo.store.writing.load import import_tables

BATCH = 50_000
PLAIN = {
    "objects": "UNWIND $rows AS row CREATE (o:SIoTObject) SET o = row",
    "tasks": "UNWIND $rows AS id CREATE (:Task {id: id})",
    "social": """UNWIND $rows AS row
        MATCH (a:SIoTObject {id: row[0]}) MATCH (b:SIoTObject {id: row[1]})
        CREATE (a)-[:SOCIAL]->(b)""",
    "accuracy": """UNWIND $rows AS row
        MATCH (o:SIoTObject {id: row[0]}) MATCH (t:Task {id: row[1]})
        CREATE (o)-[:ACCURACY {weight: row[2]}]->(t)""",
}
COUNTS = """RETURN COUNT { (:SIoTObject) } AS objects, COUNT { (:Task) } AS tasks,
    COUNT { (:SIoTObject)-[:SOCIAL]->() } AS social,
    COUNT { (:SIoTObject)-[:ACCURACY]->() } AS accuracy"""

# A way of importing sets itself up, and returns the part that is timed.
Way = Callable[[Path, LocalServer], Callable[[], object]]


class Run(NamedTuple):
    seconds: float
    peak_mb: float
    counts: dict[str, int]


def toss_local(data: Path, server: LocalServer) -> Callable[[], object]:
    """Our import into the local server, which takes the bulk path for a large graph."""
    database = open_local(server)
    return lambda: import_tables(database, read_tables(data))


def toss_bolt(data: Path, server: LocalServer) -> Callable[[], object]:
    """Our import into a server that is known only by its address."""
    endpoint = server.start()
    database = Database(endpoint.uri, endpoint.user, endpoint.password)
    return lambda: import_tables(database, read_tables(data))


def bare_importer(data: Path, server: LocalServer) -> Callable[[], object]:
    """`neo4j-admin database import` alone: no reading, no start of the server, no indexes."""
    server.start()
    server.stop()
    frames = read_plainly(data)
    types = {"i": ":long", "f": ":double"}
    properties = [f"{n}{types.get(t.kind, '')}" for n, t in frames["objects"].dtypes.items()][1:]
    files = {
        "objects": ("--nodes=SIoTObject", ["id:ID(o)", *properties]),
        "tasks": ("--nodes=Task", ["id:ID(t)"]),
        "social": ("--relationships=SOCIAL", [":START_ID(o)", ":END_ID(o)"]),
        "accuracy": ("--relationships=ACCURACY", [":START_ID(o)", ":END_ID(t)", "weight:double"]),
    }
    command = ["database", "import", "full", "neo4j", "--overwrite-destination"]
    for name, (option, header) in files.items():
        frames[name].to_csv(server.home / f"{name}.csv", header=header, index=False)
        command.append(f"{option}=./{name}.csv")
    return lambda: java.run_admin(server.home, choose_release(), command, server.home / "admin.log")


def plain_unwind(data: Path, server: LocalServer) -> Callable[[], object]:
    """`UNWIND` over lists and `CREATE`, 50,000 rows a transaction, on one connection."""
    endpoint = server.start()

    def run() -> None:
        auth = (endpoint.user, endpoint.password)
        with neo4j.GraphDatabase.driver(endpoint.uri, auth=auth) as driver:
            for label in ("SIoTObject", "Task"):
                driver.execute_query(f"CREATE CONSTRAINT FOR (n:{label}) REQUIRE n.id IS UNIQUE")
            for name, frame in read_plainly(data).items():
                for start in range(0, len(frame), BATCH):
                    driver.execute_query(PLAIN[name], rows=as_rows(name, frame[start:][:BATCH]))

    return run


def read_plainly(data: Path) -> dict[str, pd.DataFrame]:
    text = dict.fromkeys(["id", "source", "target", "object", "task"], str)
    objects, social, accuracy = (
        pd.read_csv(next(data.glob(f"{name}.csv*")), dtype=text, keep_default_na=False)
        for name in ("objects", "social", "accuracy")
    )
    tasks = accuracy[["task"]].drop_duplicates()
    return {"objects": objects, "tasks": tasks, "social": social, "accuracy": accuracy}


def as_rows(name: str, frame: pd.DataFrame) -> object:
    if name == "objects":
        return frame.to_dict("records")
    return frame["task"].tolist() if name == "tasks" else frame.to_numpy().tolist()


def measure(way: Way, data: Path) -> Run:
    with tempfile.TemporaryDirectory() as home:
        server = LocalServer(Path(home))
        try:
            timed = way(data, server)
            started = time.perf_counter()
            timed()
            seconds = time.perf_counter() - started
            (counts,) = open_local(server).read(COUNTS)
        finally:
            server.stop()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Run(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), counts)


def measure_apart(way: Way, data: Path) -> Run:
    """In a new process, so that the peak memory is this way's own."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(measure, way, data).result()


def compare(path: str, data: Path) -> None:
    """The `bulk` or the `bolt` path beside its baseline."""
    way, baseline = {"bulk": (toss_local, bare_importer), "bolt": (toss_bolt, plain_unwind)}[path]
    ours, theirs = measure_apart(way, data), measure_apart(baseline, data)
    if ours.counts != theirs.counts:
        sys.exit(f"The graphs differ: {ours.counts} and {theirs.counts}.")
    seconds = [f"{run.seconds:.1f} s" for run in (ours, theirs)]
    row = [*seconds, f"{ours.seconds / theirs.seconds:.2f}", f"{ours.peak_mb:,.0f} MB"]
    header = ["toss-neo", baseline.__name__.replace("_", " "), "ratio", "client memory"]
    print_table(f"Import of {data.name}: {path}", header, [row])

"""The clique queries beside Cliquer, a specialist in C. Neither side's reading is counted."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.bench import REPEATS, Bench, Line, check, keywords, ms, print_table, timed
from toss_neo import Graph

_EDGES = """
    MATCH (:Task {id: $task})<-[:ACCURACY]-(object)
    WITH collect(object) AS objects
    UNWIND objects AS object MATCH (object)-[:SOCIAL*1..{hops}]-(other) WHERE id(other) > id(object)
    WITH DISTINCT size(objects) AS count, id(object) AS source, id(other) AS target
    RETURN count, collect(source) AS sources, collect(target) AS targets
"""
_NOTICEABLE = 0.1


def cliquer(bench: Bench) -> None:
    if not shutil.which("cliquer"):
        raise SystemExit("This part needs the command `cliquer`, from Debian's package.")
    graph, ratios = Graph(bench.database), []

    def rows() -> Iterator[list[Any]]:
        for line in bench.suite("challenge"):
            if line.get("k"):
                continue
            # The first run fetches. The later ones search what is kept, and verify their group.
            results = [graph.find(**keywords(line), explain=False) for _ in range(1 + REPEATS)]
            check(line, results[-1].status, results[-1].objective)
            ours, theirs = median(one.seconds for one in results[1:]), _search(bench, line)
            if max(ours, theirs) > _NOTICEABLE:
                ratios.append(theirs / ours)
                name = f"{line['tasks'][0]}, p = {line['p']}, h = {line['h']}"
                yield [name, ms(ours), ms(theirs), f"{ratios[-1]:.2f}x"]
        yield ["geometric mean", "", "", f"{geometric_mean(ratios):.1f}x"]

    header = ["query", "toss-neo", "Cliquer", "toss-neo is faster by"]
    print_table(f"Clique queries on {bench.name} where either takes over 0.1 s", header, rows())


def _search(bench: Bench, line: Line) -> float:
    """Cliquer's seconds for a clique of the line's size, less those for a trivial one."""
    text = _EDGES.replace("{hops}", str(line["h"]))
    (row,) = bench.database.read(text, {"task": line["tasks"][0]})
    number = {node: at for at, node in enumerate(sorted({*row["sources"], *row["targets"]}), 1)}
    pairs = zip(row["sources"], row["targets"], strict=True)
    edges = [f"e {number[one]} {number[other]}" for one, other in pairs]
    with TemporaryDirectory() as folder:
        file = Path(folder, "graph.clq")
        file.write_text("\n".join([f"p edge {row['count']} {len(edges)}", *edges, ""]))

        def run(size: int, *more: str) -> tuple[float, bool]:
            command = ["cliquer", "-q", "-q", "-u", "-m", str(size), *more, str(file)]
            seconds, ran = timed(lambda: subprocess.run(command, capture_output=True, text=True))
            return seconds, bool(re.search(r"size=\d+", ran.stdout))

        seconds, found = run(line["p"])
        reading = min(run(1, "-r", "none")[0] for _ in range(REPEATS))
    if found != (line["status"] == "optimal"):
        raise SystemExit(f"Cliquer contradicts {line}")
    return max(seconds - reading, 0.001)

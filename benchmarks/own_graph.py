"""Accuracies on the objects themselves, beside the quickest bare scan, and `toss schema`."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import median
from typing import Any

from benchmarks.bench import Bench, Line, check, keywords, ms, print_table, timed
from benchmarks.processes import TOSS, run
from toss_neo import Graph, Schema
from toss_neo.store.session.statements import quote

_QUERIES = 10
_COPY = """
    MATCH (object:SIoTObject) WHERE id(object) % $parts = $part
    SET object.skills = COLLECT { MATCH (object)-[:ACCURACY]->(task) RETURN task.id LIMIT 10 }
    WITH object MATCH (object)-[edge:ACCURACY]->(task) WHERE task.id IN $tasks
    SET object['can ' + task.id] = edge.weight
"""
_SCAN = "MATCH (object:SIoTObject) WHERE {} RETURN collect(id(object)) AS nodes"


def own_graph(bench: Bench) -> None:
    lines = bench.suite("paper")[:: len(bench.suite("paper")) // _QUERIES or 1]
    keys = {task: f"can {task}" for line in lines for task in line["tasks"]}
    if "skills" not in bench.graph.properties()["property"].tolist():
        parts = 1 + bench.graph.info()["objects"] // 20_000
        for part in range(parts):
            bench.database.write(_COPY, {"parts": parts, "part": part, "tasks": list(keys)})

    def runs(schema: Schema, line: Line) -> Iterator[tuple[float, float]]:
        """The seconds of a bare scan and of a whole search, in turns."""
        if schema.task_list:
            test = "any(task IN object.skills WHERE task IN $tasks)"
        else:
            test = " OR ".join(f"object.{quote(keys[task])} >= $tau" for task in line["tasks"])
        graph, given = Graph(bench.database, schema, cache_mb=0), {"tau": 0} | line
        for _ in range(3):
            scan, _ = timed(lambda: bench.database.read(_SCAN.format(test), given))
            result = graph.find(**keywords(line), explain=False)
            if not schema.task_list:  # A list has no weights, and so other answers.
                check(line, result.status, result.objective)
            yield scan, result.seconds

    def rows() -> Iterator[list[Any]]:
        for key, value in ("task_properties", keys), ("task_list", "skills"):
            schema = replace(Schema(), **{key: value})  # type: ignore[arg-type]
            each = ([*map(median, zip(*runs(schema, line), strict=True))] for line in lines)
            scan, search = map(median, zip(*each, strict=True))
            yield [key, ms(scan), ms(search), f"{search / scan:.2f}x"]

    print_table(
        f"No task nodes on {bench.name}", ["schema", "bare scan", "search", "ratio"], rows()
    )
    seconds = min(timed(lambda: run(bench, [*TOSS, "schema"]))[0] for _ in range(2))
    print(f"\nA whole `toss schema` takes {ms(seconds)}.")

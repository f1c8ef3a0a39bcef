"""Graphs to import, and ways to see exactly what a database holds."""

import numpy as np
import pandas as pd

from toss_neo.importers import from_frames
from toss_neo.store.layout import read_layout
from toss_neo.store.statements import STORED_FORM, rewrite


def ring(size, first=0, weight=0.5):
    """Objects `first`, `first + 1`, ... in a ring, each serving one of three tasks."""
    ids = np.arange(first, first + size).astype(str)
    return from_frames(
        objects=pd.DataFrame({"id": ids, "name": np.char.add(f"{weight} ", ids)}),
        social=pd.DataFrame({"source": ids, "target": np.roll(ids, 1)}),
        accuracy=pd.DataFrame(
            {"object": ids, "task": [f"t{int(i) % 3}" for i in ids], "accuracy": weight}
        ),
    )


def content(tables):
    """Everything in `tables`, in a form that compares exactly."""
    objects = [
        {key: value for key, value in row.items() if not pd.isna(value)}
        for row in tables.objects.to_dict("records")
    ]
    return _sorted(objects, tables.tasks, tables.social.values, tables.accuracy.values)


def stored(database, schema=STORED_FORM):
    """The same for a database, read in plain Cypher."""

    def column(text):
        return [row["it"] for row in database.read(rewrite(text, schema))]

    return _sorted(
        column("MATCH (o:SIoTObject) RETURN properties(o) AS it"),
        column("MATCH (task:Task) RETURN task.id AS it"),
        column("MATCH (a:SIoTObject)-[:SOCIAL]->(b) RETURN [a.id, b.id] AS it"),
        column("MATCH (o:SIoTObject)-[e:ACCURACY]->(t) RETURN [o.id, t.id, e.weight] AS it"),
    )


def searched(database):
    """The graph as a search reads it: through the record, and again if that has changed."""
    while True:
        layout = read_layout(database)
        try:
            graph = stored(database, layout.schema)
        except Exception:  # Such as a node that was deleted while it was being read.
            if read_layout(database) == layout:
                raise
        if read_layout(database) == layout:
            return graph


def labels(database):
    """Every label that some node has."""
    rows = database.read("MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label")
    return {row["label"] for row in rows}


def assert_holds_only(database, tables):
    """The database holds `tables` under the stored labels, its record, and no leftovers."""
    assert stored(database) == content(tables)
    assert read_layout(database).schema == STORED_FORM
    assert labels(database) == {"SIoTObject", "Task", "TossMeta"}
    (total,) = database.read("RETURN COUNT { () } + COUNT { ()-->() } AS count")
    assert total["count"] == sum(tables.counts().values()) + 1


def _sorted(objects, tasks, social, accuracy):
    return {
        "objects": sorted(objects, key=lambda row: row["id"]),
        "tasks": sorted(tasks),
        "social": sorted(map(sorted, social)),
        "accuracy": sorted(map(tuple, accuracy)),
    }

"""Graphs to import, and ways to see exactly what a database holds."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd

from tests.importers.helpers import links_of
from toss_neo.importers import from_frames
from toss_neo.schema import STORED_FORM
from toss_neo.store.session.statements import rewrite
from toss_neo.store.session.stored_format import read_layout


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


def radios():
    """Parallel links, a link whose directions differ, a plain one, and every kind of time."""
    noon = datetime.datetime(2024, 5, 6, 12, 0, 1, 250)
    zoned = noon.replace(tzinfo=datetime.timezone(datetime.timedelta(hours=-7)))
    times = {"day": noon.date(), "at": noon.time(), "local": noon, "zoned": zoned}
    rows = [
        {"source": "a", "target": "b", "kind": 'ra"dio\n', "snr": 7, "km": 0.5, **times},
        {"source": "a", "target": "b", "kind": "cable", "up": True},
        {"source": "c", "target": "b", "snr": 9},
        {"source": "b", "target": "c", "snr": 0},
        {"source": "c", "target": "d"},
    ]
    social = pd.DataFrame(
        {
            name: pd.Series([row.get(name) for row in rows], dtype=object)
            for name in [*rows[0], "up"]
        }
    )
    accuracy = pd.DataFrame({"object": ["a", "b"], "task": "t", "accuracy": 0.5})
    return replace(from_frames(social=social, accuracy=accuracy), kinds={"link:km": "unit:km"})


def stored_links(database):
    """Each `SOCIAL` relationship as its source, its target and its properties, in order."""
    text = "MATCH (a)-[link:SOCIAL]->(b) RETURN a.id AS a, b.id AS b, properties(link) AS link"
    return _in_order((row["a"], row["b"], row["link"]) for row in database.read(text))


def links_in(tables):
    """The same for tables."""
    return _in_order(links_of(tables))


def _in_order(links):
    def native(value):
        return value.to_native() if hasattr(value, "to_native") else value

    plain = [(a, b, {key: native(link[key]) for key in sorted(link)}) for a, b, link in links]
    return sorted(plain, key=lambda link: (*link[:2], str(list(map(str, link[2].values())))))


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

"""Nodes and edges as sheets. A fault in one is reported by the node, or by the edge's ends."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from toss_neo.importers.links.names import mirrors
from toss_neo.importers.sheets.cells import as_text
from toss_neo.importers.sheets.findings import shown
from toss_neo.importers.sheets.sheet import Sheet

Attributes = Mapping[Any, Any]
Columns = dict[str, list[Any]]


def node_sheet(name: str, nodes: Sequence[tuple[Any, Attributes]]) -> Sheet:
    """The objects table of nodes with attributes."""
    columns: Columns = {"id": [as_text(node) for node, _ in nodes]}
    _add_attributes(columns, [data for _, data in nodes])
    return _sheet(name, columns, [shown(node) for node, _ in nodes], "node")


def link_sheet(name: str, links: Sequence[tuple[Any, Any, Attributes]], *, directed: bool) -> Sheet:
    """The social table of edges with attributes."""
    ends = [(as_text(start), as_text(end)) for start, end, _ in links]
    records = [data for *_, data in links]
    if not directed:
        # In a table, a reversed row is the other direction of one link. Here it is a second link.
        mirrored, seen = mirrors({str(key) for data in records for key in data}), set()
        for at, pair in enumerate(ends):
            if pair[::-1] in seen:
                ends[at] = pair[::-1]
                records[at] = {mirrored.get(key, key): value for key, value in records[at].items()}
            else:
                seen.add(pair)
    columns: Columns = {"source": [pair[0] for pair in ends], "target": [pair[1] for pair in ends]}
    _add_attributes(columns, records)
    return _sheet(name, columns, _labels(links), "edge")


def weight_sheet(name: str, edges: Sequence[tuple[Any, Any, Any]]) -> Sheet:
    """The accuracy table of edges, each as its object, its task and its weight."""
    headings = ["object", "task", "accuracy"]
    columns = {
        heading: [as_text(edge[at]) for edge in edges] for at, heading in enumerate(headings)
    }
    return _sheet(name, columns, _labels(edges), "edge")


def _add_attributes(columns: Columns, records: list[Attributes]) -> None:
    """Add a column for each attribute, but for one that only repeats the ids."""
    ids = dict(columns)
    for key in dict.fromkeys(key for data in records for key in data):
        values = [data.get(key) for data in records]
        if key in ids and list(map(as_text, values)) == ids[key]:
            continue
        heading = f"other_{key}" if key in ids else str(key)
        while heading in columns:
            heading += "_"
        columns[heading] = values


def _labels(edges: Sequence[tuple[Any, Any, Any]]) -> list[str]:
    return [f"{shown(start)} to {shown(end)}" for start, end, _ in edges]


def _sheet(name: str, columns: Columns, labels: list[str], unit: str) -> Sheet:
    index, headings = pd.Index(labels, dtype=object), pd.Index(list(columns), dtype=object)
    cells = pd.DataFrame(columns, index, headings, dtype=object)
    return Sheet(name, cells, unit, typed=True, exact=True)

"""Cut tables into the parameters of `UNWIND` statements."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.tables import ENDS
from toss_neo.store.session.database import Row

# A transaction of this many edges, or nodes, fits a 512 MB heap with room to spare.
EDGES = 50_000
NODES = 10_000
_TEXT_BYTES = 8 * 2**20


def node_batches(nodes: pd.DataFrame) -> Iterator[list[Row]]:
    """The properties of each row, without the missing ones."""
    for start in range(0, len(nodes), NODES):
        yield from _split(nodes.iloc[start : start + NODES])


def edge_batches(**columns: "np.ndarray[Any, Any]") -> Iterator[Row]:
    """Parallel lists, which are far cheaper to send and to read than a map for each edge."""
    rows = len(next(iter(columns.values())))
    for start in range(0, rows, EDGES):
        yield {name: column[start : start + EDGES].tolist() for name, column in columns.items()}


def link_batches(links: pd.DataFrame, names: "np.ndarray[Any, Any]") -> Iterator[Row]:
    """`sources`, `targets` and any `properties`. `names` has what to call each object."""
    sources, targets = (names[links[end].cat.codes] for end in ENDS)
    if len(links.columns) == len(ENDS):
        yield from edge_batches(sources=sources, targets=targets)
        return
    start = 0
    for rows in node_batches(links.drop(columns=ENDS)):
        span = slice(start, start := start + len(rows))
        yield {
            "sources": sources[span].tolist(),
            "targets": targets[span].tolist(),
            "properties": rows,
        }


def _split(nodes: pd.DataFrame) -> Iterator[list[Row]]:
    """Halve a batch until long text or many columns no longer make it too large."""
    if len(nodes) > 1 and nodes.memory_usage(deep=True).sum() > _TEXT_BYTES:
        yield from _split(nodes.iloc[: len(nodes) // 2])
        yield from _split(nodes.iloc[len(nodes) // 2 :])
        return
    rows: list[Row] = [{} for _ in range(len(nodes))]
    for name, column in nodes.items():
        for row, value, present in zip(rows, column.tolist(), column.notna().tolist(), strict=True):
            if present:
                row[str(name)] = value
    yield rows

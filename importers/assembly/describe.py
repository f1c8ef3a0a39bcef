"""Describe finished tables: their properties' types and ranges, and the graph's shape."""

import datetime
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toss_neo.importers.cells.types import plain_value
from toss_neo.importers.findings import Findings
from toss_neo.importers.report import PropertyReport, Report, Shape, Some
from toss_neo.importers.sheet import Mask
from toss_neo.importers.tables import ENDS, Tables
from toss_neo.text.kinds import LINK_PREFIX, Kind

_IDS_SHOWN = 5  # They fit on a line.
_TYPES = {
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "text",
    list: "list",
    datetime.timedelta: "duration",
}


def with_report(tables: Tables, findings: Findings, named_in: Mapping[str, Mask] = {}) -> Tables:
    """The tables with their report. `named_in` marks the objects that each file names."""
    properties = tuple(_properties(tables))
    report = Report(
        tuple(findings.files.values()), properties, _shape(tables, named_in), (*findings.warnings,)
    )
    return replace(tables, report=report)


def linked_objects(tables: Tables) -> Mask:
    """Whether each object has a social edge."""
    return marked(tables, tables.social["source"]) | marked(tables, tables.social["target"])


def marked(tables: Tables, column: "pd.Series[Any]") -> Mask:
    marks = np.zeros(len(tables.objects), dtype=bool)
    marks[column.cat.codes] = True
    return marks


def _properties(tables: Tables) -> Iterator[PropertyReport]:
    for name, values in tables.objects.drop(columns="id").items():
        yield _property(str(name), "objects", values, tables.kinds.get(str(name)))
    for name, values in () if tables.links is None else tables.links.drop(columns=ENDS).items():
        if not str(name).startswith("toss_"):
            yield _property(str(name), "links", values, tables.kinds.get(f"{LINK_PREFIX}{name}"))


def _property(name: str, of: str, column: "pd.Series[Any]", stored: object) -> PropertyReport:
    values, kind = column.dropna(), Kind.parse(stored)
    classes = set(map(type, values if values.dtype == object else map(plain_value, values[:1])))
    types = {_TYPES.get(found, found.__name__.lower()) for found in classes}
    found = "number" if types == {"integer", "number"} else " or ".join(sorted(types))
    low = high = None
    if found != "list" and len(values):
        with suppress(TypeError):  # Values of several types, or times with and without a zone.
            low, high = plain_value(values.min()), plain_value(values.max())
    return PropertyReport(name, of, kind.name or found, kind.unit, len(values), low, high)


def _shape(tables: Tables, named_in: Mapping[str, Mask]) -> Shape:
    def some(marks: Mask) -> Some:
        rows = np.flatnonzero(marks)
        return Some(len(rows), tuple(tables.objects["id"].iloc[rows[:_IDS_SHOWN]]))

    sizes = _component_sizes(tables)
    per_task = tables.accuracy["task"].value_counts(sort=False)
    once = np.sum(list(named_in.values()), axis=0, dtype=np.int32) == 1
    return Shape(
        isolated=some(~linked_objects(tables)),
        idle=some(~marked(tables, tables.accuracy["object"])),
        components=len(sizes),
        largest_component=int(sizes.max(initial=0)),
        objects_per_task=dict(zip(tables.tasks.tolist(), per_task.tolist(), strict=True)),
        only_in={
            name: some(marks & once)
            for name, marks in named_in.items()
            if len(named_in) > 1 and (marks & once).any()
        },
    )


def _component_sizes(tables: Tables) -> NDArray[np.intp]:
    """Join the trees at the ends of each edge, and flatten them, until no edge spans two.

    Loading scipy for this would take longer than most imports do.
    """
    root = np.arange(len(tables.objects), dtype=np.int32)
    one, other = (tables.social[end].cat.codes.to_numpy(np.int32) for end in ENDS)
    while len(one):
        np.minimum.at(root, np.maximum(one, other), np.minimum(one, other))
        while ((above := root[root]) != root).any():
            root = above
        one, other = root[one], root[other]
        spans = one != other
        one, other = one[spans], other[spans]
    sizes = np.bincount(root)
    return sizes[sizes > 0]

"""Gather the accuracy edges of one import, from sheets of any form."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from toss_neo.importers.accuracy.weights import level_weights, read_weights
from toss_neo.importers.cells.ids import UNKNOWN, Ids, warn_of_lookalikes
from toss_neo.importers.cells.lists import listed_tasks
from toss_neo.importers.cells.missing import says_nothing
from toss_neo.importers.cells.pairs import pack, repeats
from toss_neo.importers.findings import Findings
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import (
    Codes,
    Floats,
    Mask,
    Sheet,
    distinct_text,
    is_blank,
    rows_where,
)


class Edges(NamedTuple):
    """Accuracy edges, as codes of objects and tasks."""

    objects: Codes
    tasks: Codes
    weights: Floats

    def only(self, rows: Mask) -> "Edges":
        """These edges alone."""
        return (
            self if rows.all() else Edges(self.objects[rows], self.tasks[rows], self.weights[rows])
        )


NO_EDGES = Edges(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))


class AccuracyEdges:
    """Reads one sheet after another. An object or a task that has only zeros is still one."""

    def __init__(self, objects: Ids, tasks: Ids, options: Options, findings: Findings) -> None:
        self._objects, self._tasks = objects, tasks
        self._options, self._findings = options, findings
        self._parts: list[tuple[Sheet, Edges]] = []

    def read(self, sheet: Sheet) -> Codes:
        """Read an accuracy table, and return the object of each row."""
        (owner, *named), tasks = sheet.reading.headings("object", "task"), sheet.reading.tasks
        if sheet.reading.form == "pairs":
            return self._read_pairs(sheet, owner, named[0], sheet.reading.heading("accuracy"))
        if named or not tasks:
            empty = [rows_where(sheet.cells[heading], says_nothing) for heading in named]
            owners = self._objects.read(sheet, owner, ~np.logical_and.reduce(empty))
            self.read_lists(sheet, owners)
        else:
            weights = self._weights(sheet, tasks, one_scale=True)
            owners = self._objects.read(sheet, owner, np.logical_or.reduce(weights > 0))
            self._add_columns(sheet, owners, tasks, weights)
        return owners

    def read_lists(self, sheet: Sheet, owners: Codes) -> None:
        """Read the columns whose cells list the tasks of these objects."""
        options, findings = self._options, self._findings
        for heading in sheet.reading.headings("task"):
            rows, items = listed_tasks(sheet, heading, [*level_weights(options)])
            (weights,) = read_weights(items, {"the accuracy": "accuracy"}, options, findings)
            bare, usual = np.isnan(weights), np.ones(len(rows))
            if accuracy := sheet.reading.heading("accuracy"):
                usual = read_weights(sheet, {"the accuracy": accuracy}, options, findings)[0][rows]
            elif bare.any():
                findings.guess(sheet, "Each task that a cell lists has accuracy 1.")
            tasks = self._tasks.read(items, "task")
            self._add(items, Edges(owners[rows], tasks, np.where(bare, usual, weights)))

    def read_properties(self, sheet: Sheet, owners: Codes, tasks: Mapping[str, str]) -> list[str]:
        """Make tasks of columns of the objects table. Return those whose values are unchanged."""
        weights = self._weights(sheet, tasks, one_scale=False)
        self._add_columns(sheet, owners, tasks, weights)
        return [
            heading
            for heading, column in zip(tasks.values(), weights, strict=True)
            if _are_the_same(sheet.cells[heading], column)
        ]

    def read_shares(self, sheet: Sheet) -> None:
        """Read `object`, `task` and `accuracy` as they were worked out from a log."""
        weights = sheet.cells["accuracy"].to_numpy()
        owners = self._objects.read(sheet, "object", weights > 0)
        self._add(sheet, Edges(owners, self._tasks.read(sheet, "task"), weights))

    def give_to_all(self, task: str) -> None:
        """Give each object that has been read so far accuracy 1 for a task."""
        names = Sheet("--task-for-all", pd.DataFrame({"task": [task]}, dtype=object), "value")
        count = len(self._objects)
        codes = self._tasks.read(names, "task").repeat(count)
        rows = replace(names, cells=pd.DataFrame(index=self._objects.index()), unit="object")
        self._add(rows, Edges(np.arange(count, dtype=np.int32), codes, np.ones(count)))

    def owners(self) -> list[Codes]:
        """The objects that each sheet so far has named."""
        return [part.objects for _, part in self._parts]

    def edges(self) -> Edges:
        """Each edge once, with the zeros that were written. Sheets that disagree are a fault."""
        if len(self._parts) < 2:
            return self._parts[0][1] if self._parts else NO_EDGES
        edges = Edges(*map(np.concatenate, zip(*(part for _, part in self._parts), strict=True)))
        ends = np.cumsum([len(part.weights) for _, part in self._parts])
        _, firsts, groups = np.unique(pack(*edges[:2]), return_index=True, return_inverse=True)
        first = firsts[groups]
        for at in np.flatnonzero(edges.weights != edges.weights[first])[:10].tolist():
            (here, row), (there, other) = (self._place(ends, place) for place in (at, first[at]))
            cause = f"the accuracy is {edges.weights[at]} here, but {edges.weights[first[at]]}"
            cause += f" for the same pair in {there.place(other)}"
            self._findings.fault_at(here.name, row, here.label(row), cause)
        keep = first == np.arange(len(first))
        self._findings.count("repeated accuracies folded", (~keep & (edges.weights > 0)).sum())
        return edges.only(keep)

    def _place(self, ends: Codes, at: int) -> tuple[Sheet, int]:
        part = int(np.searchsorted(ends, at, side="right"))
        return self._parts[part][0], int(at - (ends[part - 1] if part else 0))

    def _read_pairs(self, sheet: Sheet, owner: str, task: str, accuracy: str | None) -> Codes:
        if accuracy:
            (weights,) = read_weights(
                sheet, {"the accuracy": accuracy}, self._options, self._findings
            )
            owners = self._objects.read(sheet, owner, weights > 0)
            self._add(sheet, Edges(owners, self._tasks.read(sheet, task), weights))
            return owners
        self._findings.guess(sheet, "There is no accuracy column, so each pair has accuracy 1.")
        given = ~rows_where(sheet.cells[task], is_blank)
        owners = self._objects.read(sheet, owner, given)
        pairs = sheet.only(given)
        tasks = self._tasks.read(pairs, task)
        self._add(pairs, Edges(owners[given], tasks, np.ones(len(tasks))))
        return owners

    def _weights(self, sheet: Sheet, tasks: Mapping[str, str], *, one_scale: bool) -> Floats:
        columns = {f"the {task!r} accuracy": heading for task, heading in tasks.items()}
        return np.array(
            read_weights(sheet, columns, self._options, self._findings, one_scale=one_scale)
        )

    def _add_columns(
        self, sheet: Sheet, owners: Codes, tasks: Mapping[str, str], weights: Floats
    ) -> None:
        names = pd.DataFrame({"task": list(tasks)}, dtype=object)
        codes = self._tasks.read(Sheet(sheet.name, names, "task column", exact=sheet.exact), "task")
        lines = pd.DataFrame(index=np.tile(sheet.cells.index, len(tasks)))
        edges = Edges(np.tile(owners, len(tasks)), codes.repeat(len(owners)), weights.ravel())
        self._add(replace(sheet, cells=lines), edges)

    def _add(self, sheet: Sheet, edges: Edges) -> None:
        """Keep each edge of a sheet once. The sheet has a row for each of `edges`."""
        findings = self._findings
        if not sheet.exact:
            warn_of_lookalikes(sheet, self._tasks.index().tolist(), findings)
        positive = edges.weights > 0
        findings.count("zero or blank accuracies dropped", (~positive).sum(), sheet)
        unknown = positive & (edges.objects == UNKNOWN)
        findings.count("accuracies of an unknown object dropped", unknown.sum(), sheet)
        keep = (edges.objects >= 0) & (edges.tasks >= 0) & ~np.isnan(edges.weights)
        repeated = repeats(sheet, pack(*edges[:2]), edges.weights, keep, "the accuracy", findings)
        findings.count("repeated accuracies folded", (positive & repeated).sum(), sheet)
        keep &= ~repeated
        lines = pd.DataFrame(index=sheet.cells.index if keep.all() else sheet.cells.index[keep])
        self._parts.append((replace(sheet, cells=lines), edges.only(keep)))


def _are_the_same(cells: "pd.Series[Any]", weights: Floats) -> bool:
    codes, texts = distinct_text(cells)
    numbers = pd.to_numeric(pd.Series(texts, dtype=object), errors="coerce").to_numpy(float)[codes]
    return bool(np.allclose(numbers, weights, equal_nan=True))

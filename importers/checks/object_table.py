"""Read the objects, their properties and their accuracies, which any of the sheets may hold."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from toss_neo.importers.checks.accuracy import AccuracyEdges
from toss_neo.importers.checks.accuracy_forms import Rows, find_form
from toss_neo.importers.checks.objects import declare_objects, read_other_columns, read_properties
from toss_neo.importers.checks.task_columns import list_columns, place_tasks
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes
from toss_neo.importers.sheets.columns import column_called
from toss_neo.importers.sheets.findings import Findings, listed
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.sheet import Sheet


class ObjectTable:
    """A property can be a task, and a table of accuracies can hold properties.

    Attributes:
        ids: The objects' ids.
        tasks: The tasks' ids.
        accuracy: The accuracy edges that have been read.
    """

    def __init__(
        self, objects: Sheet | None, tables: Sequence[Sheet], options: Options, findings: Findings
    ) -> None:
        self.ids = Ids("object", findings, is_loose=options.loose_ids)
        self.tasks = Ids("task", findings)
        self.accuracy = AccuracyEdges(self.ids, self.tasks, options, findings)
        self._objects, self._options, self._findings = objects, options, findings
        self._named = place_tasks(tables, objects, options)
        self._properties: list[pd.DataFrame] = []

    def read_objects(self, sheet: Sheet, *, is_only_source: bool, whole: bool) -> Codes:
        """Read the objects table, and return each row's code.

        `is_only_source` says that no other sheet holds accuracies, and `whole` that the sheets
        are no part of a larger graph.
        """
        options, findings = self._options, self._findings
        id_column, codes = declare_objects(sheet, self.ids, options, findings)
        lists = list_columns(
            sheet, self._named[sheet], options, is_only_source=is_only_source, whole=whole
        )
        self.accuracy.read_lists(sheet, codes, lists)
        spent = [name for name in lists if any(isinstance(v, dict) for v in sheet.cells[name])]
        if tasks := {task: name for task, name in self._named[sheet].items() if name not in lists}:
            spent += self.accuracy.read_properties(sheet, codes, tasks)
        rest = replace(sheet, cells=sheet.cells.drop(columns=list({*spent} - {id_column})))
        self._properties.append(read_properties(rest, id_column, codes, options, findings))
        return codes

    def read_accuracy(self, sheet: Sheet) -> None:
        """Read a table of accuracies. With no objects table, its spare columns are properties."""
        form = find_form(sheet, self._named[sheet], self._options, self._findings)
        codes = self.accuracy.read(sheet, form)
        used = set(form.headings)
        spare = [name for name in sheet.headings if name not in used]
        if self._objects:
            spare = [name for name in spare if not column_called(self._objects, name)]
        if not spare:
            return
        # With one row for each object, nothing shows whether a column is about it or its edge.
        is_unclear = isinstance(form, Rows) and form.accuracy and pd.Index(codes).is_unique
        if self._objects or is_unclear:
            self._findings.guess(sheet, f"These columns were left out: {listed(spare)}.")
            return
        more = read_other_columns(sheet, form.owner, codes, spare, self._options, self._findings)
        self._properties.append(more)

    def frame(self) -> pd.DataFrame:
        """`id` and the properties, with a row for each object in the order of the codes."""
        index = self.ids.index()
        rows = pd.RangeIndex(len(index))
        columns = {"id": pd.Series(index, rows)}
        for part in self._properties:
            for name, values in part.reindex(rows).items():
                earlier = columns.get(str(name))
                columns[str(name)] = values if earlier is None else earlier.combine_first(values)
        return pd.DataFrame(columns, copy=False)

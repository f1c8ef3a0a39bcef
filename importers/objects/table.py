"""Read the objects, their properties and their accuracies, which any of the sheets may hold."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.accuracy.edges import AccuracyEdges
from toss_neo.importers.accuracy.forms import Rows, find_form, list_columns, place_tasks
from toss_neo.importers.cells.ids import Ids, is_unicode
from toss_neo.importers.cells.types import read_property
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.options import Options
from toss_neo.importers.roles import (
    column_called,
    find_column,
    is_constant,
    numbers_the_rows,
)
from toss_neo.importers.sheet import Codes, Sheet, distinct_text
from toss_neo.importers.vocabulary import OWNER_WORDS, best_matches, plain_name
from toss_neo.limits import MAX_ID_CHARS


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


def declare_objects(
    sheet: Sheet, ids: Ids, options: Options, findings: Findings
) -> tuple[str, Codes]:
    """Declare the objects to `ids`. Return the column of ids, and each row's code."""
    id_column = _id_column(sheet, options, findings)
    if id_column not in findings.file(sheet).roles.values():  # A log has named it already.
        findings.roles(sheet, id=id_column)
    return id_column, ids.declare(sheet, id_column, options.unknown)


def read_properties(
    sheet: Sheet, id_column: str, codes: Codes, options: Options, findings: Findings
) -> pd.DataFrame:
    """Every other column as a property, with a row for each of the objects' `codes`."""
    columns = {
        name: read_property(sheet, heading, findings, options, name=name)
        for heading, name in _property_names(sheet, id_column, options, findings).items()
    }
    present = {name: values for name, values in columns.items() if values.notna().any()}
    properties = pd.DataFrame(present, index=pd.RangeIndex(len(codes)))

    repeated = pd.Series(codes).duplicated().to_numpy() & (codes >= 0)
    if repeated.any():
        as_codes = {name: distinct_text(values)[0] for name, values in present.items()}
        same = pd.DataFrame({"id": codes, **as_codes}).duplicated().to_numpy()
        findings.fault(
            sheet,
            repeated & ~same,
            lambda row: (
                f"{shown(sheet.cells[id_column].iloc[row])} has other properties in "
                f"{sheet.label(int((codes == codes[row]).argmax()))}"
            ),
        )
        findings.count("repeated objects folded", repeated.sum(), sheet)
    keep = (codes >= 0) & ~repeated
    return properties[keep].set_axis(pd.Index(codes[keep]))


def read_other_columns(
    sheet: Sheet,
    id_column: str,
    codes: Codes,
    headings: list[str],
    options: Options,
    findings: Findings,
) -> pd.DataFrame:
    """Properties from the spare columns of another table, in which an object may take many rows."""
    kept = [name for name in headings if _describes_object(sheet, name, codes)]
    if left_out := [name for name in headings if name not in kept]:
        findings.guess(sheet, f"These columns were left out: {listed(left_out)}.")
    if not kept:
        return pd.DataFrame()
    findings.guess(sheet, f"These columns became properties: {listed(kept)}.")
    _, firsts = np.unique(codes, return_index=True)
    objects = replace(sheet, cells=sheet.cells[[id_column, *kept]].iloc[firsts])
    return read_properties(objects, id_column, codes[firsts], options, findings)


def _describes_object(sheet: Sheet, heading: str, codes: Codes) -> bool:
    column = sheet.cells[heading]
    if sheet.header != "present" or numbers_the_rows(sheet, heading):
        return False
    if column.dtype == object and any(isinstance(value, Mapping) for value in column):
        return False
    return is_constant(sheet, heading, codes)


def _id_column(sheet: Sheet, options: Options, findings: Findings) -> str:
    if heading := find_column(sheet, "id", options):
        return heading
    if not sheet.headings:
        raise InputError(f"{sheet.name} has no columns. It needs one called id.")
    first = sheet.headings[0]
    if not best_matches([first], OWNER_WORDS):
        findings.warn(
            f"{sheet.name} has no id column, so its first, {shown(first)}, serves as that. "
            "Name another with --column id=NAME."
        )
    return first


def _property_names(
    sheet: Sheet, id_column: str, options: Options, findings: Findings
) -> dict[str, str]:
    """The property that each other column becomes."""
    names = {heading: heading for heading in sheet.headings if heading != id_column}
    if sheet.header != "present":
        for role in ("latitude", "longitude", "x", "y"):
            if (heading := find_column(sheet, role, options)) in names:
                names[heading] = role
    for heading, name in names.items():
        if not is_unicode(name) or "\0" in name or len(name) > MAX_ID_CHARS:
            raise InputError(f"{sheet.name}: {shown(name)} cannot name a property. Rename it.")
        if not sheet.typed and (plain := plain_name(name)) not in names.values():
            names[heading] = plain
        if names[heading] == "id":
            spare = "other_id"
            while spare in names.values():
                spare += "_"
            names[heading] = spare
            findings.warn(
                f"{sheet.name}: {shown(heading)} is not the id, so it is stored as {spare!r}."
            )
    return names

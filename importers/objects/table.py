"""Read the objects, their properties and their accuracies, which any of the sheets may hold."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.accuracy.edges import AccuracyEdges
from toss_neo.importers.cells.geometry import OF_A_SHAPE, WKT
from toss_neo.importers.cells.ids import Ids, is_unicode
from toss_neo.importers.cells.types import read_property
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.options import Options
from toss_neo.importers.reading import UNUSED
from toss_neo.importers.roles import find_column, first_values, is_constant, need_columns
from toss_neo.importers.sheet import Codes, Sheet, distinct_text
from toss_neo.importers.vocabulary import OWNER_WORDS, POSITION_ROLES, best_matches, plain_name
from toss_neo.limits import MAX_ID_CHARS


def decide_id(sheet: Sheet, options: Options, findings: Findings) -> None:
    """Decide which column of the objects table holds the ids."""
    if sheet.reading.heading("object"):  # These are the objects of a log.
        return
    if not sheet.headings:
        raise InputError(f"{sheet.name} has no columns. It needs one called id.")
    if sheet.reading.is_fixed or find_column(sheet, "id", options):
        findings.roles(sheet, id=need_columns(sheet, ["id"], options))
        return
    plain = (n for n in sheet.headings if not any(map(WKT.match, first_values(sheet, n))))
    findings.roles(sheet, "its place", id=(first := next(plain, sheet.headings[0])))
    is_id = re.search(r"(?i:[\W_]id)$|[a-z]I[Dd]$", first)  # Such as `stop_id` or `siteID`.
    if not (is_id or best_matches([first], OWNER_WORDS)):
        findings.warn(
            f"{sheet.name} has no id column, so its first, {shown(first)}, serves as that. "
            "Name another with --column id=NAME."
        )


class ObjectTable:
    """A property can be a task, and a table of accuracies can hold properties.

    Attributes:
        ids: The objects' ids.
        tasks: The tasks' ids.
        accuracy: The accuracy edges that have been read.
    """

    def __init__(self, options: Options, findings: Findings) -> None:
        self.ids = Ids("object", findings, is_loose=options.loose_ids)
        self.tasks = Ids("task", findings)
        self.accuracy = AccuracyEdges(self.ids, self.tasks, options, findings)
        self._options, self._findings = options, findings
        self._properties: list[pd.DataFrame] = []

    def read_objects(self, sheet: Sheet) -> Codes:
        """Read the objects table, and return each row's code."""
        reading = sheet.reading
        owner = reading.headings("id", "object")[0]
        codes = self.ids.declare(sheet, owner, self._options.unknown or "refuse")
        self.accuracy.read_lists(sheet, codes)
        lists = reading.headings("task")
        spent = [name for name in lists if any(isinstance(v, dict) for v in sheet.cells[name])]
        if reading.tasks:
            spent += self.accuracy.read_properties(sheet, codes, reading.tasks)
        spent += [owner, *reading.headings(UNUSED), *(OF_A_SHAPE + axis for axis in POSITION_ROLES)]
        self._read_properties(sheet, owner, [n for n in sheet.headings if n not in spent], codes)
        return codes

    def read_accuracy(self, sheet: Sheet) -> None:
        """Read a table of accuracies, and the properties in its spare columns."""
        codes = self.accuracy.read(sheet)
        if spare := sheet.reading.spare:
            firsts, owner = first_rows(sheet, spare, codes), sheet.reading.headings("object")[0]
            objects = replace(sheet, cells=sheet.cells.iloc[firsts])
            self._read_properties(objects, owner, spare, codes[firsts])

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

    def _read_properties(self, sheet: Sheet, owner: str, headings: list[str], codes: Codes) -> None:
        findings = self._findings
        columns = {
            name: read_property(sheet, heading, findings, name)
            for heading, name in _property_names(sheet, headings, findings).items()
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
                    f"{shown(sheet.cells[owner].iloc[row])} has other properties in "
                    f"{sheet.label(int((codes == codes[row]).argmax()))}"
                ),
                "If an object has several readings, keep its latest with --column time=NAME. "
                "If the rows are different objects, name their ids with --column id=NAME.",
            )
            findings.count("repeated objects folded", repeated.sum(), sheet)
        keep = (codes >= 0) & ~repeated
        self._properties.append(properties[keep].set_axis(pd.Index(codes[keep])))


def first_rows(sheet: Sheet, properties: list[str], codes: Codes) -> Codes:
    """The first row of each object, in a table where its rows must agree in these columns."""
    for heading in properties:
        if not is_constant(sheet, heading, codes):
            raise InputError(
                f"{sheet.name}: {shown(heading)} changes for an object, so it is no property. "
                'Mend the file, or give the column role = "unused" in the recipe.'
            )
    return np.unique(codes, return_index=True)[1]


def _property_names(sheet: Sheet, headings: list[str], findings: Findings) -> dict[str, str]:
    """The property that each column becomes."""
    names = {heading: heading for heading in headings}
    for heading in headings:
        name, axes = heading, {*sheet.reading.column(heading).roles} & {*POSITION_ROLES}
        if not is_unicode(name) or "\0" in name or len(name) > MAX_ID_CHARS:
            raise InputError(f"{sheet.name}: {shown(name)} cannot name a property. Rename it.")
        if sheet.header != "present" and axes:
            names[heading] = min(axes)
        elif not sheet.typed and (plain := plain_name(name)) not in names.values():
            names[heading] = plain
        if names[heading] == "id":
            spare = "other_id"
            while spare in names.values():
                spare += "_"
            names[heading] = spare
            findings.guess(sheet, f"{shown(heading)} is not the id, so it is stored as {spare!r}.")
    return names

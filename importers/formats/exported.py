"""Tables that toss-neo exported. Nothing about them is guessed, and no id is trimmed."""

from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.formats.encoded import DECODERS
from toss_neo.importers.formats.encoding import read_utf8
from toss_neo.importers.formats.manifest import FILE_NAME, Manifest
from toss_neo.importers.formats.parsers import parse_quickly, records
from toss_neo.importers.formats.rows import check_field_sizes, collect
from toss_neo.importers.links.columns import StoredLinks
from toss_neo.importers.options import FileOptions
from toss_neo.importers.sheets.cells import distinct_text
from toss_neo.importers.sheets.findings import Findings, shown
from toss_neo.importers.sheets.properties import read_property
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.text.files import open_bytes
from toss_neo.text.spreadsheet import unguard

_ID_COLUMNS = {"objects": ["id"], "social": ["source", "target"], "accuracy": ["object", "task"]}


def read_exported(
    path: Path, table: TableName, manifest: Manifest, options: FileOptions, findings: Findings
) -> Sheet:
    """Read a table by its manifest. Rows and columns may have been added since."""
    name = str(path)
    with open_bytes(path) as stream:
        data = read_utf8(stream, path, options.encoding, findings)
    rows = records(data, name, ",")
    header = [unguard(cell) for cell in next(rows, (1, []))[1]]
    if not set(header) >= set(_ID_COLUMNS[table]) or len(set(header)) < len(header):
        raise InputError(
            f"{name} no longer has the header that it was exported with. Restore it, or delete "
            f"{FILE_NAME} to have the tables read as any others."
        )
    first = next(rows, None)
    cells = parse_quickly(data, ",", first[0], len(header)) if first else None
    if cells is None:
        cells = collect(chain([first] if first else [], rows), header, name, findings)
    check_field_sizes(cells, name)
    cells = cells.set_axis(pd.Index(header, dtype=object), axis=1)
    if (empty := (cells == "").all(axis=1)).any():
        cells = cells[~empty]

    text = Sheet(name, cells)
    columns = {heading: cells[heading].array for heading in header}
    types = {"objects": manifest.properties, "social": manifest.link_properties}.get(table, {})
    for heading in header:
        if heading in _ID_COLUMNS[table]:
            columns[heading] = _unguarded(cells[heading])
        elif heading in types:
            columns[heading] = _decoded(text, heading, types[heading], findings).array
        elif table != "accuracy":
            key = heading if table == "objects" else f"link:{heading}"
            columns[heading] = read_property(text, heading, findings, options, name=key).array
    typed = {
        heading: pd.Series(values, cells.index, values.dtype) for heading, values in columns.items()
    }
    if table != "social":
        return Sheet(name, pd.DataFrame(typed), typed=True, exact=True)
    # A column that was added since, such as a quality, means what it does in any other table.
    is_unchanged = set(header) <= {*_ID_COLUMNS[table], *types}
    return (StoredLinks if is_unchanged else Sheet)(
        name, pd.DataFrame(typed), typed=True, exact=True
    )


def _unguarded(column: "pd.Series[Any]") -> pd.Categorical:
    codes, texts = distinct_text(column)
    # Two spellings become one id if a spreadsheet took the apostrophe off only some cells.
    merged, ids = pd.Index([unguard(text) for text in texts], dtype=str).factorize()
    return pd.Categorical.from_codes(merged.astype(np.int32)[codes], pd.Index(ids))


def _decoded(sheet: Sheet, heading: str, kind: str, findings: Findings) -> "pd.Series[Any]":
    codes, texts = distinct_text(sheet.cells[heading])
    values, bad = np.full(len(texts), None, dtype=object), np.zeros(len(texts), dtype=bool)
    for at, text in enumerate(texts):
        try:
            values[at] = DECODERS[kind](unguard(text)) if text else None
        except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
            bad[at] = True
    findings.fault(
        sheet,
        bad[codes],
        lambda row: f"{shown(texts[codes[row]])} is not of the type {kind}, as {shown(heading)} is",
        f"To have a column's type guessed, take it out of {FILE_NAME}.",
    )
    return pd.Series(values[codes], dtype=object)


def with_manifest(tables: Tables, manifest: Manifest | None) -> Tables:
    """The tables with the kinds and the saved groups that were exported beside their objects."""
    if manifest is None:
        return tables
    return replace(tables, kinds={**manifest.kinds, **tables.kinds}, groups=manifest.groups)

"""JSON as a table: JSON Lines, an array, GeoJSON, or a list somewhere inside a document."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from toss_neo.errors import InputError as InputError
from toss_neo.importers.formats.documents.finding import find_table
from toss_neo.importers.formats.documents.geojson import feature_records, is_feature
from toss_neo.importers.formats.documents.lines import is_json_lines, read_lines
from toss_neo.importers.formats.documents.nested import WRAPPERS, Row, flatten
from toss_neo.importers.formats.documents.parsing import mappings as mappings
from toss_neo.importers.formats.documents.parsing import (
    parse_document,
    part_of,
)
from toss_neo.importers.formats.grid import Grid
from toss_neo.importers.options import FileOptions
from toss_neo.importers.sheets.cells import as_text, is_blank
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.findings import listed as listed
from toss_neo.importers.sheets.findings import shown as shown
from toss_neo.importers.sheets.header import ROWS_TO_LOOK_AT
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import (
    ROLES_OF,
    TableName,
)
from toss_neo.importers.vocabulary import TABLE_NAMES as TABLE_NAMES
from toss_neo.importers.vocabulary import best_matches as best_matches

# Under these keys, a record maps its tasks to its accuracies.
ACCURACY_KEYS = ("accuracy", "tasks", "skills")


def read_json(
    data: bytearray,
    name: str,
    part: str | None,
    table: TableName,
    options: FileOptions,
    findings: Findings,
) -> Sheet:
    """Read UTF-8 text. Values keep their JSON types, and a missing key is a blank."""
    if is_json_lines(data):
        lines = read_lines(data, name, findings)
        return _sheet(list(lines.values()), lines, name, "line", None, table, findings)
    document = part_of(parse_document(data, name), part, name)
    path, items, system = find_table(document, name, table, options)
    if path := ".".join(filter(None, [part, path])):
        name = f"{name}#{path}"
    if items and all(isinstance(item, list) for item in items):
        return _grid(items, name, table, options, findings)
    records = [item if isinstance(item, dict) else {"id": item} for item in items]
    return _sheet(records, range(1, len(records) + 1), name, "record", system, table, findings)


def _grid(
    rows: list[list[Any]], name: str, table: TableName, options: FileOptions, findings: Findings
) -> Sheet:
    """An array of arrays is read as the lines of a CSV file are."""
    texts = ([as_text(cell).encode(errors="replace").decode() for cell in row] for row in rows)
    records = [(at, row) for at, row in enumerate(texts, start=1) if not all(map(is_blank, row))]
    grid = Grid(name, "row", records[:ROWS_TO_LOOK_AT], table, options, findings)
    return grid.sheet(grid.collect(records), ".")


def _sheet(
    records: list[Row],
    numbers: Iterable[int],
    name: str,
    unit: str,
    system: Any,
    table: TableName,
    findings: Findings,
) -> Sheet:
    if any(map(is_feature, records)):
        records = feature_records(records, system, name, findings)
    wrappers = WRAPPERS.union(ACCURACY_KEYS if table == "accuracy" else ())
    rows = flatten(
        records, name, wrappers=wrappers, whole=ACCURACY_KEYS if table == "objects" else ()
    )
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    headings = headings or ROLES_OF[table][: {"objects": 1, "social": 2}.get(table, 3)]
    columns = {heading: [row.get(heading) for row in rows] for heading in headings}
    # As objects, or pandas would round a long integer that stands beside a blank.
    cells = pd.DataFrame(columns, list(numbers), pd.Index(headings, dtype=object), dtype=object)
    return Sheet(name, cells.dropna(how="all"), unit, typed=True)

"""JSON as a table: JSON Lines, an array, GeoJSON, or a list somewhere inside a document."""

from dataclasses import replace
from itertools import product
from typing import IO, Any

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.formats.documents.geojson import feature_records, is_feature, placemarks
from toss_neo.importers.formats.documents.records import (
    WRAPPERS,
    Row,
    flatten,
    is_json_lines,
    mappings,
    parse_document,
    part_of,
    read_lines,
)
from toss_neo.importers.formats.grid import Grid
from toss_neo.importers.formats.header import ROWS_TO_LOOK_AT
from toss_neo.importers.options import FileOptions as FileOptions
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet, as_text, is_blank
from toss_neo.importers.vocabulary import (
    NEIGHBOURS,
    ROLES,
    ROLES_OF,
    TABLE_NAMES,
    TableName,
    best_matches,
    key,
)

# Under these keys, a record maps its tasks to its accuracies.
ACCURACY_KEYS = ("accuracy", "tasks", "skills")


def read_kml(stream: IO[bytes], reading: Reading, findings: Findings) -> Sheet:
    """Read the placemarks of KML, whose values are text as those of CSV are."""
    marks = dict(enumerate(placemarks(stream, reading.name), start=1))
    return replace(_sheet(marks, "record", None, reading, findings), typed=False)


def read_json(data: bytearray, reading: Reading, options: Options, findings: Findings) -> Sheet:
    """Read UTF-8 text. Values keep their JSON types, and a missing key is a blank."""
    name, part, table = reading.name, reading.sheet, reading.table
    if is_json_lines(data):
        return _sheet(read_lines(data, name, findings), "line", None, reading, findings)
    document = part_of(parse_document(data, name), part, name)
    path, items, system = find_table(document, name, table, options)
    if path := ".".join(filter(None, [part, path])):
        reading.sheet = path
        reading.name = name = f"{name}#{path}"
    if items and all(isinstance(item, list) for item in items):
        return _grid(items, reading, options, findings)
    records = [item if isinstance(item, dict) else {"id": item} for item in items]
    return _sheet(dict(enumerate(records, start=1)), "record", system, reading, findings)


def _grid(rows: list[list[Any]], reading: Reading, options: Options, findings: Findings) -> Sheet:
    """An array of arrays is read as the lines of a CSV file are."""
    texts = ([as_text(cell).encode(errors="replace").decode() for cell in row] for row in rows)
    records = [(at, row) for at, row in enumerate(texts, start=1) if not all(map(is_blank, row))]
    grid = Grid("row", records[:ROWS_TO_LOOK_AT], reading, options, findings)
    return grid.sheet(grid.collect(records), ".")


def _sheet(
    numbered: dict[int, Row], unit: str, system: Any, reading: Reading, findings: Findings
) -> Sheet:
    name, table, numbers, records = reading.name, reading.table, [*numbered], [*numbered.values()]
    if any(map(is_feature, records)):
        records = feature_records(records, system, reading, findings)
    if table == "social" and (edges := _nested_edges(records)):
        # Such lists often hold their numbers as text.
        flat = flatten([edge for _, edge in edges], name)
        texts = [{field: as_text(value) for field, value in row.items()} for row in flat]
        index = [numbers[at] for at, _ in edges]
        return Sheet(name, pd.DataFrame(texts, index, dtype=object), unit)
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


def _nested_edges(records: list[Row]) -> list[tuple[int, Row]]:
    """A row for each neighbour, where each record has a list of records for its neighbours.

    The id is the field whose values among the neighbours are most often those of the records.
    """
    field = next(iter(best_matches({name for row in records for name in row}, [NEIGHBOURS])), "")
    lists = [items if isinstance(items := row.get(field), list) else [] for row in records]
    if not (inner := [item for items in lists for item in items]) or {*map(type, inner)} != {dict}:
        return []

    def shared(pair: tuple[str, str]) -> int:
        own = {as_text(row.get(pair[0])) for row in records} - {""}
        named = own & {as_text(item.get(pair[1])) for item in inner}
        return len(named) if len(own) == len(records) else 0

    pairs = [*((name, name) for name in inner[0]), *product(records[0], inner[0])]
    if not pairs or not shared(best := max(pairs[:500], key=shared)):
        return []
    edges = []
    for at, (row, items) in enumerate(zip(records, lists, strict=True)):
        for item in items or [{}]:
            ends = {"source": row[best[0]], "target": item.pop(best[1], None)}
            edges.append((at, ends | item | ends))
    return edges


def _lists_in(document: Any) -> dict[str, list[Any]]:
    """The lists of records or of rows in a document, by their paths."""
    return {
        path + field: value
        for path, mapping in mappings(document)
        for field, value in mapping.items()
        if isinstance(value, list) and value and isinstance(value[0], dict | list)
    }


def find_table(
    document: Any, name: str, table: TableName, options: Options
) -> tuple[str, list[Any], Any]:
    """The path of the table, its items, and the coordinate system that the document names."""
    match document:
        case list():
            return "", document, None
        case {"type": "FeatureCollection", "features": list(features)}:
            return "", features, document.get("crs")
        case {"type": "Feature"}:
            return "", [document], document.get("crs")
        case {"columns": list(header), "data": list(rows)}:
            return "", [header, *rows], None
        case dict():
            pass
        case _:
            raise InputError(f"{name}: {shown(document)} is no table. Give a list of records.")
    if records := _keyed_records(document, table):
        return "", records, None
    if not (lists := _lists_in(document)):
        return "", [document], None
    named = [path for path in lists if best_matches([path.split(".")[-1]], TABLE_NAMES[table])]
    fitting = [path for path, items in lists.items() if _fits(items[0], table, options)]
    if len(found := named or fitting or list(lists)) > 1:
        raise InputError(
            f"{name} has the lists {listed(found)}. Choose one with --{table} '{name}#LIST'."
        )
    return found[0], lists[found[0]], None


def _keyed_records(document: dict[str, Any], table: TableName) -> list[Row]:
    """The records of a mapping from ids to records, or of pandas' mapping of columns."""
    inner = list(document.values())
    if not inner or not all(isinstance(value, dict) for value in inner):
        return []
    if len(inner) == 1 and _lists_in(document):
        return []
    rows = list(inner[0])
    is_by_column = all(list(value) == rows for value in inner) and all(map(str.isdecimal, rows))
    if rows and is_by_column:
        return [{heading: column[row] for heading, column in document.items()} for row in rows]
    return [{ROLES_OF[table][0]: name} | record for name, record in document.items()]


def _fits(record: Any, table: TableName, options: Options) -> bool:
    """Whether a record has the fields that the table cannot do without."""
    roles = ROLES_OF[table][: 2 if table == "social" else 1]
    chosen = {role: [{key(str(name))}] for role, name in options.columns.items()}
    return isinstance(record, dict) and all(
        best_matches(record, chosen.get(role) or ROLES[role]) for role in roles
    )

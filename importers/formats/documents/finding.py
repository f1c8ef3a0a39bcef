"""Find the table in a JSON document."""

from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.formats.documents.nested import Row
from toss_neo.importers.formats.documents.parsing import mappings
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.findings import listed, shown
from toss_neo.importers.vocabulary import ROLES, ROLES_OF, TABLE_NAMES, TableName, best_matches, key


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

"""Turn records with nested fields into flat ones: `firmware.base` becomes `firmware_base`."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence, Sized
from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.formats.documents.parsing import TOO_DEEP
from toss_neo.importers.sheets.findings import shown
from toss_neo.importers.sheets.ids import is_unicode
from toss_neo.importers.vocabulary import ROLES, best_matches, key
from toss_neo.limits import MAX_CELLS, MAX_COLUMNS, MAX_FIELD_CHARS, MAX_NESTING

Row = dict[str, Any]
Path = tuple[str, ...]

# Formats keep a record's own fields under these keys, which say nothing about them.
WRAPPERS = frozenset({"properties", "attributes", "data", "metadata", "fields"})
_PLACES = {"position", "pos", "location", "coordinates"}


def flatten(
    records: Iterable[Mapping[str, Any]],
    name: str,
    *,
    wrappers: Collection[str] = WRAPPERS,
    whole: Collection[str] = (),
) -> list[Row]:
    """Flat records. A mapping under one of the keys in `whole` is left as it is."""
    rows: list[dict[Path, Any]] = []
    paths: dict[Path, Path] = {}

    def walk(mapping: Mapping[str, Any], above: Path, row: dict[Path, Any]) -> None:
        if len(above) >= MAX_NESTING:
            raise ValueError(TOO_DEEP)
        for field, value in _point(mapping).items() if above else mapping.items():
            path = (*above, field)
            if isinstance(value, dict):
                if field not in whole or not all(step in wrappers for step in above):
                    walk(value, path, row)
                    continue
            elif isinstance(value, list):
                value = _storable(value, len(path))
            if isinstance(value, str) and len(value) > MAX_FIELD_CHARS:
                raise ValueError(f"a field is over the limit of {MAX_FIELD_CHARS:,} characters")
            row[paths.setdefault(path, path)] = value
        if len(paths) > MAX_COLUMNS:
            raise ValueError(f"the keys are over the limit of {MAX_COLUMNS:,} different ones")

    for record in records:
        rows.append({})
        try:
            walk(record, (), rows[-1])
        except ValueError as error:
            raise InputError(f"{name}, record {len(rows)}: {error}.") from None
    check_filling(rows, len(paths), name)
    names = _names(list(paths), wrappers)
    for heading in names.values():
        if not is_unicode(heading):
            raise InputError(f"{name}: the key {shown(heading)} is not valid Unicode. Rename it.")
    rows.reverse()  # Each is freed as soon as it is renamed.
    return [{names[path]: value for path, value in rows.pop().items()} for _ in range(len(rows))]


def check_filling(records: Sequence[Sized], keys: int, name: str) -> None:
    """Refuse records that share so few of their keys that their table would be vast and empty."""
    if len(records) * keys > max(MAX_CELLS, 10 * sum(map(len, records))):
        raise InputError(
            f"{name} has {len(records):,} records and {keys:,} different keys, which is over the "
            f"limit of {MAX_CELLS:,} mostly empty cells. Leave out the fields you do not need."
        )


def _point(mapping: Mapping[str, Any]) -> Mapping[str, Any]:
    """A GeoJSON point as named coordinates, and any other mapping as it is."""
    if mapping.get("type") == "Point":
        match mapping.get("coordinates"):
            case [longitude, latitude, *_]:
                return {"latitude": latitude, "longitude": longitude}
    return mapping


def _storable(items: list[Any], depth: int) -> list[Any] | str:
    """A list of one plain type as it is. Neo4j stores no other, so that becomes its JSON text."""
    kinds = set(map(type, items))
    if kinds <= {int, float} or (len(kinds) == 1 and not kinds & {list, dict, type(None)}):
        return items
    level: list[Any] = [items]
    while level:
        if (depth := depth + 1) > MAX_NESTING:
            raise ValueError(TOO_DEEP)
        inner = (one.values() if isinstance(one, dict) else one for one in level)
        level = [item for values in inner for item in values if isinstance(item, list | dict)]
    return json.dumps(items, ensure_ascii=False, default=str)


def _names(paths: list[Path], wrappers: Collection[str]) -> dict[Path, str]:
    """A different column for each path. The shortest paths have the first choice."""
    position = _position(paths, wrappers)
    names: dict[Path, str] = {}
    taken: set[str] = set()
    for path in sorted(paths, key=len):
        steps = [step for step in path[:-1] if step not in wrappers]
        name = position.get(path) or "_".join([*steps, path[-1]])
        if name in taken:
            name = "_".join(path)
        while name in taken:
            name += "_"
        names[path] = name
        taken.add(name)
    return names


def _position(paths: list[Path], wrappers: Collection[str]) -> dict[Path, str]:
    """The roles of the two nested fields that hold a position, if the records have just one."""
    fields: dict[Path, list[str]] = {}
    for path in paths:
        fields.setdefault(path[:-1], []).append(path[-1])
    for roles in (["latitude", "longitude"], ["x", "y"]):
        found = []
        for above, inside in fields.items():
            first, second = (best_matches(inside, ROLES[role]) for role in roles)
            is_nested = not all(step in wrappers for step in above)
            # An acceleration has an x and a y too.
            if (
                first
                and second
                and not (is_nested and "x" in roles and key(above[-1]) not in _PLACES)
            ):
                pair = [(*above, first[0]), (*above, second[0])]
                found.append(dict(zip(pair, roles, strict=True)) if is_nested else {})
        if found:
            return found[0] if len(found) == 1 else {}
    return {}

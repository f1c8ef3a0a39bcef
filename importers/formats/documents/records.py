"""Parse JSON or JSON Lines, and flatten nested records: `firmware.base` becomes `firmware_base`."""

import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import is_unicode
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.encoding import json_start
from toss_neo.importers.vocabulary import ROLES, best_matches, key
from toss_neo.limits import MAX_CELLS, MAX_COLUMNS, MAX_DOCUMENT_BYTES, MAX_FIELD_CHARS, MAX_NESTING
from toss_neo.progress import progress

TOO_DEEP = f"a value is nested too deeply, over the limit of {MAX_NESTING} levels"
_NO_DATA = (b"//", b"```")
# In a document, a new value can only follow a line that ends in a bracket, a comma or a colon.
_TWO_VALUES = re.compile(rb'\{[ \t]*["}][^\r\n]*[^\s\[,:][ \t]*[\r\n]\s*[{\[/\xef]')
Row = dict[str, Any]
Path = tuple[str, ...]

# Formats keep a record's own fields under these keys, which say nothing about them.
WRAPPERS = frozenset({"properties", "attributes", "data", "metadata", "fields"})
_PLACES = {"position", "pos", "location", "coordinates"}


def parse_document(data: bytearray, name: str) -> Any:
    """The one value in UTF-8 text."""
    if len(data) > MAX_DOCUMENT_BYTES:
        raise InputError(
            f"{name} is over the limit of {MAX_DOCUMENT_BYTES >> 20} MiB for a JSON document. "
            "Write its lists as JSON Lines or CSV, and use toss import tables."
        )
    start = json_start(data) or 0
    # Blank lines take the place of a comment, so that errors keep their line numbers.
    text = "\n" * data.count(b"\n", 0, start) + str(memoryview(data)[start:], "utf-8")
    try:
        with progress(f"Parsing {name}"):
            # NaN is no JSON, but Python writes it for a missing number.
            return json.loads(text.rstrip(";` \t\r\n\0\x1a"))
    except json.JSONDecodeError as error:
        cause = f", line {error.lineno}: this is not JSON: {error.msg}, at column {error.colno}"
    except RecursionError:
        cause = f": {TOO_DEEP}"
    except ValueError:
        cause = ": a number has too many digits"
    raise InputError(f"{name}{cause}. Mend it, or save it again.")


def part_of(document: Any, path: str | None, name: str) -> Any:
    """The value at a path such as `data.sites` or `collection.2`. A list counts from 1."""
    for step in path.split(".") if path else []:
        if isinstance(document, list):
            document = {str(at): item for at, item in enumerate(document, start=1)}
        if not isinstance(document, dict) or step not in document:
            raise InputError(f"{name} has no part called {shown(path)}.")
        document = document[step]
    return document


def mappings(document: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each mapping that no list encloses, outermost first, with the start of its members' paths."""
    level = [("", document)] if isinstance(document, dict) else []
    for _ in range(MAX_NESTING):
        yield from level
        level = [
            (f"{path}{key}.", value)
            for path, mapping in level
            for key, value in mapping.items()
            if isinstance(value, dict)
        ]


def is_json_lines(data: bytearray) -> bool:
    """Whether a whole object on the first line has another after it."""
    return bool(_TWO_VALUES.match(data, json_start(data) or 0))


def read_lines(data: bytearray, name: str, findings: Findings) -> dict[int, dict[str, Any]]:
    """The record on each line of UTF-8 text."""
    records = {}
    with progress(f"Parsing {name}", len(data), in_bytes=True) as advance:
        for number, line in enumerate(bytes(data).splitlines(), start=1):
            advance(len(line) + 1)
            if line.strip() and not line.startswith(_NO_DATA):
                try:
                    records[number] = _record(line.decode())
                except ValueError as error:
                    findings.fault_at(name, number, f"line {number}", str(error))
    return records


def _record(line: str) -> dict[str, Any]:
    try:
        record = json.loads(line.lstrip("\ufeff"))
    except json.JSONDecodeError as error:
        raise ValueError(f"this is not JSON: {error.msg}, at column {error.colno}") from None
    except RecursionError:
        raise ValueError(TOO_DEEP) from None
    except ValueError:
        raise ValueError("a number has too many digits") from None
    if not isinstance(record, dict):
        raise ValueError("this is not a JSON object")
    return record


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

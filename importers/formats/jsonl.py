"""JSON Lines: one object a line, whose keys are the columns."""

import json
import re

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.limits import MAX_COLUMNS, MAX_FIELD_CHARS
from toss_neo.progress import progress

_START = re.compile(rb'\s*(?:(?://|```)[^\r\n]*[\r\n]\s*)?(\[\s*)?\{\s*["}]')
_NO_DATA = (b"//", b"```")


def is_json(data: bytearray) -> bool:
    """Whether a text file starts as JSON does."""
    return bool(_START.match(data))


def read_jsonl(data: bytearray, name: str, findings: Findings) -> Sheet:
    """Read UTF-8 text. Values keep their JSON types, and a missing key is a blank."""
    if (start := _START.match(data)) and start[1]:
        raise InputError(
            f"{name} is one JSON array. Write one object a line, as jq -c '.[]' does, and pandas "
            "with to_json(orient='records', lines=True)."
        )
    rows = {}
    with progress(f"Parsing {name}", len(data), in_bytes=True) as advance:
        for number, line in enumerate(bytes(data).splitlines(), start=1):
            advance(len(line) + 1)
            if line.strip() and not line.startswith(_NO_DATA):
                try:
                    rows[number] = _row(line.decode())
                except ValueError as error:
                    findings.fault_at(name, number, f"line {number}", str(error))
    headings = dict.fromkeys(heading for row in rows.values() for heading in row)
    if len(headings) > MAX_COLUMNS:
        raise InputError(f"{name} is over the limit of {MAX_COLUMNS:,} different keys.")
    columns = {heading: [row.get(heading) for row in rows.values()] for heading in headings}
    # As objects, or pandas would round a long integer that stands beside a blank.
    cells = pd.DataFrame(columns, list(rows), pd.Index(list(headings), dtype=object), dtype=object)
    return Sheet(name, cells.dropna(how="all"), typed=True)


def _row(line: str) -> dict[str, object]:
    try:
        # NaN is no JSON, but Python writes it for a missing number.
        row = json.loads(line.lstrip("\ufeff"))
    except json.JSONDecodeError as error:
        raise ValueError(f"this is not JSON: {error.msg}, at column {error.colno}") from None
    except (RecursionError, ValueError):
        raise ValueError("a value is nested too deeply or has too many digits") from None
    if not isinstance(row, dict):
        raise ValueError("this is not a JSON object")
    if any(isinstance(value, str) and len(value) > MAX_FIELD_CHARS for value in row.values()):
        raise ValueError(f"a field is over the limit of {MAX_FIELD_CHARS:,} characters")
    return row

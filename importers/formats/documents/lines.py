"""JSON Lines: one object a line, whose keys are the columns."""

import json
import re
from typing import Any

from toss_neo.importers.formats.documents.parsing import TOO_DEEP
from toss_neo.importers.formats.encoding import json_start
from toss_neo.importers.sheets.findings import Findings
from toss_neo.progress import progress

_NO_DATA = (b"//", b"```")
# In a document, a new value can only follow a line that ends in a bracket, a comma or a colon.
_TWO_VALUES = re.compile(rb'\{[ \t]*["}][^\r\n]*[^\s\[,:][ \t]*[\r\n]\s*[{\[/\xef]')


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

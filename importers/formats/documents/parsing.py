"""Parse a JSON document, and find the parts of it that hold data."""

import json
from collections.abc import Iterator
from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.formats.encoding import json_start
from toss_neo.importers.sheets.findings import shown
from toss_neo.limits import MAX_DOCUMENT_BYTES, MAX_NESTING
from toss_neo.progress import progress

TOO_DEEP = f"a value is nested too deeply, over the limit of {MAX_NESTING} levels"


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

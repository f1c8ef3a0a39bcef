"""Adjacency lists in text, whose lines are as long as an object has neighbours: `a b c d`."""

import re

import pandas as pd

from toss_neo.importers.formats.parsers import records
from toss_neo.importers.options import FileOptions
from toss_neo.importers.sheets.cells import is_blank
from toss_neo.importers.sheets.header import COMMENT
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import ROLES, best_matches

_COLON = re.compile(r":(?:\s+|$)")
# NetworkX starts its files with lines such as `#script.py`, with no space after the mark.
_COMMENTS = re.compile(rb"(?m)^#[^\r\n]*")


def read_ragged(data: bytearray, name: str, options: FileOptions) -> Sheet | None:
    """Each object beside the list of its neighbours. None if one cell holds all of those."""
    data = bytearray(_COMMENTS.sub(b"", data))
    delimiter = options.delimiter or next((mark for mark in "\t;|," if ord(mark) in data), " ")
    rows = {
        line: [*_COLON.split(fields[0], maxsplit=1), *fields[1:]]
        for line, fields in records(data, name, delimiter)
        if not all(map(is_blank, fields)) and not COMMENT.match(fields[0])
    }
    if not rows or (delimiter != " " and max(map(len, rows.values())) <= 2):
        return None
    line, (corner, *_) = next(iter(rows.items()))
    if "social" not in options.no_header and best_matches(
        [corner], ROLES["object"] + ROLES["source"][:1]
    ):
        del rows[line]
    columns: dict[str, list[object]] = {
        "object": [fields[0] for fields in rows.values()],
        "neighbours": [[cell.strip() for cell in row[1:] if cell.strip()] for row in rows.values()],
    }
    return Sheet(name, pd.DataFrame(columns, list(rows), dtype=object))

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
_MARKS = re.compile(rb"[\t;|,]")
_LIST = re.compile(rb'([^\t;|,:"]+):(?:\s|$)')
_ARROW = re.compile(rb" +(?:<?[-=]+>|--|\xe2\x86[\x92\x94]) +")
_HEAD_BYTES = 2**16


def has_colon_lists(data: bytearray) -> bool:
    """Whether each of the first lines starts as `a: b, c` does."""
    lines = _first_lines(data)
    # A second such colon shows that it is part of the ids.
    starts = (_LIST.match(line) for line in lines if len(re.findall(rb":(?:\s|$)", line)) == 1)
    owners = [found[1] for found in starts if found]
    # Where only spaces separate, an id cannot hold one.
    is_clear = any(map(_MARKS.search, lines)) or not any(b" " in owner for owner in owners)
    return 0 < len(owners) == len(lines) and is_clear


def without_arrows(data: bytearray) -> bytearray:
    """Lines such as `a -> b` as two fields, since the arrow would pass for a neighbour."""
    lines = _first_lines(data)
    ends = [_ARROW.split(line) for line in lines]
    if not lines or any(len(pair) != 2 for pair in ends) or any(map(_MARKS.search, lines)):
        return data
    return bytearray(_ARROW.sub(b"\t" if any(b" " in first for first, _ in ends) else b" ", data))


def _first_lines(data: bytearray) -> list[bytes]:
    lines = _COMMENTS.sub(b"", bytes(data[:_HEAD_BYTES])).splitlines()
    whole = lines[:-1] if len(data) > _HEAD_BYTES else lines
    return [text for line in whole if (text := line.strip())]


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
    line, (corner, *beside) = next(iter(rows.items()))
    is_known = best_matches([corner], ROLES["object"] + ROLES["source"][:1])
    # In `sensor: a, b` the colon marks an object, unless a word such as `neighbours` follows.
    is_list = has_colon_lists(data) and not best_matches(beside, ROLES["target"])
    if "social" not in options.no_header and is_known and not is_list:
        del rows[line]
    columns: dict[str, list[object]] = {
        "object": [fields[0] for fields in rows.values()],
        "neighbours": [[cell.strip() for cell in row[1:] if cell.strip()] for row in rows.values()],
    }
    return Sheet(name, pd.DataFrame(columns, list(rows), dtype=object))

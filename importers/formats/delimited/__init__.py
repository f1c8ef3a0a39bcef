"""CSV, TSV and space-separated text."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings
from toss_neo.importers.formats.delimited.dialects import (
    has_colon_lists,
    read_edge_lines,
    read_ragged,
    without_arrows,
    without_borders,
)
from toss_neo.importers.formats.delimited.neo4j_csv import has_admin_header, read_admin
from toss_neo.importers.formats.delimited.parsers import Record, parse_quickly, records
from toss_neo.importers.formats.grid import Grid
from toss_neo.importers.formats.header import COMMENT, ROWS_TO_LOOK_AT, find_start, most_common
from toss_neo.importers.options import FileOptions as FileOptions
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet, is_blank
from toss_neo.importers.vocabulary import ROLES as ROLES
from toss_neo.importers.vocabulary import TableName as TableName
from toss_neo.importers.vocabulary import best_matches as best_matches

# Where several fit, the first wins: commas and spaces also occur inside values.
_DELIMITERS = "\t;|, "
_SAMPLE_BYTES = 2**20  # It holds the first rows of a table of a thousand columns.
_EXCEL_HINT = re.compile(rb'"?sep=([\t -!#-~])"?(?=[\r\n])')
_CLOSING_FENCE = re.compile(rb"[\r\n]```\s*\Z")


def read_delimited(
    data: bytearray, reading: Reading, options: Options, findings: Findings
) -> Sheet:
    """Read UTF-8 text, and decide its delimiter, header and decimal mark on the way."""
    name, delimiter = reading.name, reading.delimiter
    if hint := _EXCEL_HINT.match(data):
        delimiter = delimiter or hint[1].decode()
        del data[: hint.end()]
    if data.startswith(b"```") and (fence := _CLOSING_FENCE.search(data)):
        del data[fence.start() :]
    if (plain := without_borders(data)) is not data:
        data, delimiter = plain, "|"
    if has_admin_header(data):
        return read_admin(data, reading, findings)
    if reading.table == "social":
        form = options.social_form or ("lists" if ".adjlist" in name.lower() else None)
        names_an_end = not {"source", "target"}.isdisjoint(options.columns)
        is_plain = form or names_an_end or (reading.is_fixed and "source" not in reading.columns)
        if not is_plain and (edges := read_edge_lines(data, reading)):
            return edges
        if not (form or names_an_end or (delimiter and len(reading.columns) != 2)):
            data = without_arrows(data)
            form = "lists" if has_colon_lists(data) and not reading.is_fixed else None
        if (form == "lists" or reading.form == "lines") and (lists := read_ragged(data, reading)):
            return lists
    sample = data[: data.find(b"\n", _SAMPLE_BYTES) + 1 or None]
    delimiter = delimiter or max(_DELIMITERS, key=lambda mark: _fit(sample, mark, reading, options))
    grid = Grid("line", _head(records(data, name, delimiter)), reading, options, findings)
    cells = parse_quickly(data, delimiter, grid.first_line, grid.width)
    if cells is None:
        cells = grid.collect(records(data, name, delimiter))
    reading.delimiter = delimiter
    return grid.sheet(cells, decimal=reading.decimal or grid.decimal_mark(cells, delimiter))


def _head(rows: Iterator[Record]) -> list[Record]:
    filled = (record for record in rows if not all(map(is_blank, record[1])))
    return list(islice(filled, ROWS_TO_LOOK_AT))


def _fit(data: bytearray, delimiter: str, reading: Reading, options: Options) -> tuple[int, ...]:
    """How well a delimiter explains the first rows. A larger tuple is a better fit."""
    rows: list[list[str]] = []
    # The rows before a stray quote still count, so that the right parser gets to report it.
    with suppress(InputError):
        for _, fields in islice(records(data, "", delimiter), 10 * ROWS_TO_LOOK_AT):
            if not all(map(is_blank, fields)) and len(rows) < ROWS_TO_LOOK_AT:
                rows.append(fields)
    if not rows:
        return (-1,)
    start = find_start(rows, reading, options)
    # With no header, a wrong delimiter would pass most rows off as a title.
    body = rows[start.row :] if start.header == "present" else rows
    widths = [len(row) for row in body if not COMMENT.match(row[0])] or [1]
    width = len(body[0]) if start.header == "present" else most_common(widths)
    is_table = width > 1 or (reading.table == "objects" and start.roles > 0)
    agreeing = sum(other in (width, width + 1) if width > 1 else other == 1 for other in widths)
    # Split at its space, the row `Sensor 1,0.5` would seem to be a header with a known word.
    is_split_id = delimiter == " " and any(mark in "".join(body[0]) for mark in _DELIMITERS[:-1])
    roles = 0 if is_split_id and start.roles == 1 else start.roles
    # A mark inside the cells, as in `ann,rain; wind`, leaves the header and other rows unsplit.
    shortest = min((len(row) for row in rows if not COMMENT.match(row[0])), default=width)
    splits_all = delimiter != " " and shortest >= width
    return (roles > 1, is_table and agreeing >= 0.6 * len(widths), roles, width > 1, splits_all)

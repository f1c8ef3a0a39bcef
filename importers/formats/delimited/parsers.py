"""Split delimited text into cells.

Two parsers give the same cells. Arrow's is many times faster, but it knows no line numbers and
takes a stray quote without a word, so it gets only files with one well-formed row on each line.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute
from pyarrow import csv as arrow_csv

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, and_more
from toss_neo.importers.formats.header import COMMENT
from toss_neo.importers.sheet import is_blank
from toss_neo.limits import MAX_FIELD_CHARS, MAX_LINE_BYTES
from toss_neo.progress import progress

_LINE = re.compile(rb"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
# The number of a line, and its fields.
Record = tuple[int, list[str]]

_CELLS_A_BATCH = 300_000  # About 20 MB as Python strings.


def records(data: bytearray, name: str, delimiter: str) -> Iterator[Record]:
    """Each row with the line on which it starts, by Python's own parser."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FIELD_CHARS))
    lines: Iterator[str] = (found[0].decode() for found in _LINE.finditer(data))
    if delimiter == " ":
        lines = (
            "" if COMMENT.match(line) else line.replace("\t", " ").strip(" \r\n") + "\n"
            for line in lines
        )
    # `a, "b, c"` is two fields. Otherwise spaces are kept, for the ids to be trimmed aloud.
    padded = delimiter == " " or (
        b'"' in data
        and f'{delimiter} "'.encode() in data
        and not _is_regular(pa.py_buffer(data), delimiter, multiline=True)
    )
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=padded, strict=True)
    line = 1
    try:
        for fields in reader:
            yield line, fields
            line = reader.line_num + 1
    except csv.Error as error:
        cause = "a quote is not closed where its field ends"
        if "limit" in str(error):
            cause = f"a field is over the limit of {MAX_FIELD_CHARS:,} characters, or {cause}"
        raise InputError(
            f'{name}, line {line}: {cause}. Inside a quoted field, write a quote twice: "a ""b""".'
        ) from None


def cells_below(
    rows: Iterator[Record],
    header: list[str],
    data: bytearray,
    delimiter: str,
    name: str,
    findings: Findings,
) -> pd.DataFrame:
    """The cells of the `rows` that are left once a header was taken from them."""
    first = list(islice(rows, 1))
    cells = parse_quickly(data, delimiter, first[0][0], len(header)) if first else None
    if cells is None:
        cells = collect(chain(first, rows), header, name, findings)
    check_field_sizes(cells, name)
    return cells


def parse_quickly(
    data: bytearray, delimiter: str, first_line: int, width: int
) -> pd.DataFrame | None:
    """The cells from `first_line` on, by Arrow's parser, or None if it cannot be trusted here."""
    start = sum(len(found[0]) for found in islice(_LINE.finditer(data), first_line - 1))
    body = pa.py_buffer(memoryview(data)[start:])
    if data.startswith(b"\xef\xbb\xbf", start) or not _is_regular(body, delimiter):
        return None
    names = [str(number) for number in range(width)]
    try:
        columns = arrow_csv.read_csv(
            body,
            arrow_csv.ReadOptions(column_names=names, block_size=MAX_LINE_BYTES + 2),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        ).columns
    except pa.ArrowInvalid:
        return None
    return categorical(columns, pd.RangeIndex(first_line, first_line + len(columns[0])))


def _is_regular(body: "pa.Buffer", delimiter: str, *, multiline: bool = False) -> bool:
    """Whether quotes stand only around whole fields, and spaces as delimiters stand singly."""
    mark = f"\\x{ord(delimiter):02x}"
    if delimiter == " ":
        row = r'(?:[^\s"#%/`][^\s"]*(?: [^\s"]+)*)?'
    else:
        inside = '[^"]' if multiline else r'[^"\r\n]'
        field = rf'(?:"(?:{inside}|"")*"|[^"\r\n{mark}]*)'
        row = f"{field}(?:{mark}{field})*"
    # All of the file as one value, with no copy. Arrow matches in a single pass.
    offsets = pa.py_buffer(np.array([0, body.size], dtype=np.int64))
    whole = pa.Array.from_buffers(pa.large_binary(), 1, [None, offsets, body])
    return bool(compute.match_substring_regex(whole, rf"\A{row}(?:[\r\n]{row})*\z")[0].as_py())


def collect(
    records: Iterable[Record], header: list[str], name: str, findings: Findings
) -> pd.DataFrame:
    """A categorical column for each cell of the header, indexed by line."""
    rows = _evened(records, header, name, findings)
    lines: list[pa.Array] = []
    columns: list[list[pa.Array]] = [[] for _ in header]
    with progress(f"Parsing {name}"):
        while batch := list(islice(rows, _CELLS_A_BATCH // len(header))):
            lines.append(pa.array([line for line, _ in batch]))
            for at, chunks in enumerate(columns):
                chunks.append(pa.array([fields[at] for _, fields in batch], pa.string()))
    index = pd.Index(pa.chunked_array(lines, pa.int64()).to_numpy())
    return categorical([pa.chunked_array(chunks, pa.string()) for chunks in columns], index)


def categorical(columns: "list[pa.ChunkedArray]", index: "pd.Index[int]") -> pd.DataFrame:
    """Hold each distinct value once. The list is emptied on the way, to free its memory."""
    cells = {}
    for at in range(len(columns)):
        encoded = columns.pop(0).dictionary_encode().combine_chunks()
        texts = pd.Index(encoded.dictionary.to_pandas(), dtype=str)
        cells[at] = pd.Categorical.from_codes(encoded.indices.to_numpy(), texts)
        pa.default_memory_pool().release_unused()
    return pd.DataFrame(cells, index, copy=False)


def check_field_sizes(cells: pd.DataFrame, name: str) -> None:
    """Refuse categorical columns that hold a field over the limit."""
    for _, column in cells.items():
        texts = column.cat.categories
        if len(texts) and (sizes := texts.str.len()).max() > MAX_FIELD_CHARS:
            line = cells.index[(sizes.to_numpy() > MAX_FIELD_CHARS)[column.cat.codes]][0]
            raise InputError(
                f"{name}, line {line}: a field is over the limit of {MAX_FIELD_CHARS:,} "
                "characters. Shorten it."
            )


def _evened(
    records: Iterable[Record], header: list[str], name: str, findings: Findings
) -> Iterator[Record]:
    """Fill short rows with blanks. A long one has lost its alignment, and is a fault."""
    width = len(header)
    needed = max((at + 1 for at, cell in enumerate(header) if cell), default=width)
    short_rows, first_short = 0, 0
    for line, fields in records:
        if len(fields) == width:
            yield line, fields
        elif all(map(is_blank, fields[width:])):
            if len(fields) < needed and not all(map(is_blank, fields)):
                short_rows, first_short = short_rows + 1, first_short or line
            yield line, (fields + [""] * width)[:width]
        else:
            findings.fault_at(
                name,
                line,
                f"line {line}",
                f"{len(fields)} fields where the table has {width}",
                "Put quotes around a value that holds the delimiter, or use --delimiter. "
                "If each line lists an object's neighbours, use --social-form lists.",
            )
    if short_rows:
        findings.warn(
            f"{name}, line {first_short}: fewer than {needed} fields{and_more(short_rows)}. "
            "The missing ones were taken as blank."
        )

"""Gather rows of text into columns."""

from collections.abc import Iterable, Iterator
from itertools import islice

import pandas as pd
import pyarrow as pa

from toss_neo.errors import InputError
from toss_neo.importers.sheets.cells import is_blank
from toss_neo.importers.sheets.findings import Findings, and_more
from toss_neo.limits import MAX_FIELD_CHARS
from toss_neo.progress import progress

# The number of a line, and its fields.
Record = tuple[int, list[str]]

_CELLS_A_BATCH = 300_000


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

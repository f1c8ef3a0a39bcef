"""Parquet files, whose columns keep their types."""

import pandas as pd
import pyarrow as pa

from toss_neo.errors import InputError
from toss_neo.importers.findings import shown
from toss_neo.importers.formats.documents.records import flatten
from toss_neo.importers.sheet import Sheet
from toss_neo.importers.vocabulary import ROLES, ROLES_OF, TableName, best_matches

_UNNAMED_INDEX = "__index_level_0__"
# Otherwise one missing value turns a column of integers into floats.
_NULLABLE = {
    pa.int8(): pd.Int64Dtype(),
    pa.int16(): pd.Int64Dtype(),
    pa.int32(): pd.Int64Dtype(),
    pa.int64(): pd.Int64Dtype(),
    pa.uint8(): pd.Int64Dtype(),
    pa.uint16(): pd.Int64Dtype(),
    pa.uint32(): pd.Int64Dtype(),
    pa.uint64(): pd.UInt64Dtype(),
}


def read_parquet(data: bytes, name: str, table: TableName) -> Sheet:
    """Read a file's columns, among them an index that pandas stored."""
    from pyarrow import parquet

    try:
        stored = parquet.ParquetFile(pa.BufferReader(data)).read()
        stored.validate(full=True)
        cells = stored.to_pandas(ignore_metadata=True, types_mapper=_NULLABLE.get)
        ranges = _named_ranges(stored)
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(
            f"{name} is a Parquet file that cannot be read ({shown(str(error))}). Write it again."
        ) from None
    if cells.columns.has_duplicates:
        raise InputError(f"{name} has two columns with one name. Rename one.")
    if nested := [field.name for field in stored.schema if pa.types.is_struct(field.type)]:
        flat = pd.DataFrame(flatten(stored.select(nested).to_pylist(), name), dtype=object)
        flat = flat.dropna(axis=1, how="all")
        cells = cells.drop(columns=nested)
        flat.columns = pd.Index([f"{field}_" if field in cells else field for field in flat])
        cells = pd.concat([cells, flat], axis=1)
    for heading in reversed(_named_index(stored)):
        if heading in cells and cells[heading].dtype.kind != "M":  # A time is no id.
            cells.insert(0, heading, cells.pop(heading))
    for heading, numbers in ranges.items():
        cells.insert(0, heading, numbers)
    if _UNNAMED_INDEX in cells:
        index, role = cells.pop(_UNNAMED_INDEX), ROLES_OF[table][0]
        is_lacking = table != "social" and not best_matches(cells.columns, ROLES[role])
        # Whole numbers may be the row numbers that a filter left, so they are the last resort.
        is_needed = all(dtype.kind in "fb" for dtype in cells.dtypes) and index.dtype.kind in "iu"
        if is_lacking and (is_needed or pd.api.types.is_string_dtype(index)):
            cells.insert(0, role, index)
    cells = cells.set_axis(pd.RangeIndex(1, len(cells) + 1))
    return Sheet(name, cells.dropna(how="all"), "row", typed=True)


def _named_index(stored: "pa.Table") -> list[str]:
    """The columns of the index, which pandas shows first and stores last."""
    match stored.schema.pandas_metadata:
        case {"index_columns": [*names]}:
            return [name for name in names if isinstance(name, str) and name != _UNNAMED_INDEX]
    return []


def _named_ranges(stored: "pa.Table") -> dict[str, range]:
    """The index, if it counts in even steps: pandas then stores just its start, stop and step."""
    match stored.schema.pandas_metadata:
        case {"index_columns": [{"name": str(name), "start": int(start), "step": int(step)}]}:
            if name not in stored.column_names:
                return {name: range(start, start + step * stored.num_rows, step)}
    return {}

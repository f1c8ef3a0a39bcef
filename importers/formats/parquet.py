"""Parquet files, whose columns keep their types."""

import pandas as pd
import pyarrow as pa

from toss_neo.errors import InputError
from toss_neo.importers.sheets.findings import shown
from toss_neo.importers.sheets.sheet import Sheet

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


def read_parquet(data: bytes, name: str) -> Sheet:
    """Read a file's columns, among them an index that pandas stored under a name."""
    from pyarrow import parquet

    try:
        table = parquet.ParquetFile(pa.BufferReader(data)).read()
        table.validate(full=True)
        cells = table.to_pandas(ignore_metadata=True, types_mapper=_NULLABLE.get)
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(
            f"{name} is a Parquet file that cannot be read ({shown(str(error))}). Write it again."
        ) from None
    if cells.columns.has_duplicates:
        raise InputError(f"{name} has two columns with one name. Rename one.")
    cells = cells.set_axis(pd.RangeIndex(1, len(cells) + 1))
    cells = cells.drop(columns="__index_level_0__", errors="ignore").dropna(how="all")
    return Sheet(name, cells, "row", typed=True)

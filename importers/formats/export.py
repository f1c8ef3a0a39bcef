"""Write tables as CSV files that import to the same graph."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from toss_neo.errors import InputError
from toss_neo.importers.formats.encoded import encode_column
from toss_neo.importers.formats.manifest import FILE_NAME, Manifest
from toss_neo.importers.sheets.properties import plain_value
from toss_neo.importers.tables import ENDS, Tables, relationships
from toss_neo.progress import progress
from toss_neo.text.files import FilePath
from toss_neo.text.spreadsheet import guard

# The manifest is put in place first: without it, the tables would import as another graph.
_FILES = [FILE_NAME, "objects.csv", "social.csv", "accuracy.csv"]
_ROWS_A_WRITE = 200_000


def write_tables(tables: Tables, folder: FilePath, *, overwrite: bool = False) -> None:
    """Write `objects.csv`, `social.csv`, `accuracy.csv` and a manifest of types and groups.

    Text that a spreadsheet would run as a formula gets an apostrophe, which `read_tables` takes
    off again. Files that are already there are refused, unless `overwrite` is given.
    """
    folder = Path(folder)
    check_export_folder(folder, overwrite=overwrite)
    types, objects = _columns(tables.objects)
    del types["id"]
    links = relationships(tables)
    link_types, properties = _columns(links.drop(columns=ENDS))
    owner, task = (_ids(tables.accuracy[end]) for end in ("object", "task"))
    weights = pa.array(tables.accuracy["accuracy"].to_numpy(np.float64))
    served = np.bincount(tables.accuracy["task"].cat.codes, minlength=len(tables.tasks))
    manifest = Manifest(
        types,
        tables.tasks[served == 0].tolist(),
        link_types,
        dict(tables.kinds),
        list(tables.groups),
    )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # A write that fails half way leaves no table that looks whole.
        with TemporaryDirectory(dir=folder, prefix=".toss-") as scratch:
            Path(scratch, FILE_NAME).write_text(manifest.to_json(), encoding="utf-8")
            _write(Path(scratch, "objects.csv"), objects)
            _write(
                Path(scratch, "social.csv"), {end: _ids(links[end]) for end in ENDS} | properties
            )
            _write(
                Path(scratch, "accuracy.csv"), {"object": owner, "task": task, "accuracy": weights}
            )
            for name in _FILES:
                Path(scratch, name).replace(folder / name)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror or error}.") from None


def check_export_folder(folder: FilePath, *, overwrite: bool = False) -> None:
    """Refuse a place where an export would destroy something."""
    folder = Path(folder)
    if folder.is_file():
        raise InputError(f"{folder} is a file. Name a folder to export to.")
    if not overwrite and (taken := [name for name in _FILES if (folder / name).exists()]):
        raise InputError(
            f"{folder} already holds {', '.join(taken)}. Name another folder, or use --overwrite."
        )


def _columns(frame: pd.DataFrame) -> tuple[dict[str, str], "dict[str, pa.Array]"]:
    types, columns = {}, {}
    for name in frame.columns:
        kind, cells = encode_column([plain_value(value) for value in frame[name].tolist()])
        if kind in ("text", "json"):
            cells = [cell and guard(cell) for cell in cells]
        columns[guard(name)] = pa.array(cells, pa.string())
        types[name] = kind
    return types, columns


def _ids(column: "pd.Series[Any]") -> "pa.Array":
    names = pa.array([guard(text) for text in column.cat.categories.tolist()], pa.string())
    return pa.DictionaryArray.from_arrays(column.cat.codes.to_numpy(), names)


def _write(path: Path, columns: "dict[str, pa.Array]") -> None:
    """Arrow quotes all text, so no spreadsheet splits a cell at a semicolon inside it."""
    table = pa.table(columns)
    with (
        progress(f"Writing {path.name}", len(table)) as advance,
        path.open("wb") as file,
        csv.CSVWriter(file, table.schema) as writer,
    ):
        for batch in table.to_batches(_ROWS_A_WRITE):
            writer.write_batch(batch)
            advance(len(batch))

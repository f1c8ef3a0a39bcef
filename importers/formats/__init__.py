"""One reader for each kind of file. Each returns a `Sheet`."""

from dataclasses import replace
from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats import workbooks
from toss_neo.importers.formats.archives import open_file
from toss_neo.importers.formats.delimited import read_delimited
from toss_neo.importers.formats.documents import read_json, read_kml
from toss_neo.importers.formats.encoding import first_bytes, json_start, read_utf8, xml_stream
from toss_neo.importers.formats.parquet import read_parquet
from toss_neo.importers.formats.unsupported import check_format
from toss_neo.importers.options import FileOptions as FileOptions
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet
from toss_neo.importers.vocabulary import TableName


def read_sheet(path: Path, table: TableName, options: Options, findings: Findings) -> Sheet:
    """Read a file by what it holds, whatever it is called. `book.xlsx#Links` names a worksheet."""
    reading = findings.reading(table)
    return replace(_read(path, reading, options, findings), reading=reading)


def _read(path: Path, reading: Reading, options: Options, findings: Findings) -> Sheet:
    with open_file(path, reading.table) as (stream, name, part):
        start, reading.name, reading.sheet = stream.peek(8), name, part or reading.sheet
        if start.startswith(workbooks.MAGIC):
            return workbooks.read_worksheet(stream.read(), reading, options, findings)
        if start.startswith(b"PAR1\x15") and part is None:
            return read_parquet(stream.read(), name, reading.table)
        if check_format(first_bytes(stream), name, "tables") == "KML":
            return read_kml(xml_stream(stream, reading, findings), reading, findings)

        data = read_utf8(stream, reading, findings)
    if json_start(data) is not None:
        return read_json(data, reading, options, findings)
    if part is not None:
        raise InputError(f"{name} is one table, so it has no part called {shown(part)}.")
    return read_delimited(data, reading, options, findings)

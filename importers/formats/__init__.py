"""One reader for each kind of file. Each returns a `Sheet`."""

import re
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
from toss_neo.importers.options import FileOptions as FileOptions
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet
from toss_neo.importers.vocabulary import TableName

_NOT_READ = {
    b"\xfd7zXZ": "packed with xz. Unpack it, or use gzip or zip",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or use gzip or zip",
    b"BZh91AY": "packed with bzip2. Unpack it, or use gzip or zip",
    b"<?xml": "XML. Try toss import graph, or toss import dblp",
}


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
        if re.match(rb"(?s)\s*<.*?(?<=[<:])kml\b", first_bytes(stream)) and part is None:
            return read_kml(xml_stream(stream, reading, findings), reading, findings)
        for magic, what in _NOT_READ.items():
            if start.startswith(magic):
                raise InputError(f"{name} is {what}.")
        data = read_utf8(stream, reading, findings)
    if json_start(data) is not None:
        return read_json(data, reading, options, findings)
    if part is not None:
        raise InputError(f"{name} is one table, so it has no part called {shown(part)}.")
    return read_delimited(data, reading, options, findings)

"""One reader for each kind of file. Each returns a `Sheet`."""

from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.formats.delimited import read_delimited
from toss_neo.importers.formats.documents import read_json
from toss_neo.importers.formats.encoding import json_start, read_utf8
from toss_neo.importers.formats.excel import read_worksheet
from toss_neo.importers.formats.parquet import read_parquet
from toss_neo.importers.options import FileOptions
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import TableName
from toss_neo.text.files import open_bytes

_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file. Save it as .xlsx with no password",
    b"\xfd7zXZ": "packed with xz. Unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or use gzip",
    b"BZh91AY": "packed with bzip2. Unpack it, or use gzip",
    b"<?xml": "XML. Try toss import graph, or toss import dblp",
}


def read_sheet(path: Path, table: TableName, options: FileOptions, findings: Findings) -> Sheet:
    """Read a file by what it holds, whatever it is called. `book.xlsx#Links` names a worksheet."""
    worksheet = None
    book, mark, name = str(path).rpartition("#")
    if mark and not path.exists() and Path(book).is_file():
        path, worksheet = Path(book), name
    with open_bytes(path) as stream:
        start = stream.peek(8)
        if start.startswith(b"PK\x03\x04"):
            return read_worksheet(stream.read(), str(path), worksheet, table, options, findings)
        if start.startswith(b"PAR1\x15"):
            return read_parquet(stream.read(), str(path), table)
        for magic, what in _NOT_READ.items():
            if start.startswith(magic):
                raise InputError(f"{path} is {what}.")
        data = read_utf8(stream, path, options.encoding)
    if json_start(data) is not None:
        return read_json(data, str(path), worksheet, table, options, findings)
    return read_delimited(data, str(path), table, options, findings)

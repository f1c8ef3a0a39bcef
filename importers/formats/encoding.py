"""Read a whole text file as UTF-8, however it was saved."""

import codecs
import io
import re
from itertools import islice
from pathlib import Path
from typing import IO

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.reading import Reading
from toss_neo.limits import MAX_DOCUMENT_BYTES, MAX_LINE_BYTES
from toss_neo.progress import progress
from toss_neo.text.files import CODE_PAGES, guess_code_page, utf8_balance, wide_encoding

_CHUNK = 2**20  # Any size below the limit on a line will do.
# Web maps keep their data in a script, as `var sites = {...};`.
_JSON = re.compile(
    rb"\s*(?:(?://|```)[^\r\n]*[\r\n]\s*)?"
    rb'(?:(?:var|let|const) \w+ ?=\s*)?(?=\{\s*["}]|\[\s*[\[\]{"])'
)
_LINE_END = re.compile(rb"[\r\n]")
# A letter's second byte may be plain ASCII, so a word runs on to the next space or delimiter.
_FOREIGN_WORDS = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][ \x40-\xff]*")


def read_utf8(stream: io.BufferedReader, reading: Reading, findings: Findings) -> bytearray:
    """The text, with no byte-order mark. The reading's encoding is for a file that shows none."""
    path, encoding = Path(reading.name), reading.encoding
    data = _read_all(stream, path)
    wide = wide_encoding(bytes(data[:256]))
    if wide:
        data = _recode(data, wide, path)
    elif encoding and codecs.lookup(encoding).name.startswith(("utf-16", "utf-32", "iso2022")):
        data = _recode(data, encoding, path)
    elif (bad := _first_bad_byte(data)) is not None:
        # A file that is valid UTF-8 is UTF-8: one --encoding serves a folder of mixed files.
        reading.encoding = encoding or _guess(data, bad, path, findings)
        data = _recode(data, reading.encoding, path)
    else:
        reading.encoding = encoding or "utf-8"
    while data.startswith(codecs.BOM_UTF8):
        del data[:3]
    if data.startswith(b"\x1e{"):  # RFC 7464 puts this mark before each record of a sequence.
        data = data.replace(b"\x1e", b"")
    if data.count(0, 0, 1024) > 256:
        raise InputError(f"{path} is not text, Excel or Parquet. Save it as CSV.")
    return data


def xml_stream(stream: io.BufferedReader, reading: Reading, findings: Findings) -> IO[bytes]:
    """The text as an XML parser needs it, though an editor or a shell may have saved it again."""
    start = stream.peek(1)
    if wide_encoding(start) or reading.encoding:
        # The declaration still names the encoding that the file had at first.
        return io.BytesIO(re.sub(rb"\A\s*<\?xml[^>]*>", b"", read_utf8(stream, reading, findings)))
    stream.read(len(start) - len(start.lstrip()))  # Nothing may stand before the declaration.
    return stream


def json_start(data: bytes | bytearray) -> int | None:
    """Where JSON begins, past any comment or code fence, if the text starts as JSON does."""
    return found.end() if (found := _JSON.match(data)) else None


def first_bytes(stream: io.BufferedReader) -> bytes:
    """The start of a text file, with no byte-order mark, and narrowed if it is UTF-16 or 32."""
    start = stream.peek(4096)[:4096]
    if (wide := wide_encoding(start)) and not start.startswith(b"\0\0\x27"):  # Not a shapefile.
        start = start.decode(wide, "ignore").encode()
    return start.removeprefix(codecs.BOM_UTF8)


def line_at(data: bytes | bytearray, offset: int) -> int:
    """The number of the line that holds this byte."""
    ends = data.count(b"\n", 0, offset) + data.count(b"\r", 0, offset)
    return ends - data.count(b"\r\n", 0, offset) + 1


def _read_all(stream: io.BufferedReader, path: Path) -> bytearray:
    """Read to the end, but give up as soon as a line is too long."""
    data = bytearray()
    line_start = 0
    # Programs write a whole JSON or XML document on one line.
    start = first_bytes(stream)
    is_document = json_start(start) is not None or start.startswith(b"<")
    longest = MAX_DOCUMENT_BYTES if is_document else MAX_LINE_BYTES
    with progress(f"Reading {path.name}", in_bytes=True) as advance:
        while chunk := stream.read(_CHUNK):
            end = _LINE_END.search(chunk)
            if len(data) + (end.start() if end else len(chunk)) - line_start > longest:
                raise InputError(
                    f"{path}, line {line_at(data, line_start)}: the line is over the limit of "
                    f"{longest >> 20} MiB. A table has a line for each row."
                )
            if end:
                line_start = len(data) + max(chunk.rfind(b"\n"), chunk.rfind(b"\r")) + 1
            data += chunk
            advance(len(chunk))
    return data


def _first_bad_byte(data: bytearray) -> int | None:
    """Where the data stops being UTF-8. It is decoded piece by piece, to spare a copy."""
    at = 0
    while at < len(data):
        try:
            at += codecs.utf_8_decode(data[at : at + _CHUNK], "strict", at + _CHUNK >= len(data))[1]
        except UnicodeDecodeError as error:
            return at + error.start
    return None


def _recode(data: bytearray, encoding: str, path: Path) -> bytearray:
    try:
        return bytearray(data.decode(encoding), "utf-8")
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, "replace")
        line = line_at(before.encode("utf-8", "replace"), len(data) * 4)
        raise InputError(
            f"{path}, line {line}: this is not {encoding} text. Save the file as UTF-8, or name "
            "its code page with --encoding."
        ) from None


def _guess(data: bytearray, bad: int, path: Path, findings: Findings) -> str:
    """The code page, with a warning. If it is in doubt, let the user choose by sight."""
    words = [bytes(found[0]) for found in islice(_FOREIGN_WORDS.finditer(data), 5000)]
    word = next(bytes(found[0]) for found in _FOREIGN_WORDS.finditer(data) if found.end() > bad)
    sample = b"\n".join(dict.fromkeys([word, *words]))
    trouble = f"{path}, line {line_at(data, bad)}: this is not UTF-8"
    if page := guess_code_page(sample):
        reading = shown(word.decode(page, "replace"))
        findings.warn(
            f"{trouble}, and was read as {page}: {reading}. If that is wrong, use --encoding."
        )
        return page
    sound, broken = utf8_balance(sample)
    if sound >= broken:
        raise InputError(
            f"{trouble}, though other text in the file is: {shown(word.decode(errors='replace'))}. "
            "Type that letter again, or name the file's code page with --encoding."
        )
    readings = {page: word.decode(page, "replace") for page in ["cp1252", *CODE_PAGES]}
    choices = [
        f"  {page}: {shown(text)}" for page, text in readings.items() if "\ufffd" not in text
    ]
    advice = "Save the file as UTF-8, or give the code page that reads right with --encoding."
    raise InputError("\n".join([f"{trouble}, and its code page is in doubt.", *choices, advice]))

"""Open a user's text file, however it was saved. `toss batch` and the importers share this."""

import codecs
import gzip
import io
import re
import sys
import warnings
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from os import PathLike, fspath
from pathlib import Path
from typing import cast

from toss_neo.errors import InputError, TossWarning
from toss_neo.limits import MAX_LINE_BYTES

FilePath = str | PathLike[str]

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# The pages that Windows saves in. Offered every codec, the detector picks exotic ones.
CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949"]
# Western text has its accents among plain letters; other scripts, misread, are all accents.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}")
_UNDECODED = re.compile("[\udc80-\udcff]")
codecs.register_error(
    "toss_neo.mark", lambda error: ("\udcff", cast(UnicodeDecodeError, error).end)
)


@contextmanager
def open_bytes(path: FilePath) -> Iterator[io.BufferedReader]:
    """Open a file, or standard input for `-`, and unpack it if it is gzipped."""
    try:
        with ExitStack() as stack:
            stream = sys.stdin.buffer if path == "-" or path == Path("-") else None
            if stream is None:
                stream = stack.enter_context(Path(path).open("rb"))
            if not isinstance(stream, io.BufferedReader):
                stream = io.BufferedReader(cast(io.RawIOBase, stream))
            if stream.peek(2).startswith(b"\x1f\x8b"):
                stream = io.BufferedReader(cast(io.RawIOBase, gzip.GzipFile(fileobj=stream)))
            yield stream
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(
            f"{fspath(path)} is a gzip file that is damaged or cut short. Fetch or pack it again."
        ) from None
    except OSError as error:
        raise InputError(f"Cannot read {fspath(path)}: {error.strerror or error}.") from None


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes of a file show it by a mark or by their zeros."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:256:2].count(0), start[1:256:2].count(0)
    if max(even, odd) > max(len(start[:256]) // 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def utf8_balance(sample: bytes) -> tuple[int, int]:
    """How many letters beyond ASCII are sound UTF-8, and how many bytes are not."""
    text = sample.decode("utf-8", "surrogateescape")
    broken = len(_UNDECODED.findall(text))
    return sum(not letter.isascii() for letter in text) - broken, broken


def guess_code_page(sample: bytes) -> str | None:
    """The legacy code page of text that is not UTF-8, if it shows one. It is a guess: say so."""
    sound, broken = utf8_balance(sample)
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return None if sound else "cp1252"
    # Mostly sound UTF-8 is damaged UTF-8. And on a word or two the detector is often wrong.
    if sound >= broken or sum(byte > 127 for byte in sample) < 50:
        return None

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=CODE_PAGES).best()
    return best.encoding if best else None


def read_lines(path: FilePath) -> Iterator[tuple[int, str | InputError]]:
    """Yield each line's number and its text, without the line end, as soon as it can be read.

    A line that is too long or cannot be decoded comes as an error, and the rest still follow.
    """
    with open_bytes(path) as stream:
        wide = wide_encoding(stream.peek(256))
        errors = "toss_neo.mark" if wide else "surrogateescape"
        text = io.TextIOWrapper(stream, wide or "utf-8", errors)
        try:
            yield from _numbered(text, fspath(path), is_unicode=wide is not None)
        finally:
            text.detach()  # Or it would close standard input.


def _numbered(
    text: io.TextIOWrapper, name: str, *, is_unicode: bool
) -> Iterator[tuple[int, str | InputError]]:
    code_page = None
    for number, line in enumerate(_bounded(text), start=1):
        if line is None:
            yield number, InputError(f"The line is over the limit of {MAX_LINE_BYTES >> 20} MiB.")
            continue
        if not _UNDECODED.search(line):
            is_unicode = is_unicode or not (code_page or line.isascii())
            # Files that were joined end to end have a byte-order mark at each seam.
            yield number, line.lstrip("\ufeff")
            continue
        raw = line.encode("utf-8", "surrogateescape")
        guess = None if is_unicode else code_page or guess_code_page(raw)
        line = raw.decode(guess, "toss_neo.mark") if guess else line
        if _UNDECODED.search(line):
            yield number, InputError("The line is not valid Unicode text. Save the file as UTF-8.")
            continue
        if not code_page:
            warnings.warn(
                f"{name}, line {number}, is not UTF-8 and was read as {guess}. "
                "If accented or other letters come out wrong, save it as UTF-8.",
                TossWarning,
                stacklevel=3,
            )
        code_page = guess
        yield number, line


def _bounded(text: io.TextIOWrapper) -> Iterator[str | None]:
    """Each line, or None for one over the limit, which is skipped and never held whole."""
    while line := text.readline(MAX_LINE_BYTES + 1):
        content = line.removesuffix("\n")
        if len(content.encode("utf-8", "surrogateescape")) <= MAX_LINE_BYTES:
            yield content
            continue
        while line and not line.endswith("\n"):
            line = text.readline(MAX_LINE_BYTES)
        yield None

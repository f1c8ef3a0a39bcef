"""`read_lines` and the guard against formulas."""

import gzip
import io
import os
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from toss_neo.errors import InputError, TossWarning
from toss_neo.limits import MAX_LINE_BYTES
from toss_neo.text.files import read_lines
from toss_neo.text.spreadsheet import guard, unguard


def lines_of(tmp_path, content):
    (tmp_path / "file").write_bytes(content)
    return [
        (number, None if isinstance(line, InputError) else line)
        for number, line in read_lines(tmp_path / "file")
    ]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_and_any_line_end(tmp_path, encoding, pack):
    content = pack("oné\r\n\rtwo\u2028still\nend".encode(encoding))
    assert lines_of(tmp_path, content) == [(1, "oné"), (2, ""), (3, "two\u2028still"), (4, "end")]


def test_a_code_page_is_guessed_aloud(tmp_path):
    with pytest.warns(TossWarning, match="line 2, is not UTF-8 and was read as cp1252"):
        assert lines_of(tmp_path, b"a\ncaf\xe9\n") == [(1, "a"), (2, "café")]


@pytest.mark.parametrize("bad", [b"caf\xe9", b"x" * (MAX_LINE_BYTES + 1)], ids=["byte", "length"])
def test_a_bad_line_costs_no_other(tmp_path, bad):
    assert lines_of(tmp_path, "é\n".encode() + bad + b"\nz") == [(1, "é"), (2, None), (3, "z")]


def test_standard_input_is_read_as_it_comes(monkeypatch):
    ours, theirs = os.pipe()
    with io.TextIOWrapper(os.fdopen(ours, "rb")) as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        os.write(theirs, b"first\n")
        lines = read_lines("-")
        assert next(lines) == (1, "first")
        os.close(theirs)
        assert list(lines) == [] and not stdin.closed


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*nowhere"):
        list(read_lines(tmp_path / "nowhere"))


@settings(derandomize=True)
@given(st.text("'=+-@\t\r a1", max_size=5))
def test_guarded_text_is_no_formula_and_comes_back(text):
    assert not guard(text).lstrip(" ").startswith(tuple("=+-@"))
    assert not guard(text).startswith(("\t", "\r"))
    assert unguard(guard(text)) == text

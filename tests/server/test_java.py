import pytest

from toss_neo.errors import DatabaseError
from toss_neo.server import java, processes
from toss_neo.server.releases import choose_release


@pytest.mark.parametrize(
    ("argument", "encoding", "expected"),
    [
        ("C:\\Jörg", "cp1252", b'"C:\\\\J\xf6rg"'),
        ('/a "ö"', "utf-8", b'"/a \\"\xc3\xb6\\""'),
        ("表", "cp932", b'"\x95\\\\"'),
    ],
)
def test_arguments_are_written_in_the_encoding_that_java_reads(argument, encoding, expected):
    assert processes.argument_file([argument], encoding) == expected


def test_a_letter_outside_the_code_page_is_named():
    with pytest.raises(DatabaseError, match=r"'Ж'.*cp1252.*TOSS_HOME"):
        processes.argument_file(["C:\\Ж"], "cp1252")


@pytest.mark.servers
def test_java_finds_a_home_with_an_accent_in_the_c_locale(tmp_path, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    home = tmp_path / "Jörg 東京"
    home.mkdir()
    command = ["dbms", "set-initial-password", "long-enough"]
    java.run_admin(home, choose_release(), command, home / "admin.log")
    assert (home / "data" / "dbms" / "auth.ini").exists()

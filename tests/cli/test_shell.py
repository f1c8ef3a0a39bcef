"""Help and completion."""

import re

import pytest

from tests.test_interface import commands
from toss_neo.server import LocalServer


@pytest.mark.parametrize("name", ["", "groups", *dict(commands())])
def test_help_shows_no_python_types(toss, name):
    out = toss(*name.split(), "--help").out
    assert "--help" in out
    assert re.findall(r"<[a-z][\w|\[\] ]*>|list\[", out, re.IGNORECASE) == []


@pytest.fixture
def complete(toss, monkeypatch):
    def offers(line):
        monkeypatch.setenv("_TOSS_COMPLETE", "complete_bash")
        monkeypatch.setenv("COMP_WORDS", line)
        monkeypatch.setenv("COMP_CWORD", str(line.count(" ")))
        ran = toss()
        assert (ran.code, ran.err) == (0, "")
        return ran.out.strip().splitlines()

    return offers


def test_tasks_and_saved_groups_are_completed(stations, complete):
    for name in ("storm", "storm watch", "st$(x)"):
        stations.save_group(name, stations.find("rainfall", size=2))
    assert complete("toss find rainfall sn") == ["snow_depth", "snowfall"]
    assert complete("toss sweep te") == ["temperature"]
    assert complete("toss groups repair st") == ["storm", "storm\\ watch"]


def test_completion_starts_no_server(complete, monkeypatch, tmp_path):
    monkeypatch.setenv("TOSS_HOME", str(tmp_path / "home"))
    assert complete("toss se") == ["serve"]
    assert complete("toss find sn") == complete("toss groups check s") == []
    assert LocalServer().status() is None
    assert not (tmp_path / "home").exists()

"""Fixtures that use the product as people do: the `toss` command, and `connect()`."""

import json
import sys
import warnings
from dataclasses import dataclass

import pytest

import toss_neo
from toss_neo.cli import main
from toss_neo.demo import FOLDER
from toss_neo.importers import read_tables

TOSS = [sys.executable, "-m", "toss_neo"]


@dataclass
class Ran:
    code: int
    out: str
    err: str

    def json(self):
        return json.loads(self.out)

    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def toss(capsys, monkeypatch):
    """Run the command in this process. An unexpected exception fails the test."""
    monkeypatch.delenv("COLUMNS", raising=False)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["toss", *map(str, arguments)])
        capsys.readouterr()
        with warnings.catch_warnings(), pytest.raises(SystemExit) as ended:
            warnings.simplefilter("always")
            main()
        return Ran(ended.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def graph(neo4j_env):
    """A `Graph` on the shared server, emptied."""
    with toss_neo.connect() as graph:
        yield graph


@pytest.fixture
def stations(graph):
    """The same, holding the demo."""
    graph.load(read_tables(FOLDER))
    return graph

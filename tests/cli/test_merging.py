"""`--merge`, `toss remove` and `toss export`, as their page of the manual shows them."""

import json
import re
import shlex
from pathlib import Path

from tests.test_manual import assert_shows, blocks
from toss_neo.demo import FOLDER
from toss_neo.importers import read_tables


def test_the_examples_of_the_manual(graph, toss, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph.load(read_tables(FOLDER))
    names = iter(["update.csv", "place.csv"])
    for kind, text in blocks("docs/merging.md"):
        if kind == "csv":
            Path(next(names)).write_text(text)
            continue
        for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
            command, *expected = example.splitlines()
            ran = toss(*shlex.split(command)[1:])
            assert (ran.code, ran.err) == (0, "")
            assert_shows(ran.out, expected)
    ran = toss("import", "tables", "--accuracy", "update.csv", "--merge", "--format", "json")
    assert json.loads(ran.out)["added"]["objects"] == 1

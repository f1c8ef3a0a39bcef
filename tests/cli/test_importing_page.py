"""The examples of docs/importing.md, run in the order in which they stand."""

import doctest
import re
import shlex
from pathlib import Path

from tests.test_manual import assert_shows, blocks, exit_code

PAGE = "docs/importing.md"


def test_examples(graph, toss, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    console, pycon = (
        "".join(t for k, t in blocks(PAGE) if k == kind) for kind in ("console", "pycon")
    )
    for example in re.split(r"^\$ ", console, flags=re.M)[1:]:
        command, *lines = example.splitlines()
        program, *arguments = shlex.split(command)
        if program == "cat":  # The page shows a file, so the test writes it.
            Path(arguments[0]).parent.mkdir(exist_ok=True)
            Path(arguments[0]).write_text("\n".join(lines), "utf-8")
        else:
            ran = toss(*arguments)
            assert ran.code == exit_code(example), ran.err
            if {"--merge", "remove", "backup"} & set(arguments):
                assert ran.err == ""
            assert_shows((ran.out + ran.err).replace("\\", "/"), filter(None, lines))
    ran = toss("import", "tables", "--accuracy", "update.csv", "--merge", "--format", "json")
    assert ran.json()["added"]["objects"] == 1
    test = doctest.DocTestParser().get_doctest(pycon, {}, PAGE, PAGE, 0)
    assert not doctest.DocTestRunner().run(test).failed
    assert graph.info()["accuracy_edges"] == 2

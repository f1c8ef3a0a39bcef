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
    (recipe,) = (text for kind, text in blocks(PAGE) if kind == "toml")
    assert Path("site.toml").read_text("utf-8").endswith(recipe)
    ran = toss("import", "tables", "--accuracy", "update.csv", "--merge", "--format", "json")
    assert ran.json()["added"]["objects"] == 1
    test = doctest.DocTestParser().get_doctest(pycon, {}, PAGE, PAGE, 0)
    assert not doctest.DocTestRunner().run(test).failed
    assert graph.info()["accuracy_edges"] == 2


def test_a_refused_file_leaves_the_graph_as_it_was(stations, toss, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before, command = stations.info(), ["import", "tables", "--objects", "o.csv"]
    Path("o.csv").write_text("id,day\na,01/02/2024\n")
    assert toss(*command, "--save-recipe", "r.toml", "--dry-run").code == 0
    assert toss(*command, "--strict", "--replace").code == 2
    Path("o.csv").write_text("id,date\na,01/02/2024\n")
    ran = toss(*command, "--recipe", "r.toml", "--replace")
    assert ran.code == 2 and "no column 'day'" in ran.err
    assert stations.info() == before

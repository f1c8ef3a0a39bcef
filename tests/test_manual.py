"""The manual's examples, run in the order in which they stand."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from tests.test_interface import commands
from toss_neo.demo import FOLDER, priced_frames
from toss_neo.importers import from_frames, read_tables

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These bring their own data.
IMPORTING = ["README.md", "docs/tutorial.md", "docs/recipes.md", "docs/own-graph.md"]
ON_THE_DEMO = [f"docs/{name}.md" for name in ("asking", "cli", "python", "cypher")]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


def assert_shows(output, expected):
    """Each expected line is there, in order. Spacing is free, and `...` is anything."""
    lines = (" ".join(line.split()) for line in output.splitlines())
    for line in expected:
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
        assert line == "..." or any(re.fullmatch(pattern, shown) for shown in lines), (line, output)


def exit_code(example):
    """What the manual says that a command ends with, by what it shows of the output."""
    return 2 if "\nError:" in example else int(bool(re.search("No such group|is broken", example)))


def files(page):
    """The name of each block that the sentence before it tells the reader to save."""
    saved = r"\bas\s`([\w.-]+)`[^`]*?\n```\w+\n(.*?)^```"
    found = re.findall(saved, (ROOT / page).read_text("utf-8"), re.M | re.S)
    return {text: name for name, text in found}


@pytest.mark.parametrize("page", [*IMPORTING, *ON_THE_DEMO])
def test_examples(graph, database, toss, tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    if page in ON_THE_DEMO:
        graph.load(from_frames(**priced_frames()))
    names, rows, checked, saved = {}, None, 0, files(page)
    for kind, text in blocks(page):
        if kind == "console":
            for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
                command, *expected = example.replace("\\\n", "").splitlines()
                command, _, target = command.partition(" > ")
                ran = toss(*shlex.split(command)[1:])
                if target:
                    Path(target).write_text(ran.out)
                assert ran.code == exit_code(example), ran.out + ran.err
                assert_shows(ran.out + ran.err, filter(None, expected))
                checked += 1
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page, page, 0)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
            names, checked = test.globs, checked + 1
        elif kind == "cypher":
            rows = database.write(text)
        elif kind == "text" and rows:
            assert [" ".join(map(str, row.values())) for row in rows] == text.splitlines()
        elif kind == "toml" or text in saved:
            Path(saved.get(text, "schema.toml")).write_text(text)
    assert checked


@pytest.mark.parametrize(("name", "command"), list(commands()), ids=dict(commands()))
def test_every_command_and_flag_is_documented(name, command):
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert f"`toss {name}`" in (ROOT / "docs/cli.md").read_text("utf-8")
    shown = (option for option in command.params if not option.hidden)
    flags = {flag for option in shown for flag in option.opts if flag.startswith("--")}
    assert {flag for flag in flags if not re.search(rf"{flag}(?![\w-])", manual)} == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-").lower() for h in headings]


def test_the_synthetic_prices_leave_the_real_tables_as_they_are():
    real, priced = read_tables(FOLDER), from_frames(**priced_frames())
    assert priced.counts() == real.counts()
    assert priced.objects.drop(columns=["price", "operator", "uplink"]).equals(real.objects)
    assert priced.accuracy["accuracy"].equals(real.accuracy["accuracy"])

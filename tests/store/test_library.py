import re
from pathlib import Path

import pytest

import toss_neo
from toss_neo.store.library import cypher_files, literal
from toss_neo.store.session.statements import source

NOTHING_IN_THE_DEMO = ("weight_faults", "link_properties", "other_labels", "shared_ids")


@pytest.mark.parametrize("file", cypher_files(), ids=lambda file: file.name)
def test_each_file_runs_as_it_is_with_its_own_example(stations, database, file):
    stations.save_group("example", stations.find("rainfall", size=2))
    text = source(file.name)
    # As Neo4j Browser does it: each `:param` is an expression for the server to evaluate.
    examples = re.findall(r"^// :param (\w+) => (.*);$", text, re.MULTILINE)
    parameters = {name: database.read(f"RETURN {value} AS v")[0]["v"] for name, value in examples}
    assert set(parameters) == set(re.findall(r"\$(\w+)", file.body))

    rows = (database.write if file.writes else database.read)(text, parameters)

    assert rows
    assert any(rows[0].values()) or file.name in NOTHING_IN_THE_DEMO


def test_every_file_is_run_by_the_product():
    code = "".join(path.read_text() for path in Path(toss_neo.__file__).parent.rglob("*.py"))
    # These two are for analysts. A search runs `candidates` and `server_start` in their place.
    unused = [file.name for file in cypher_files() if f'"{file.name}"' not in code]
    assert unused == ["tau_filter", "uptime"]


def test_a_literal_reads_back_as_its_value(database):
    value = {"a`b\\u0060": ['"', "\\", "\\u0022 + 1", "'", "\n", "é😀", 7, 0.5, None, True]}
    assert database.read(f"RETURN {literal(value)} AS v") == [{"v": value}]

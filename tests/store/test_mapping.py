"""Searching someone's own schema in place."""

import warnings

import pytest

import toss_neo
from toss_neo import InputError, Schema, TossWarning
from toss_neo.demo import FOLDER
from toss_neo.importers import read_tables
from toss_neo.store.mapping import checks
from toss_neo.store.session.statements import quote

DEVICES = {
    "object_label": "Device",
    "object_id": "serial",
    "task_label": "Capability",
    "task_id": "code",
    "social_types": ["NEAR", "OWNS"],
    "accuracy_type": "CAN",
    "weight": "score",
}
ODD = {
    "object_label": "De`vice) DETACH DELETE n //",
    "object_id": "task.id",
    "task_label": "Task\\u0060 x",
    "task_id": "the id",
    "social_types": ["SOCIAL|x", "$nodes"],
    "accuracy_type": ":SIoTObject /* hops */",
    "weight": "wei\\ght'\"",
}
pytestmark = pytest.mark.filterwarnings("ignore:.*has no index")


def write_devices(database, names):
    """A chain 1 - 2 - 3 - 4, with integer ids, in which 2 has no capability."""
    n = {key: quote(value) for key, value in names.items() if key != "social_types"}
    near, owns = map(quote, names["social_types"])
    devices = ", ".join(
        f"(d{v}:{n['object_label']} {{{n['object_id']}: {v}}})" for v in range(1, 5)
    )
    can = ", ".join(
        f"(d{v})-[:{n['accuracy_type']} {{{n['weight']}: {score}}}]->(t)"
        for v, score in {1: 1, 3: 0.5, 4: 0.9}.items()
    )
    database.write(
        f"CREATE {devices}, (t:{n['task_label']} {{{n['task_id']}: 7}}), {can}, "
        f"(d1)-[:{near}]->(d2), (d3)-[:{owns}]->(d2), (d3)-[:{near}]->(d4), (d1)-[:OTHER]->(d4)"
    )


@pytest.fixture
def devices(database, neo4j_env):
    write_devices(database, DEVICES)


@pytest.mark.parametrize("names", [DEVICES, ODD], ids=["plain", "odd"])
def test_a_mapped_graph_is_searched_in_place(database, neo4j_env, names):
    write_devices(database, names)
    with toss_neo.connect(schema=Schema(**names)) as graph:

        def ids(**options):
            return [member.id for member in graph.find("7", size=2, **options).members]

        assert ids(hops=2) == [1, 3]
        assert ids(hops=3) == ids(hops=5) == [1, 4]
        assert ids(degree=1) == ids(exclude=["1"]) == ids(among=[3, 4]) == [4, 3]
        assert ids(hops=1, include=[2], allow_idle=True) == [1, 2]
        assert graph.info() == {"objects": 4, "tasks": 1, "social_edges": 3, "accuracy_edges": 3}
        assert graph.tasks().to_dict("records") == [{"task": 7, "objects": 3}]
    assert database.read("MATCH (n) RETURN count(n) AS n") == [{"n": 5}]


@pytest.mark.parametrize("key", DEVICES)
def test_a_name_that_matches_nothing_is_named_beside_what_there_is(devices, key):
    with pytest.raises(
        InputError, match=f"matches nothing at {key}.*Capability, Device.*CAN.*score"
    ):
        toss_neo.connect(schema=Schema(**DEVICES | {key: "Wrong"}))


def test_with_no_mapping_the_error_says_what_the_database_holds(devices, graph):
    with pytest.raises(InputError, match=r"--schema.*Capability, Device"):
        graph.find("7", size=2)


def test_the_statement_for_a_missing_index_works(devices, database):
    with pytest.warns(TossWarning, match="has no index") as caught:
        toss_neo.connect(schema=Schema(**DEVICES)).close()
    try:
        for warning in caught:
            database.write(str(warning.message).partition("Create one with: ")[2])
        with warnings.catch_warnings():
            warnings.simplefilter("error", TossWarning)
            toss_neo.connect(schema=Schema(**DEVICES)).close()
    finally:
        for row in database.read("SHOW INDEXES WHERE labelsOrTypes[0] IN ['Device', 'Capability']"):
            database.write(f"DROP INDEX {quote(row['name'])}")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ("REMOVE can.score", "3 has a missing weight for 7"),
        ("SET can.score = '0.5'", "3 has the text '0.5' for 7"),
        ("SET can.score = 85", "3 has the out-of-range weight 85"),
        ("SET can.score = 0", "3 has the out-of-range weight 0"),
        ("SET can.score = -0.1", "3 has the out-of-range weight -0.1"),
        ("SET can.score = 0.0 / 0.0", "3 has the out-of-range weight nan"),
        ("CREATE (device)-[:CAN {score: 0.1}]->(task)", "3 has 2 duplicate edges for 7"),
        ("CREATE (:Capability {code: 7})", "2 tasks have the id '7'"),
        ("SET device.serial = 4", "2 Device nodes have the serial '4'"),
        ("REMOVE device.serial", "no text or integer as their 'serial'.* has none"),
        ("SET device.serial = 3.0", r"id\(n\) is \d+, with .* has the float 3.0"),
    ],
)
def test_faulty_data_is_named_and_never_summed(devices, database, edit, message):
    database.write(f"MATCH (device:Device {{serial: 3}})-[can:CAN]->(task) {edit}")
    with (
        toss_neo.connect(schema=Schema(**DEVICES)) as graph,
        pytest.raises(InputError, match=message),
    ):
        graph.find(7, size=2, tau=0.3)


def test_a_mapped_graph_is_not_imported_into(devices):
    with (
        toss_neo.connect(schema=Schema(**DEVICES)) as graph,
        pytest.raises(InputError, match="read-only"),
    ):
        graph.load(read_tables(FOLDER))


def test_the_command_takes_the_mapping_from_a_file(devices, toss, tmp_path):
    file = tmp_path / "schema.toml"
    file.write_text("".join(f"{key} = {value!r}\n" for key, value in DEVICES.items()))
    ran = toss("find", 7, "-p", 2, "--include", 3, "--schema", file, "--format", "json")
    assert [member["id"] for member in ran.json()["members"]] == [1, 3]
    assert "CREATE INDEX" in ran.err
    assert "(task:`Capability`)" in toss("cypher", "show", "tau_filter", "--schema", file).out


@pytest.mark.parametrize(
    ("text", "message"),
    [("label = 'x'", "unknown key 'label'"), ("weight = 1", "must be a name"), ("{", "TOML")],
)
def test_a_bad_mapping_file_is_explained(tmp_path, text, message):
    (tmp_path / "schema.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        toss_neo.connect(schema=tmp_path / "schema.toml")


def test_an_answer_that_a_missing_index_slowed_says_so(devices, monkeypatch):
    monkeypatch.setattr(checks, "_SLOW_SCAN", 4)
    with toss_neo.connect(schema=Schema(**DEVICES)) as graph:
        assert graph.find(7, size=2).warnings == ()
        (warning,) = graph.find(7, size=2, exclude=1).warnings
    assert warning.endswith("CREATE INDEX IF NOT EXISTS FOR (n:`Device`) ON (n.`serial`)")

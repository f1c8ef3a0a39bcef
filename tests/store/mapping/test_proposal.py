"""From `toss schema` to a proven group, on graphs in shapes that people publish."""

import time
import tomllib
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest

import toss_neo
from toss_neo import InputError, Schema

pytestmark = pytest.mark.filterwarnings("ignore::toss_neo.TossWarning")
# For each graph: the question, and plain Cypher for the accuracies and the links that count.
GRAPHS = {
    "inventory": (
        ["dns", "backup", "--where", "not :Decommissioned", "--hops", 3],
        """MATCH (o:Server&!Decommissioned)-[p:PROVIDES]->(s) WHERE s.name IN ['dns', 'backup']
        RETURN o.hostname AS id, sum(p.availability) / 100.0 AS alpha""",
        "MATCH (a)-[:CONNECTED_TO]->(b) RETURN a.hostname, b.hostname",
    ),
    "skills": (
        ["Python", "Cypher", "--hops", 2],
        """MATCH (o)-[h:HAS_SKILL]->(s) WHERE s.name IN ['Python', 'Cypher'] AND h.since > 2010
        RETURN o.employeeId AS id, sum(h.level) / 5.0 AS alpha""",
        "MATCH (a)-[:WORKED_WITH]->(b) RETURN a.employeeId, b.employeeId",
    ),
    "mesh": (
        [
            *("uptime", "airtime", "--where", "lastHeard>=now-2h", "--near", "53,8.8,11"),
            *("--link-where", "end is null or end>now", "--hops", 2),
        ],
        f"""MATCH (o:Node) WHERE o.lastHeard > {time.time() - 7200} AND o.location.y < 53.095
        RETURN o.node_id AS id, o.uptime + o.airtime AS alpha""",
        "MATCH (a)-[l:LINK]->(b) WHERE l.end IS NULL RETURN a.node_id, b.node_id",
    ),
}


def write(database, name):
    for statement in (Path(__file__).parent / f"{name}.cypher").read_text().split(";\n"):
        database.write(statement)


@pytest.mark.parametrize("name", GRAPHS)
def test_the_proposed_file_gives_the_group_of_brute_force(
    database, neo4j_env, toss, tmp_path, name
):
    write(database, name)
    question, accuracies, links = GRAPHS[name]
    assert "`toss schema`" in toss("find", "any", "-p", 2).err
    (file := tmp_path / "schema.toml").write_text(toss("schema").out)
    assert all("  # " in line for line in file.read_text().splitlines() if " = " in line)
    found = toss("find", *question, "-p", 4, "--schema", file, "--format", "json").json()

    alpha = {row["id"]: row["alpha"] for row in database.read(accuracies)}
    hops = dict(nx.shortest_path_length(nx.Graph(tuple(r.values()) for r in database.read(links))))
    valid = {
        frozenset(group): sum(map(alpha.get, group))
        for group in combinations(alpha, 4)
        if all(hops[a][b] <= question[-1] for a, b in combinations(group, 2))
    }
    assert found["status"] == "optimal"
    assert valid[frozenset(one["id"] for one in found["members"])] == pytest.approx(
        max(valid.values())
    )
    assert found["objective"] == pytest.approx(max(valid.values()))


def test_it_asks_where_two_labels_could_be_the_objects(database, graph):
    database.write(
        """CREATE (:Car {vin: 'a', tags: ['x']})-[:FOLLOWS]->(:Car {vin: 'b', tags: ['x']}),
        (:`Dro"ne
        x` {tag: 1, wind: 0.5, rain: 0.25})"""
    )
    database.write("MATCH (drone {tag: 1}) CREATE (drone)-[:`SEES\\`]->(drone)")
    with pytest.raises(InputError, match=r"Car \(2\).*--objects LABEL|\(1\), Car.*--objects"):
        graph.propose_schema()
    with pytest.raises(InputError, match=r"'Cars' that --objects names. Did you mean 'Car'"):
        graph.propose_schema("Cars")
    drone = 'Dro"ne\n        x'
    schema = Schema(**tomllib.loads(graph.propose_schema(drone)))
    assert (schema.object_label, schema.social_types) == (drone, ("SEES\\",))


def test_a_graph_with_no_links_is_searched_too(database, graph):
    database.write("CREATE (:Person {name: 'a', skills: ['x', 'y']}), (:Person {name: 'b'})")
    with toss_neo.connect(schema=Schema(**tomllib.loads(graph.propose_schema()))) as mapped:
        assert mapped.find(["x", "y"], size=1, hops=1).objective == 2


def test_an_imported_graph_is_described_as_it_is_stored(stations):
    proposed = tomllib.loads(stations.propose_schema())
    assert Schema(**proposed | {"position": ()}) == Schema()


@pytest.mark.parametrize(
    ("first", "second", "tests"),
    [
        ("expired: true", "expired: false", ["expired is null or expired=false"]),
        ("expires_in_days: 300", "port_to: 3", None),
        ("until: '2020-01-01'", "other: 1", ["until is null or until>now"]),
        ("level: 0", "other: 1", ["level>0"]),
    ],
)
def test_which_edges_count_is_told_by_values_and_not_by_names(
    database, graph, first, second, tests
):
    database.write(
        f"""CREATE (a:Tosser {{id: 'a'}})-[one:HAS_SKILL {{level: 5}}]->(s:Skill {{name: 's'}}),
        (b:Tosser {{id: 'b'}})-[two:HAS_SKILL {{level: 4}}]->(s), (a)-[:KNOWS]->(b)
        SET one += {{{first}}}, two += {{{second}}}"""
    )
    proposed = tomllib.loads(graph.propose_schema())
    assert (proposed["weight"], proposed.get("accuracy_where")) == ("level", tests)

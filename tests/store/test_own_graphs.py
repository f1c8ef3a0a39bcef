"""A graph with several kinds of device, gateways that only relay, and ratings out of five."""

import re
import warnings

import pytest

import toss_neo
from toss_neo import InputError, Schema, TossWarning
from toss_neo.report import words
from toss_neo.store.library import cypher_files, example_values
from toss_neo.store.session.statements import rewrite, statement

SITE = {
    "object_label": ["Sensor", "Camera"],
    "object_id": "serial",
    "relay_labels": ["Gateway"],
    "task_label": "Job",
    "social_types": "LINK",
    "accuracy_type": "DONE_BY",
    "accuracy_reversed": True,
    "weight": "stars",
    "scale": 5,
}
pytestmark = pytest.mark.filterwarnings("ignore:.*has no index")


@pytest.fixture
def site(database, neo4j_env):
    """The chain s1 - gateway - s2 - c1 - gateway g2. A cloud, no relay, joins s1 and c1."""
    database.write(
        """CREATE (s1:Sensor {serial: 's1'})-[:LINK]->(:Gateway)
          <-[:LINK]-(s2:Sensor {serial: 's2'}),
          (s2)-[:LINK]->(c1:Camera {serial: 'c1'})-[:LINK]->(g2:Gateway {serial: 'g2'}),
          (s1)-[:LINK]->(:Cloud)<-[:LINK]-(c1), (job:Job {id: 'watch'}),
          (job)-[:DONE_BY {stars: 5}]->(s1), (job)-[:DONE_BY {stars: 2}]->(s2),
          (job)-[:DONE_BY {stars: 4.1}]->(c1), (job)-[:DONE_BY {stars: 5}]->(g2)"""
    )
    return lambda **changes: toss_neo.connect(schema=Schema(**SITE | changes))


def best(graph, size=2, **options):
    result = graph.find("watch", size=size, **options)
    return sorted(member.id for member in result.members), result.objective


def test_gateways_relay_but_are_never_members(site):
    with site() as graph:
        assert best(graph, hops=1) == best(graph, degree=1) == (["c1", "s2"], 1.22)
        assert best(graph, hops=2) == best(graph, hops=2, method="brute") == (["s1", "s2"], 1.4)
        assert best(graph, hops=3) == best(graph, hops=6) == (["c1", "s1"], 1.82)
        assert best(graph, tau=0.82) == (["c1", "s1"], 1.82)
        assert best(graph, 3, hops=3, include=["c1"]) == (["c1", "s1", "s2"], 2.22)
        assert graph.find("watch", size=2, hops=2).diameter == 2
        assert graph.tasks().to_dict("records") == [{"task": "watch", "objects": 3}]


def test_a_gateway_is_no_idle_member_and_can_be_down_or_reached(site):
    with site() as graph:
        assert graph.find("watch", size=4, hops=4, allow_idle=True).status == "infeasible"
        assert best(graph, hops=3, down=["s2"])[0] == []
        assert best(graph, reach=["serial=g2"], reach_hops=2) == (["c1", "s2"], 1.22)
        assert best(graph, reach=["serial=g2"], reach_hops=2, down=["g2"])[0] == []


def test_a_relay_without_an_id_is_shown_by_its_label(site):
    with site() as graph:
        assert "Gateway#" in graph.find("watch", size=2, hops=2).to_html()


def test_edges_without_a_weight_count_as_one(site):
    with site(weight=False, scale=1) as graph:
        assert best(graph, hops=1) == (["c1", "s2"], 2)


def test_other_labels_at_the_end_of_social_edges_are_pointed_out(site):
    with pytest.warns(TossWarning, match="labels Cloud, Gateway.*relay_labels"):
        site(relay_labels=None).close()
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Social edges")
        with site(relay_labels=[]) as graph:
            assert best(graph, hops=2) == (["c1", "s2"], 1.22)


@pytest.mark.parametrize("label", ["Camera", "Gateway"])
def test_an_id_that_two_labels_share_names_both(site, database, label):
    database.write(f"CREATE (:Sensor {{serial: 2}}), (:{label} {{serial: '2'}})")
    with pytest.raises(InputError, match=f"A Sensor node and a {label} node share the serial '2'"):
        site()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"accuracy_reversed": False}, "set accuracy_reversed = true"),
        ({"weight": "weight"}, "set weight = false"),
        ({"object_label": ["Sensor", "Cam"]}, r"object_label: no node is \(:Cam\).*mean 'Camera'"),
        ({"accuracy_where": "star is null"}, "DONE_BY edge .*'star' .*accuracy_where.*'stars'"),
        ({"accuracy_where": "stars"}, "accuracy_where is not right. Cannot read"),
        ({"relay_labels": "Hub"}, r"relay_labels: no node is \(:Hub\)"),
        ({"relay_labels": ["Camera"]}, "'Camera' in both"),
        ({"weight": None}, "a scale but no weight"),
        ({"position": "serial"}, "position needs a point, but 'serial' holds values such as"),
        ({"position": ["a", "b", "c"]}, "one point or two numbers"),
        ({"scale": 0}, "scale must be a number"),
        ({"scale": 4}, r"\(0, 4\].*'c1' has the out-of-range weight 4.1 .*`scale`"),
    ],
)
def test_a_schema_that_does_not_fit_says_what_to_set(site, changes, message):
    with pytest.raises(InputError, match=message), site(**changes) as graph:
        best(graph)


def test_every_file_that_reads_runs_under_the_schema(site, database):
    with site() as graph:
        for file in cypher_files():
            if not file.writes:
                examples = example_values(file, graph._reader())
                assert (
                    database.read("EXPLAIN " + statement(file.name, Schema(**SITE)), examples) == []
                )


def test_an_id_is_looked_up_in_the_index_of_each_label(site, database):
    labels = ["Sensor", "Camera", "Gateway"]
    try:
        for label in labels:
            database.write(f"CREATE INDEX by_{label} FOR (n:{label}) ON (n.serial)")
        database.write("CALL db.awaitIndexes()")
        for node, seeks in ("object", 2), ("relay", 3):
            text = f"EXPLAIN MATCH ({node}:SIoTObject) WHERE {node}.id IN $ids RETURN {node}.id"
            ran = database._driver.execute_query(rewrite(text, Schema(**SITE)), ids=["s1"])
            assert str(ran.summary.plan).count("'operatorType': 'NodeIndexSeek") == seeks
    finally:
        for label in labels:
            database.write(f"DROP INDEX by_{label} IF EXISTS")


def test_only_the_accuracy_edges_that_pass_count(site, database):
    database.write(
        """MATCH (job:Job)-[old]->(s1:Sensor {serial: 's1'})
        SET old.until = date('2020-01-01') CREATE (job)-[:DONE_BY {stars: 1}]->(s1)"""
    )
    with pytest.raises(InputError, match=r"2 duplicate edges.*`accuracy_where`"), site() as graph:
        best(graph)
    current = ["until is null or until>now"]
    with site(accuracy_where=current) as graph:
        assert best(graph) == (["c1", "s2"], 1.22)
        assert best(graph, 3)[1] == 1.42
        assert graph.find("watch", size=1).now
        assert graph.info()["accuracy_edges"] == 3
        assert graph.describe("s1").accuracy == {"watch": 0.2}
        assert graph.tables().accuracy["accuracy"].min() == 0.2
    with warnings.catch_warnings(action="ignore"), site(accuracy_where="until>2019-01-01") as graph:
        assert "drops 4 DONE_BY edges with no until" in graph.find("watch", size=1).warnings[0]
    schema = Schema(**SITE, accuracy_where=current)
    script = toss_neo.cypher_file("tau_filter").script({"tasks": ["watch"]}, schema=schema)
    assert pasted(database, script)[0]["ids"] in (["s2", "c1"], ["c1", "s2"])


def pasted(database, script):
    """The rows that Neo4j Browser would give for a script."""
    given = re.findall(r"^:param (\w+) => (.*);$", script, re.M)
    (values,) = database.read("RETURN " + ", ".join(f"{text} AS {name}" for name, text in given))
    return database.read(re.sub(r"^:param .*$", "", script, flags=re.M), values)


@pytest.mark.parametrize(
    ("position", "near", "found", "said"),
    [
        ((), (50, 8, 5), "s1", 'taken from depot, though location .* position = "location"'),
        ("location", (50, 8, 5), "s2", "placed by location"),
        (["gps_lng", "gps_lat"], (52, 8, 5), "s2", "placed by gps_lat and gps_lng"),
        (["row", "column"], (300, 400, 5), "s2", "taken for x and y"),
    ],
)
def test_the_position_is_the_schemas_or_is_named(site, database, position, near, found, said):
    database.write(
        """MATCH (s1 {serial: 's1'}), (s2 {serial: 's2'})
        WITH s1, s2, [north IN [50, 52] | point({latitude: north, longitude: 8})] AS points
        SET s1 += {depot: points[0], location: points[1], row: 0, column: 0},
            s2 += {depot: points[1], location: points[0], row: 303, column: 404},
            s2 += {gps_lat: 52, gps_lng: 8}"""
    )
    with site(position=position) as graph, warnings.catch_warnings(action="ignore"):
        result = graph.find("watch", size=1, near=near)
    assert [member.id for member in result.members] == [found]
    assert re.search(said, words.question(result) + "".join(result.warnings))
    assert bool(result.warnings) == ("taken" in said)


@pytest.mark.parametrize("name", ["s1", "$ids `\"' \\u0022 \\ \n]) DETACH DELETE relay //"])
def test_the_statement_for_a_browser_gives_the_group_and_its_routes(site, database, name):
    database.write(
        """MATCH (s1 {serial: 's1'})-->(hub:Gateway) SET s1.serial = $name
        CREATE (s1)-[:LINK {end: 5}]->(hub)""",
        {"name": name},
    )
    with site() as graph:
        text = graph.cypher_for(graph.find("watch", size=2, hops=3, link_where="end is null"))
    rows = database.read(text)
    assert {row["object"].get("serial"): row["member"] for row in rows if row["member"]} == {
        name: True,
        "c1": True,
    }
    links = [route.relationships[0] for row in rows for route in row["routes"]]
    assert (len(rows), len(links), [link.get("end") for link in links]) == (4, 3, [None] * 3)


def test_an_id_that_a_retired_node_shares_is_named_where_it_matters(site, database):
    database.write("CREATE (:Camera:Retired {serial: 'c1'})")
    with site() as graph:
        result = graph.find("watch", size=2, where="not :Retired")
        for use in (graph.cypher_for, lambda result: graph.save_group("pair", result)):
            with pytest.raises(InputError, match="2 nodes have the id 'c1'"):
                use(result)

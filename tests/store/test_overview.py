import pytest

import toss_neo
from toss_neo import InputError, Schema
from toss_neo.store import overview


def pairs(excerpt):
    return {frozenset(excerpt.ids[end] for end in link) for link in excerpt.links}


def test_a_small_graph_is_read_whole(stations):
    excerpt, tables = stations.excerpt(), stations.tables()
    assert (excerpt.whole, excerpt.geographic) == (True, True)
    assert pairs(excerpt) == set(map(frozenset, tables.social[["source", "target"]].to_numpy()))
    at = excerpt.ids.index("US1COAD0029")
    assert excerpt.positions[at] == (39.9308, -104.9612)
    assert excerpt.names[at] == "BROOMFIELD 6.8 E, CO US"


def test_of_a_large_graph_a_hub_gives_only_some_neighbours(graph, database):
    database.write(
        "CREATE (hub:SIoTObject {id: 'hub'})-[:SOCIAL]->(:SIoTObject {id: 'end'}) WITH hub "
        "UNWIND range(1, 1100) AS n CREATE (hub)-[:SOCIAL]->(:SIoTObject {id: toString(n)})"
    )
    assert graph.excerpt().ids == ()
    excerpt = graph.excerpt(["hub", "end", "gone"])
    assert not excerpt.whole
    assert 50 < len(excerpt.ids) <= overview._SURROUNDINGS + 2
    assert frozenset(["hub", "end"]) in pairs(excerpt)


@pytest.mark.filterwarnings("ignore:.*has no index")
def test_a_mapped_graph(neo4j_env, database):
    database.write(
        "CREATE (a:Sensor {serial: 7, Name: 'roof', at: point({x: 1, y: 2}), price: 5}) "
        "CREATE (a)-[:RADIO {band: 'low', toss_rule: true}]->(gateway:Gateway) "
        "CREATE (gateway)<-[:RADIO]-(:Sensor {serial: 8}) "
        "CREATE (a)-[:SENSES {stars: 4}]->(:Job {title: 'smoke'})"
    )
    schema = Schema(
        object_label="Sensor",
        object_id="serial",
        task_label="Job",
        task_id="title",
        social_types=("RADIO",),
        accuracy_type="SENSES",
        weight="stars",
        scale=5,
        relay_labels=("Gateway",),
    )
    with toss_neo.connect(schema=schema) as graph:
        excerpt, described, properties = graph.excerpt(), graph.describe(7), graph.properties()
        with pytest.raises(InputError, match="No object has the id '9'"):
            graph.describe(9)
    assert (len(excerpt.ids), len(excerpt.links), excerpt.geographic) == (3, 2, False)
    at = excerpt.ids.index(7)
    assert (excerpt.names[at], excerpt.positions[at]) == ("roof", (1, 2))
    assert described.accuracy == {"smoke": 0.8}
    assert described.properties == {"Name": "roof", "at": {"x": 1, "y": 2}, "price": 5}
    assert properties.to_numpy().tolist()[-2:] == [
        ["objects", "price", True, [5]],
        ["links", "band", False, ["low"]],
    ]


def test_links_can_be_filtered_and_any_write_changes_the_version(graph, database):
    database.write(
        "CREATE (:SIoTObject {id: 'a'})-[:SOCIAL {rssi: -60}]->(:SIoTObject {id: 'b'})"
        "-[:SOCIAL {rssi: -90}]->(:SIoTObject {id: 'c'})"
    )
    version = graph.version()
    assert pairs(graph.excerpt(link_where="rssi>=-85")) == {frozenset("ab")}
    assert graph.version() == version
    database.write("MATCH ()-[link:SOCIAL]->() SET link.rssi = -70")
    assert graph.version() != version

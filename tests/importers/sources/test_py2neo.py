"""py2neo, against a real Neo4j."""

import sys

import py2neo
import pytest
from neo4j.spatial import WGS84Point
from neo4j.time import Date, Duration

import toss_neo
from tests.importers.helpers import GRAPH, graph_of, write
from toss_neo.errors import InputError
from toss_neo.importers import from_py2neo, read_tables
from toss_neo.importers.sources.py2neo import connection_of


@pytest.fixture
def theirs(database, endpoint):
    graph = py2neo.Graph(endpoint.uri, auth=(endpoint.user, endpoint.password))
    yield graph
    graph.service.connector.close()


def everything(graph):
    return graph.run("MATCH (n) OPTIONAL MATCH (n)-[r]->() RETURN n, r").to_subgraph()


def test_connect_load_and_read_back(theirs, endpoint, tmp_path):
    assert connection_of(theirs) == (endpoint.uri, endpoint.user, endpoint.password, None)
    with toss_neo.connect(theirs) as graph:
        graph.load(read_tables(write(tmp_path)))
    assert graph_of(from_py2neo(everything(theirs))) == GRAPH


def test_a_group_as_a_subgraph(theirs, tmp_path):
    with toss_neo.connect(theirs) as graph:
        graph.load(read_tables(write(tmp_path)))
        theirs.run(
            "MATCH (n {id: 'd1'}) SET n.day = date('2003-03-01'), n.wait = duration('P1MT0.25S'), "
            "n.place = point({latitude: 39.5, longitude: -105.0})"
        )
        group = graph.find(["rain"], size=2, hops=1).to_subgraph()
        assert not graph.find(["rain"], size=3, hops=1).to_subgraph().nodes
        objects, social, accuracy, _ = graph_of(from_py2neo(group))
        assert objects["d1"] == GRAPH[0]["d1"] | {
            "day": Date(2003, 3, 1),
            "wait": "P1MT0.25S",
            "place": WGS84Point((-105.0, 39.5)),
        }
        assert (social, accuracy) == ({("d1", "d2")}, {("d1", "rain"): 0.7576, ("d2", "rain"): 0.5})
        whole = graph_of(from_py2neo(everything(theirs)))[0]
        assert whole["d1"] == objects["d1"] | {"wait": Duration(months=1, milliseconds=250)}
        theirs.merge(group)
        assert graph.info()["objects"] == 4 and len(graph.tables().accuracy) == 4


def test_a_subgraph_with_its_own_names():
    one, two = py2neo.Node("Device", serial=1), py2neo.Node("Device", serial=2)
    subgraph = (
        py2neo.Relationship(one, "NEAR", two)
        | py2neo.Relationship(one, "CAN", py2neo.Node("Task", id="rain"), score=0.5)
        | py2neo.Relationship(two, "IN", py2neo.Node("Room"))
    )
    with pytest.raises(InputError, match="The labels are 'Device', 'Room', 'Task'"):
        from_py2neo(subgraph)
    names = {"object_label": "Device", "social_types": "NEAR", "accuracy_type": "CAN"}
    with pytest.raises(InputError, match="has no 'id' property"):
        from_py2neo(subgraph, schema=toss_neo.Schema(**names))
    tables = from_py2neo(
        subgraph, schema=toss_neo.Schema(**names, object_id="serial", weight="score")
    )
    assert graph_of(tables)[1:3] == ({("1", "2")}, {("1", "rain"): 0.5})
    assert tables.notes == {"nodes of other labels skipped": 1, "other relationships skipped": 1}


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "py2neo", None)
    with pytest.raises(InputError, match=r"toss-neo\[py2neo\]"):
        from_py2neo(None)


def test_a_subgraph_with_relays_and_ratings():
    sensor, hub, job = (py2neo.Node(label, id=label) for label in ("Sensor", "Hub", "Task"))
    subgraph = py2neo.Relationship(sensor, "SOCIAL", hub)
    for node in (sensor, hub):
        subgraph = subgraph | py2neo.Relationship(job, "ACCURACY", node, weight=4)
    schema = toss_neo.Schema(
        object_label="Sensor", relay_labels="Hub", accuracy_reversed=True, scale=5
    )
    tables = from_py2neo(subgraph, schema=schema)
    assert (len(tables.social), tables.accuracy.values.tolist()) == (1, [["Sensor", "Task", 0.8]])

"""NetworkX graphs, GraphML and GML."""

import networkx as nx
import pytest

from tests.importers.helpers import ACCURACY, GRAPH, frame, graph_of, quietly, write
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import LinkQuality, Within, from_networkx, read_graph

OBJECTS, SOCIAL, WEIGHTS, TASKS = GRAPH


def network(form=None, kind=nx.Graph):
    graph = kind()
    graph.add_nodes_from(OBJECTS.items())
    graph.add_edges_from(SOCIAL)
    for (owner, task), weight in WEIGHTS.items():
        if form == "attributes":
            graph.nodes[owner][task] = weight
        elif form == "mapping":
            graph.nodes[owner].setdefault("accuracy", {})[task] = weight
        elif form == "task nodes":
            graph.add_node(task, kind="task")
            graph.add_edge(task, owner, weight=weight)
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
@pytest.mark.parametrize("form", ["attributes", "mapping", "task nodes"])
def test_each_form_of_accuracy(form, kind):
    graph = network(form, kind)
    graph.add_edges_from([("d2", "d1"), ("d4", "d4")])
    before = repr(graph.nodes(data=True))
    assert graph_of(from_networkx(graph, tasks=TASKS if form == "attributes" else None)) == GRAPH
    assert repr(graph.nodes(data=True)) == before


@pytest.mark.parametrize(
    ("name", "save", "form"),
    [
        ("g.graphml", nx.write_graphml, "attributes"),
        ("g.graphml.gz", nx.write_graphml, "task nodes"),
        ("g.gml", nx.write_gml, "mapping"),
        ("g.gml", nx.write_gml, "task nodes"),
    ],
)
def test_files(tmp_path, name, save, form):
    save(network(form), tmp_path / name)
    tasks = TASKS if form == "attributes" else None
    assert graph_of(read_graph(tmp_path / name, tasks=tasks)) == GRAPH


def test_accuracy_from_a_table(tmp_path):
    assert graph_of(from_networkx(network(), accuracy=frame(ACCURACY))) == GRAPH
    nx.write_gml(network(), tmp_path / "g.gml")
    assert (
        graph_of(read_graph(tmp_path / "g.gml", accuracy=write(tmp_path) / "accuracy.csv")) == GRAPH
    )
    with pytest.warns(TossWarning, match="holds no accuracy"):
        assert from_networkx(network()).counts()["tasks"] == 0


def test_gml_with_no_labels_and_a_repeated_edge(tmp_path):
    edge = "edge [ source 1 target 2 ]"
    text = f'graph [ node [ id 1 name "Façade" ] node [ id 2 ] {edge} {edge} ]'
    (tmp_path / "g.gml").write_text(text, encoding="utf-8")
    objects, social, *_ = graph_of(quietly(read_graph, tmp_path / "g.gml"))
    assert (objects, social) == ({"1": {"name": "Façade"}, "2": {}}, {("1", "2")})


def test_links_by_quality_and_by_position():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(1, 2, 0.9), (2, 1, 0.8), (2, 3, 0.9), (3, 4, 0.1)])
    assert graph_of(quietly(from_networkx, graph, links=LinkQuality(0.5)))[1] == {("1", "2")}
    undirected = quietly(from_networkx, graph.to_undirected(), links=LinkQuality(0.5))
    assert graph_of(undirected)[1] == {("1", "2"), ("2", "3")}
    graph = nx.Graph()
    graph.add_nodes_from((n, {"x": n * n, "y": 0}) for n in range(3))
    assert graph_of(quietly(from_networkx, graph, links=Within(1)))[1] == {("0", "1")}


def test_faults_name_the_node_or_the_edge():
    graph = network("task nodes")
    graph.add_edge("d4", "rain")
    graph.nodes["d1"]["extra"] = {"a": 1}
    with pytest.raises(InputError, match=r"(?s)(?=.*node 'd1': Neo4j)(?=.*edge 'd4' to 'rain')"):
        from_networkx(graph)
    with pytest.raises(InputError, match="the nodes 7 and '7' would have one id"):
        from_networkx(nx.Graph([(7, "7")]))
    with pytest.raises(InputError, match="has the attribute 'hail'"):
        from_networkx(network(), tasks=["hail"])


def test_graphml_never_reads_another_file(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("secret")
    xml = "\n".join(nx.generate_graphml(network())).replace("Roof", "&x;")
    (tmp_path / "g.xml").write_text(f'<!DOCTYPE graphml [<!ENTITY x SYSTEM "{secret}">]>{xml}')
    with pytest.raises(InputError, match=r"cannot be read as GraphML.*undefined entity"):
        read_graph(tmp_path / "g.xml")

"""Import a NetworkX graph."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.build import build
from toss_neo.importers.link_rules import LinkQuality
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import as_text
from toss_neo.importers.sheets.findings import Findings, shown, warn
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.source_options import NetworkXGraph
from toss_neo.importers.sources.frames import frame_sheet
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import ROLES, TableName, best_matches
from toss_neo.options import keywords_of

if TYPE_CHECKING:
    import networkx as nx

Attributes = Mapping[Any, Any]

_KIND_KEYS = ("kind", "type", "labels")
_MAPPING_KEYS = ("accuracy", "tasks", "skills")


@keywords_of(NetworkXGraph)
def from_networkx(options: NetworkXGraph) -> Tables:
    """Import nodes as objects, their attributes as properties, and edges as social edges.

    Accuracy comes from the `accuracy` frame, or else from the graph, in any of three forms: the
    node attributes named in `tasks`; a mapping of task to weight in a node's `accuracy`; weighted
    edges to nodes whose `kind` is `task`.

    >>> import networkx as nx
    >>> graph = nx.path_graph(["a", "b", "c"])
    >>> graph.nodes["a"]["accuracy"] = {"rain": 0.9}
    >>> from_networkx(graph).counts()
    {'objects': 3, 'tasks': 1, 'social_edges': 2, 'accuracy_edges': 1}
    """
    import networkx as nx

    graph, accuracy = options.graph, options.accuracy
    if not isinstance(graph, nx.Graph):
        raise InputError(f"from_networkx takes a NetworkX graph, not {type(graph).__name__}.")
    findings = Findings()
    sheet = None if accuracy is None else frame_sheet(accuracy, "accuracy", findings)
    return build_network(graph, "the graph", sheet, options, findings)


def build_network(
    graph: "nx.Graph[Any]", name: str, accuracy: Sheet | None, options: Options, findings: Findings
) -> Tables:
    """Validate a graph, whose accuracy may come in a sheet of its own."""
    task_nodes = {node: None for node, data in graph.nodes(data=True) if _is_task(data)}
    objects = {node: dict(data) for node, data in graph.nodes(data=True) if node not in task_nodes}
    for nodes in (objects, task_nodes):
        _check_distinct(nodes, name)
    weights = _take_weights(objects, {} if accuracy else options.tasks, name)

    social = []
    for source, target, data in graph.edges(data=True):
        if source in task_nodes and target in task_nodes:
            findings.count("edges between tasks dropped", 1)
        elif source in task_nodes or target in task_nodes:
            owner, task = (target, source) if source in task_nodes else (source, target)
            weights.append((owner, task, _attribute(data, "accuracy", options)))
        elif isinstance(options.links, LinkQuality):
            social.append((source, target, _attribute(data, "quality", options)))
        else:
            social.append((source, target, None))
    if isinstance(options.links, LinkQuality) and not graph.is_directed():
        options = replace(options, links=replace(options.links, one_way=True))

    if accuracy and weights:
        raise InputError(f"{name} holds accuracies of its own. Give them in one place only.")
    if not (accuracy or weights or task_nodes):
        warn(f"{name} holds no accuracy, so no task. Give it with --task or --accuracy.")
    sheets: dict[TableName, Sheet] = {
        "objects": node_sheet(name, list(objects.items())),
        "social": edge_sheet(name, social, "social"),
        "accuracy": accuracy or edge_sheet(name, weights, "accuracy"),
    }
    used = {"quality"} if accuracy else {"quality", "accuracy"}
    columns = {role: column for role, column in options.columns.items() if role not in used}
    options = replace(options, columns=columns, tasks=options.tasks if accuracy else {})
    return build(sheets, options, findings, map(as_text, task_nodes))


def node_sheet(name: str, nodes: Sequence[tuple[Any, Attributes]]) -> Sheet:
    """The objects table of nodes with attributes. A fault in it is reported by the node."""
    ids = [as_text(node) for node, _ in nodes]
    index = pd.Index([shown(node) for node, _ in nodes], dtype=object)
    columns: dict[str, list[Any]] = {"id": ids}
    for key in dict.fromkeys(key for _, data in nodes for key in data):
        values = [data.get(key) for _, data in nodes]
        if key == "id" and list(map(as_text, values)) == ids:
            continue
        heading = "other_id" if key == "id" else str(key)
        while heading in columns:
            heading += "_"
        columns[heading] = values
    return Sheet(name, pd.DataFrame(columns, index, dtype=object), "node", typed=True, exact=True)


def edge_sheet(name: str, edges: list[tuple[Any, Any, Any]], table: TableName) -> Sheet:
    """The social or the accuracy table of edges, each as its two ends and its weight."""
    headings = (
        ["source", "target", "quality"] if table == "social" else ["object", "task", "accuracy"]
    )
    rows = [(as_text(start), as_text(end), as_text(weight)) for start, end, weight in edges]
    index = pd.Index([f"{shown(start)} to {shown(end)}" for start, end, _ in edges], dtype=object)
    cells = pd.DataFrame(rows, index, headings, dtype=object)
    return Sheet(name, cells, "edge", typed=True, exact=True)


def _is_task(data: Attributes) -> bool:
    # Neo4j's own GraphML export writes labels as `:Task`.
    return any(str(data.get(key)).lower() in ("task", ":task") for key in _KIND_KEYS)


def _check_distinct(nodes: Iterable[Any], name: str) -> None:
    seen: dict[str, Any] = {}
    for node in nodes:
        if (other := seen.setdefault(as_text(node), node)) is not node:
            raise InputError(
                f"In {name}, the nodes {shown(other)} and {shown(node)} would have one id, "
                "since ids are text. Relabel one."
            )


def _take_weights(
    objects: Mapping[Any, dict[Any, Any]], tasks: Mapping[str, str], name: str
) -> list[tuple[Any, Any, Any]]:
    """Take the accuracies out of the nodes' attributes."""
    for attribute in tasks.values():
        if not any(attribute in data for data in objects.values()):
            raise InputError(f"No node of {name} has the attribute {shown(attribute)}.")
    weights = []
    for node, data in objects.items():
        weights += [(node, task, data[key]) for task, key in tasks.items() if key in data]
        for key in tasks.values():
            data.pop(key, None)
        for key in _MAPPING_KEYS:
            if isinstance(data.get(key), Mapping):
                weights += [(node, task, weight) for task, weight in data.pop(key).items()]
    return weights


def _attribute(data: Attributes, role: str, options: Options) -> Any:
    """An edge's weight. One that is missing is a fault, where a blank would drop the edge."""
    chosen = options.columns.get(role)
    keys = [chosen] if chosen else best_matches(map(str, data), ROLES[role])
    return data.get(keys[0], "(missing)") if keys else "(missing)"

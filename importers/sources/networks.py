"""Import nodes and links, from a NetworkX graph or from a file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.assembly.build import build
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.documents import ACCURACY_KEYS
from toss_neo.importers.formats.networks.network import Attributes, Link, Network, Node
from toss_neo.importers.link_rules import ByMeasure
from toss_neo.importers.options import NetworkXGraph, Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.recipe import begin
from toss_neo.importers.roles import find_column
from toss_neo.importers.sheet import Sheet, as_text, distinct_text
from toss_neo.importers.social.columns import holds_both_directions, mirrors
from toss_neo.importers.sources.frames import frame_sheet
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import ROLES, TableName, best_matches
from toss_neo.options import keywords_of

_KIND_KEYS = ("kind", "type", "labels")
Columns = dict[str, list[Any]]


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
    options, findings = begin(options)
    reading = findings.reading("objects")
    reading.name = "the graph"
    sheets = [] if accuracy is None else [frame_sheet(accuracy, "accuracy", findings)]
    for are_tasks in (False, True):
        _check_distinct(node for node, data in graph.nodes.items() if _is_task(data) == are_tasks)
    network = Network(
        [Node(node, dict(data)) for node, data in graph.nodes.items()],
        [Link(*edge) for edge in graph.edges(data=True)],
        graph.is_directed(),
    )
    return build_network(network, reading, sheets, options, findings)


def build_network(
    network: Network,
    reading: Reading,
    accuracy: Sequence[Sheet],
    options: Options,
    findings: Findings,
) -> Tables:
    """Validate a graph. `reading` is that of its nodes, and `accuracy` any sheets beside it."""
    name, edges = reading.name, findings.reading("social")
    _choose_ids(network, reading, accuracy, options, findings)
    reading.ids = network.id_name
    tasks = {node: None for node, data in network.nodes if _is_task(data)}
    objects = [node for node in network.nodes if not _is_task(node.attributes)]
    weights, links = _take_mappings(objects), []
    is_weighted = any("weight" in data for *_, data in network.links)
    if network.weight and (is_weighted or tasks or isinstance(options.links, ByMeasure)):
        for link in network.links:
            link.attributes.setdefault("weight", network.weight)
    for link in network.links:
        is_task = [end in tasks for end in link[:2]]
        if all(is_task):
            findings.count("edges between tasks dropped", 1, name)
        elif any(is_task):
            owner, task = link[:2] if is_task[1] else (link.target, link.source)
            weights.append((owner, task, _weight(link.attributes, options)))
        else:
            links.append(link)
    if accuracy and weights:
        raise InputError(f"{name} holds accuracies of its own. Give them in one place only.")

    names = {str(key) for link in links for key in link.attributes}
    if edges.directed is None:
        edges.directed = network.directed or holds_both_directions(names)
    sheets: list[tuple[TableName, Sheet]] = [
        ("objects", replace(node_sheet(name, objects), spelled=True, reading=reading)),
        (
            "social",
            replace(link_sheet(name, links, directed=edges.directed), spelled=True, reading=edges),
        ),
    ]
    accuracy = [weight_sheet(name, weights)] if weights else accuracy
    sheets += [("accuracy", sheet) for sheet in accuracy]
    settled = {"id", "source", "target", *([] if accuracy else ["accuracy"])}
    columns = {role: column for role, column in options.columns.items() if role not in settled}
    options = replace(options, columns=columns)
    if isinstance(options.links, ByMeasure) and not edges.directed:
        options = replace(options, links=replace(options.links, one_way=True))
    return build(sheets, options, findings, map(as_text, tasks), whole=True)


def _choose_ids(
    network: Network,
    reading: Reading,
    accuracy: Sequence[Sheet],
    options: Options,
    findings: Findings,
) -> None:
    """Take the ids from the attribute that the user names, or that an accuracy table uses."""
    attributes = list(dict.fromkeys(key for _, data in network.nodes for key in data))
    name, chosen = reading.name, options.columns.get("id", reading.ids)
    if chosen is None:
        # igraph and APOC number their nodes `n0`, `n1`, and keep the names in an attribute.
        wanted = {text for sheet in accuracy for text in _owners(sheet, options)}
        if (
            reading.is_fixed
            or not wanted
            or not wanted.isdisjoint(as_text(node.id) for node in network.nodes)
        ):
            return
        fits = {
            key: len(wanted.intersection(as_text(data[key]) for _, data in network.nodes))
            for key in attributes
            if network.identifies(key)
        }
        if not fits or 2 * fits[chosen := max(fits, key=fits.__getitem__)] <= len(wanted):
            return
        findings.guess(name, f"The ids are the nodes' {shown(chosen)}, which the accuracies use.")
    elif chosen not in attributes and chosen in ("id", network.id_name):
        return
    elif not network.identifies(chosen):
        raise InputError(
            f"--column id={chosen} needs each node of {name} to have its own {shown(chosen)}."
        )
    network.relabel(chosen)


def _owners(sheet: Sheet, options: Options) -> list[str]:
    heading = find_column(sheet, "object", options) or next(iter(sheet.headings), None)
    return distinct_text(sheet.cells[heading])[1] if heading else []


def _is_task(data: Attributes) -> bool:
    # Neo4j's own exports write labels as `:Task` or `["Task"]`.
    return any(str(data.get(key)).lower() in ("task", ":task", "['task']") for key in _KIND_KEYS)


def _check_distinct(nodes: Iterable[Any]) -> None:
    seen: dict[str, Any] = {}
    for node in nodes:
        if (other := seen.setdefault(as_text(node), node)) is not node:
            raise InputError(
                f"In the graph, the nodes {shown(other)} and {shown(node)} would have one id, "
                "since ids are text. Relabel one."
            )


def _take_mappings(objects: list[Node]) -> list[tuple[Any, Any, Any]]:
    """Take the mappings of tasks to accuracies out of the nodes' attributes."""
    return [
        (node, task, weight)
        for node, data in objects
        for key in ACCURACY_KEYS
        if isinstance(data.get(key), Mapping)
        for task, weight in data.pop(key).items()
    ]


def _weight(data: Attributes, options: Options) -> Any:
    """An edge's accuracy. One that is missing is a fault, where a blank would drop the edge."""
    chosen = options.columns.get("accuracy")
    keys = [chosen] if chosen else best_matches(map(str, data), ROLES["accuracy"])
    return data.get(keys[0], "(missing)") if keys else "(missing)"


def node_sheet(name: str, nodes: Sequence[tuple[Any, Attributes]]) -> Sheet:
    """The objects table of nodes with attributes."""
    columns: Columns = {"id": [as_text(node) for node, _ in nodes]}
    _add_attributes(columns, [data for _, data in nodes])
    return _sheet(name, columns, [shown(node) for node, _ in nodes], "node")


def link_sheet(name: str, links: Sequence[tuple[Any, Any, Attributes]], *, directed: bool) -> Sheet:
    """The social table of edges with attributes."""
    ends = [(as_text(start), as_text(end)) for start, end, _ in links]
    records = [data for *_, data in links]
    if not directed:
        # In a table, a reversed row is the other direction of one link. Here it is a second link.
        mirrored, seen = mirrors({str(key) for data in records for key in data}), set()
        for at, pair in enumerate(ends):
            if pair[::-1] in seen:
                ends[at] = pair[::-1]
                records[at] = {mirrored.get(key, key): value for key, value in records[at].items()}
            else:
                seen.add(pair)
    columns: Columns = {"source": [pair[0] for pair in ends], "target": [pair[1] for pair in ends]}
    _add_attributes(columns, records)
    return _sheet(name, columns, _labels(links), "edge")


def weight_sheet(name: str, edges: Sequence[tuple[Any, Any, Any]]) -> Sheet:
    """The accuracy table of edges, each as its object, its task and its weight."""
    headings = ["object", "task", "accuracy"]
    columns = {
        heading: [as_text(edge[at]) for edge in edges] for at, heading in enumerate(headings)
    }
    return _sheet(name, columns, _labels(edges), "edge")


def _add_attributes(columns: Columns, records: list[Attributes]) -> None:
    """Add a column for each attribute, but for one that only repeats the ids."""
    ids = dict(columns)
    for key in dict.fromkeys(key for data in records for key in data):
        values = [data.get(key) for data in records]
        if key in ids and list(map(as_text, values)) == ids[key]:
            continue
        heading = f"other_{key}" if key in ids else str(key)
        while heading in columns:
            heading += "_"
        columns[heading] = values


def _labels(edges: Sequence[tuple[Any, Any, Any]]) -> list[str]:
    return [f"{shown(start)} to {shown(end)}" for start, end, _ in edges]


def _sheet(name: str, columns: Columns, labels: list[str], unit: str) -> Sheet:
    index, headings = pd.Index(labels, dtype=object), pd.Index(list(columns), dtype=object)
    cells = pd.DataFrame(columns, index, headings, dtype=object)
    return Sheet(name, cells, unit, typed=True, exact=True)

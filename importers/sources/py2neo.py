"""To and from py2neo. It is an optional extra, since it is no longer maintained."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.assembly.build import build
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import Sheet, as_text
from toss_neo.importers.sources.networks import link_sheet, node_sheet, weight_sheet
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.schema import STORED_FORM, Schema


def connection_of(graph: Any) -> tuple[str, str, str, str | None]:
    """The URI, user, password and database of a `py2neo.Graph`."""
    if not isinstance(graph, _py2neo().Graph):
        raise InputError(f"Connect with a URI or a py2neo.Graph, not {type(graph).__name__}.")
    profile = graph.service.profile
    if profile.protocol != "bolt":
        raise InputError(f"{profile.uri} is HTTP. Open the py2neo.Graph with a bolt:// URI.")
    scheme = profile.scheme
    if profile.routing:
        scheme = "neo4j" + "".join(scheme.partition("+")[1:])
    host = f"[{profile.host}]" if ":" in profile.host else profile.host
    return f"{scheme}://{host}:{profile.port_number}", profile.user, profile.password, graph.name


def from_py2neo(subgraph: Any, *, schema: Schema = STORED_FORM) -> Tables:
    """Import a `py2neo.Subgraph`, whose labels and types are the stored form's or `schema`'s."""
    if not isinstance(subgraph, _py2neo().Subgraph):
        raise InputError(f"from_py2neo takes a py2neo.Subgraph, not {type(subgraph).__name__}.")
    # Tables have no nodes that only relay, so those become objects with no accuracy.
    objects = _ids(subgraph, schema.network_labels, schema.object_id)
    members = {node for node in objects if any(map(node.has_label, schema.object_labels))}
    tasks = _ids(subgraph, [schema.task_label], schema.task_id)
    if subgraph.nodes and not objects:
        labels = sorted(set(chain.from_iterable(node.labels for node in subgraph.nodes)))
        raise InputError(
            f"No node has the label {schema.object_label!r}. The labels are {listed(labels)}. "
            "Map yours with schema=Schema(object_label=...)."
        )
    findings = Findings()
    findings.count("nodes of other labels skipped", len(subgraph.nodes) - len(objects | tasks))
    social, accuracy = [], []
    for edge in subgraph.relationships:
        kind, start, end = type(edge).__name__, edge.start_node, edge.end_node
        owner, task = (end, start) if schema.accuracy_reversed else (start, end)
        if kind in schema.social_types and start in objects and end in objects:
            properties = {key: from_py2neo_value(edge[key]) for key in edge}
            social.append((objects[start], objects[end], properties))
        elif kind == schema.accuracy_type and owner in members and task in tasks:
            weight = edge.get(schema.weight, "(missing)") if schema.weight else 1
            accuracy.append((objects[owner], tasks[task], weight))
        else:
            findings.count("other relationships skipped", 1)
    nodes = [
        (name, {key: from_py2neo_value(node[key]) for key in node if key != schema.object_id})
        for node, name in objects.items()
    ]
    sheets: dict[TableName, Sheet] = {
        "objects": node_sheet("the subgraph", nodes),
        "social": link_sheet("the subgraph", social, directed=False),
        "accuracy": weight_sheet("the subgraph", accuracy),
    }
    options = Options(scale=None if schema.scale == 1 else schema.scale)
    return build([*sheets.items()], options, findings, tasks.values())


def to_subgraph(result: Any) -> Any:
    """A result's members, its tasks and the edges among them, as new nodes in the stored form."""
    py2neo = _py2neo()

    def node(label: str, properties: dict[str, Any]) -> Any:
        made = py2neo.Node(label)
        made.update({key: to_py2neo_value(value) for key, value in properties.items()})
        # With these, `Graph.merge` finds the nodes that the database already holds.
        made.__primarylabel__, made.__primarykey__ = label, "id"
        return made

    if not result.members:
        return py2neo.Subgraph()
    tasks = {task: node("Task", {"id": task}) for task in result.query.tasks}
    members = {
        member.id: node("SIoTObject", {**member.properties, "id": member.id})
        for member in result.members
    }
    edges = [py2neo.Relationship(members[a], "SOCIAL", members[b]) for a, b in result.edges]
    edges += [
        py2neo.Relationship(members[member.id], "ACCURACY", tasks[task], weight=float(weight))
        for member in result.members
        for task, weight in member.accuracy.items()
        if weight
    ]
    return py2neo.Subgraph([*members.values(), *tasks.values()], edges)


def _ids(subgraph: Any, labels: Sequence[str], key: str) -> dict[Any, str]:
    """The id of each node with one of the labels, in order, since a subgraph's nodes have none."""
    ids = {node: as_text(node[key]) for node in subgraph.nodes if any(map(node.has_label, labels))}
    owners: dict[str, str] = {}
    for node, name in ids.items():
        label = next(filter(node.has_label, labels))
        if not name:
            raise InputError(f"A {label} node has no {key!r} property: {shown(dict(node))}.")
        if (other := owners.setdefault(name, label)) != label:
            raise InputError(f"A {other} node and a {label} node share the {key} {shown(name)}.")
    return dict(sorted(ids.items(), key=lambda item: item[1]))


def _py2neo() -> Any:
    try:
        import py2neo
    except ImportError:
        raise InputError("This needs py2neo: pip install 'toss-neo[py2neo]'.") from None
    return py2neo


def from_py2neo_value(value: Any) -> Any:
    """A property of a py2neo node, as the driver takes it.

    py2neo has its own times and points, from the package `interchange`. The driver refuses them.
    """
    if isinstance(value, list):
        return [from_py2neo_value(item) for item in value]
    if not type(value).__module__.startswith("interchange"):
        return value

    from neo4j import spatial, time

    kind = type(value).__name__
    if kind in ("CartesianPoint", "WGS84Point"):
        return getattr(spatial, kind)(tuple(value))
    if kind == "Duration":
        months, days, seconds, fraction = value
        nanoseconds = round(fraction * 1e9)
        return time.Duration(months=months, days=days, seconds=seconds, nanoseconds=nanoseconds)
    return value.to_native()


def to_py2neo_value(value: Any) -> Any:
    """A property of a `Member`, in which a point is a mapping of its axes, as py2neo takes it."""
    if isinstance(value, list):
        return [to_py2neo_value(item) for item in value]
    if not isinstance(value, dict):
        return value

    from interchange import geo

    kind = geo.WGS84Point if "latitude" in value else geo.CartesianPoint
    return kind(tuple(value.values()))

"""A JSON document with a list of nodes and a list of links, wherever in it they stand.

That covers NetworkX's and D3's node-link data, NetJSON, meshviewer, Zigbee2MQTT's map, Cytoscape
and graphology. They differ in what they call things, so the names are worked out from the data.
"""

import re
from collections.abc import Iterator
from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.formats.delimited.parsers import records as text_rows
from toss_neo.importers.formats.documents import ACCURACY_KEYS
from toss_neo.importers.formats.documents.records import WRAPPERS, Row, flatten, mappings
from toss_neo.importers.formats.networks.network import Link, Network, Node
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import as_text
from toss_neo.importers.vocabulary import ROLES, TABLE_NAMES, best_matches, key

_NODES = [{"nodes"}, {"vertices"}, *TABLE_NAMES["objects"]]
_LINKS = [{"links", "edges"}, {"relationships", "rels", "connections"}, *TABLE_NAMES["social"]]
_LINKS += [{"adjacency"}]
Ends = tuple[Any, Any]

_ID_WORDS = [*ROLES["id"], {"key", "ieeeaddr", "uuid", "mac"}, {"name"}, {"label"}]


def _find_graphs(document: Any) -> dict[str, dict[str, Any]]:
    """The mappings that hold both nodes and links, by their paths."""
    places = [(path.rstrip("."), mapping) for path, mapping in mappings(document)]
    if found := {path: mapping for path, mapping in places if _is_graph(mapping)}:
        return found
    lists = [(f"{path}.{name}", items) for path, one in places for name, items in one.items()]
    return {
        f"{path}.{at}".lstrip("."): item
        for path, items in [("", document), *lists]
        if isinstance(items, list)
        for at, item in enumerate(items, start=1)
        if isinstance(item, dict) and _is_graph(item)
    }


def read_node_link(document: Any, name: str, options: Options, findings: Findings) -> Network:
    """The one graph in a parsed document."""
    graphs = _find_graphs(document) or _links_alone(document) or _in_one_list(document)
    if not graphs:
        raise InputError(
            f"{name} is JSON, but has no list called links or edges. If it holds a table, use "
            "toss import tables, with --objects for devices or GeoJSON, or --social for links."
        )
    if len(graphs) > 1:
        raise InputError(
            f"{name} has the graphs {listed(list(graphs))}. Choose one with '{name}#GRAPH'."
        )
    (graph,) = graphs.values()
    if isinstance(document, dict):  # Cytoscape says these beside its `elements`.
        graph = {word: document.get(word) for word in ("directed", "multigraph")} | graph
    node_keys, (link_key, *others) = _keys(graph, _NODES), _keys(graph, _LINKS)
    if others:
        raise InputError(f"{name} has both {listed([link_key, *others])}. Keep one list of links.")
    nodes = flatten(
        _node_records(graph[node_keys[0]] if node_keys else []), name, whole=ACCURACY_KEYS
    )
    records = _link_records(graph[link_key], nodes if key(link_key) == "adjacency" else None)
    source, target = (_end_key(records, role, name, options) for role in ("source", "target"))
    ends = [(record.pop(source, None), record.pop(target, None)) for record in records]
    if not nodes:
        names = (end.get("id") if isinstance(end, dict) else end for pair in ends for end in pair)
        nodes = [{"id": text} for text in dict.fromkeys(map(as_text, names)) if text]
    network, pairs = identify_nodes(nodes, ends, name, findings)
    rows = flatten(records, name)
    _drop_redundant(rows, pairs, ["key"] if graph.get("multigraph") else [])
    network.links = [Link(*pair, row) for pair, row in zip(pairs, rows, strict=True)]
    network.directed = _is_directed(graph, network.links)
    for record in (*nodes, *rows):
        record.update({field: None for field, value in record.items() if value == ""})
    if (network.id_name, source, target) != ("id", "source", "target"):
        by = shown(network.id_name) if network.id_name else "place in the list"
        findings.guess(
            name, f"A node's id is its {by}, and a link's ends are {listed([source, target])}."
        )
    return network


def apoc_rows(data: bytearray, name: str) -> list[Row]:
    """The nodes and relationships in the CSV of Neo4j's APOC, if that is what the text is."""
    if not (found := re.match(rb'"?_id"?(.)"?_labels\b', data)):
        return []
    (_, header), *rows = text_rows(data, name, found[1].decode())
    own = {"_labels": "labels", "_type": "label", "id": "other_id", "label": "other_label"}
    names = [own.get(heading, heading) for heading in header]
    pairs = (zip(names, row, strict=False) for _, row in rows)
    return [{field: cell for field, cell in pair if cell.strip()} for pair in pairs]


def _in_one_list(document: Any) -> dict[str, dict[str, Any]]:
    """Cytoscape's flat `elements` and APOC's exports have nodes and links in one list."""
    items = document.get("elements") if isinstance(document, dict) else document
    graph: dict[str, Any] = {"nodes": [], "links": []}
    for item in items if isinstance(items, list) else []:
        match item:
            case {"_start": start, "_end": end} | {
                "type": "relationship",
                "start": start,
                "end": end,
            }:
                own = {n: item[n] for n in item if n.strip("_") not in ("start", "end", "label")}
                own = {f"other_{n}" if n in ("source", "target") else n: v for n, v in own.items()}
                own |= {"source": start, "target": end, "type": item.get("label")}
                graph["links"].append(own)
            case {"data": {"source": _, "target": _}}:
                graph["links"].append({n: v for n, v in item.items() if n != "group"})
            case {"_id": _} | {"type": "node"} | {"data": {"id": _}}:
                marks = [("type", "node"), ("group", "nodes")]
                graph["nodes"].append(dict(pair for pair in item.items() if pair not in marks))
    return {"": graph} if graph["nodes"] else {}


def _links_alone(document: Any) -> dict[str, dict[str, Any]]:
    """The mappings that hold links and list no nodes, which leaves the links to name them."""
    places = mappings(document)
    return {path.rstrip("."): one for path, one in places if _keys(one, _LINKS[:1])}


def _keys(mapping: dict[str, Any], ranks: list[set[str]]) -> list[str]:
    return best_matches((name for name in mapping if isinstance(mapping[name], list | dict)), ranks)


def _is_graph(mapping: dict[str, Any]) -> bool:
    return bool(_keys(mapping, _NODES) and _keys(mapping, _LINKS))


def _node_records(items: list[Any] | dict[str, Any]) -> list[Row]:
    if isinstance(items, list):
        return [item if isinstance(item, dict) else {"id": item} for item in items]
    records = {name: item if isinstance(item, dict) else {} for name, item in items.items()}
    return [{"key" if "id" in item else "id": name} | item for name, item in records.items()]


def _link_records(items: list[Any] | dict[str, Any], owners: list[Row] | None) -> list[Row]:
    """A record for each link. With `owners`, an item lists the neighbours of one of them."""
    records = []
    for at, item in enumerate(items.values() if isinstance(items, dict) else items):
        match item:
            case list() if owners is not None and at < len(owners):
                for other in _node_records(item):
                    ends = {"source": owners[at].get("id"), "target": other.pop("id", None)}
                    records.append(other | ends)
            case [source, target, *more]:
                extra = more[0] if more else {}
                extra = extra if isinstance(extra, dict) else {"weight": extra}
                records.append(extra | {"source": source, "target": target})
            case dict():
                for wrapper in sorted(WRAPPERS & item.keys()):
                    if isinstance(inner := item[wrapper], dict):
                        item |= {name: inner.pop(name) for name in list(inner) if name not in item}
                records.append(item)
            case _:
                records.append({})
    return records


def _end_key(records: list[Row], role: str, name: str, options: Options) -> str:
    keys = list(dict.fromkeys(field for record in records for field in record))
    chosen = options.columns.get(role)
    found = best_matches(keys, ROLES[role] if chosen is None else [{key(str(chosen))}])
    if records and len(found) != 1:
        raise InputError(
            f"The links in {name} have the keys {listed(keys)}. Name the one that is the {role} "
            f"with --column {role}=NAME."
        )
    return found[0] if found else role


def _drop_redundant(rows: list[Row], pairs: list[tuple[Any, Any]], unwanted: list[str]) -> None:
    """Drop the fields that only repeat an end of the link, or are always empty."""
    for field in dict.fromkeys(field for row in rows for field in row):
        repeats = (
            all(row.get(field) == pair[end] for row, pair in zip(rows, pairs, strict=True))
            for end in (0, 1)
            # A number may equal an id by chance.
            if isinstance(pairs[0][end], str)
        )
        if field in unwanted or any(repeats) or all(row.get(field) in (None, []) for row in rows):
            for row in rows:
                row.pop(field, None)


def _is_directed(graph: dict[str, Any], links: list[Link]) -> bool:
    """If the document does not say, whether it lists any pair in both directions."""
    match graph:
        case {"directed": bool(directed)}:
            return directed
        case {"options": {"type": "directed" | "undirected" as kind}}:
            return bool(kind == "directed")
    pairs = {(as_text(start), as_text(end)) for start, end, _ in links}
    return any((end, start) in pairs for start, end in pairs if start != end)


def identify_nodes(
    rows: list[Row], ends: list[Ends], name: str, findings: Findings
) -> tuple[Network, list[Ends]]:
    """The nodes under their ids, and the ends of each link as such ids."""
    network = Network([Node(at, row) for at, row in enumerate(rows)])
    fields = list(dict.fromkeys(field for row in rows for field in row))
    likely = [field for words in _ID_WORDS for field in fields if key(field) in words]
    # A field called id is one even if it has faults, which the checks then report.
    usable = [field for field in likely if key(field) == "id" or network.identifies(field)]
    others = (field for field in fields if field not in likely and network.identifies(field))
    field = _best_match(rows, [end for pair in ends for end in pair], usable, others)
    pairs = [(_named(start, field), _named(end, field)) for start, end in ends]

    if field is None and usable:
        field = usable[0]
        ids = {str(at): row.get(field) for at, row in enumerate(rows)}
        if any(as_text(value) in ids for value in ids.values()):
            findings.warn(
                f"{name}: the links were read as counting the nodes from 0, since that fits them "
                f"better than the nodes' {shown(field)}. If that is wrong, add the missing nodes."
            )
        findings.guess(name, "Its links name the nodes by their places in the list, from 0.")
        pairs = [(ids.get(as_text(one), one), ids.get(as_text(two), two)) for one, two in pairs]
    if field is not None:
        network = Network([Node(row.pop(field, None), row) for row in rows], id_name=field)
    return network, pairs


def _best_match(
    rows: list[Row], ends: list[Any], likely: list[str], others: Iterator[str]
) -> str | None:
    """The first field that accounts for the most ends. None stands for the place in the list."""
    plain = {as_text(end) for end in ends if not isinstance(end, dict)}
    nested = [end for end in ends if isinstance(end, dict)]

    def share(field: str | None) -> float:
        wanted = plain | {as_text(_named(end, field)) for end in nested}
        values = range(len(rows)) if field is None else (row.get(field) for row in rows)
        return len(wanted.intersection(map(as_text, values))) / len(wanted) if wanted else 1

    best = max([*likely, None], key=share)
    return best if share(best) == 1 else max([best, *others], key=share)


def _named(end: Any, field: str | None) -> Any:
    """An end may be a whole node, or a few of its fields."""
    return end.get(field or "index") if isinstance(end, dict) else end

"""GML. NetworkX's parser is not used, since it reads igraph's `1e-05` as 1 and a key `e`."""

import html
import re
from typing import Any

from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.documents import ACCURACY_KEYS
from toss_neo.importers.formats.documents.records import flatten
from toss_neo.importers.formats.networks.network import Attributes, Link, Network, Node
from toss_neo.importers.formats.xml_events import unreadable
from toss_neo.limits import MAX_NESTING

_FORM = "GML"
_TOKEN = re.compile(r'#[^\r\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"#]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_WHOLE = re.compile(r"[+-]?\d{1,300}", re.ASCII)
_REAL = re.compile(r"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf|nan)", re.I | re.ASCII)
# Only these may have a bare word for a value. Anywhere else, it shows that a value is missing.
_NAMES = ("id", "label", "source", "target")
_ENTITY = re.compile(r"&#?\w{1,30};")
# NetworkX writes a list by repeating its key, and puts this before a list of one.
_LIST_START = "_networkx_list_start"


def read_gml(text: str, name: str, findings: Findings) -> Network:
    """Read the file's graph. Labels are the ids, if each node has one of its own."""
    graph = _parse(text, name).get("graph")
    if not isinstance(graph, dict):
        cause = "it has several graphs" if isinstance(graph, list) else "it has no graph [ ... ]"
        raise unreadable(name, _FORM, cause)
    network = Network(directed=graph.get("directed") == 1)
    for data in _records(graph, "node", name):
        network.nodes.append(Node(data.pop("id", None), data))
    for data in _records(graph, "edge", name):
        if graph.get("multigraph") == 1:
            data.pop("key", None)
        network.links.append(Link(data.pop("source", None), data.pop("target", None), data))
    ids = {str(node.id) for node in network.nodes}
    # Among labels, an edge to a number that no node has could pass for an edge to a label.
    for link in network.links:
        if missing := [end for end in link[:2] if str(end) not in ids]:
            raise unreadable(name, _FORM, f"an edge ends at {shown(missing[0])}, which is no node")
    if len(ids) == len(network.nodes) and network.identifies("label"):
        network.relabel("label")
    elif any("label" in data for _, data in network.nodes):
        findings.guess(
            name, "Some labels are blank or repeated, so the nodes' numbers are the ids."
        )
    return network


def _records(graph: Attributes, kind: str, name: str) -> list[Attributes]:
    items = graph.pop(kind, [])
    items = items if isinstance(items, list) else [items]
    if not all(isinstance(item, dict) for item in items):
        raise unreadable(name, _FORM, f"each {kind} needs its attributes in [ ... ]")
    return flatten(items, name, wrappers=(), whole=ACCURACY_KEYS)


def _parse(text: str, name: str) -> Attributes:
    """Nested mappings, in which a key that is repeated has a list."""
    levels: list[Attributes] = [{}]
    key = None
    for found in _TOKEN.finditer(text):
        token = found[0]
        try:
            if token[0] == "#":
                continue
            if key is None and token == "]" and len(levels) > 1:
                levels.pop()
            elif key is None:
                if not _KEY.fullmatch(key := token):
                    raise ValueError(f"{shown(token)} stands where a key should")
            else:
                value = {} if token == "[" else _value(key, token)
                _add(levels[-1], key, value)
                key = None
                if token == "[":
                    levels.append(value)
                if len(levels) > MAX_NESTING:
                    raise ValueError(f"it is nested over the limit of {MAX_NESTING} levels")
        except ValueError as error:
            line = text.count("\n", 0, found.start()) + 1
            raise unreadable(name, _FORM, f"in line {line}, {error}") from None
    if key is not None or len(levels) > 1:
        raise unreadable(name, _FORM, "it ends too soon")
    return levels[0]


def _value(key: str, token: str) -> Any:
    if token[0] == '"':
        if len(token) == 1 or token[-1] != '"':
            raise ValueError("a quote is not closed")
        if token in ('"[]"', '"()"', f'"{_LIST_START}"'):
            return []
        return _ENTITY.sub(lambda found: html.unescape(found[0]), token[1:-1]) or None
    if _WHOLE.fullmatch(token):
        return int(token)
    if key in _NAMES and _KEY.fullmatch(token):
        return token
    if _REAL.fullmatch(token):
        return float(token)
    raise ValueError(f"{shown(key)} has {shown(token)}, which is no number or quoted text")


def _add(mapping: Attributes, key: str, value: Any) -> None:
    if key not in mapping:
        mapping[key] = value
    elif isinstance(mapping[key], list):
        mapping[key].append(value)
    else:
        mapping[key] = [mapping[key], value]

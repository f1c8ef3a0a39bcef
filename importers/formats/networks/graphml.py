"""GraphML, with nested graphs, and as yEd and Neo4j's APOC write it."""

from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element

from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.networks.network import Attributes, Link, Network, Node
from toss_neo.importers.formats.typed_values import declared_value
from toss_neo.importers.formats.xml_events import elements, unreadable

_FORM = "GraphML"


class _Key(NamedTuple):
    name: str
    kind: str = "string"
    domain: str = "all"
    default: str | None = None


def read_graphml(stream: IO[bytes], name: str, findings: Findings) -> Network:
    """Every graph in the file, as one. A node that holds a graph is a node too."""
    keys: dict[str, _Key] = {}
    network, graphs = Network(), 0
    links: dict[bool, list[Link]] = {True: [], False: []}
    for element, around in elements(stream, name, _FORM):
        if element.tag == "key":
            keys[element.get("id", "")] = _key(element)
        elif element.tag == "graph":
            graphs += 1
        elif not around or around[-1].tag != "graph":
            continue
        elif element.tag == "node":
            network.nodes.append(Node(element.get("id"), _data(element)))
            del around[-1][:]  # Its parent would keep each one.
        elif element.tag == "edge":
            usual = around[-1].get("edgedefault") == "directed"
            directed = element.get("directed", str(usual)).lower() in ("true", "1")
            links[directed].append(
                Link(element.get("source"), element.get("target"), _data(element))
            )
            del around[-1][:]
        elif element.tag == "hyperedge":
            raise unreadable(name, _FORM, "it has a hyperedge, and a link joins just two objects")
    if not graphs:
        raise unreadable(name, _FORM, "it has no graph element")
    if graphs > 1:
        findings.guess(name, f"Its {graphs:,} graphs, nested ones included, were read as one.")
    _resolve([node.attributes for node in network.nodes], keys, "node", name)
    _resolve([link.attributes for link in links[True] + links[False]], keys, "edge", name)
    network.add_links(links[True], links[False])
    declared = {node.id for node in network.nodes}
    ends = dict.fromkeys(end for link in network.links for end in link[:2] if end not in declared)
    network.nodes += [Node(end, {}) for end in ends if end]
    findings.count("objects that only an edge names added", len(ends), name)
    return network


def _key(element: Element) -> _Key:
    name = element.get("attr.name") or element.get("yfiles.type") or element.get("id", "")
    # APOC declares a list by `attr.list`, and writes it as JSON. It stays that text.
    kind = "string" if element.get("attr.list") else element.get("attr.type", "string").lower()
    return _Key(name, kind, element.get("for", "all"), element.findtext("default"))


def _data(element: Element) -> Attributes:
    """The text of each datum by its key's id, and what a drawing shows by a `_Key` of its own."""
    found: Attributes = {}
    for data in element:
        if data.tag == "data" and len(data):
            found |= {_Key(name): text for name, text in _drawn(data).items() if text}
        elif data.tag == "data":
            found[data.get("key", "")] = data.text or ""
    return found


def _drawn(data: Element) -> dict[str, str | None]:
    """The place, label and shape that yEd keeps in elements of its own."""
    found: dict[str, str | None] = {}
    for part in data.iter():
        if part.tag == "Geometry":
            found = {"x": part.get("x"), "y": part.get("y")} | found
        elif part.tag in ("NodeLabel", "EdgeLabel"):
            found.setdefault("label", part.text)
        elif part.tag in ("Shape", "GenericNode"):
            found["shape_type"] = part.get("type") or part.get("configuration")
    return found


def _resolve(records: list[Attributes], keys: dict[str, _Key], domain: str, name: str) -> None:
    """Give data the names, types and defaults of their keys, which may be declared after them."""
    defaults = {
        key.name: _value(key, key.default, name)
        for key in keys.values()
        if key.default is not None and key.domain in (domain, "all")
    }
    for record in records:
        data = list(record.items())
        record.clear()
        record |= defaults
        for given, text in data:
            key = given if isinstance(given, _Key) else keys.get(given) or _Key(given)
            record[key.name] = _value(key, text, name)


def _value(key: _Key, text: str, name: str) -> Any:
    try:
        return declared_value(text, key.kind)
    except ValueError:
        cause = f"{shown(key.name)} is declared as {key.kind}, but has the value {shown(text)}"
        raise unreadable(name, _FORM, cause) from None

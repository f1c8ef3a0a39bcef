"""GEXF, the form that Gephi saves."""

import re
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element

from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.networks.network import Attributes, Link, Network, Node
from toss_neo.importers.formats.typed_values import declared_value
from toss_neo.importers.formats.xml_events import elements, unreadable

_FORM = "GEXF"
_ITEM = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|([^|,;]+))""")


class _Column(NamedTuple):
    title: str
    kind: str = "string"
    default: str | None = None


def read_gexf(stream: IO[bytes], name: str, findings: Findings) -> Network:
    """The nodes at every level, and their edges. Colours, sizes and shapes are left out."""
    columns: dict[str, dict[str, _Column]] = {"node": {}, "edge": {}}
    network = Network(weight=1.0)
    links: dict[bool, list[Link]] = {True: [], False: []}
    for element, around in elements(stream, name, _FORM):
        get = element.get
        if element.tag == "attribute" and around:
            title = get("title") or get("id", "")
            column = _Column(title, get("type", "string").lower(), element.findtext("default"))
            columns.setdefault(around[-1].get("class", "node"), {})[get("id", "")] = column
        elif element.tag in ("node", "edge") and len(around) > 1:
            data = _attributes(element, columns[element.tag], name, findings)
            if element.tag == "node":
                network.nodes.append(Node(get("id"), data))
            else:
                directed = get("type", around[1].get("defaultedgetype")) == "directed"
                links[directed].append(Link(get("source"), get("target"), data))
            del around[-1][:]  # Its parent would keep each one.
    network.add_links(links[True], links[False])
    if all(data.get("label", node) == node for node, data in network.nodes):
        for _, data in network.nodes:
            data.pop("label", None)
    return network


def _attributes(
    element: Element, columns: dict[str, _Column], name: str, findings: Findings
) -> Attributes:
    data: Attributes = {word: text for word in ("label", "kind") if (text := element.get(word))}
    if weight := element.get("weight"):
        data["weight"] = _value(_Column("weight", "double"), weight, name)
    if (position := element.find("position")) is not None:
        data |= {
            axis: _value(_Column(axis, "double"), position.get(axis, ""), name) for axis in "xy"
        }
    for column in columns.values():
        if column.default is not None:
            data[column.title] = _value(column, column.default, name)
    given: Attributes = {}
    for values in element.findall("attvalues"):
        for one in values:
            key = one.get("for") or one.get("id", "")
            column = columns.get(key) or _Column(key)
            value = _value(column, one.get("value", ""), name)
            if column.title in given and given[column.title] != value:
                findings.warn(
                    f"{name}: {shown(column.title)} changes over time, and the last value listed "
                    "was kept. For another moment, export that one from Gephi."
                )
            given[column.title] = value
    return data | given


def _value(column: _Column, text: str, name: str) -> Any:
    try:
        if not column.kind.startswith("list"):
            return declared_value(text, column.kind)
        # Version 1.3 writes `[a, b]`, and earlier ones `a|b`.
        items = ("".join(found).strip() for found in _ITEM.findall(text.strip("[]")))
        return [declared_value(item, column.kind.removeprefix("list")) for item in items if item]
    except ValueError:
        cause = f"{shown(column.title)} is declared as {column.kind}, but is {shown(text)}"
        raise unreadable(name, _FORM, cause) from None

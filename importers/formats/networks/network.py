"""A graph as any file holds it: nodes and links with attributes."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from toss_neo.errors import InputError
from toss_neo.importers.findings import shown
from toss_neo.importers.formats.documents.records import check_filling
from toss_neo.importers.formats.typed_values import declared_value, plain_kind
from toss_neo.importers.sheet import as_text, is_blank
from toss_neo.limits import MAX_COLUMNS, MAX_FIELD_CHARS

Attributes = dict[Any, Any]


class Node(NamedTuple):
    """A node, under the id by which its links name it."""

    id: Any
    attributes: Attributes


class Link(NamedTuple):
    """An edge of the file."""

    source: Any
    target: Any
    attributes: Attributes


@dataclass
class Network:
    """Nodes and links, before any check.

    Attributes:
        directed: Whether a link holds for one direction only.
        id_name: The attribute that the ids came from, if the file gave them a name.
        weight: What the format takes a link with no weight to have.
    """

    nodes: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    directed: bool = False
    id_name: str | None = None
    weight: float | None = None

    def add_links(self, directed: list[Link], undirected: list[Link]) -> None:
        """Beside directed links, an undirected one is a link each way."""
        self.directed = bool(directed)
        self.links += directed + undirected
        if directed:
            self.links += [Link(end, start, dict(data)) for start, end, data in undirected]

    def identifies(self, attribute: Any) -> bool:
        """Whether each node has a value of its own for this attribute."""
        values = [data.get(attribute) for _, data in self.nodes]
        texts = {as_text(value) for value in values if not isinstance(value, list | dict)}
        return len(texts) == len(values) and not any(map(is_blank, texts))

    def relabel(self, attribute: Any) -> None:
        """Make an attribute the id. A named id becomes an attribute."""
        new = {as_text(old): data.pop(attribute) for old, data in self.nodes}
        if self.id_name is not None:
            for old, data in self.nodes:
                data[self.id_name] = old
        self.id_name = attribute
        self.nodes = [Node(new[as_text(old)], data) for old, data in self.nodes]
        self.links = [
            Link(new.get(as_text(start), start), new.get(as_text(end), end), data)
            for start, end, data in self.links
        ]

    def with_text_ids(self, name: str) -> "Network":
        """The same, with each id as text, so that a link to 7 finds the node "7"."""

        def text(value: Any) -> str:
            if isinstance(value, list | dict):
                raise InputError(f"{name}: {shown(value)} cannot be an id. Use text or a number.")
            return as_text(value)

        nodes = [Node(text(node), data) for node, data in self.nodes]
        links = [Link(text(start), text(end), data) for start, end, data in self.links]
        return replace(self, nodes=nodes, links=links)

    def read_text(self, name: str) -> None:
        """Make numbers of attributes that are all numbers, since many programs declare no types."""
        _read_text([node.attributes for node in self.nodes], name)
        _read_text([link.attributes for link in self.links], name)


def _read_text(records: list[Attributes], name: str) -> None:
    holders: dict[Any, list[Attributes]] = {}
    for record in records:
        for attribute, value in record.items():
            if value is not None:
                holders.setdefault(attribute, []).append(record)
            if isinstance(value, str) and len(value) > MAX_FIELD_CHARS:
                raise InputError(
                    f"{name}: a field is over the limit of {MAX_FIELD_CHARS:,} characters."
                )
    if len(holders) > MAX_COLUMNS:
        raise InputError(f"{name} is over the limit of {MAX_COLUMNS:,} different attributes.")
    check_filling(records, len(holders), name)
    for attribute, group in holders.items():
        texts = [record for record in group if isinstance(record[attribute], str)]
        kind = plain_kind([record[attribute] for record in texts])
        for record in texts:
            record[attribute] = declared_value(record[attribute], kind)

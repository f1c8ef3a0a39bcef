"""Read what a person looks at before asking: the network, one object, and the property names."""

from collections.abc import Sequence
from hashlib import blake2b
from secrets import token_hex
from typing import Any

from toss_neo.results.answer import Member
from toss_neo.results.excerpt import Excerpt
from toss_neo.store.filters.places import find_axes
from toss_neo.store.ids import existing, nodes_of
from toss_neo.store.predicates import link_condition
from toss_neo.store.session.database import Database, Row
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.records import native
from toss_neo.store.session.statements import Predicate, statement
from toss_neo.store.session.stored_format import layout_of

# The largest graph that is read whole. One without positions must be laid out, which costs more.
_MOST_PLACED, _MOST_UNPLACED, _MOST_LINKS = 10_000, 1_000, 100_000
# Set by hand: as many objects and positions as a picture can show.
_SURROUNDINGS = 150
_SAMPLE = 2_000
_SAMPLED_FOR_PROPERTIES = 10_000

Clauses = dict[str, Predicate]


def read_version(database: Database) -> str:
    """The last write and, since a bulk import numbers its writes anew, the last import."""
    for _ in range(2):  # A read that is the first to hear of a write cannot tell its state.
        if state := (records := database.read(statement("import/read_record"))).state:
            known = sorted(state), layout_of(database, records).generation
            return blake2b(repr(known).encode(), digest_size=8).hexdigest()
    return token_hex(8)


def read_excerpt(reader: Reader, around: Sequence[str], link_where: Sequence[str]) -> Excerpt:
    """All of a small graph. Of a large one, what is around some ids, or a sample of positions."""
    axes, clauses = find_axes(reader), Clauses()
    if link_where:
        clauses["link_where"] = link_condition(reader, link_where, "link_where")
    most = _MOST_PLACED if axes else _MOST_UNPLACED
    nodes = reader.one("some_objects", limit=most + 1)["nodes"]
    whole = len(nodes) <= most and reader.one("network_size")["edges"] <= _MOST_LINKS
    if not whole and around:
        centres = list(existing(reader, around, relays=True).values())
        nodes = _surroundings(reader, centres, clauses)
    elif not whole:
        nodes = nodes[:: len(nodes) // _SAMPLE + 1] if axes else []

    known = reader.one("catalogue")["keys"]
    names = [key for key in known if Member(id=0, properties={key: key}).name]
    keys = [*names, *(axes.keys if axes else ())]
    found = reader.one("excerpt", nodes=nodes, keys=keys)
    objects = [
        Member(id=stored, properties=_properties(dict(zip(keys, values, strict=True))))
        for stored, values in zip(found["ids"], found["values"], strict=True)
    ]
    return Excerpt(
        ids=tuple(one.id for one in objects),
        names=tuple(one.name for one in objects),
        positions=tuple(axes.position(one.properties) if axes else None for one in objects),
        links=_links(reader, found["nodes"], clauses) if whole or around else (),
        geographic=bool(axes and axes.geographic),
        whole=whole,
    )


def read_object(reader: Reader, name: str) -> Member:
    """An object, or a node that only relays, with its accuracy for every task."""
    (node,) = nodes_of(reader, [name], relays=True)
    found = reader.one("describe_object", node=node)
    found["properties"].pop(reader.schema.object_id, None)
    # The best come first, and of parallel edges the best counts.
    accuracy: dict[str, float] = {}
    for task, weight in found["accuracy"]:
        if isinstance(weight, int | float):
            accuracy.setdefault(str(task), weight)
    return Member(id=found["id"], accuracy=accuracy, properties=_properties(found["properties"]))


def read_property_samples(reader: Reader) -> list[Row]:
    """A row for each property that the first objects and links have, but for the objects' id."""
    return [
        row | {"examples": native(row["examples"])}
        for row in reader.rows("property_samples", limit=_SAMPLED_FOR_PROPERTIES)
        if (row["of"], row["property"]) != ("objects", reader.schema.object_id)
    ]


def _surroundings(reader: Reader, centres: list[int], clauses: Clauses) -> list[int]:
    """The centres and their nearest neighbours. Each gets an equal share, so no hub takes all."""
    nodes, ring = dict.fromkeys(centres), centres
    for _ in range(2):
        room = len(centres) + _SURROUNDINGS - len(nodes)
        if not ring or room < len(ring):
            break
        rows = reader.rows(
            "neighbourhoods", clauses=clauses, hops=1, nodes=ring, limit=room // len(ring)
        )
        ring = sorted({node for row in rows for node in row["near"]} - nodes.keys())
        nodes |= dict.fromkeys(ring)
    return list(nodes)


def _links(reader: Reader, nodes: list[int], clauses: Clauses) -> tuple[tuple[int, int], ...]:
    index = {node: at for at, node in enumerate(nodes)}
    edges = reader.one("social_edges", clauses=clauses, nodes=nodes, among=nodes)
    ends = ((index[a], index[b]) for a, b in zip(edges["sources"], edges["targets"], strict=True))
    return tuple(sorted({(min(a, b), max(a, b)) for a, b in ends if a != b}))


def _properties(stored: Row) -> dict[str, Any]:
    return {
        key: native(value)
        for key, value in sorted(stored.items())
        if value is not None and not key.startswith("toss_")
    }

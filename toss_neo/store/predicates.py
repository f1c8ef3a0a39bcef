"""A query's comparisons as conditions on the graph that a reader sees."""

from collections.abc import Sequence
from typing import Literal

from toss_neo.query.comparisons import alternatives
from toss_neo.store.session.conditions import Clause, Condition, on_links, on_objects
from toss_neo.store.session.reader import Reader
from toss_neo.text.kinds import LINK_PREFIX, Kind

About = Literal["objects", "links"]


def object_condition(reader: Reader, comparisons: Sequence[str], name: str) -> Condition:
    """That a node passes every comparison. The names of the parameters begin with `name`."""
    return condition(reader, list(map(alternatives, comparisons)), "objects", name)


def link_condition(reader: Reader, comparisons: Sequence[str], name: str) -> Condition:
    """That both directions of a link pass every comparison, or one does if it is one-way."""
    return condition(reader, list(map(alternatives, comparisons)), "links", name)


def passing(
    reader: Reader, nodes: Sequence[int], comparisons: Sequence[str], flag: str = "--where"
) -> list[int]:
    """The nodes that pass every comparison that was given with `flag`, in their order."""
    if not comparisons:
        return list(nodes)
    where = object_condition(reader, comparisons, flag.strip("-").replace("-", "_"))
    return list(reader.one("where", clauses={"where": where}, nodes=nodes, comparisons=[])["nodes"])


def kind_of(reader: Reader, key: str, about: About = "objects") -> Kind:
    """How the import found a property to be written."""
    return Kind.parse(reader.kinds.get(LINK_PREFIX * (about == "links") + key))


def condition(reader: Reader, clauses: Sequence[Clause], about: About, name: str) -> Condition:
    """That a node or a link passes one comparison of each clause."""
    write = on_links if about == "links" else on_objects
    return write(clauses, lambda key: kind_of(reader, key, about), name)

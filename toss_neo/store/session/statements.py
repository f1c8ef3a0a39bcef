"""Load the files of `cypher/`, rewritten for a schema.

Each file is written against the stored form, so that it runs as it is. Cypher takes no parameter
for a label, a type or the length of a path, so those are rewritten here; every value is a
parameter.

The rewriting goes by the names of variables. `relay:SIoTObject` also takes the labels that only
relay, `task.id` is a task's id and any other `.id` an object's, and `edge.weight` is an accuracy.
Each accuracy edge of a pattern gets a clause for the schema's `accuracy_where`.

A file may also have optional clauses, such as `/* link_where: AND <link> */`. A filter is written
into the text, and not passed as data, because Neo4j can then test it during a path's expansion, and
a query without the filter pays nothing for it.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any, NamedTuple, Protocol

from toss_neo.schema import STORED_FORM, Schema

_COMMENT = re.compile(r"^\s*//.*\n", re.MULTILINE)
PARAMETER = re.compile(r"`[^`]*`|\$(\w+)")  # A quoted name matches too, with no group.
_HOPS = re.compile(r"\d+(?= /\* hops \*/)")
_ON_A_PATH = re.compile(
    r"all\(relay IN nodes\(path\) WHERE relay:SIoTObject\)"
    r"|(?<=nodes\(path\) WHERE )relay:SIoTObject"
)
_NAME = re.compile(
    r"`[^`\n]*`"  # What is quoted is the user's own name, and stays.
    r"|(?P<backward><-\[\w*:ACCURACY\]-)|(?P<forward>-\[\w*:ACCURACY\]->)"
    r"|(?:\brelay)?:SIoTObject\b|:(?:Task|SOCIAL|ACCURACY)\b|(?:\bedge)?\.weight\b"
    # An id that is being looked up must stay a bare property, or no index could serve it.
    r"|\b(?P<node>object|other|relay)\.id\b(?! IN | IS | = )|(?:\btask)?\.id\b"
)
_CLAUSE = re.compile(r"`[^`]*`|/\* (\w+): (.*?) \*/")  # A quoted name holds no clause.
_VARIABLE = re.compile(r"<(\w+)>")


@cache
def source(name: str) -> str:
    """The text of a file, such as `tau_filter` or `import/stage_objects`, with its header."""
    return _file(name).read_text(encoding="utf-8")


def source_for(name: str, schema: Schema) -> str | None:
    """The text that takes a file's place under a schema with no task nodes, if one does."""
    other = f"on_objects/{name}"
    stands_in = not schema.has_task_nodes and _file(other).is_file()
    return source(other) if stands_in else None


def rewrite(text: str, schema: Schema = STORED_FORM, hops: int | None = None) -> str:
    """Put the schema's names in `text`, and `hops` for each number marked `/* hops */`."""
    if hops is not None:
        text = _HOPS.sub(str(int(hops)), text)
    if schema == STORED_FORM:
        return text
    names = {
        ":SIoTObject": f":{_either(schema.object_labels)}",
        "relay:SIoTObject": f"relay:{_either(schema.network_labels)}",
        ":Task": f":{quote(schema.task_label)}",
        ":SOCIAL": f":{_either(schema.social_types)}",
        ":ACCURACY": f":{quote(schema.accuracy_type)}",
        "task.id": f"task.{quote(schema.task_id)}",
        ".id": f".{quote(schema.object_id)}",
        "edge.weight": _accuracy(schema),
        ".weight": f".{quote(schema.weight or 'weight')}",
    }

    def rewritten(found: re.Match[str]) -> str:
        if found["node"]:
            return _id(found["node"], schema)
        if found["forward"] or found["backward"]:
            edge = found[0].strip("<->").replace(":ACCURACY", names[":ACCURACY"])
            if schema.accuracy_where:
                named = edge.replace("[:", "[counted:", 1) if edge.startswith("[:") else edge
                edge = f"{named[:-1]} /* accuracy_where: WHERE <{named[1:].partition(':')[0]}> */]"
            forward = bool(found["forward"]) != schema.accuracy_reversed
            return f"-{edge}->" if forward else f"<-{edge}-"
        return names.get(found[0], found[0])

    # One pass, so that a name which looks like another is not rewritten twice.
    return _NAME.sub(rewritten, text)


@lru_cache(maxsize=512)
def statement(
    name: str, schema: Schema = STORED_FORM, hops: int | None = None, *, closed: bool = False
) -> str:
    """What is sent to the server for a file.

    If the graph is `closed`, every social edge joins two objects. A path then need not read the
    labels of its nodes, which is a third of its time or more.
    """
    text = _COMMENT.sub("", source_for(name, schema) or source(name))
    return rewrite(_ON_A_PATH.sub("true", text) if closed else text, schema, hops)


def joined(
    reads: Sequence[tuple[str, Mapping[str, Any], Sequence[str]]],
) -> tuple[str, dict[str, Any]]:
    """One statement for several, given each one's text, parameters and columns.

    Its one row has a list of rows for each of them.
    """
    parts, parameters = [], dict[str, Any]()
    for place, (text, own, columns) in enumerate(reads):
        prefix = f"read_{place}_"
        body = _prefixed(text.removeprefix("CYPHER 5"), prefix)
        row = ", ".join(f"{name}: {name}" for name in map(quote, columns))
        parts.append(f"COLLECT {{ CALL () {{ {body}\n}} RETURN {{{row}}} }}")
        parameters |= {prefix + name: value for name, value in own.items()}
    return f"CYPHER 5 RETURN [{', '.join(parts)}] AS reads", parameters


def _prefixed(text: str, prefix: str) -> str:
    return PARAMETER.sub(lambda found: f"${prefix}{found[1]}" if found[1] else found[0], text)


def for_lists_of_any_size(text: str, parameters: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """The same statement with each list inside a list of one.

    Neo4j plans a text anew for each size of a list, to a power of ten, and for each type of item.

    >>> for_lists_of_any_size("RETURN $ids, $id", {"ids": [1, 2], "id": 1})
    ('RETURN $ids[0], $id', {'ids': [[1, 2]], 'id': 1})
    """
    lists = {name: [value] for name, value in parameters.items() if isinstance(value, list | tuple)}
    return _indexed(text, frozenset(lists)), {**parameters, **lists}


@lru_cache(maxsize=512)
def _indexed(text: str, names: frozenset[str]) -> str:
    return PARAMETER.sub(lambda found: found[0] + "[0]" * (found[1] in names), text)


def quote(name: str) -> str:
    r"""Escape a label, a type or a property key.

    Cypher decodes `\u0060` to a backtick before it parses, so a backslash is itself written as
    such an escape, and is decoded only once.

    >>> quote("a`b")
    '`a``b`'
    """
    return "`" + name.replace("\\", "\\u005C").replace("`", "``") + "`"


def _file(name: str) -> Traversable:
    return files("toss_neo.cypher").joinpath(f"{name}.cypher")


def _either(names: Sequence[str]) -> str:
    """With no names, one that is reserved and so matches nothing."""
    return "|".join(map(quote, names or ["toss_none"]))


def _accuracy(schema: Schema) -> str:
    """The accuracy of `edge`. A weight that is no number stays as it is, to be reported."""
    if not schema.weight:
        return "1.0"
    weight = f"edge.{quote(schema.weight)}"
    if schema.scale == 1:
        return weight
    # Unrounded, 4.1 out of 5 would be 0.8199999999999999, and fail a tau of 0.82.
    scaled = f"round({weight} * 1e12 / {schema.scale:f}) / 1e12"
    return f"CASE WHEN {weight} IS :: INTEGER | FLOAT THEN {scaled} ELSE {weight} END"


def _id(node: str, schema: Schema) -> str:
    """A node's id. One that only relays may have none, and is then named like `Gateway#12`."""
    stored = f"{node}.{quote(schema.object_id)}"
    if not schema.relay_labels:
        return stored
    only_relays = f"NOT {node}:{_either(schema.object_labels)}"
    return (
        f"coalesce({stored}, CASE WHEN {only_relays} THEN labels({node})[0] + '#' + id({node}) END)"
    )


class Predicate(Protocol):
    """A test of one node or relationship."""

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The values that its text refers to."""

    def on(self, variable: str, /) -> str:
        """The test in Cypher."""


class Expression(NamedTuple):
    """The plainest predicate: a function that writes it for a variable, and its parameters."""

    on: Callable[[str], str]
    parameters: Mapping[str, Any]


def with_clauses(
    text: str, predicates: Mapping[str, Predicate], *, leave: bool = False
) -> tuple[str, dict[str, Any]]:
    """The text with a clause for each of the predicates, and the parameters of those clauses.

    The other clauses go, unless it is to `leave` them as comments.
    """
    parameters: dict[str, Any] = {}

    def clause(found: re.Match[str]) -> str:
        if (predicate := predicates.get(found[1])) is None:
            return "" if found[1] and not leave else found[0]
        parameters.update(predicate.parameters)
        return _VARIABLE.sub(lambda variable: f"({predicate.on(variable[1])})", found[2])

    return _CLAUSE.sub(clause, text), parameters

"""The files of `cypher/` as an analyst meets them: a purpose, example parameters, and a query."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from importlib.resources import files
from os import PathLike
from typing import Any

from toss_neo.errors import InputError
from toss_neo.limits import MAX_HOPS
from toss_neo.options.values import nearest, whole
from toss_neo.schema import Schema, schema_of
from toss_neo.store.ids import nodes_of
from toss_neo.store.session.accuracies import accuracy_clauses
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.statements import (
    PARAMETER,
    quote,
    rewrite,
    source,
    source_for,
    with_clauses,
)

_EXAMPLE = re.compile(r"^// :param (\w+) => (.*);\n", re.MULTILINE)
_HEADER = re.compile(r"(?://.*\n)+")
_WRITES = re.compile(r"\b(?:CREATE|MERGE|DELETE|SET)\b")


@dataclass(frozen=True)
class CypherFile:
    """One query. Each example is a Cypher expression, as Neo4j Browser's `:param` takes it."""

    name: str
    purpose: str
    examples: Mapping[str, str]
    body: str

    @property
    def summary(self) -> str:
        """The first sentence of its purpose."""
        return " ".join(self.purpose.split()).partition(". ")[0].removesuffix(".")

    @property
    def parameters(self) -> list[str]:
        """What can be given. `hops` goes into the text, since it cannot be a parameter."""
        return [*self.examples, *["hops"] * ("/* hops */" in self.body)]

    @property
    def writes(self) -> bool:
        """Whether it changes the database."""
        return bool(_WRITES.search(self.body))

    def script(
        self,
        given: Mapping[str, Any] | None = None,
        *,
        schema: Schema | str | PathLike[str] | None = None,
    ) -> str:
        """Text to paste into Neo4j Browser or cypher-shell, with `given` for the examples."""
        schema = schema_of(schema)
        hops, given = _split(self, given or {})
        values = {name: rewrite(example, schema) for name, example in self.examples.items()}
        body = rewrite(source_for(self.name, schema) or self.body, schema, hops)
        text, more = with_clauses(body, accuracy_clauses(schema, datetime.now(UTC)), leave=True)
        values |= {name: literal(value) for name, value in (more | given).items()}
        lines = [f":param {name} => {value};" for name, value in values.items()]
        lines += [f"// {line}" for line in self.purpose.splitlines()]
        return "\n".join([*lines, text.rstrip() + ";"])


def run_file(file: CypherFile, reader: Reader, given: Row, objects: Sequence[str]) -> list[Row]:
    """A file's rows, with any `objects` as `$nodes`, and the examples for what is not `given`."""
    if file.writes:
        raise InputError(
            f"{file.name} writes, and this command only reads. Use `toss find --save` and "
            f"`toss groups`, or paste `toss cypher show {file.name}` into a Cypher client."
        )
    nodes = {"nodes": nodes_of(reader, objects)} if objects else {}
    hops, parameters = _split(file, given | nodes)
    return reader.rows(file.name, hops=hops, **example_values(file, reader) | parameters)


def example_values(file: CypherFile, reader: Reader) -> Row:
    """A file's examples, evaluated by the database."""
    entries = ", ".join(f"{name}: {example}" for name, example in file.examples.items())
    (row,) = reader.database.read(rewrite(f"RETURN {{{entries}}} AS all", reader.schema))
    return dict(row["all"])


def _split(file: CypherFile, given: Mapping[str, Any]) -> tuple[int | None, Row]:
    if stray := sorted(given.keys() - file.parameters):
        takes = ", ".join(file.parameters) or "none"
        raise InputError(f"{file.name} has no parameter {stray[0]!r}. It takes {takes}.")
    hops = whole("hops", given["hops"], 1, MAX_HOPS) if "hops" in given else None
    return hops, {name: value for name, value in given.items() if name != "hops"}


def cypher_files() -> list[CypherFile]:
    """Every query but the steps of an import, which make no sense alone."""
    entries = (entry.name for entry in files("toss_neo.cypher").iterdir())
    return [
        _load(name.removesuffix(".cypher")) for name in sorted(entries) if name.endswith(".cypher")
    ]


def cypher_file(name: str) -> CypherFile:
    """The query of this name."""
    known = {file.name: file for file in cypher_files()}
    name = name.removesuffix(".cypher")
    if name not in known:
        offer = nearest(name, known) or " `toss cypher list` has them."
        raise InputError(f"There is no query {name!r}.{offer}")
    return known[name]


def inlined(text: str, values: Mapping[str, Any]) -> str:
    """A statement with its parameters written out."""
    return PARAMETER.sub(lambda at: literal(values[at[1]]) if at[1] else at[0], text)


def literal(value: Any) -> str:
    r"""A JSON value, or a time, written as Cypher.

    >>> print(literal({"ids": ["it's", 7, None]}))
    {`ids`: ["it's", 7, null]}
    """
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f"{quote(key)}: {literal(item)}" for key, item in value.items()) + "}"
        )
    if isinstance(value, list):
        return "[" + ", ".join(map(literal, value)) + "]"
    if isinstance(value, date | time):
        local = not getattr(value, "tzinfo", True)
        return f"{'local' * local}{type(value).__name__}('{value.isoformat()}')"
    return json.dumps(value, ensure_ascii=False)


def _load(name: str) -> CypherFile:
    text = source(name)
    header = _HEADER.match(text)
    assert header, f"{name} has no header"
    lines = _EXAMPLE.sub("", header[0]).splitlines()
    purpose = "\n".join(line.removeprefix("//").strip() for line in lines).strip()
    return CypherFile(name, purpose, dict(_EXAMPLE.findall(text)), text[header.end() :])

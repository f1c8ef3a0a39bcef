"""Where the graph stands right now, according to the database's `TossMeta` record."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from toss_neo.errors import DatabaseError
from toss_neo.schema import STORED_FORM, Schema
from toss_neo.store.session.database import Database, Row
from toss_neo.store.session.statements import statement

FORMAT = 1
STAGED_FORM = Schema(object_label="TossNewObject", task_label="TossNewTask")


@dataclass(frozen=True)
class Layout:
    """The labels to read. What was read between two equal layouts came from one whole graph.

    Attributes:
        schema: The stored form, or the staged one while an import moves labels.
        generation: Changes whenever an import commits. None for a graph written in plain Cypher.
        kinds: The `Tables.kinds` of the imports that made the graph.
    """

    schema: Schema
    generation: str | None
    kinds: Mapping[str, Any] = field(default_factory=dict, compare=False)


def read_layout(database: Database, *, seconds: float | None = None) -> Layout:
    """Read the record in one round trip."""
    return layout_of(database, database.read(statement("import/read_record"), seconds=seconds))


def layout_of(database: Database, records: list[Row]) -> Layout:
    """What the record says. A format that this program does not know is refused."""
    for record in records:
        if record.get("format") not in (None, *range(FORMAT + 1)):
            raise DatabaseError(
                f"The graph at {database.uri} is stored in format {record['format']}, and this "
                f"toss-neo reads up to format {FORMAT}. Upgrade toss-neo."
            )
    if not records:
        return Layout(STORED_FORM, None)
    record = records[0]
    schema = STAGED_FORM if record.get("staged") else STORED_FORM
    return Layout(schema, record.get("generation"), _kinds(record.get("kinds")))


def _kinds(text: Any) -> dict[str, Any]:
    """Nothing, if the record has no kinds or someone has written something else in their place."""
    with suppress(TypeError, ValueError):
        if isinstance(kinds := json.loads(text), dict):
            return kinds
    return {}

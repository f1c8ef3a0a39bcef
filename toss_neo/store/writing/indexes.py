"""The uniqueness constraints that an import sets up. Their indexes serve every search."""

import warnings
from collections.abc import Iterable

import pandas as pd

from toss_neo.errors import InputError, TossWarning
from toss_neo.importers.findings import and_more, shown
from toss_neo.importers.tables import Tables
from toss_neo.schema import Schema
from toss_neo.store.session.database import Database
from toss_neo.store.session.faults import CypherError
from toss_neo.store.session.statements import statement

GRAPH_LABELS = ("SIoTObject", "Task", "TossNewObject", "TossNewTask")


def ensure_unique(database: Database, labels: Iterable[str] = GRAPH_LABELS) -> None:
    """Make `id` unique under each label, unless it has an index there already."""
    indexes = database.read(statement("import/list_indexes"))
    indexed = [index["labels"] for index in indexes if is_on_id(index)]
    for label in labels:
        if [label] in indexed:
            continue
        try:
            database.write(statement("import/create_constraint", Schema(object_label=label)))
        except CypherError as error:
            # Another import may just have made it. And a graph from plain Cypher may repeat an
            # id, which must not keep it from being replaced.
            if not error.code.endswith(("AlreadyExists", "ConstraintCreationFailed")):
                raise


def check_repeated_ids(database: Database, tables: Tables) -> None:
    """Name an id that keeps a label from being unique. Refuse a merge that would write to it."""
    indexes = database.read(statement("import/list_indexes"))
    unique = [index["labels"] for index in indexes if is_on_id(index) and index["constraint"]]
    for label, ids in (("SIoTObject", pd.Index(tables.objects["id"])), ("Task", tables.tasks)):
        text = statement("import/repeated_ids", Schema(object_label=label))
        if not (repeats := [] if [label] in unique else database.read(text)):
            continue
        named = [row for row in repeats if isinstance(row["id"], str) and row["id"] in ids]
        first = (named or repeats)[0]
        cause = f"{first['nodes']:,} {label} nodes have the id {shown(first['id'])}"
        cause += and_more(len(repeats))
        fix = "Give each its own id in Cypher, or import with --replace."
        if named:
            raise InputError(f"{cause}, so nothing was merged. {fix}")
        message = f"{cause}, so ids cannot be made unique, which may slow every search. {fix}"
        warnings.warn(message, TossWarning, stacklevel=2)


def is_on_id(index: dict[str, object]) -> bool:
    """Whether a row of `list_indexes` finds nodes by `id`."""
    return (index["type"], index["entity"], index["properties"]) == ("RANGE", "NODE", ["id"])

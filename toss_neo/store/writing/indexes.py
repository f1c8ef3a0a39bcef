"""The uniqueness constraints that an import sets up. Their indexes serve every search."""

from collections.abc import Iterable

from toss_neo.schema import Schema
from toss_neo.store.connection import Database
from toss_neo.store.faults import CypherError
from toss_neo.store.statements import statement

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


def is_on_id(index: dict[str, object]) -> bool:
    """Whether a row of `list_indexes` finds nodes by `id`."""
    return (index["type"], index["entity"], index["properties"]) == ("RANGE", "NODE", ["id"])

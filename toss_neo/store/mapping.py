"""Check a user's schema against the graph that it maps, before the first search."""

import warnings
from dataclasses import replace

from toss_neo.errors import DatabaseError, InputError, TossWarning
from toss_neo.store.diagnosis import check_shared_ids, contents, some
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.statements import quote

# A sample, so that connecting stays quick on a large graph.
_EDGES_SCANNED = 10_000


def check_mapping(reader: Reader) -> None:
    """Refuse a schema that cannot be right, and warn of what it may have missed."""
    if fault := _unmatched_name(reader):
        raise InputError(f"The schema matches nothing at {fault}. {contents(reader)}")
    check_shared_ids(reader)
    _check_relays(reader)
    _check_indexes(reader)


def _unmatched_name(reader: Reader) -> str:
    schema, held, matches = reader.schema, reader.one("catalogue"), reader.one("mapping_check")
    for key, labels in (
        ("object_label", schema.object_labels),
        ("relay_labels", schema.relay_labels),
    ):
        for label in labels or ():
            if label not in held["labels"]:
                return f"{key}: no node is (:{label})"
    objects, tasks = f"(:{'|'.join(schema.object_labels)})", f"(:{schema.task_label})"
    start, end = (tasks, objects) if schema.accuracy_reversed else (objects, tasks)
    edges = f"{start}-[:{schema.accuracy_type}]->{end}"
    wanted = {
        "objects": f"object_label: no node is {objects}",
        "object_ids": f"object_id: no {objects} has the property {schema.object_id!r}",
        "tasks": f"task_label: no node is {tasks}",
        "task_ids": f"task_id: no {tasks} has the property {schema.task_id!r}",
        "edges": f"accuracy_type: there is no {edges}",
        "weights": f"weight: no {edges} has the property {schema.weight!r}. If each such edge "
        "counts as 1, set weight = false",
    }
    for name, fault in wanted.items():
        if not matches[name]:
            return fault + (_other_way(reader) if name == "edges" else "")
    absent = [name for name in schema.social_types if name not in held["types"]]
    return f"social_types: no relationship is [:{absent[0]}]" if absent else ""


def _other_way(reader: Reader) -> str:
    """Advice, if there are accuracy edges in the other direction."""
    other = replace(reader.schema, accuracy_reversed=not reader.schema.accuracy_reversed)
    if not Reader(reader.database, other).one("mapping_check")["edges"]:
        return ""
    setting = "true" if other.accuracy_reversed else "false"
    return f". They run the other way, so set accuracy_reversed = {setting}"


def _check_relays(reader: Reader) -> None:
    """Warn if paths would end at other nodes, unless the schema says which of those relay."""
    if reader.schema.relay_labels is not None:
        return
    if labels := reader.one("other_labels", scanned=_EDGES_SCANNED)["labels"]:
        warnings.warn(
            f"Social edges also lead to nodes with the labels {some(labels)}, and no path passes "
            "through those. If they relay, list them as relay_labels in the schema. If not, set "
            "relay_labels = [].",
            TossWarning,
            stacklevel=2,
        )


def _check_indexes(reader: Reader) -> None:
    """Warn of each id that has no index."""
    try:
        indexed = [(row["label"], row["property"]) for row in reader.rows("indexes")]
    except DatabaseError:  # A user who may read the graph need not be allowed to list indexes.
        return
    schema = reader.schema
    keys = [(label, schema.object_id) for label in schema.object_labels]
    for label, key in [(schema.task_label, schema.task_id), *keys]:
        if (label, key) not in indexed:
            warnings.warn(
                f"{label}.{key} has no index, so each look-up scans. Create one with: "
                f"CREATE INDEX IF NOT EXISTS FOR (n:{quote(label)}) ON (n.{quote(key)})",
                TossWarning,
                stacklevel=2,
            )

"""Name what is wrong when a query, a mapping and the stored graph do not fit together."""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import Any

from toss_neo.errors import DatabaseError, InputError, TossWarning
from toss_neo.options.values import nearest
from toss_neo.store.reading.reader import Reader
from toss_neo.store.statements import STORED_FORM, quote

_SHOWN = 5


def check_tasks(reader: Reader, asked: Sequence[str], found: Sequence[str]) -> None:
    """Each task must be exactly one node."""
    counts = Counter(found)
    for task in asked:
        if counts[task] > 1:
            raise InputError(
                f"{counts[task]} tasks have the id {task!r}. Merge them into one node."
            )
        if not counts[task]:
            known = reader.one("task_ids")["ids"]
            if not known:
                raise InputError(
                    "The database holds no tasks. Run `toss import tables FOLDER`, or map your "
                    f"own labels with --schema. {_contents(reader)}"
                )
            offer = nearest(task, map(str, known)) or " `toss tasks` lists them."
            raise InputError(f"There is no task {task[:200]!r}.{offer}")


def check_weights(reader: Reader, tasks: Sequence[str | int]) -> None:
    """Each pair of an object and a task must have one weight, in (0, 1]."""
    row = reader.one("weight_faults", tasks=tasks, shown=_SHOWN)
    if row["count"]:
        faults = "; ".join(
            f"{name!r} has {_weight_fault(weights)} for {task!r}"
            for name, task, weights in row["faults"]
        )
        more = f"; and {row['count'] - _SHOWN:,} more" if row["count"] > _SHOWN else ""
        raise InputError(
            f"Each {reader.schema.accuracy_type} edge needs one number in (0, 1] as its "
            f"{reader.schema.weight!r}, but {faults}{more}. Mend or delete these edges."
        )


def _weight_fault(weights: list[Any]) -> str:
    if len(weights) > 1:
        return f"{len(weights)} duplicate edges"
    if weights[0] is None:
        return "a missing weight"
    kind = "the text" if isinstance(weights[0], str) else "the out-of-range weight"
    return f"{kind} {weights[0]!r}"


def checked_ids(reader: Reader, stored: dict[int, Any]) -> dict[int, str]:
    """Each node's id as text. It must be its own, since ids break ties and name the members."""
    label, key = reader.schema.object_label, reader.schema.object_id
    types = set(map(type, stored.values()))
    if not types <= {str, int}:
        raise InputError(f"Some {label} nodes have no text or integer as their {key!r}. Set one.")
    ids = {node: str(name) for node, name in stored.items()} if int in types else stored
    if len(set(ids.values())) < len(ids):
        ((name, count),) = Counter(ids.values()).most_common(1)
        raise InputError(f"{count} {label} nodes have the {key} {name!r}. Give each its own.")
    return ids


def check_mapping(reader: Reader) -> None:
    """Each name in a mapped schema must match something."""
    schema, matches = reader.schema, reader.one("mapping_check")
    objects, tasks = f"(:{schema.object_label})", f"(:{schema.task_label})"
    edges = f"{objects}-[:{schema.accuracy_type}]->{tasks}"
    wanted = {
        "objects": f"object_label: no node is {objects}",
        "object_ids": f"object_id: no {objects} has the property {schema.object_id!r}",
        "tasks": f"task_label: no node is {tasks}",
        "task_ids": f"task_id: no {tasks} has the property {schema.task_id!r}",
        "edges": f"accuracy_type: there is no {edges}",
        "weights": f"weight: no {edges} has the property {schema.weight!r}",
    }
    faults = [fault for name, fault in wanted.items() if not matches[name]]
    types = reader.one("catalogue")["types"]
    faults += [
        f"social_types: no relationship is [:{name}]"
        for name in schema.social_types
        if name not in types
    ]
    if faults:
        raise InputError(f"The schema matches nothing at {faults[0]}. {_contents(reader)}")


def check_indexes(reader: Reader) -> None:
    """Warn of each id that has no index."""
    try:
        indexed = [(row["label"], row["property"]) for row in reader.rows("indexes")]
    except DatabaseError:  # A user who may read the graph need not be allowed to list indexes.
        return
    schema = reader.schema
    for label, key in (schema.task_label, schema.task_id), (schema.object_label, schema.object_id):
        if (label, key) not in indexed:
            warnings.warn(
                f"{label}.{key} has no index, so each look-up scans. Create one with: "
                f"CREATE INDEX IF NOT EXISTS FOR (n:{quote(label)}) ON (n.{quote(key)})",
                TossWarning,
                stacklevel=2,
            )


def _contents(reader: Reader) -> str:
    held = reader.one("catalogue")
    if not held["labels"]:
        return "It is empty." if reader.schema == STORED_FORM else "The database is empty."
    return (
        f"The database holds the labels {some(held['labels'])}; the relationship types "
        f"{some(held['types'])}; and the properties {some(held['keys'])}."
    )


def some(names: Sequence[str], most: int = 40) -> str:
    """The first few names in order, for a message."""
    listed = ", ".join(sorted(names)[:most]) or "(none)"
    return listed + (f" and {len(names) - most} more" if len(names) > most else "")

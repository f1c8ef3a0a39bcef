"""Check a user's schema against the graph that it maps, before the first search."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from reprlib import repr as brief

from toss_neo.errors import DatabaseError, InputError, TossWarning
from toss_neo.options.values import nearest
from toss_neo.query import Query
from toss_neo.store.comparison_checks import count_lacking_links, diagnose
from toss_neo.store.diagnosis import check_shared_ids, contents, some, unknown_property
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.records import native
from toss_neo.store.session.snapshot import Snapshot
from toss_neo.store.session.statements import quote
from toss_neo.store.stored_values import read_values

# A sample, so that connecting stays quick on a large graph.
_EDGES_SCANNED = 10_000
_VALUES_SEEN = 100
_SLOW_SCAN = 20_000  # Reading the ids of so many nodes takes as long as a small search.


def check_mapping(reader: Reader) -> tuple[str, ...]:
    """Refuse a schema that cannot be right, and warn of what it may have missed.

    Returns:
        The warnings that bear on every answer.
    """
    unfiltered = Reader(reader.database, replace(reader.schema, accuracy_where=()))
    if fault := _unmatched_name(unfiltered):
        raise InputError(f"The schema matches nothing at {fault} {contents(reader)}")
    notes = _check_accuracy_where(reader) if reader.schema.accuracy_where else ()
    _check_properties(reader)
    check_shared_ids(reader)
    _check_relays(reader)
    for message in (*notes, *_missing_indexes(reader)):
        warnings.warn(message, TossWarning, stacklevel=2)
    return notes


def _unmatched_name(reader: Reader) -> str:
    """The key whose name the graph lacks, and the nearest name that it has."""
    schema, held, matches = reader.schema, reader.one("catalogue"), reader.one("mapping_check")
    labels, types, keys = held["labels"], held["types"], held["keys"]
    for key, named in ("object_label", schema.object_labels), ("relay_labels", schema.relay_labels):
        for label in named or ():
            if label not in labels:
                return f"{key}: no node is (:{label}).{nearest(label, labels)}"
    objects, tasks = f"(:{'|'.join(schema.object_labels)})", f"(:{schema.task_label})"
    start, end = (tasks, objects) if schema.accuracy_reversed else (objects, tasks)
    edges = f"{start}-[:{schema.accuracy_type}]->{end}"
    for match, key, fault, known in (
        ("object_ids", "object_id", f"no {objects} has the property {schema.object_id!r}", keys),
        ("tasks", "task_label", f"no node is {tasks}", labels),
        ("task_ids", "task_id", f"no {tasks} has the property {schema.task_id!r}", keys),
        ("edges", "accuracy_type", f"there is no {edges}", types),
        ("weights", "weight", f"no {edges} has the property {schema.weight!r}", keys),
    ):
        if not matches[match] and (schema.has_task_nodes or key == "object_id"):
            name = getattr(schema, key)
            advice = _other_way(reader) if match == "edges" else ""
            advice += " If each such edge counts as 1, set weight = false." * (key == "weight")
            return f"{key}: {fault}.{nearest(name, set(known) - {name})}{advice}"
    for name in schema.social_types:
        if name not in types:
            return f"social_types: no relationship is [:{name}].{nearest(name, types)}"
    return ""


def _check_accuracy_where(reader: Reader) -> tuple[str, ...]:
    """Its comparisons are checked as a filter on links is, with accuracy edges for the links."""
    schema = reader.schema
    edges = Reader(reader.database, replace(schema, social_types=schema.accuracy_type))
    key, holder = "the schema's accuracy_where", f"{schema.accuracy_type} edge"
    diagnose(edges, schema.accuracy_where, key, "links", holder)
    count_lacking_links(edges, schema.accuracy_where, key, holder)
    return tuple(message[0].upper() + message[1:] for message in edges.warnings)


def _check_properties(reader: Reader) -> None:
    schema = reader.schema
    for stored in schema.task_keys.values():
        _check_property(reader, "task_properties", stored, "NUMBER", "BOOLEAN")
    if schema.task_list:
        _check_property(reader, "task_list", schema.task_list, "LIST")
    for stored in schema.position:
        _check_property(reader, "position", stored, "NUMBER" if schema.position[1:] else "POINT")


def _check_property(reader: Reader, key: str, stored: str, *types: str) -> None:
    """Some object must hold a value of one of these types under a key of the schema."""
    held = read_values(reader, "objects", stored, limit=_VALUES_SEEN, relays=False)
    if not held:
        raise unknown_property(reader, "object", stored, f"the schema's {key}")
    if not held.of(*types):
        found = held.types[0]
        example = (found["examples"] or [found["least"]])[0]
        raise InputError(
            f"The schema's {key} needs a {' or a '.join(types).lower()}, but {stored!r} holds "
            f"values such as {brief(native(example))}. Name another property."
        )


def _other_way(reader: Reader) -> str:
    """Advice, if there are accuracy edges in the other direction."""
    other = replace(reader.schema, accuracy_reversed=not reader.schema.accuracy_reversed)
    if not Reader(reader.database, other).one("mapping_check")["edges"]:
        return ""
    setting = "true" if other.accuracy_reversed else "false"
    return f" They run the other way, so set accuracy_reversed = {setting}."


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


def warn_of_scans(reader: Snapshot, query: Query) -> None:
    """Say if this query looks ids up among many nodes with no index. An import makes its own."""
    objects = reader.size[0] >= _SLOW_SCAN and query.names_objects
    tasks = reader.tasks >= _SLOW_SCAN
    if not reader.imported and (objects or tasks):
        for message in _missing_indexes(reader.aside(), objects=objects, tasks=tasks):
            reader.warn(message)


def _missing_indexes(reader: Reader, *, objects: bool = True, tasks: bool = True) -> Iterator[str]:
    try:
        indexed = [(row["label"], row["property"]) for row in reader.rows("indexes")]
    except DatabaseError:  # A user who may read the graph need not be allowed to list indexes.
        return
    schema = reader.schema
    wanted = [(schema.task_label, schema.task_id)] * (tasks and schema.has_task_nodes)
    wanted += [(label, schema.object_id) for label in schema.object_labels] * objects
    for label, key in wanted:
        if (label, key) not in indexed:
            yield (
                f"{label}.{key} has no index, so each look-up scans. Create one with: "
                f"CREATE INDEX IF NOT EXISTS FOR (n:{quote(label)}) ON (n.{quote(key)})"
            )

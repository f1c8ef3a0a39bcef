"""The clauses through which every statement sees the accuracies that a schema describes."""

from datetime import datetime

from toss_neo.errors import InputError
from toss_neo.query.comparisons import alternatives
from toss_neo.schema import Schema
from toss_neo.store.session.conditions import Context, on_objects
from toss_neo.store.session.statements import Expression, Predicate, quote


def accuracy_clauses(schema: Schema, now: datetime) -> dict[str, Predicate]:
    """None for a schema whose accuracies are edges, all of which count.

    Those for accuracies that are stored on objects are always about the variable `object`.
    """
    if schema.task_list:
        items = f"[] + coalesce(object.{quote(schema.task_list)}, [])"
        asked = f"[item IN {items} WHERE item IN $tasks]"
        return {"accuracies": _listed(items), "asked": _listed(asked)}
    if schema.task_properties:
        return {
            "accuracies": _stored(schema, "keys($task_keys)"),
            "asked": _stored(schema, "$tasks"),
        }
    if not schema.accuracy_where:
        return {}
    try:
        clauses = list(map(alternatives, schema.accuracy_where))
    except InputError as error:
        raise InputError(f"The schema's accuracy_where is not right. {error}") from None
    return {"accuracy_where": on_objects(clauses, Context(now), "accuracy_where")}


def _listed(items: str) -> Expression:
    """An accuracy of 1 for each distinct item that can be a task's id."""
    items = f"[item IN {items} WHERE (item IS :: STRING OR item IS :: INTEGER) AND item <> '']"
    distinct = (
        f"reduce(seen = [], item IN {items} | "
        "CASE WHEN toString(item) IN seen THEN seen ELSE seen + toString(item) END)"
    )
    return Expression(lambda _: f"[name IN {distinct} | {{task: name, weight: 1.0}}]", {})


def _stored(schema: Schema, tasks: str) -> Expression:
    """Zero, false and NaN say that an object cannot do a task. What is no number stays a fault."""
    stored = "object[$task_keys[name]]"
    weight = (
        f"CASE WHEN {stored} = true THEN {schema.scale:f} WHEN {stored} IN [0, false] THEN null "
        f"WHEN {stored} IS :: FLOAT THEN CASE WHEN NOT isNaN({stored}) THEN {stored} END "
        f"ELSE {stored} END"
    )
    held = f"[name IN {tasks} WHERE {stored} IS NOT NULL | {{task: name, weight: {weight}}}]"
    text = f"[held IN {held} WHERE held.weight IS NOT NULL]"
    return Expression(lambda _: text, {"task_keys": schema.task_keys})

"""The clauses through which every statement sees the accuracies that a schema describes."""

from datetime import datetime

from toss_neo.errors import InputError
from toss_neo.query.comparisons import alternatives
from toss_neo.schema import Schema
from toss_neo.store.session.conditions import Context, on_objects
from toss_neo.store.session.statements import Predicate


def accuracy_clauses(schema: Schema, now: datetime) -> dict[str, Predicate]:
    """None for a schema whose accuracy edges all count."""
    if not schema.accuracy_where:
        return {}
    try:
        clauses = list(map(alternatives, schema.accuracy_where))
    except InputError as error:
        raise InputError(f"The schema's accuracy_where is not right. {error}") from None
    return {"accuracy_where": on_objects(clauses, Context(now), "accuracy_where")}

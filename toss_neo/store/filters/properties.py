"""Read the properties that a query adds up, caps or shows."""

from collections.abc import Sequence
from math import isfinite
from typing import Any

from toss_neo.arithmetic import is_amount
from toss_neo.errors import InputError
from toss_neo.options.values import nearest
from toss_neo.query import Query
from toss_neo.query.comparisons import number_for
from toss_neo.query.totals import parse_total, written_limit
from toss_neo.store.diagnosis import unknown_property
from toss_neo.store.predicates import kind_of
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.records import native


def _is_a_category(value: Any) -> bool:
    return value not in (None, []) and not (isinstance(value, float) and not isfinite(value))


def needed_values(reader: Reader, query: Query, nodes: Sequence[int]) -> dict[str, dict[int, Any]]:
    """For each property that the search reads, the usable values of `nodes`."""
    summed, found = query.numeric, {}
    if not (keys := list(dict.fromkeys([*summed, *query.needed]))):
        return {}
    for row in reader.rows("property_values", nodes=nodes, keys=keys):
        key, stored = row["key"], zip(row["nodes"], row["values"], strict=True)
        if key in summed:
            found[key] = {node: value for node, value in stored if is_amount(value)}
        else:
            found[key] = {node: native(one) for node, one in stored if _is_a_category(one)}
        if not found[key] or key == reader.schema.object_id:
            _check(reader, query, key, row["values"])
    return found


def as_stored(reader: Reader, query: Query) -> Query:
    """The query with the tasks that its patterns match, and each limit in its property's unit."""
    if query.tasks_like:
        query = query.with_tasks_among(map(str, reader.one("task_ids")["ids"]))
    limits: dict[str, Any] = {"total": tuple(_in_unit(reader, one, "total") for one in query.total)}
    for name in ("route", "reach_route"):
        limits[name] = (text := getattr(query, name)) and _in_unit(reader, text, name)
    return query._with(**limits)


def _in_unit(reader: Reader, text: str, name: str) -> str:
    """As 500 m is 0.5 km."""
    total = parse_total(text)
    kind = kind_of(reader, total.key, "objects" if name == "total" else "links")
    limit = number_for(written_limit(text), kind)
    if limit is None:
        raise InputError(
            f"The limit in {Query.definitions()[name].flag} {text!r} is in another unit than "
            f"{total.key} is. Write it as a plain number."
        )
    return text if limit == total.limit else str(total._replace(limit=limit))


def check_shown(reader: Reader, query: Query) -> None:
    """Warn of a property to show that the database has never heard of."""
    known = reader.one("catalogue")["keys"] if query.show else []
    for key in query.show:
        if key not in known:
            reader.warn(f"No object has the property {key!r} to --show.{nearest(key, known)}")


def _check(reader: Reader, query: Query, key: str, seen: list[Any]) -> None:
    """No candidate has a usable value. That is a slip if no other object has one either."""
    flag = "--total" if key in query.summed else "--per"
    flag = {query.range: "--range", query.cheapest: "--cheapest"}.get(key, flag)
    if key == reader.schema.object_id:
        raise InputError(f"{flag} takes a property other than the objects' id.")
    (held,) = reader.rows("property_check", keys=[key])
    if not (held["numbers"] or held["others"]):
        raise unknown_property(reader, "object", key, flag)
    if key in query.numeric and not held["numbers"]:
        example = f", such as {str(seen[0])[:40]!r}" if seen else ""
        raise InputError(
            f"{flag} {'measures by' if key == query.range else 'adds up'} {key}, which holds no "
            f"numbers but other values{example}. Name a "
            "numeric property or, if these are amounts that were stored as text, import them again."
        )

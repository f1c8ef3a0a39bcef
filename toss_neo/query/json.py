"""A query as JSON: a line of `toss batch`, which is also how a saved group keeps its query."""

import json
from typing import Any

from toss_neo.errors import InputError
from toss_neo.query import Query

_FIELDS = {
    spelling: name
    for name, option in Query.definitions().items()
    for spelling in (name, option.symbol)
}


def parse_line(text: str) -> tuple[dict[str, Any], list[str]]:
    """A line's options for `Graph.find`, and the fields that are none."""
    try:
        fields = json.loads(text, object_pairs_hook=_once_each)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        where = (
            f": {error.msg} at column {error.colno}"
            if isinstance(error, json.JSONDecodeError)
            else ""
        )
        raise InputError(f"This is not JSON{where}. Write one object on each line.") from None
    if not isinstance(fields, dict):
        raise InputError('Write a query as an object, such as {"tasks": ["rainfall"], "p": 5}.')
    named = [(_FIELDS.get(key.strip().lower()), key, value) for key, value in fields.items()]
    options = _once_each([(name, value) for name, _, value in named if name])
    return options, [key for name, key, _ in named if not name]


def ignoring(fields: list[str]) -> list[str]:
    """The warning for a line's fields that are no options, if it has any."""
    return [f"Ignoring the fields {', '.join(fields)}."] if fields else []


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The field {key!r} is given twice. Keep one.")
        fields[key] = value
    return fields

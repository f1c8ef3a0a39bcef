"""Groups that are written back as `(:TossGroup)-[:MEMBER]->(object)`."""

import json
from typing import Any

from toss_neo.errors import InputError
from toss_neo.limits import MAX_ID_CHARS
from toss_neo.options.values import names, nearest
from toss_neo.results.answer import Answer
from toss_neo.store.ids import existing
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.statements import statement


def check_free(reader: Reader, name: str) -> None:
    """Refuse a name that cannot be saved under."""
    if not isinstance(name, str) or not name.strip() or len(*names("name", name)) > MAX_ID_CHARS:
        raise InputError(f"A saved group needs a name of 1 to {MAX_ID_CHARS:,} characters.")
    if any(row["name"] == name for row in reader.rows("saved_groups")):
        raise _taken(name)


def save_group(reader: Reader, name: str, result: Answer) -> None:
    """Write a result's group under a new name."""
    check_free(reader, name)
    if not result.members:
        raise InputError(f"The result is {result.status}, so there is no group to save.")
    ids = [member.id for member in result.members]
    details = {
        "objective": result.objective,
        "status": result.status,
        "method": result.method,
        "numbers": list(result.numbers.values()),
        "tasks": list(result.query.tasks),
        "query": json.dumps(result.query.without_matches().to_dict(), ensure_ascii=False),
    }
    text = statement("save_group", reader.schema)
    (row,) = reader.database.write(text, {"name": name, "ids": ids, "details": details})
    if row["taken"]:
        raise _taken(name)
    if row["found"] > len(ids):
        existing(reader, list(map(str, ids)))  # It names the id that two nodes share.
    if row["found"] != len(ids):
        raise InputError("A member is no longer in the graph, so nothing was saved. Search again.")


def saved_groups(reader: Reader) -> list[dict[str, Any]]:
    """Every saved group, by name."""
    return reader.rows("saved_groups")


def saved_group(reader: Reader, name: str) -> dict[str, Any]:
    """The saved group of this name."""
    (name,) = names("name", name)
    for row in reader.rows("saved_group", name=name):
        return row
    raise _missing(reader, name)


def delete_group(reader: Reader, name: str) -> None:
    """Delete a saved group, and none of its members."""
    (name,) = names("name", name)
    (row,) = reader.database.write(statement("delete_group"), {"name": name})
    if not row["deleted"]:
        raise _missing(reader, name)


def _missing(reader: Reader, name: str) -> InputError:
    offer = nearest(name, (str(group["name"]) for group in saved_groups(reader)))
    return InputError(f"No group is saved as {name!r}.{offer or ' `toss groups list` has them.'}")


def _taken(name: str) -> InputError:
    return InputError(
        f"A group is already saved as {name!r}. Choose another name, or first delete that one "
        "with `toss groups delete`."
    )

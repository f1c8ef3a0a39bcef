"""From the ids that users give to the nodes that the other queries take."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from toss_neo.errors import InputError
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.records import native

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
_MADE_UP = re.compile(r".+#([0-9]{1,18})")


def spellings(names: Iterable[str]) -> list[str | int]:
    """Each id as text and, where it could be one, as the integer that a mapped graph may hold."""
    texts = list(names)
    numbers = (int(text) for text in texts if _INTEGER.fullmatch(text))
    return [*texts, *(number for number in numbers if abs(number) < 2**63)]


def task_spellings(reader: Reader, tasks: Iterable[str]) -> list[str | int]:
    """The same for tasks. One that names a property is only ever text."""
    return list(tasks) if reader.schema.task_properties else spellings(tasks)


def is_made_up(name: str) -> bool:
    """Whether it looks like what a relay with no id is called."""
    return bool(_MADE_UP.fullmatch(name))


def existing(reader: Reader, ids: Sequence[str], *, relays: bool = False) -> dict[str, int]:
    """The node of each id that an object has or, with `relays`, a node that only relays."""
    if not ids:
        return {}
    found = reader.one("relays_by_id" if relays else "objects_by_id", ids=spellings(ids))
    nodes = dict(zip(map(str, found["ids"]), found["nodes"], strict=True))
    if len(nodes) < len(found["nodes"]):
        names = list(map(str, found["ids"]))
        shared = next(name for name in names if names.count(name) > 1)
        raise InputError(f"{names.count(shared)} nodes have the id {shared!r}. Give each its own.")
    made_up = filter(None, (_MADE_UP.fullmatch(name) for name in ids if name not in nodes))
    if relays and (numbers := [int(name[1]) for name in made_up]):
        found = reader.one("relays_by_node", nodes=numbers)
        pairs = zip(found["ids"], found["nodes"], strict=True)
        nodes |= {name: node for name, node in pairs if name in ids}
    return nodes


def nodes_of(reader: Reader, ids: Sequence[str], *, relays: bool = False) -> list[int]:
    """The node of each id, all of which must exist."""
    nodes = existing(reader, ids, relays=relays)
    if missing := [name for name in ids if name not in nodes]:
        raise InputError(f"No object has the id {missing[0][:200]!r}. Check its spelling and case.")
    return [nodes[name] for name in ids]


def own_properties(reader: Reader, stored: Mapping[str, Any]) -> dict[str, Any]:
    """An object's properties besides its id."""
    id_key = reader.schema.object_id
    return {key: native(value) for key, value in sorted(stored.items()) if key != id_key}

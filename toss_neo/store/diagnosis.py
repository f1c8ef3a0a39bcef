"""Name what is wrong when a query and the stored graph do not fit together."""

from collections import Counter
from collections.abc import Sequence
from reprlib import repr as brief
from typing import Any

from toss_neo.errors import InputError
from toss_neo.options.values import nearest
from toss_neo.schema import STORED_FORM
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.records import native

_SHOWN = 5


def unknown_property(reader: Reader, what: str, key: str, flag: str) -> InputError:
    """The error for a property that no `object` has or, under any other word, no link."""
    known = reader.one("object_properties" if what == "object" else "link_properties")["keys"]
    offer = nearest(key, known) or f" They have: {some(known)}."
    return InputError(f"No {what} has the property {key[:200]!r} that {flag} names.{offer}")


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
                    "The database holds no tasks. Run `toss import tables FOLDER` or, to search a "
                    "graph of your own in place, have `toss schema` propose a file for --schema. "
                    + contents(reader)
                )
            offer = nearest(task, map(str, known)) or " `toss tasks` lists them."
            raise InputError(f"There is no task {task[:200]!r}.{offer}")


def check_weights(reader: Reader, tasks: Sequence[str | int]) -> None:
    """Each pair of an object and a task must have one weight, above 0 and up to the scale."""
    schema = reader.schema
    row = reader.one("weight_faults", tasks=tasks, shown=_SHOWN)
    if not row["count"]:
        return
    faults = "; ".join(
        f"{name!r} has {_weight_fault(weights, schema.scale)} for {task!r}"
        for name, task, weights in row["faults"]
    )
    more = f"; and {row['count'] - _SHOWN:,} more" if row["count"] > _SHOWN else ""
    needs = f"needs one number in (0, {schema.scale:g}] as its {schema.weight!r}"
    fix = f"Mend or delete these {'edges' if schema.has_task_nodes else 'values'}."
    if any(weights[1:] for *_, weights in row["faults"]):
        fix += " If only the current one counts, say which with `accuracy_where` in the schema."
    if any(isinstance(weights[0], int | float) and weights[0] > 1 for *_, weights in row["faults"]):
        fix += " If the weights are on a larger scale, give its top as `scale` in the schema."
    rule = f"{schema.accuracy_type} edge {needs if schema.weight else 'may stand only once'}"
    if not schema.has_task_nodes:
        rule = f"of the task_properties needs true, false or a number from 0 to {schema.scale:g}"
    raise InputError(f"Each {rule}, but {faults}{more}. {fix}")


def _weight_fault(weights: list[Any], scale: float) -> str:
    if len(weights) > 1:
        return f"{len(weights)} duplicate edges"
    if weights[0] is None:
        return "a missing weight"
    if isinstance(weights[0], str):
        return f"the text {weights[0]!r}"
    if scale != 1 and isinstance(weights[0], float):
        return f"the out-of-range weight {weights[0] * scale:.10g}"
    return f"the out-of-range weight {weights[0]!r}"


def checked_ids(reader: Reader, stored: dict[int, Any]) -> dict[int, str]:
    """Each node's id as text. It must be its own, since ids break ties and name the members."""
    label, key = " or ".join(reader.schema.object_labels), reader.schema.object_id
    types = set(map(type, stored.values()))
    if not types <= {str, int}:
        node = next(node for node, name in stored.items() if type(name) not in (str, int))
        found = reader.one("describe_object", node=node)
        name, own = native(found["id"]), found["properties"]
        holds = "none" if name is None else f"the {type(name).__name__} {brief(name)}"
        raise InputError(
            f"Some {label} nodes have no text or integer as their {key!r}. The one whose id(n) is "
            f"{node}, with {brief(own)}, has {holds}. Set one, as with toInteger() or toString(), "
            "or name another property as object_id in the schema."
        )
    ids = {node: str(name) for node, name in stored.items()} if int in types else stored
    if len(set(ids.values())) < len(ids):
        check_shared_ids(reader)
        ((name, count),) = Counter(ids.values()).most_common(1)
        raise InputError(f"{count} {label} nodes have the {key} {name!r}. Give each its own.")
    return ids


def check_shared_ids(reader: Reader) -> None:
    """Nodes of two of the schema's labels must not have one id. This reads every id."""
    labels, key = reader.schema.network_labels, reader.schema.object_id
    if len(labels) < 2:
        return
    row = reader.one("shared_ids", shown=_SHOWN)
    for name, nodes in row["shared"]:
        held = {next(label for label in labels if label in own) for own in nodes}
        if len(held) > 1:
            first, second, *_ = sorted(held, key=labels.index)
            more = f" In all, {row['count']:,} ids are repeated." * (row["count"] > 1)
            raise InputError(
                f"A {first} node and a {second} node share the {key} {name!r}.{more} Give each "
                "its own, or name another property as object_id in the schema."
            )


def contents(reader: Reader) -> str:
    """A sentence that lists the names which the database holds."""
    held = reader.one("catalogue")
    if not held["labels"]:
        return "It is empty." if reader.schema == STORED_FORM else "The database is empty."
    in_use = reader.one("keys_in_use")["keys"]
    return (
        f"The database holds the labels {some(held['labels'])}; the relationship types "
        f"{some(held['types'])}; and the properties {some(in_use)}."
    )


def some(names: Sequence[str], most: int = 40) -> str:
    """The first few names in order, for a message."""
    listed = ", ".join(sorted(names)[:most]) or "(none)"
    return listed + (f" and {len(names) - most} more" if len(names) > most else "")

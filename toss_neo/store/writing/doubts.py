"""Doubts about new rows that only the stored graph can raise."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from toss_neo.errors import TossWarning
from toss_neo.importers.findings import and_more, shown, strict_error
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import HARDWARE, key
from toss_neo.store.session.database import Database
from toss_neo.store.session.statements import statement
from toss_neo.store.writing.stored_positions import read_stored

_CODE = re.compile(r"(?=.*\d)[\w:.-]+")


@contextmanager
def doubting(tables: Tables) -> Iterator[None]:
    """Turn a warning into an error, if the tables were read under `--strict`."""
    if not tables.edits.strict:
        yield
        return
    try:
        with warnings.catch_warnings(action="error", category=TossWarning):
            yield
    except TossWarning as doubt:
        raise strict_error([str(doubt)]) from None


def warn_of_renames(database: Database, tables: Tables) -> None:
    """A new id that has the unique code of a stored object may be that object's new name."""
    objects = tables.objects.set_index("id")
    for name in objects.select_dtypes(["string", "integer"]).columns:
        values, is_address = objects[name].dropna(), HARDWARE.fullmatch(key(name))
        is_code = all(isinstance(value, str) and _CODE.fullmatch(value) for value in values)
        if values.empty or not values.is_unique or not (is_address or is_code):
            continue
        stored = read_stored(database, [name], values.index.tolist())[name]
        # Under another heading, the objects that both have must show that the code stays.
        if not is_address and (len(stored) < 2 or stored.tolist() != values[stored.index].tolist()):
            continue
        new = {value: id for id, value in values.drop(stored.index).to_dict().items()}
        given = {"name": name, "values": [*new]}
        rows = database.read(statement("import/find_namesakes"), given) if new else []
        rows = [row for row in rows if row["id"] not in objects.index]
        if rows and len({row["value"] for row in rows}) == len(rows):
            old, value = rows[0]["id"], rows[0]["value"]
            warnings.warn(
                f"The new object {shown(new[value])} has the {shown(name)} {shown(value)} of the "
                f"stored {shown(old)}{and_more(len(rows))}. If it was renamed, take the old one "
                f"out with toss remove, or import with --column id={name} --replace.",
                TossWarning,
                stacklevel=2,
            )
            return

"""Compare the positions in new rows with those of the stored objects."""

from numbers import Real

import numpy as np
import pandas as pd

from toss_neo.importers.objects.positions import position_names
from toss_neo.importers.sheet import Floats
from toss_neo.store.session.database import Database
from toss_neo.store.session.statements import statement


def read_stored(database: Database, names: list[str], ids: list[str] | None) -> pd.DataFrame:
    """Some properties of these stored objects, or of all, by id."""
    text = statement("import/read_properties" if ids is None else "import/read_properties_of")
    (row,) = database.read(text, {"names": names, "ids": ids})
    frame = pd.DataFrame(row["rows"], columns=["id", *names], dtype=object)
    return frame.drop_duplicates("id").set_index("id")


def coordinate(objects: pd.DataFrame, role: str) -> Floats:
    """One coordinate of each object, from the first of its names that holds a number."""
    found = np.full(len(objects), np.nan)
    for name in reversed(position_names(objects.columns, role)):
        values = np.array(
            [value if isinstance(value, Real) else np.nan for value in objects[name].tolist()],
            float,
        )
        found = np.where(np.isfinite(values), values, found)
    return found


def under_stored_names(
    objects: pd.DataFrame, stored: pd.DataFrame, roles: list[str]
) -> pd.DataFrame:
    """Write a new `lat` to an object's stored `latitude` too, or a search reads the old one."""
    own, columns = stored.reindex(objects["id"].astype(object)), {}
    for role in roles:
        for name in set(position_names(own.columns, role)) - set(objects.columns):
            columns[name] = np.where(own[name].notna(), coordinate(objects, role), np.nan)
    return objects.assign(**columns)


def moved_ids(objects: pd.DataFrame, stored: pd.DataFrame, roles: list[str]) -> list[str]:
    """The stored objects to which the new rows give another position."""
    own = stored.reindex(objects["id"].astype(object))
    shifts = [np.abs(coordinate(objects, role) - coordinate(own, role)) > 0 for role in roles]
    return list(objects["id"][np.any(shifts, axis=0)])

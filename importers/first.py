"""Clean CSV files and frames."""

from pathlib import Path

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.tables import Tables
from toss_neo.text import FilePath


def from_frames(
    *, social: pd.DataFrame, accuracy: pd.DataFrame, objects: pd.DataFrame | None = None
) -> Tables:
    """Validate three frames."""
    ends = [social["source"].astype(str), social["target"].astype(str)]
    owners = accuracy["object"].astype(str)
    if objects is None:
        objects = pd.DataFrame({"id": pd.concat([*ends, owners]).unique()})
    objects = objects.assign(id=objects["id"].astype(str)).reset_index(drop=True)
    ids = pd.Index(objects["id"])
    source, target, owner = (ids.get_indexer(pd.Index(column)) for column in [*ends, owners])
    weights = accuracy["accuracy"].to_numpy(float)
    if any((codes < 0).any() for codes in (source, target, owner)):
        raise InputError("An edge names an object that the objects table lacks.")
    if ((weights < 0) | (weights > 1)).any():
        raise InputError("An accuracy is outside 0 to 1.")
    pairs = np.unique(np.sort(np.c_[source, target][source != target], axis=1), axis=0)
    edges = pd.DataFrame(
        {
            "object": pd.Categorical.from_codes(owner, ids),
            "task": pd.Categorical(accuracy["task"].astype(str)),
            "accuracy": weights,
        }
    )
    links = pd.DataFrame(
        {
            "source": pd.Categorical.from_codes(pairs[:, 0], ids),
            "target": pd.Categorical.from_codes(pairs[:, 1], ids),
        }
    )
    return Tables(objects, links, edges[weights > 0].drop_duplicates().reset_index(drop=True))


def read_tables(
    folder: FilePath | None = None,
    *,
    social: FilePath | None = None,
    accuracy: FilePath | None = None,
    objects: FilePath | None = None,
) -> Tables:
    """Read and validate three CSV files."""
    frames = {}
    text = dict.fromkeys(["id", "source", "target", "object", "task"], str)
    for name, path in {"social": social, "accuracy": accuracy, "objects": objects}.items():
        path = path or (next(Path(folder).glob(f"{name}.csv*"), None) if folder else None)
        if path:
            frames[name] = pd.read_csv(path, dtype=text, keep_default_na=False, na_values=[""])
        elif name != "objects":
            raise InputError(f"There is no {name} table. Name it with --{name}.")
    return from_frames(**frames)


def write_tables(tables: Tables, folder: FilePath) -> None:
    """Write three CSV files."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name in ("objects", "social", "accuracy"):
        getattr(tables, name).to_csv(Path(folder, f"{name}.csv"), index=False, mode="x")

"""Warn of finished tables that are valid, but unlikely to be what their files meant."""

from collections.abc import Hashable, Iterator

import numpy as np
import pandas as pd

from toss_neo.importers.assembly.describe import linked_objects, marked
from toss_neo.importers.cells.ids import loose
from toss_neo.importers.cells.missing import placeholders
from toss_neo.importers.findings import Findings, and_more, shown
from toss_neo.importers.tables import ENDS, Tables
from toss_neo.importers.vocabulary import POSITION_ROLES, ROLES, TableName, best_matches

_POSITIONS = [words for role in POSITION_ROLES for words in ROLES[role]]
_NOBODY = ["n/a", "#n/a", "na", "nan", "none", "null", "unknown", "-", "--", "?"]
_EVERYBODY = ["broadcast", "^all", "!ffffffff", "0xffff", "ff:ff:ff:ff:ff:ff"]


def warn_if_incomplete(tables: Tables, empty: list[TableName], findings: Findings) -> None:
    """Say what a graph with no tasks or no links cannot answer, and how to get them.

    That is a doubt if a table that should hold them is `empty`, as after a failed download.
    """
    if not len(tables.tasks):
        example = next((f" such as {shown(name)}" for name in _could_be_tasks(tables.objects)), "")
        findings.warn(
            "The data holds no accuracy, so there is no task to search for yet. Use --accuracy "
            f"FILE, --task-for-all NAME, or --task NAME for a property{example}.",
            is_doubt=bool({"accuracy", "objects", "reports"} & {*empty}),
        )
    if not len(tables.social):
        findings.warn(
            "No two objects are linked, so --hops and --degree can find no group of them. Give "
            "links with --social FILE, or make them from positions with --within or --nearest.",
            is_doubt="social" in empty,
        )


def _could_be_tasks(objects: pd.DataFrame) -> Iterator[Hashable]:
    yield from (name for name, values in objects.items() if values.dtype.kind == "b")
    for name, values in objects.items():
        is_number = values.dtype.kind in "if" and not best_matches([str(name)], _POSITIONS)
        if is_number and values.dropna().between(0, 100).all():
            yield name


def warn_if_unrelated(tables: Tables, findings: Findings) -> None:
    """The tables may have been made from different lists of ids."""
    linked, serving = linked_objects(tables), marked(tables, tables.accuracy["object"])
    if linked.any() and serving.any() and not (linked & serving).any():
        findings.warn(
            f"No object with an accuracy, such as {tables.accuracy['object'].iloc[0]!r}, has a "
            f"social edge, as {tables.social['source'].iloc[0]!r} does. Check that both tables "
            "spell ids alike, and name their columns with --column if need be."
        )


def warn_of_spellings(ids: "pd.Series[str]", listed: int, findings: Findings) -> None:
    """Point out `2` beside `2.0`, unless both are among the first ids, which a table `listed`."""
    if listed == len(ids):
        return
    plain = loose(ids)
    again = np.flatnonzero(plain.duplicated().to_numpy()[listed:]) + listed
    if len(again):
        first = ids[plain == plain[again[0]]].iloc[0]
        findings.warn(
            f"{shown(first)} and {shown(ids[again[0]])} are two objects, since ids are text"
            f"{and_more(len(again))}. If they are one, use --loose-ids. If they are two, list "
            "them in a table of objects."
        )


def warn_of_false_relays(tables: Tables, listed: int, findings: Findings) -> None:
    """An id such as `N/A` joins all the objects that name it, unless a table `listed` it."""
    unlisted = tables.objects["id"].iloc[listed:]
    for name in unlisted[unlisted.str.lower().isin(_NOBODY + _EVERYBODY)]:
        links = sum((tables.social[end] == name).sum() for end in ENDS)
        if links > 1 and not (tables.accuracy["object"] == name).any():
            findings.warn(
                f"{shown(name)} was taken for an object, and paths through it join {links:,} "
                "others. If it is none, remove it from the social table. If it is one, list it "
                "in a table of objects."
            )


def warn_of_decimal_ids(ids: "pd.Series[str]", findings: Findings) -> None:
    """In a part of a graph, `2.0` may be meant for a stored `2` that no row here shows."""
    decimal = ids[ids.str.fullmatch(r"-?\d+\.0")]
    if len(decimal):
        first = decimal.iloc[0]
        findings.warn(
            f"The id {shown(first)} is not the same as a stored {shown(first[:-2])}, since ids "
            f"are text{and_more(len(decimal))}. If it should be, use --loose-ids."
        )


def warn_of_placeholders(objects: pd.DataFrame, findings: Findings) -> None:
    """An elevation of -999.9 would pass `elevation<100`."""
    for name, values in objects.items():
        if values.dtype.kind not in "if":
            continue
        numbers = values.to_numpy(float, na_value=np.nan)
        for number in placeholders(numbers):
            owners = objects["id"][numbers == number]
            findings.warn(
                f"The {shown(name)} of {shown(owners.iloc[0])} is {number:.12g}"
                f"{and_more(len(owners))}, which often stands for no value. If it does here, "
                f"use --missing {number:.12g}. If not, use --missing none."
            )

"""Apply the rule of a merge, such as `--within`, to the stored objects as well as the new ones."""

import warnings
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from toss_neo.errors import TossWarning
from toss_neo.importers.cells.pairs import Pairs, pack_undirected, unpack
from toss_neo.importers.findings import and_more
from toss_neo.importers.link_rules import ByPosition, Sharing, Within, rule_name
from toss_neo.importers.objects.positions import GLOBE, PLANE, Coordinates, position_names
from toss_neo.importers.sheet import Mask
from toss_neo.importers.social.sharing import link_by_sharing, values_in
from toss_neo.importers.tables import ENDS, Tables
from toss_neo.store.session.database import Database
from toss_neo.store.session.statements import statement
from toss_neo.store.writing.stored_positions import (
    coordinate,
    moved_ids,
    read_stored,
    under_stored_names,
)

_NO_LINKS = pd.DataFrame(columns=[*ENDS, "rule"], dtype=object)
_BY_POSITION = ("within ", "nearest ", "closest ")


class Relinking(NamedTuple):
    """The objects to write, and the `source`, `target` and `rule` of links to add and to remove."""

    objects: pd.DataFrame
    made: pd.DataFrame = _NO_LINKS
    stale: pd.DataFrame = _NO_LINKS


def relink(database: Database, tables: Tables) -> Relinking:
    """What the rule makes of the graph once these tables are merged into it."""
    rule, objects = tables.edits.rule, tables.objects
    roles = [role for role in GLOBE + PLANE if position_names(objects.columns, role)]
    stored = _NO_LINKS
    if roles:
        (known,) = database.read(statement("import/property_keys"))
        names = [name for role in roles for name in position_names(known["names"], role)]
        stored = read_stored(
            database, names, None if isinstance(rule, ByPosition) else objects["id"].tolist()
        )
        objects = under_stored_names(objects, stored, roles)
        if not isinstance(rule, ByPosition):
            _warn_if_moved(database, moved_ids(objects, stored, roles))
    if isinstance(rule, Sharing):
        return _by_sharing(database, tables, objects, rule)
    if isinstance(rule, ByPosition):
        return _by_position(database, tables, objects, stored, rule)
    return Relinking(objects)


def _by_position(
    database: Database,
    tables: Tables,
    objects: pd.DataFrame,
    stored: pd.DataFrame,
    rule: ByPosition,
) -> Relinking:
    from toss_neo.importers.social.spatial import link_by_position  # Only this needs scipy.

    roles = GLOBE if tables.edits.on_globe else PLANE
    ids = _all_ids(objects, stored)
    new, old = (
        np.array([coordinate(frame.reindex(ids), role) for role in roles])
        for frame in (objects.set_index("id"), stored)
    )
    if len(stored) and np.isnan(old).all():
        _warn(f"No stored object has {' and '.join(roles)}, so the rule links only the new ones.")
    first, second = np.where(np.isnan(new), old, new)
    found = Coordinates(np.arange(len(ids)), first, second, tables.edits.on_globe)
    pairs = link_by_position(
        found.positions(keep_zero=tables.edits.keep_zero), ids.astype(str), rule
    )

    rules = database.read(statement("import/find_rules"))[0]["rules"]
    # Under these rules one object's place bears on the links between others.
    is_global = not isinstance(rule, Within) and rule_name(rule) in rules
    affected = ~np.isnan(new).all(axis=0) | is_global
    made, outdated = _compare(database, tables, ids, pairs, affected, rule)
    moved = moved_ids(objects, stored, roles)
    kept = outdated["rule"].isna() & outdated[ENDS].isin(moved).any(axis=1)
    if kept.any() and not rules:
        source, target = outdated.loc[kept, ENDS].iloc[0]
        _warn(
            f"{source!r} and {target!r} stay linked after a move{and_more(kept.sum())}, since no "
            "rule is recorded on that link. To make all links anew, import with --replace."
        )
    return Relinking(
        objects, made, outdated.loc[outdated["rule"].map(_is_by_position).astype(bool)]
    )


def _by_sharing(
    database: Database, tables: Tables, objects: pd.DataFrame, rule: Sharing
) -> Relinking:
    stored = read_stored(database, [rule.column], None)
    ids = _all_ids(objects, stored)
    old = stored.reindex(index=ids, columns=[rule.column])[rule.column].astype(object)
    new = objects.set_index("id")[rule.column].astype(object).reindex(ids)
    given = new.notna().to_numpy()
    if tables.edits.memberships:
        joined = [
            sorted({*values_in(one), *values_in(other)})
            for one, other in zip(old, new, strict=True)
        ]
        new = pd.Series(joined, ids, dtype=object).where(given)
        objects = objects.assign(**{rule.column: new.to_numpy()[: len(objects)]})
    pairs = link_by_sharing(new.where(given, old), rule)
    made, outdated = _compare(database, tables, ids, pairs, given, rule)
    return Relinking(objects, made, outdated.loc[outdated["rule"] == rule_name(rule)])


def _compare(
    database: Database,
    tables: Tables,
    ids: "pd.Index[Any]",
    pairs: Pairs,
    affected: Mask,
    rule: ByPosition | Sharing,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Of the links at `affected` objects: those that the rule adds, and those it would not make."""
    (row,) = database.read(statement("import/find_links_at"), {"ids": ids[affected].tolist()})
    links = pd.DataFrame(row["links"], columns=_NO_LINKS.columns, dtype=object)
    held = _pairs(ids, links)
    holds = pd.Index(held).isin(pairs)
    source, target = unpack(pairs)
    wanted = (affected[source] | affected[target]) & ~pd.Index(pairs).isin(held)
    if tables.edits.unlinked is not None:
        wanted &= ~pd.Index(pairs).isin(_pairs(ids, tables.edits.unlinked))
    made = {"source": ids[source[wanted]], "target": ids[target[wanted]], "rule": rule_name(rule)}
    return pd.DataFrame(made, dtype=object), links.loc[~holds]


def _pairs(ids: "pd.Index[Any]", links: pd.DataFrame) -> Pairs:
    return pack_undirected(*(ids.get_indexer(pd.Index(links[end], dtype=object)) for end in ENDS))


def _all_ids(objects: pd.DataFrame, stored: pd.DataFrame) -> "pd.Index[Any]":
    """The ids of the new rows, and after them those of the other stored objects."""
    ids: pd.Index[Any] = pd.Index([*objects["id"], *stored.index], dtype=object)
    return ids.unique()


def _is_by_position(name: object) -> bool:
    return isinstance(name, str) and name.startswith(_BY_POSITION)


def _warn_if_moved(database: Database, moved: list[str]) -> None:
    links = (
        database.read(statement("import/find_links_at"), {"ids": moved})[0]["links"]
        if moved
        else []
    )
    for source, target, name in links:
        if _is_by_position(name):
            _warn(
                f"{source if source in moved else target!r} has moved{and_more(len(moved))}, but "
                f"keeps the links of its old place. To renew them, merge again with --{name}."
            )
            return


def _warn(message: str) -> None:
    warnings.warn(message, TossWarning, stacklevel=2)

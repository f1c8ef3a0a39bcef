"""Link the objects that share a value, such as a project, an owner or a room."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import UNKNOWN, Ids, tidy
from toss_neo.importers.cells.pairs import NO_PAIRS, Pairs, distinct, pack_undirected
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.link_rules import Sharing
from toss_neo.importers.options import Options
from toss_neo.importers.roles import given_columns
from toss_neo.importers.sheet import Sheet, as_text, distinct_text
from toss_neo.importers.vocabulary import ROLES, best_matches, key
from toss_neo.limits import MAX_LINKS, MAX_SHARING

_SEPARATOR = re.compile("[;|]")
# Two objects that both have no owner do not share one.
_NOTHING = re.compile(r"|nan|n/a|null|none|unknown|unassigned|-+|\?", re.IGNORECASE)
_GROUPS = {"project", "team", "group", "department", "club", "course", "event", "paper", "board"}
_GROUPS |= {"organisation", "organization", "company", "committee", "room", "owner", "site"}


def shared_column(names: Iterable[str], rule: Sharing) -> str | None:
    """Which of these headings or properties the rule means."""
    names = list(names)
    found = [rule.column] if rule.column in names else best_matches(names, [{key(rule.column)}])
    return found[0] if found else None


def decide_memberships(sheet: Sheet, rule: Sharing, options: Options, findings: Findings) -> bool:
    """Whether a social table lists memberships: it has the rule's column, and no target."""
    heading = shared_column(sheet.headings, rule)
    others = [other for other in sheet.headings if other != heading]
    if not heading or best_matches(others, ROLES["target"]):
        return False
    found = given_columns(sheet, "source", options)
    found = found or best_matches(others, ROLES["source"] + ROLES["object"]) or others
    if not found or found[0] == heading:
        raise InputError(f"{sheet.name} needs a column of members beside {shown(heading)}.")
    findings.roles(sheet, source=found[0], sharing=heading)
    if unused := [other for other in others if other != found[0]]:
        findings.guess(sheet, f"Memberships have no properties, so {listed(unused)} went unused.")
    return True


def read_memberships(sheet: Sheet, ids: Ids, findings: Findings) -> dict[int, list[str]]:
    """The values that each member has, by its code."""
    source, heading = sheet.reading.headings("source", "sharing")
    members = ids.read(sheet, source)
    findings.count("memberships of an unknown object dropped", (members == UNKNOWN).sum(), sheet)
    held: dict[int, list[str]] = {}
    for member, cell in zip(members.tolist(), sheet.cells[heading].tolist(), strict=True):
        held.setdefault(member, []).extend(values_in(cell))
    return {
        member: sorted(set(values)) for member, values in held.items() if member >= 0 and values
    }


def values_in(cell: Any) -> list[str]:
    """What a cell or a property holds: one value, a list, or several between `;` or `|`."""
    items = cell if isinstance(cell, list | np.ndarray) else _SEPARATOR.split(as_text(cell))
    return [text for item in items if not _NOTHING.fullmatch(text := tidy(as_text(item)))]


def link_by_sharing(cells: Iterable[Any], rule: Sharing) -> Pairs:
    """Each pair of positions in `cells` that have a value in common, once."""
    members: dict[str, list[int]] = {}
    for code, cell in enumerate(cells):
        for value in set(values_in(cell)):
            members.setdefault(value, []).append(code)
    by_size: dict[int, list[list[int]]] = {}
    for value, group in members.items():
        if len(group) > MAX_SHARING:
            raise InputError(
                f"{len(group):,} objects share the {rule.column} {shown(value)}, which is over "
                f"the limit of {MAX_SHARING:,}. Leave that value out, or use a finer column."
            )
        by_size.setdefault(len(group), []).append(group)
    links = sum(len(groups) * size * (size - 1) // 2 for size, groups in by_size.items())
    if links > MAX_LINKS:
        raise InputError(
            f"--sharing would make {links:,} links, over the limit of {MAX_LINKS:,}. "
            "Use a finer column."
        )
    pairs = [NO_PAIRS]
    for size, groups in by_size.items():
        codes, (first, second) = np.array(groups, np.int32), np.triu_indices(size, 1)
        pairs.append(pack_undirected(codes[:, first].ravel(), codes[:, second].ravel()))
    return distinct(np.concatenate(pairs))


def warn_of_near_misses(cells: Iterable[Any], rule: Sharing, findings: Findings) -> None:
    """Point out values that are not shared as written, but seem meant to be."""
    values = sorted({value for cell in cells for value in values_in(cell)})
    holders: dict[str, str] = {}
    for value in values:
        if (other := holders.setdefault(value.casefold(), value)) != value:
            findings.warn(
                f"--sharing took {shown(other)} and {shown(value)} for two values of "
                f"{shown(rule.column)}. If they are one, spell them alike."
            )
            break
    parts = Counter(part.strip() for value in values for part in value.split(","))
    for value in values:
        # Its first part, since `Austin, TX` and `Dallas, TX` are no lists.
        first, *others = map(str.strip, value.split(","))
        if others and (parts[first] > 1 or any(part.casefold() in holders for part in others)):
            findings.warn(
                f"--sharing took {shown(value)} for one value of {shown(rule.column)}. If it "
                "lists several, put ; between them."
            )
            break


def warn_of_memberships(sheet: Sheet, ends: list[str], findings: Findings) -> None:
    """Point out a table such as `person,project` that is being read as a list of edges."""
    groups = [end for end in ends if key(end).removesuffix("id").removesuffix("name") in _GROUPS]
    if len(groups) == 1:
        one, other = (pd.Index(distinct_text(sheet.cells[end])[1]) for end in ends)
        if not one.isin(other).any():
            findings.warn(
                f"{sheet.name}: each {shown(groups[0])} becomes an object, and its members are "
                f"not linked to each other. To link them, use --sharing {groups[0]}. "
                "If this is meant, use --social-form edges."
            )

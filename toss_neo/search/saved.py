"""Check a saved group on today's graph, and repair it."""

import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from math import inf
from typing import Any

from toss_neo.clock import Clock
from toss_neo.errors import DatabaseError, GraphChangedError, InputError, TossWarning
from toss_neo.query import Query
from toss_neo.query.json import parse_line
from toss_neo.query.request import Request, Settings
from toss_neo.results.answer import Breach, Member
from toss_neo.results.result import Result
from toss_neo.results.saved_group import Check, Repair
from toss_neo.search.asking import ask
from toss_neo.search.verifier.result import describe
from toss_neo.search.verifier.rules import group_breaches, member_breaches
from toss_neo.search.weak_points import weak_points
from toss_neo.store.evidence import Evidence, read_evidence
from toss_neo.store.filters.places import places_for
from toss_neo.store.filters.properties import as_stored
from toss_neo.store.groups import saved_group
from toss_neo.store.ids import existing, nodes_of
from toss_neo.store.network.links import Links
from toss_neo.store.predicates import now_if_used
from toss_neo.store.session.reader import ATTEMPTS, Reader
from toss_neo.store.session.snapshot import Snapshot, Source, read_steadily


def check(source: Source, name: str, down: Sequence[str]) -> Check:
    """Test a saved group against its query, with these objects down too."""

    def read(snapshot: Snapshot) -> Check:
        reader = snapshot.afresh(snapshot.clock)
        saved = saved_group(reader, name)
        nodes_of(reader, down, relays=True)  # A slip here is the user's, not the group's.
        return _checked(reader, saved, down)

    for _ in range(ATTEMPTS):
        reader = Snapshot(source)
        with suppress(GraphChangedError):
            with reader.watching_for_imports():
                looks = [read(reader)]
            if not reader.held_still(reader.clock):
                looks = read_steadily(reader, reader.clock, read)
            return min(looks, key=lambda look: look.valid)
    raise DatabaseError("The graph kept changing while the group was checked. Try again later.")


def repair(source: Source, name: str, down: Sequence[str], settings: Settings) -> Repair:
    """Ask a saved group's query again, to keep as many of its members as can be."""
    reader = Reader(source.database, source.schema, now=source.now)
    saved = saved_group(reader, name)
    nodes_of(reader, down, relays=True)
    query, members = _today(reader, saved, down), tuple(saved["members"])
    asked = _query(saved)
    notes = [
        f"A repair gives one group, so the saved --{option} is dropped."
        for option in ("top", "overlap")
        if option in asked.in_use()
    ]
    notes += [
        f"{lost} was included, but is down or gone, so it no longer has to be a member."
        for lost in asked.include
        if lost not in query.include
    ]
    for note in notes:
        warnings.warn(note, TossWarning, stacklevel=3)
    kept = replace(query, keep=members, top=1, overlap=None)
    result = ask(source, Request(**vars(kept), **vars(settings)))
    before = _as_saved(reader, kept, members)
    earlier, all_exist = _numbered(saved, before.members), len(before.members) == len(members)
    result = replace(result, warnings=(*notes, *result.warnings), earlier=earlier)
    return Repair(
        name=saved["name"],
        result=result,
        leaves=tuple(member.id for member in result.leavers.values()),
        joins=tuple(member.id for member in result.joiners.values()),
        objective_before=saved["objective"],
        totals_before=before.totals,
        property_totals_before=before.property_totals if all_exist else {},
        share_before=before.coverage.share if before.coverage and query.is_about_coverage else None,
    )


def _checked(reader: Reader, saved: dict[str, Any], down: Sequence[str]) -> Check:
    name, members, clock = saved["name"], saved["members"], Clock(inf)
    try:
        query = _today(reader, saved, down)
        links = Links(reader, query)
        group = _evidence(reader, links, query, [one for one in members if one not in query.down])
    except (InputError, GraphChangedError) as error:
        reader.check_for_imports()
        breach = Breach(rule="query", reason=f"it can no longer be asked: {error}")
        return Check(name=name, breaches=(breach,), result=None)
    present = set(map(str, group.ids(group.members)))
    lost = [one for one in members if one in query.down]
    absent = {
        ("down", "out of service"): lost,
        ("gone", "no longer in the graph"): [
            one for one in members if one not in present and one not in query.down
        ],
    }
    breaches = [
        Breach(rule=rule, reason=f"{', '.join(ids)} {_are(ids)} {state}", members=tuple(ids))
        for (rule, state), ids in absent.items()
        if ids
    ]
    breaches += member_breaches(query, group) + group_breaches(query, group)
    known = tuple(group.members.values())
    if lost:
        # One that is down is read only to be drawn, so a fault in its data must not stop the check.
        with suppress(InputError, GraphChangedError):
            known += _as_saved(reader, query, lost).members
    result = replace(
        describe(query, saved["method"] or "auto", "relaxed" if breaches else "feasible", group),
        violations=tuple(breach.reason for breach in breaches),
        weak_points=weak_points(reader, links, query, group),
        warnings=tuple(reader.warnings),
        now=now_if_used(reader, query),
        seconds=clock.spent(),
        earlier=_numbered(saved, known),
    )
    return Check(name=name, breaches=tuple(breaches), result=result)


def _as_saved(reader: Reader, query: Query, members: Sequence[str]) -> Result:
    """Those of some saved members that are still in the graph, be they down or not."""
    unlinked = {"down": (), "hops": None, "route": None, "reach_hops": None, "reach_route": None}
    plain = query._with(**unlinked)
    facts = _evidence(reader, Links(reader, plain), plain, members)
    return describe(plain, "auto", "unknown", facts)


def _numbered(saved: dict[str, Any], known: Iterable[Member]) -> dict[int, Member]:
    """The saved members by number, with their facts where those are `known`."""
    ids, numbers = saved["members"], saved["numbers"]
    if not isinstance(numbers, list) or len(set(numbers)) != len(ids):  # Older groups have none.
        numbers = range(1, len(ids) + 1)
    facts = {str(member.id): member for member in known}
    return {at: facts.get(one) or Member(id=one) for at, one in zip(numbers, ids, strict=True)}


def _query(saved: dict[str, Any]) -> Query:
    try:
        if not (isinstance(saved["query"], str) and isinstance(saved["members"], list)):
            raise InputError("It lacks its query or its members.")
        return Query.read(parse_line(saved["query"])[0])
    except InputError as error:
        raise InputError(f"The group {saved['name']!r} was not saved by toss. {error}") from None


def _today(reader: Reader, saved: dict[str, Any], down: Sequence[str]) -> Query:
    """The saved query with more objects down, and without the ids that it can no longer name."""
    query = as_stored(reader, _query(saved))
    named = chain(query.include, query.exclude, query.down, *query.not_together)
    known = existing(reader, list(named), relays=True)
    rivals = ([name for name in names if name in known] for names in query.not_together)
    down = [*filter(known.__contains__, query.down), *down]
    return replace(
        query,
        down=down,
        include=[name for name in query.include if name in known and name not in down],
        exclude=[name for name in query.exclude if name in known],
        not_together=[names for names in rivals if len(names) > 1],
    )


def _evidence(reader: Reader, links: Links, query: Query, members: Sequence[str]) -> Evidence:
    nodes, places = list(existing(reader, members).values()), places_for(reader, query)
    return read_evidence(reader, links, places, query, [nodes], reader.clock)[0]


def _are(ids: Sequence[str]) -> str:
    return "is" if len(ids) == 1 else "are"

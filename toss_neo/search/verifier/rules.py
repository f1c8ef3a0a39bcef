"""Check a group against each rule of its query, on what the database says of it now.

Each check is the rule's plain definition. None shares code with the solvers or the filters.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import chain, compress
from math import floor, inf, isfinite
from typing import Any

from toss_neo.arithmetic import decimal, exact_sum, is_amount, written
from toss_neo.query import Query
from toss_neo.query.comparisons import all_of
from toss_neo.results.answer import Breach, Member
from toss_neo.search.verifier.score import Service
from toss_neo.store.evidence import Evidence

Check = Callable[[Query, Evidence], Breach | None]

# For each rule about a group as a whole, by the name of its option.
CHECKS: dict[str, Check] = {}
_NAMED = 12


def group_breaches(query: Query, group: Evidence) -> list[Breach]:
    """The rules about the group as a whole that it breaks, besides its size."""
    checks = (CHECKS[name] for name in query.in_use() if name in CHECKS)
    return [breach for check in checks if (breach := check(query, group))]


def member_breaches(query: Query, group: Evidence) -> list[Breach]:
    """The rules about one object alone that some members break."""
    return [
        Breach(rule=rule, reason=f"{', '.join(map(str, ids))} {fault}", members=ids)
        for rule, fault, fails in _tests(query, group)
        if (ids := group.ids(node for node, one in group.members.items() if fails(node, one)))
    ]


def _tests(query: Query, group: Evidence) -> Iterator[tuple[str, str, Callable[..., bool]]]:
    """Each rule, what is said of those who fail it, and whether a node and its member do."""
    yield "down", "cannot serve while down", lambda _, one: str(one.id) in query.down
    yield "exclude", "must not be in it", lambda _, one: str(one.id) in query.exclude
    if query.among is not None:
        among = set(query.among)
        yield "among", "must be among the given objects", lambda _, one: str(one.id) not in among
    if not query.allow_idle:
        yield "tasks", "can do none of the tasks", lambda _, one: not one.accuracy
    yield (
        "tau",
        f"must have no accuracy below {query.tau:.6g}",
        lambda _, one: not all(query.tau <= weight <= 1 for weight in one.accuracy.values()),
    )
    yield "where", f"must have {all_of(query.where)}", lambda node, _: node in group.failing
    if limit := query.reach_limit:
        near = {node for node, one in group.reach_measured.items() if one.length <= limit.limit}
        fault = f"cannot reach {all_of(query.reach)} by a route with {query.reach_route}"
        yield "reach", fault, lambda node, _: node not in near
    if query.reach_hops is not None:
        fault = f"cannot reach {all_of(query.reach)} in {query.reach_hops} or fewer hops"
        yield "reach", fault, lambda node, _: node not in group.reach_routes
    if (axes := group.axes) and (query.near or query.apart is not None):
        rule = "near" if query.near else "apart"
        yield rule, "must have a position", lambda _, one: not axes.position(one.properties)
    if axes and query.near:
        farthest = query.near[2] + 2 * axes.slack(query.near, query.near[2])
        fault = f"must be within {query.near[2]:.10g} of the place"
        yield "near", fault, lambda _, one: (one.distance or 0) > farthest
    for key in query.needed:
        rule = "cheapest" if key == query.cheapest else "total" if key in query.summed else "per"
        yield rule, f"must have a value for {key}", _lacks(query, key)


def _lacks(query: Query, key: str) -> Callable[[int, Member], bool]:
    def lacks(_: int, member: Member) -> bool:
        value = member.properties.get(key)
        if key in query.numeric:
            return not is_amount(value)
        return value in (None, []) or (isinstance(value, float) and not isfinite(value))

    return lacks


def _checks(name: str) -> Callable[[Check], Check]:
    return lambda check: CHECKS.setdefault(name, check)


@_checks("hops")
def _hops(query: Query, group: Evidence) -> Breach | None:
    diameter = group.diameter()
    assert query.hops is not None and diameter is not None
    if diameter <= query.hops:
        return None
    reason = f"some members are {diameter} hops apart, more than {query.hops}"
    far = (pair for pair in group.pairs() if group.distances[pair] > query.hops)
    return Breach(
        rule="hops",
        reason="some members cannot reach each other" if diameter == inf else reason,
        members=group.ids(node for pair in far for node in pair),
    )


@_checks("degree")
def _degree(query: Query, group: Evidence) -> Breach | None:
    short = {node: count for node, count in group.degrees().items() if count < query.degree}
    if not short:
        return None
    reason = f"the least degree in the group is {min(short.values())}, below {query.degree}"
    return Breach(rule="degree", reason=reason, members=group.ids(short))


@_checks("cover")
def _cover(query: Query, group: Evidence) -> Breach | None:
    unserved = (Service(query, group).counts == 0).sum(axis=1).tolist()
    tasks = [
        f"{task}{_at(group, sites)}"
        for task, sites in zip(query.tasks, unserved, strict=True)
        if sites
    ]
    return Breach(rule="cover", reason=f"nobody serves {_some(tasks, ', ')}") if tasks else None


@_checks("cover_share")
def _cover_share(query: Query, group: Evidence) -> Breach | None:
    sites = [site.weight for site in group.sites] or [1]
    served = whole = Fraction(0)
    for task, counts in zip(query.tasks, Service(query, group).counts, strict=True):
        weight = Fraction(decimal(query.weight(task)))
        served += weight * Fraction(exact_sum(compress(sites, counts)))
        whole += weight * Fraction(exact_sum(sites))
    if served >= Fraction(decimal(query.cover_share or 0)) * whole:
        return None
    least = f"{100 * (query.cover_share or 0):.10g}%"
    reason = f"{floor(1000 * served / whole) / 10}% is served, less than {least}"
    return Breach(rule="cover_share", reason=reason)


@_checks("at_least")
def _at_least(query: Query, group: Evidence) -> Breach | None:
    counts = (
        (len(group.members.keys() & group.passing[text]), least, text)
        for least, text in query.quotas
    )
    short = [
        f"{count} of the {least} it needs have {text}"
        for count, least, text in counts
        if count < least
    ]
    return Breach(rule="at_least", reason=", and ".join(short)) if short else None


@_checks("route")
def _route(query: Query, group: Evidence) -> Breach | None:
    limit, measured = query.route_limit, group.measured
    assert limit
    far = [
        pair
        for pair in group.pairs()
        if pair not in measured or measured[pair].length > limit.limit
    ]
    if not far:
        return None
    reason = f"some members have no route with {query.route}"
    return Breach(rule="route", reason=reason, members=group.ids(chain(*far)))


@_checks("connected")
def _connected(query: Query, group: Evidence) -> Breach | None:
    part = {member: {member} for member in group.members}
    for one, other in group.edges:
        if other not in part[one]:
            joined = part[one] | part[other]
            part |= dict.fromkeys(joined, joined)
    if (count := len({min(members) for members in part.values()})) <= 1:
        return None
    largest = max(part.values(), key=len)
    stranded = group.ids(group.members.keys() - largest)
    reason = f"the group falls into {count} parts"
    return Breach(rule="connected", reason=reason, members=stranded)


@_checks("include")
def _include(query: Query, group: Evidence) -> Breach | None:
    present = {str(member.id) for member in group.members.values()}
    if missing := tuple(name for name in query.include if name not in present):
        reason = f"the group lacks {', '.join(missing)}"
        return Breach(rule="include", reason=reason, members=missing)
    return None


@_checks("need")
def _need(query: Query, group: Evidence) -> Breach | None:
    counts = dict(zip(query.tasks, Service(query, group).counts, strict=True))
    short = [
        f"{task} has {counts[task].min():.0f} of the {least} it needs{_at(group, sites)}"
        for task, least in query.needs.items()
        if (sites := (counts[task] < least).sum())
    ]
    return Breach(rule="need", reason=_some(short, ", and ")) if short else None


@_checks("total")
def _total(query: Query, group: Evidence) -> Breach | None:
    reasons = []
    for total in query.totals:
        stored = (member.properties.get(total.key, "") for member in group.members.values())
        amount = exact_sum(value for value in stored if is_amount(value))
        if not total.holds(amount):
            side = "above" if amount > total.limit else "below"
            reasons.append(
                f"the total {total.key} is {written(amount)}, {side} {written(total.limit)}"
            )
    return Breach(rule="total", reason=", and ".join(reasons)) if reasons else None


@_checks("per")
def _per(query: Query, group: Evidence) -> Breach | None:
    for key, most in query.per.items():
        sharing: defaultdict[Any, set[int]] = defaultdict(set)
        for node, member in group.members.items():
            stored = member.properties.get(key, [])
            for value in stored if isinstance(stored, list) else [stored]:
                # Python takes true for 1, and cannot hash a point.
                hashable = str(value) if isinstance(value, dict | bytearray) else value
                sharing[value is True or value is False, hashable].add(node)
        for (_, shown), nodes in sharing.items():
            if len(nodes) > most:
                reason = f"{len(nodes)} members have the {key} {shown}, more than {most}"
                return Breach(rule="per", reason=reason, members=group.ids(nodes))
    return None


@_checks("apart")
def _apart(query: Query, group: Evidence) -> Breach | None:
    assert group.axes and query.apart is not None
    places = {node: group.axes.position(one.properties) for node, one in group.members.items()}
    close = {
        (one, other): distance
        for one, other in group.pairs()
        if (here := places[one]) and (there := places[other])
        for distance in [group.axes.distance(here, there)]
        if distance < query.apart - 3 * group.axes.slack(here, query.apart)
    }
    if not close:
        return None
    reason = f"some members are {min(close.values()):.6g} apart, less than {query.apart:.10g}"
    return Breach(rule="apart", reason=reason, members=group.ids(chain(*close)))


@_checks("not_together")
def _not_together(query: Query, group: Evidence) -> Breach | None:
    for names in query.not_together:
        both = group.ids(node for node, one in group.members.items() if str(one.id) in names)
        if len(both) > 1:
            reason = f"{' and '.join(map(str, both))} must not be together"
            return Breach(rule="not_together", reason=reason, members=both)
    return None


@_checks("survive")
def _survive(query: Query, group: Evidence) -> Breach | None:
    import networkx as nx

    assert query.survive is not None
    if len(group.members) < query.survive + 2:
        reason = f"a group needs {query.survive + 2} members to lose {query.survive}"
        return Breach(rule="survive", reason=reason)
    graph = nx.Graph(list(group.edges))
    graph.add_nodes_from(group.members)
    if not nx.is_connected(graph):
        return Breach(rule="survive", reason="the group falls into parts even with no loss")
    if 2 * group.least_degree() >= len(graph) + query.survive - 1:  # Chartrand and Harary, 1968.
        return None
    lost: Iterable[int]
    if query.survive <= 1:  # These need no flows, which are slow in a large group.
        lost = list(nx.articulation_points(graph))[: query.survive]
    else:
        lost = [] if nx.node_connectivity(graph) > query.survive else nx.minimum_node_cut(graph)
    if not (cut := group.ids(lost)):
        return None
    reason = f"the loss of {' and '.join(map(str, cut))} would cut the group"
    return Breach(rule="survive", reason=reason, members=cut)


def _at(group: Evidence, sites: int) -> str:
    return f" at {sites:,} site{'s' * int(sites > 1)}" if group.sites else ""


def _some(phrases: list[str], joint: str) -> str:
    more = [f"{len(phrases) - _NAMED:,} more"] * (len(phrases) > _NAMED)
    return joint.join([*phrases[:_NAMED], *more])

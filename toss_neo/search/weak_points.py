"""Who alone holds a group together: each member or relay whose loss breaks a rule.

Only an object on a route can be needed for it, since the route itself does without all others.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from toss_neo.query import Query
from toss_neo.query.comparisons import all_of
from toss_neo.results.answer import WeakPoint
from toss_neo.search.verifier.rules import CHECKS
from toss_neo.solvers.constraints import constraints_of
from toss_neo.store.evidence import Evidence
from toss_neo.store.network.gateways import nearest_gateways
from toss_neo.store.network.links import Links
from toss_neo.store.network.routes import FEW_PATHS, MOST_ROUTED, Pair
from toss_neo.store.network.topology import Topology
from toss_neo.store.session.reader import Reader

Trip = tuple[int, int, list[int]]  # Two nodes, and those to avoid between them.


def weak_points(
    reader: Reader, links: Links, query: Query, group: Evidence
) -> tuple[WeakPoint, ...] | None:
    """Those of a group, by id. None if it is too large to have its routes."""
    if len(group.members) > MOST_ROUTED:
        return None
    known = {**group.relays(), **group.members}
    found = [
        *_on_routes(reader, links.among_members, query, group),
        *_on_measured_routes(reader, links, query, group),
        *_on_reach_routes(reader, links, query, group),
        *_among_members(query, group),
    ]
    points = (WeakPoint(id=known[node].id, rule=rule, reason=why) for node, rule, why in found)
    return tuple(sorted(points, key=lambda point: (str(point.id), point.rule)))


def _among_members(query: Query, group: Evidence) -> Iterator[tuple[int, str, str]]:
    checks = [CHECKS[one.name] for one in constraints_of(query) if one.weak_points != "never"]
    checks = [check for check in checks if not check(query, group)]
    for lost in group.members if checks else ():
        members = {node: member for node, member in group.members.items() if node != lost}
        rest = replace(group, members=members, edges={e for e in group.edges if lost not in e})
        for check in checks:
            if breach := check(query, rest):
                yield lost, breach.rule, breach.reason


def _on_routes(
    reader: Reader, topology: Topology, query: Query, group: Evidence
) -> Iterator[tuple[int, str, str]]:
    if not (hops := query.hops) or (group.diameter() or 0) > hops:
        return

    def failing(trips: Sequence[Trip]) -> list[Trip]:
        if not trips:
            return []
        row = reader.one("detours", clauses=topology.clauses, hops=hops, trips=trips)
        possible = set(row["places"])
        return [trip for place, trip in enumerate(trips) if place not in possible]

    stuck = [(*pair, list(route)[1:-1]) for pair, route in group.routes.items()]
    if sum(len(relays) for _, _, relays in stuck) > FEW_PATHS:
        stuck = failing(stuck)  # One detour round all of a route's relays clears them all.
    cut = failing([(one, other, [node]) for one, other, nodes in stuck for node in nodes])
    for lost in {avoided[0] for _, _, avoided in cut}:
        first, *others = sorted((group.ids(trip[:2]) for trip in cut if trip[2] == [lost]), key=str)
        more = f" (one of {len(others) + 1} such pairs)" if others else ""
        yield lost, "hops", f"{first[0]} and {first[1]} are more than {hops} hops apart{more}"


def _on_measured_routes(
    reader: Reader, links: Links, query: Query, group: Evidence
) -> Iterator[tuple[int, str, str]]:
    inner = [
        (pair, lost) for pair, (route, _) in group.measured.items() for lost in list(route)[1:-1]
    ]
    cut: dict[int, Pair] = {}
    for (one, other), lost in inner:
        reader.clock.check()
        if lost not in cut and other not in links.route_lengths.tree([one], lost, [other]):
            cut[lost] = one, other
    for lost, pair in cut.items():
        first, second = group.ids(pair)
        yield lost, "route", f"{first} and {second} have no route with {query.route}"


def _on_reach_routes(
    reader: Reader, links: Links, query: Query, group: Evidence
) -> Iterator[tuple[int, str, str]]:
    cut = []
    routes = group.reach_routes.items()
    if losses := [(node, lost) for node, route in routes for lost in route if lost != node]:
        nodes, avoid = map(list, zip(*losses, strict=True))
        gateways = nearest_gateways(reader, links.to_gateways, query, nodes, avoid)
        cut += [loss for loss, gateway in zip(losses, gateways, strict=True) if gateway is None]
    for lost in {node for route, _ in group.reach_measured.values() for node in list(route)[1:]}:
        reader.clock.check()
        reached = links.reach_lengths.tree(links.gateways, lost, group.members.keys() - {lost})
        cut += [(node, lost) for node in group.members if node not in reached and node != lost]
    for lost in {lost for _, lost in cut}:
        stranded = ", ".join(map(str, group.ids(node for node, other in cut if other == lost)))
        yield lost, "reach", f"{all_of(query.reach)} is out of reach of {stranded}"

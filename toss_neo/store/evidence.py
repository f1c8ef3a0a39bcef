"""Read a finished group's facts from the database again, for the verifier."""

from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import comb, fsum

from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, OutOfTimeError
from toss_neo.positions import Axes
from toss_neo.query import Id, Query
from toss_neo.query.sites import Site
from toss_neo.results.answer import Member, tidy
from toss_neo.store.filters.places import Places
from toss_neo.store.ids import own_properties, task_spellings
from toss_neo.store.network.gateways import nearest_gateways
from toss_neo.store.network.lengths import way_to_root
from toss_neo.store.network.links import Links
from toss_neo.store.network.routes import (
    MOST_ROUTED,
    ROUTED_PAIRS,
    Measured,
    Pair,
    Paths,
    Route,
    measure,
    routes_to_gateways,
)
from toss_neo.store.predicates import kind_of, passing, passing_steps
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader

# Rough costs on a warm server nearby: of one shortest path, and of checking one pair in Python.
_SECONDS_A_PATH = 0.0007
_SECONDS_A_PAIR = 2e-6
# The longest wait for a diameter that no rule needs.
_SECONDS_FOR_A_DIAMETER = 1.0


@dataclass(frozen=True)
class Evidence:
    """The facts about one group, by node.

    Attributes:
        members: Those that still exist.
        edges: The social edges among them.
        distances: Hops through the whole graph, infinite with no path. Pairs are missing only if
            the query has no hop bound and the time ran out.
        routes: One shortest path for each pair that is not adjacent, unless the group is large.
        failing: The members that do not pass `where`.
        reach_routes: For each member that has one, a short enough path to what `reach` names.
        measured: Under `route`, for each pair that has one, its shortest route within the limit.
        reach_measured: The same under `reach_route`, from each member.
        passing: The members that pass each comparison of `at_least`.
        axes: The properties that hold positions, if the query needs them.
        sites: Those of the query.
        range_scale: What turns a member's own range into a distance.
        units: Those of the properties that the query names.
    """

    members: Mapping[int, Member]
    edges: Set[Pair]
    distances: Mapping[Pair, float]
    routes: Mapping[Pair, Route] = field(default_factory=dict)
    failing: Set[int] = frozenset()
    reach_routes: Mapping[int, Route] = field(default_factory=dict)
    measured: Mapping[Pair, Measured] = field(default_factory=dict)
    reach_measured: Mapping[int, Measured] = field(default_factory=dict)
    passing: Mapping[str, Set[int]] = field(default_factory=dict)
    axes: Axes | None = None
    sites: Sequence[Site] = ()
    range_scale: float = 1
    units: Mapping[str, str] = field(default_factory=dict)

    def ids(self, nodes: Iterable[int]) -> tuple[Id, ...]:
        """The ids of some members, in order."""
        return tuple(sorted({self.members[node].id for node in nodes}, key=str))

    def relays(self) -> dict[int, Member]:
        """The others that are on the routes."""
        measured = (*self.measured.values(), *self.reach_measured.values())
        routes = [*self.routes.values(), *self.reach_routes.values(), *(m.route for m in measured)]
        passed = {node: one for route in routes for node, one in route.items()}
        return {node: one for node, one in passed.items() if node not in self.members}

    def pairs(self) -> Sequence[Pair]:
        """Every two members."""
        return list(combinations(sorted(self.members), 2))

    def diameter(self) -> float | None:
        """The most hops between two members, or None if that was not measured."""
        pairs = self.pairs()
        if any(pair not in self.distances for pair in pairs):
            return None
        return max((self.distances[pair] for pair in pairs), default=0)

    def degrees(self) -> dict[int, int]:
        """How many neighbours each member has among the members."""
        degrees = dict.fromkeys(self.members, 0)
        for pair in self.edges:
            for end in pair:
                degrees[end] += 1
        return degrees

    def least_degree(self) -> int:
        """The fewest neighbours that a member has among the members."""
        return min(self.degrees().values(), default=0)


def seconds_for_evidence(query: Query, candidates: int) -> float:
    """How much of the time limit to keep back for `read_evidence` and the verifier."""
    pairs = comb(query.size, 2)
    measured = pairs
    if query.hops:  # The next best groups mostly differ from the best by a member each.
        new = query.size if query.overlap is None else pairs
        measured = min(pairs + (query.top - 1) * new, max(comb(candidates, 2), pairs))
    if (query.hops or 0) <= 4 and not query.relay_where:  # Then neighbourhoods measure most.
        measured = min(measured, max(ROUTED_PAIRS, 10 * (query.size + query.top)))
    if query.has_cost and not query.hops:  # The group is often far below its largest size.
        measured = min(measured, ROUTED_PAIRS)
    measured += query.size * query.top * bool(query.reach)
    return 0.03 + _SECONDS_A_PATH * measured + _SECONDS_A_PAIR * pairs * query.top


def read_evidence(
    reader: Reader,
    links: Links,
    places: Places,
    query: Query,
    groups: Sequence[Collection[int]],
    spare: Clock,
) -> list[Evidence]:
    """The evidence for each group. What no rule needs is read only in the `spare` time."""
    if not groups:
        return []
    topology, axes = links.among_members, places.axes
    nodes = sorted({node for group in groups for node in group})
    tasks = task_spellings(reader, query.tasks)
    paths = Paths(reader, topology)
    if (query.hops or 0) > 1 and not query.degree:  # Then most groups need an outsider's help.
        paths.expect({pair for group in groups for pair in combinations(sorted(group), 2)})
    if query.reach_hops is not None:
        reader.send_ahead(lambda sender: nearest_gateways(sender, links.to_gateways, query, nodes))
    reader.send_ahead(*passing_steps(query, nodes))
    rows = reader.rows("members", clauses=topology.clauses, nodes=nodes, tasks=tasks)
    rows.sort(key=lambda row: row["node"])
    members = {row["node"]: _member(reader, axes, query, row) for row in rows}
    edges = {(row["node"], other) for row in rows for other in row["neighbours"]}
    present = [sorted(members.keys() & group) for group in groups]
    failing = members.keys() - set(passing(reader, list(members), query.where, "--where"))

    measured = present if query.hops else present[:1]
    pairs = {pair for group in measured for pair in combinations(group, 2)}
    paths.distances |= dict.fromkeys(pairs & edges, 1)
    if topology.all_relay and len(present[0]) <= MOST_ROUTED:
        paths.join_through_members(present[0], members, edges)
    reach_routes, routed, reach_measured = {}, {}, {}
    if query.reach_hops is not None:
        reach_routes = routes_to_gateways(reader, links.to_gateways, query, members)
    if limit := query.route_limit:
        every = {pair for group in present for pair in combinations(group, 2)}
        trees = {
            one: links.route_lengths.tree([one], until=members) for one in {b for _, b in every}
        }
        ways = {(one, other): way_to_root(trees[other], one) for one, other in every}
        routed = measure(reader, topology, limit.key, ways, members)
    if limit := query.reach_limit:
        to_gateways = {node: way_to_root(links.ways_to_gateways, node) for node in members}
        ends = set(
            passing(
                reader, [way[-1] for way in to_gateways.values() if way], query.reach, "--reach"
            )
        )
        to_gateways = {node: way for node, way in to_gateways.items() if way and way[-1] in ends}
        reach_measured = measure(reader, links.to_gateways, limit.key, to_gateways, members)
    quotas = {
        text: set(passing(reader, list(members), [text], "--at-least")) for _, text in query.quotas
    }
    if query.hops:
        paths.measure(pairs, present[0])
    else:  # The diameter is then only of interest, and not worth a long wait.
        paths.reader = reader.under(Clock(min(spare.left() / 2, _SECONDS_FOR_A_DIAMETER)))
        with suppress(OutOfTimeError):
            paths.measure(pairs, present[0])

    return [
        Evidence(
            members={node: members[node] for node in group},
            edges=edges.intersection(combinations(group, 2)),
            distances=paths.distances,
            routes=dict(sorted(paths.routes.items())) if group is present[0] else {},
            failing=failing.intersection(group),
            reach_routes={node: reach_routes[node] for node in group if node in reach_routes},
            measured={pair: routed[pair] for pair in combinations(group, 2) if pair in routed},
            reach_measured={node: reach_measured[node] for node in group if node in reach_measured},
            passing=quotas,
            axes=axes,
            sites=places.sites,
            range_scale=places.range_scale,
            units={key: unit for key in query.properties if (unit := kind_of(reader, key).unit)},
        )
        for group in present
    ]


def _member(reader: Reader, axes: Axes | None, query: Query, row: Row) -> Member:
    weights = {str(task): weight for task, weight in row["accuracy"]}
    sound = all(type(weight) in (int, float) and weight > 0 for weight in weights.values())
    if not sound or len(weights) < len(row["accuracy"]):
        raise GraphChangedError("a member's accuracy is not one number above 0")
    counted = (task for task in query.tasks if weights.get(task, -1) >= query.level_for(task))
    accuracy = {task: float(weights[task]) for task in counted}
    alpha = tidy(fsum(weight * query.weight(task) for task, weight in accuracy.items()))
    properties = own_properties(reader, row["properties"])
    member = Member(id=row["id"], accuracy=accuracy, alpha=alpha, properties=properties)
    if axes and query.near and (position := axes.position(properties)):
        return replace(member, distance=axes.distance(position, query.near[:2]))
    return member

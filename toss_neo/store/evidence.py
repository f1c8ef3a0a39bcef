"""Read a finished group's facts from the database again, for the verifier."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from math import comb, fsum

from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, OutOfTimeError
from toss_neo.positions import Axes
from toss_neo.query import Query
from toss_neo.results.answer import Member, tidy
from toss_neo.solvers.model.evidence import Evidence
from toss_neo.store.ids import own_properties, spellings
from toss_neo.store.network.routes import MOST_ROUTED, ROUTED_PAIRS, Paths, routes_to_gateways
from toss_neo.store.network.topology import Topology
from toss_neo.store.predicates import passing
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader

_SECONDS_A_PATH = 0.0007
_SECONDS_A_PAIR = 2e-6
_SECONDS_FOR_CURIOSITY = 1.0


def seconds_for_evidence(query: Query, candidates: int) -> float:
    """How much of the time limit to keep back for `read_evidence` and the verifier."""
    pairs = comb(query.size, 2)
    measured = pairs
    if query.hops:  # The next best groups mostly differ from the best by a member each.
        new = query.size if query.overlap is None else pairs
        measured = min(pairs + (query.top - 1) * new, max(comb(candidates, 2), pairs))
    if (query.hops or 0) <= 4 and not query.relay_where:  # Then neighbourhoods measure most.
        measured = min(measured, max(ROUTED_PAIRS, 10 * (query.size + query.top)))
    measured += query.size * query.top * bool(query.reach)
    return 0.03 + _SECONDS_A_PATH * measured + _SECONDS_A_PAIR * pairs * query.top


def read_evidence(
    reader: Reader,
    topology: Topology,
    axes: Axes | None,
    query: Query,
    groups: Sequence[Collection[int]],
    spare: Clock,
) -> list[Evidence]:
    """The evidence for each group. What no rule needs is read only in the `spare` time."""
    if not groups:
        return []
    nodes, tasks = sorted({node for group in groups for node in group}), spellings(query.tasks)
    rows = reader.rows("members", clauses=topology.clauses, nodes=nodes, tasks=tasks)
    members = {row["node"]: _member(reader, axes, query, row) for row in rows}
    edges = {(row["node"], other) for row in rows for other in row["neighbours"]}
    present = [sorted(members.keys() & group) for group in groups]
    failing = members.keys() - set(passing(reader, list(members), query.where, "--where"))

    measured = present if query.hops else present[:1]
    paths = Paths(reader, topology)
    pairs = {pair for group in measured for pair in combinations(group, 2)}
    paths.distances |= dict.fromkeys(pairs & edges, 1)
    if topology.all_relay and len(present[0]) <= MOST_ROUTED:
        paths.join_through_members(present[0], members, edges)
    reach_routes = routes_to_gateways(reader, topology, query, members) if query.reach else {}
    if query.hops:
        paths.measure(pairs, present[0])
    else:  # The diameter is then only of interest, and not worth a long wait.
        paths.reader = reader.under(Clock(min(spare.left() / 2, _SECONDS_FOR_CURIOSITY)))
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
            axes=axes,
        )
        for group in present
    ]


def _member(reader: Reader, axes: Axes | None, query: Query, row: Row) -> Member:
    weights = {str(task): weight for task, weight in row["accuracy"]}
    sound = all(type(weight) in (int, float) and weight > 0 for weight in weights.values())
    if not sound or len(weights) < len(row["accuracy"]):
        raise GraphChangedError("a member's accuracy is not one number above 0")
    accuracy = {task: float(weights[task]) for task in query.tasks if task in weights}
    alpha = tidy(fsum(weight * query.weight(task) for task, weight in accuracy.items()))
    properties = own_properties(reader, row["properties"])
    member = Member(id=row["id"], accuracy=accuracy, alpha=alpha, properties=properties)
    if axes and query.near and (position := axes.position(properties)):
        return replace(member, distance=axes.distance(position, query.near[:2]))
    return member

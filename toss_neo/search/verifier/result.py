"""Set a result's status from what the database says, taking no solver's word for a group.

Nothing here uses ranks, bit sets or anything else that a solver fetched. From the solver come
only the groups, the value and the cost that it gave each, and its bounds.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations, filterfalse
from math import isclose

from toss_neo.arithmetic import exact_sum, is_amount, plain_number
from toss_neo.errors import GraphChangedError
from toss_neo.positions import is_coordinate
from toss_neo.query import Query
from toss_neo.query.request import Method
from toss_neo.results.answer import Alternative, Member, Status, tidy
from toss_neo.results.result import Result
from toss_neo.search.verifier.rules import group_breaches, member_breaches
from toss_neo.search.verifier.score import Service
from toss_neo.store.evidence import Evidence
from toss_neo.store.network.routes import MOST_ROUTED

_MAY_RELAX = ("hae", "dps")


@dataclass(frozen=True)
class Claim:
    """What a search says that it found.

    Attributes:
        values: The objective of each group, best first.
        rounding: How far those may be off.
        ceiling: No valid group that costs no more is worth more than this, or than the first.
        proven: No other valid group belongs among these.
        costs: The cost of each group, if the query has one.
        cost_bound: No valid group costs less.
    """

    values: Sequence[float]
    ceiling: float
    proven: bool
    costs: Sequence[float] = ()
    cost_bound: float | None = None
    rounding: float = 0


def verify(query: Query, method: Method, claim: Claim, groups: Sequence[Evidence]) -> Result:
    """The result that the evidence supports.

    Evidence that contradicts the claim raises `GraphChangedError`.
    """
    if not groups and claim.proven:
        return Result(query=query, method=method, status="infeasible")
    if not groups:
        nothing = Result(query=query, method=method, status="unknown")
        return replace(nothing, upper_bound=tidy(claim.ceiling), cost_bound=claim.cost_bound)

    first = describe(query, method, "unknown", groups[0])
    others = [_recount(query, group, Service(query, group)) for group in groups[1:]]
    _check_members(query, groups)
    _check_counts(claim, [first, *others])
    violations = [breach.reason for group in groups for breach in group_breaches(query, group)]
    if violations and method not in _MAY_RELAX:
        raise GraphChangedError(violations[0])

    status: Status = "relaxed" if violations else "optimal" if claim.proven else "feasible"
    cost_bound = claim.cost_bound
    if first.cost is not None and cost_bound is not None:
        cost_bound = first.cost if claim.proven else min(cost_bound, first.cost)
    return replace(
        first,
        status=status,
        upper_bound=max(first.objective or 0.0, 0 if claim.proven else tidy(claim.ceiling)),
        cost_bound=cost_bound,
        violations=tuple(violations),
        alternatives=tuple(others),
    )


def describe(query: Query, method: Method, status: Status, group: Evidence) -> Result:
    """A result with the facts of one group, and no bounds."""
    service = Service(query, group)
    counted = _recount(query, group, service)
    members = counted.members
    place = {member.id: place for place, member in enumerate(members)}
    edges = (sorted(place[group.members[end].id] for end in pair) for pair in group.edges)
    routes, reach_routes = list(group.routes.values()), list(group.reach_routes.values())
    if query.route:
        routes = [_from_first_id(route) for route, _ in group.measured.values() if len(route) > 2]
    if query.reach_route:
        reach_routes = [route for route, _ in group.reach_measured.values()]
    routes *= len(members) <= MOST_ROUTED
    passed = {node: one for route in (*routes, *reach_routes) for node, one in route.items()}
    relays = sorted((passed[v] for v in passed.keys() - group.members), key=lambda one: str(one.id))
    longest = max((length for _, length in group.measured.values()), default=Decimal(0))
    totals = {}
    for key in dict.fromkeys([*query.summed, *filterfalse(is_coordinate, query.show)]):
        values = [member.properties.get(key, "") for member in members]
        if values and all(map(is_amount, values)):  # A sum over some of them would mislead.
            totals[key] = plain_number(exact_sum(values))
    return Result(
        query=query,
        method=method,
        status=status,
        objective=counted.objective,
        cost=counted.cost,
        members=members,
        edges=tuple((members[a].id, members[b].id) for a, b in sorted(edges)),
        routes=tuple(tuple(route.values()) for route in routes),
        reach_routes=tuple(tuple(route.values()) for route in reach_routes),
        relays=tuple(relays) if len(members) <= MOST_ROUTED else None,
        property_totals=totals,
        units=group.units,
        axes=group.axes,
        distance_unit=group.axes.unit if group.axes else "",
        diameter=group.diameter(),
        least_degree=group.least_degree(),
        coverage=service.coverage(),
        route_length=plain_number(longest) if query.route else None,
    )


def _recount(query: Query, group: Evidence, service: Service) -> Alternative:
    """A group's members in order, with its objective and its cost."""
    gains = service.gains()
    members = [replace(one, gain=gains[str(one.id)]) for one in group.members.values()]
    members.sort(
        key=lambda one: (-(one.gain or 0) * query.is_about_coverage, -one.alpha, str(one.id))
    )
    cost: float | None = None
    if query.keep:
        cost = len(set(query.keep) - {str(member.id) for member in members})
    elif query.smallest:
        cost = len(members)
    elif key := query.cheapest:
        amounts = (member.properties.get(key, "") for member in members)
        cost = plain_number(exact_sum(filter(is_amount, amounts)))
    return Alternative(objective=service.objective(), members=tuple(members), cost=cost)


def _from_first_id(route: Mapping[int, Member]) -> Mapping[int, Member]:
    first, *_, last = route.values()
    return route if str(first.id) < str(last.id) else dict(reversed([*route.items()]))


def _check_members(query: Query, groups: Sequence[Evidence]) -> None:
    for group in groups:
        if len(group.ids(group.members)) not in query.sizes:
            raise GraphChangedError("the group has the wrong size")
        for breach in member_breaches(query, group):
            raise GraphChangedError(breach.reason)
    for one, other in combinations(groups, 2) if query.overlap is not None else ():
        if len(one.members.keys() & other.members.keys()) > (query.overlap or 0):
            raise GraphChangedError("two groups share too many members")


def _check_counts(claim: Claim, groups: Sequence[Result | Alternative]) -> None:
    for group, value in zip(groups, claim.values, strict=True):
        if not isclose(group.objective or 0, value, rel_tol=1e-8, abs_tol=claim.rounding):
            raise GraphChangedError(f"its objective is {group.objective}, and not {value}")
    for group, cost in zip(groups, claim.costs, strict=True) if claim.costs else ():
        if group.cost != cost:
            raise GraphChangedError(f"its cost is {group.cost}, and not {cost}")

"""Set a result's status from what the database says, taking no solver's word for a group.

Nothing here uses ranks, bit sets or anything else that a solver fetched. From the solver come
only the groups, the value that it gave each, and its ceiling.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum, isclose

from toss_neo.answer import Alternative, Member, Status, tidy
from toss_neo.errors import GraphChangedError
from toss_neo.query import Query
from toss_neo.request import Method
from toss_neo.result import Result
from toss_neo.solvers.constraints import constraints_of
from toss_neo.solvers.model.evidence import Evidence

_MAY_RELAX = ("hae", "dps")


@dataclass(frozen=True)
class Claim:
    """What a search says that it found.

    Attributes:
        values: The objective of each group, best first.
        ceiling: No other valid group is worth more than this, or than the groups.
        proven: No other valid group belongs among these.
    """

    values: Sequence[float]
    ceiling: float
    proven: bool


def verify(query: Query, method: Method, claim: Claim, groups: Sequence[Evidence]) -> Result:
    """The result that the evidence supports.

    Evidence that contradicts the claim means that a write came between: `GraphChangedError`.
    """
    if not groups:
        if claim.proven:
            return Result(query=query, method=method, status="infeasible")
        return Result(query=query, method=method, status="unknown", upper_bound=tidy(claim.ceiling))

    first, *others = (
        _recount(query, group, value) for group, value in zip(groups, claim.values, strict=True)
    )
    violations = [violation for group in groups for violation in _violations(query, group)]
    if violations and method not in _MAY_RELAX:
        raise GraphChangedError(violations[0])

    status: Status = "relaxed" if violations else "optimal" if claim.proven else "feasible"
    group = groups[0]
    place = {member.id: place for place, member in enumerate(first.members)}
    edges = (sorted(place[group.members[end].id] for end in pair) for pair in group.edges)
    return Result(
        query=query,
        method=method,
        status=status,
        objective=first.objective,
        upper_bound=max(first.objective, 0 if claim.proven else tidy(claim.ceiling)),
        members=first.members,
        edges=tuple((first.members[a].id, first.members[b].id) for a, b in sorted(edges)),
        routes=tuple(map(tuple, group.routes)),
        diameter=group.diameter(),
        least_degree=group.least_degree(),
        violations=tuple(violations),
        alternatives=tuple(others),
    )


def _recount(query: Query, group: Evidence, claimed: float) -> Alternative:
    members = sorted(group.members.values(), key=lambda member: (-member.alpha, str(member.id)))
    if len({member.id for member in members}) != query.size:
        raise GraphChangedError("a member is gone, or no longer passes the filters")
    for member in members:
        if not _is_candidate(query, member):
            raise GraphChangedError(f"{member.id!r} is no longer a candidate")
    objective = fsum(
        weight * query.weight(task)
        for member in members
        for task, weight in member.accuracy.items()
    )
    rounding = 1e-9 * max(map(query.weight, query.tasks))
    if not isclose(objective, claimed, rel_tol=1e-8, abs_tol=rounding):
        raise GraphChangedError("a member's accuracy has changed")
    return Alternative(objective=tidy(objective), members=tuple(members))


def _is_candidate(query: Query, member: Member) -> bool:
    return (
        (bool(member.accuracy) or query.allow_idle)
        and all(query.tau <= weight <= 1 for weight in member.accuracy.values())
        and str(member.id) not in query.exclude
        and (query.among is None or str(member.id) in query.among)
    )


def _violations(query: Query, group: Evidence) -> list[str]:
    return [breach for kind in constraints_of(query) if (breach := kind.breach(query, group))]

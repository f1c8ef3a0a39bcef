"""Check a group against every rule of its query, on what the database says of it now."""

from collections.abc import Callable, Iterator

from toss_neo.query import Query
from toss_neo.results.answer import Breach, Member
from toss_neo.solvers.constraints import constraints_of
from toss_neo.solvers.model.evidence import Evidence
from toss_neo.store.filters.properties import is_usable


def group_breaches(query: Query, group: Evidence) -> list[Breach]:
    """The rules about the group as a whole that it breaks, besides its size."""
    return [breach for kind in constraints_of(query) if (breach := kind.breach(query, group))]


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
    yield "where", f"must have {' and '.join(query.where)}", lambda node, _: node in group.failing
    if query.reach:
        fault = f"cannot reach {' and '.join(query.reach)} in {query.reach_hops} or fewer hops"
        yield "reach", fault, lambda node, _: node not in group.reach_routes
    if axes := group.axes:
        rule = "near" if query.near else "apart"
        yield rule, "must have a position", lambda _, one: not axes.position(one.properties)
    if axes and query.near:
        farthest = query.near[2] + 2 * axes.slack(query.near, query.near[2])
        fault = f"must be within {query.near[2]:.10g} of the place"
        yield "near", fault, lambda _, one: (one.distance or 0) > farthest
    for key in dict.fromkeys([*query.summed, *query.per]):
        rule = "cheapest" if key == query.cheapest else "total" if key in query.summed else "per"
        yield rule, f"must have a value for {key}", _lacks(query, key)


def _lacks(query: Query, key: str) -> Callable[[int, Member], bool]:
    return lambda _, member: not is_usable(query, key, member.properties.get(key))

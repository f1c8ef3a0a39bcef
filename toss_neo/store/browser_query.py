"""A statement that shows a result in Neo4j Browser. It needs no parameters, and only reads."""

from itertools import pairwise
from typing import Any

from toss_neo.errors import InputError
from toss_neo.results.answer import Answer
from toss_neo.store.ids import existing, is_made_up
from toss_neo.store.library import inlined
from toss_neo.store.predicates import link_condition
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.statements import Expression, Predicate, statement, with_clauses


def picture(reader: Reader, result: Answer) -> str:
    """Objects go by their ids. Links that passed a filter go by Neo4j's, to keep the text short."""
    if not result.members:
        raise InputError(f"The result is {result.status}, so there is no group to show.")
    query, members = result.query, [one.id for one in result.members]
    among, to_gateways = (
        [[one.id, other.id] for route in routes for one, other in pairwise(route)]
        for routes in (result.routes, result.reach_routes)
    )
    among += map(list, result.edges)
    steps = [list(step) for step in dict.fromkeys(map(tuple, [*among, *to_gateways]))]
    ids = list(dict.fromkeys([*members, *(end for step in steps for end in step)]))
    values: dict[str, Any] = {"members": members, "ids": ids, "steps": steps}
    clauses: dict[str, Predicate] = {}
    nodes = existing(reader, list(map(str, ids)), relays=True)  # It refuses an id that is shared.
    if unnamed := sorted(node for name, node in nodes.items() if is_made_up(name)):
        clauses["unnamed"] = Expression("id({}) IN $unnamed".format, {"unnamed": unnamed})
    if query.link_where or query.reach_link_where:
        links: set[str] = set()
        filters = query.link_where, query.reach_link_where or query.link_where
        for some, comparisons in zip((among, to_gateways), filters, strict=True):
            passes = clauses | {"link_where": link_condition(reader, comparisons, "link_where")}
            for row in reader.rows("group", clauses=passes, members=members, ids=ids, steps=some):
                links.update(row["links"])
        clauses["link_where"] = Expression(
            "elementId({}) IN $links".format, {"links": sorted(links)}
        )
    text, more = with_clauses(statement("group", reader.schema), clauses)
    return inlined(text, values | more).rstrip() + ";"

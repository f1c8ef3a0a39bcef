"""The social graph as a query's `down`, `link_where` and `relay_where` leave it."""

from collections.abc import Sequence
from functools import partial

from toss_neo.query import Query
from toss_neo.store.comparison_checks import count_lacking_links, diagnose
from toss_neo.store.ids import nodes_of
from toss_neo.store.predicates import link_condition, object_condition
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader, Step
from toss_neo.store.session.statements import Expression, Predicate

NO_LIMIT = 2**62


def checks_of_paths(query: Query, flag: str = "--link-where") -> list[Step]:
    """The steps that warn of a filter on links or relays that cannot mean what it says."""
    links = partial(diagnose, flag=flag, about="links")
    relays = partial(diagnose, flag="--relay-where", about="objects")
    return [
        *(partial(links, comparisons=[text]) for text in query.link_where),
        partial(count_lacking_links, comparisons=query.link_where, flag=flag),
        *(partial(relays, comparisons=[text]) for text in query.relay_where),
    ]


class Topology:
    """The clauses that every Cypher file on links and paths is run with.

    Attributes:
        down: The nodes that are out of service.
        key: Equal for two queries only if they see the same graph.
    """

    def __init__(self, reader: Reader, query: Query, flag: str = "--link-where") -> None:
        self.down = frozenset(nodes_of(reader, query.down, relays=True))
        self.clauses: dict[str, Predicate] = {}
        if self.down:
            self.clauses["down"] = Expression(
                "NOT id({}) IN $down".format, {"down": sorted(self.down)}
            )
        for check in checks_of_paths(query, flag):
            check(reader)
        links = link_condition(reader, query.link_where, "link_where")
        relays = object_condition(reader, query.relay_where, "relay_where")
        if query.link_where:
            self.clauses["link_where"] = links
        if query.relay_where:
            self.clauses["relay_where"] = relays
        self.key = (self.down, links.key, relays.key)  # Unlike the texts, these move on with `now`.

    @property
    def all_relay(self) -> bool:
        """Whether a path may lead through any object that is up."""
        return "relay_where" not in self.clauses

    def without(self, name: str) -> dict[str, Predicate]:
        """The clauses but one."""
        return {other: clause for other, clause in self.clauses.items() if other != name}

    def neighbourhoods(
        self, reader: Reader, nodes: Sequence[int], hops: int, limit: int = NO_LIMIT
    ) -> list[Row]:
        """A row for each node, with the others that are `near` it."""
        given: Row = {"clauses": self.clauses, "nodes": nodes, "limit": limit}
        if self.all_relay or hops == 1:
            return reader.rows("neighbourhoods", hops=hops, **given)
        return reader.rows("relayed_neighbourhoods", hops=hops - 1, **given)

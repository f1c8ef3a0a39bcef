"""All that one query knows of the network: its topologies, and the lengths of their links."""

from functools import cached_property

from toss_neo.query import Query
from toss_neo.store.network.lengths import Lengths
from toss_neo.store.network.topology import Topology
from toss_neo.store.predicates import object_condition
from toss_neo.store.session.reader import Reader


class Links:
    """Lengths are fetched when they are first needed.

    Attributes:
        among_members: The graph that the rules about two members see.
        to_gateways: The graph over which a member reaches what `reach` names.
    """

    def __init__(self, reader: Reader, query: Query) -> None:
        self._reader, self._query = reader, query
        self.among_members = self.to_gateways = Topology(reader, query)
        if query.reach_link_where:
            other = query._with(link_where=query.reach_link_where)
            self.to_gateways = Topology(reader, other, "--reach-link-where")

    @cached_property
    def route_lengths(self) -> Lengths:
        """Those for `route`."""
        limit = self._query.route_limit
        assert limit
        return Lengths(self._reader, self.among_members, limit, "--route")

    @cached_property
    def reach_lengths(self) -> Lengths:
        """Those for `reach_route`."""
        limit = self._query.reach_limit
        assert limit
        return Lengths(self._reader, self.to_gateways, limit, "--reach-route")

    @cached_property
    def gateways(self) -> list[int]:
        """Every node that is up and passes `reach`."""
        passes = {"reach": object_condition(self._reader, self._query.reach, "reach")}
        clauses = self.to_gateways.without("relay_where") | passes
        return list(self._reader.one("network_objects", clauses=clauses)["nodes"])

    @cached_property
    def ways_to_gateways(self) -> dict[int, int | None]:
        """For each node within `reach_route` of a gateway, the next on its way there."""
        return self.reach_lengths.tree(self.gateways)

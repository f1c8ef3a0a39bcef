"""Who may be a member: the tau-filter, and then every other rule about one object alone."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from typing import Any

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.model.attributes import Attributes
from toss_neo.solvers.model.candidates import Candidates, Servers, SitesInRange, rank
from toss_neo.solvers.model.geometry import sites_in_range
from toss_neo.store import comparison_checks, diagnosis
from toss_neo.store.filters import places, properties
from toss_neo.store.filters.tau_filter import Accurate, level_clause, tau_filter
from toss_neo.store.ids import existing, nodes_of, spellings, task_spellings
from toss_neo.store.network.gateways import reaching
from toss_neo.store.network.links import Links
from toss_neo.store.network.on_demand import Neo4jNetwork
from toss_neo.store.network.topology import checks_of_paths
from toss_neo.store.predicates import passing, passing_steps
from toss_neo.store.session.reader import Step
from toss_neo.store.session.snapshot import Snapshot

# Among so few, each filter is asked about them all at once. Among more, each narrows for the next.
_FEW = 3_000


def opening(query: Query) -> list[Step]:
    """The steps of `Filters` whose first reads need no answer from the database."""
    steps: list[Step] = [] if query.tasks_like else [partial(tau_filter, query=query)]
    named = query.include, query.keep, query.exclude, list(chain(*query.not_together))
    return [
        *steps,
        partial(properties.as_stored, query=query),
        partial(properties.check_shown, query=query),
        partial(existing, ids=query.down, relays=True),
        *(partial(existing, ids=ids) for ids in named),
        partial(places.axes_for, query=query),
        *checks_of_paths(query),
        *_checks_of_members(query),
    ]


def _checks_of_members(query: Query) -> list[Step]:
    quotas = [text for _, text in query.quotas]
    filters = {"--where": query.where, "--reach": query.reach, "--at-least": quotas}
    return [
        partial(comparison_checks.diagnose, comparisons=[text], flag=flag, about="objects")
        for flag, comparisons in filters.items()
        for text in comparisons
    ]


class Filters:
    """The filters of one query.

    Attributes:
        ids: The id of each node that has been admitted.
        distances: How far each of those is from the place that `near` names.
    """

    def __init__(self, reader: Snapshot, query: Query) -> None:
        self._reader = reader
        self.query = query
        self.links = Links(reader, query)
        self.topology = self.links.among_members
        self.places = places.places_for(reader, query)
        self.axes = self.places.axes
        self.attributes = Attributes(axes=self.axes, sites=self.places.sites)
        self.ids: dict[int, Any] = {}
        self.distances: dict[int, float] = {}
        self._lacking: defaultdict[str, set[int]] = defaultdict(set)
        self._excluded: Sequence[int] = ()

    def network(self, candidates: Ints) -> Neo4jNetwork:
        """The solvers' view of the social graph, for a search among these nodes."""
        reader, topology = self._reader, self.topology
        return Neo4jNetwork(reader, topology, self.links, self.idle, candidates, self._excluded)

    def candidates(self) -> Candidates:
        """The objects that have an edge to a task and pass every filter."""
        reader, query = self._reader, self.query
        ids, servers = self.passing_tau
        for check in _checks_of_members(query):
            check(reader)
        properties.check_shown(reader, query)
        self._check_among()
        included, kept = nodes_of(reader, query.include), existing(reader, query.keep)
        self._excluded = nodes_of(reader, query.exclude)  # It also refuses a slip in an id.
        rivals = list(chain(*query.not_together))
        nodes = dict(zip(rivals, nodes_of(reader, rivals), strict=True))
        self.attributes.not_together = [[nodes[one] for one in ids] for ids in query.not_together]
        if gone := [name for name in query.keep if name not in kept]:
            reader.warn(f"No object has the id {gone[0][:200]!r}, so it cannot be kept.")
        ids = self._admit(ids)
        ranked = rank(query, ids, servers, self._sites_in_range(ids, servers))
        return replace(ranked, included=tuple(included), kept=tuple(kept.values()))

    def idle(self, near: Sequence[int] | None, hops: int) -> dict[int, str]:
        """The idle objects that pass the filters: all, or those within `hops` of `near`."""
        if near is not None:
            clauses = self.topology.clauses
            found = self._reader.one("surroundings", clauses=clauses, nodes=near, hops=hops)
        elif self.query.among is not None:
            found = self._reader.one("objects_by_id", ids=spellings(self.query.among))
        else:
            found = self._reader.one("objects")
        pairs, busy = zip(found["nodes"], found["ids"], strict=True), self.having_tasks
        return self._admit({node: name for node, name in pairs if node not in busy})

    @property
    def left_out(self) -> dict[str, int]:
        """How many objects have lacked each property, or a position, that a rule needs."""
        return {key: len(nodes) for key, nodes in self._lacking.items() if nodes}

    @cached_property
    def having_tasks(self) -> set[int]:
        """The nodes with an edge to a task, whatever its weight."""
        reader, query = self._reader, self.query
        tasks, clauses = task_spellings(reader, query.tasks), level_clause(reader, query)
        return set(reader.one("servers", clauses=clauses, tasks=tasks)["nodes"])

    @cached_property
    def passing_tau(self) -> Accurate:
        """What the tau-filter leaves."""
        return tau_filter(self._reader, self.query)

    def _admit(self, stored: dict[int, Any]) -> dict[int, str]:
        """The cheap filters on ids come last, so that a follow-up can reuse the others' rows."""
        reader, query, nodes = self._reader, self.query, list(stored)
        all_at_once = nodes if len(nodes) <= _FEW else []
        if all_at_once:
            self._send_ahead(all_at_once)
        if query.where and nodes:
            nodes = passing(reader, nodes, query.where, "--where")
        lacking: dict[str, set[int]] = {}
        if self.axes:
            found = places.placed(reader, self.axes, all_at_once or nodes, query.near)
            left = set(nodes)
            rows = zip(found["nodes"], found["positions"], found["distances"], strict=True)
            for node, position, distance in (row for row in rows if row[0] in left):
                self.attributes.positions[node], self.distances[node] = tuple(position), distance
            if query.near or query.apart is not None:  # Sites alone rule nobody out.
                nodes = [node for node in found["nodes"] if node in left]
                lacking["position"] = left.intersection(found["unplaced"])
        if query.reach:
            topology, among = self.links.to_gateways, np.array(nodes, np.int64)
            network = Neo4jNetwork(reader, topology, self.links, self.idle, among)
            nodes = reaching(reader, self.links, network, query, nodes)
        for _, text in query.quotas:
            passes = passing(reader, all_at_once or nodes, [text], "--at-least")
            self.attributes.passing[text].update(passes)
        for key, values in properties.needed_values(reader, query, all_at_once or nodes).items():
            # A stray value of one that is out would set the scale of everyone's exact sums.
            self.attributes.values[key] |= {node: values[node] for node in nodes if node in values}
            if key in query.needed:
                lacking[key] = lacking.get(key, set()) | set(nodes) - values.keys()
        for key, some in lacking.items():
            self._lacking[key] |= set(self._allowed({node: str(stored[node]) for node in some}))
        if barred := self.topology.down.union(*lacking.values()):
            nodes = [node for node in nodes if node not in barred]
        if len(nodes) < len(stored):
            stored = {node: stored[node] for node in nodes}
        self.ids |= stored
        return self._allowed(diagnosis.checked_ids(reader, stored))

    def _send_ahead(self, nodes: Sequence[int]) -> None:
        query, steps = self.query, list[Step]()
        if self.axes:
            steps.append(partial(places.placed, axes=self.axes, nodes=nodes, near=query.near))
        self._reader.send_ahead(
            *passing_steps(query, nodes),
            *steps,
            partial(properties.needed_values, query=query, nodes=nodes),
        )

    def _sites_in_range(
        self, ids: Mapping[int, str], servers: Mapping[str, Servers]
    ) -> SitesInRange | None:
        attributes, far = self.attributes, self.query.range
        if far is None or not self.axes:
            return None
        ranges = attributes.values[far] if isinstance(far, str) else dict.fromkeys(ids, far)
        for what, known in ("position", attributes.positions), (far, ranges):
            if count := len(ids.keys() - known.keys()):
                self._reader.warn(f"{count:,} candidates have no {what}, so they serve no site.")
        tasks = Counter(node for edges in servers.values() for node in edges.nodes.tolist())
        sensors = {
            node: (position, ranges[node] * self.places.range_scale, tasks[node])
            for node in ids
            if node in ranges and (position := attributes.positions.get(node))
        }
        found = sites_in_range(self.axes, attributes.sites, sensors, self._reader.clock)
        if sensors and not any(map(len, found.of_node.values())):
            self._reader.warn(
                "No candidate has a site in range. Check the range, and that each site has its "
                "latitude before its longitude."
            )
        return found

    def _allowed(self, ids: dict[int, str]) -> dict[int, str]:
        if not self.query.exclude and self.query.among is None:
            return ids
        allowed = set(ids.values() if self.query.among is None else self.query.among)
        allowed -= set(self.query.exclude)
        return {node: name for node, name in ids.items() if name in allowed}

    def _check_among(self) -> None:
        """A list of which under half are ids was probably taken from the wrong column."""
        if among := self.query.among:
            found = len(self._reader.one("objects_by_id", ids=spellings(among))["nodes"])
            if 2 * found < len(among):
                self._reader.warn(
                    f"{f'Only {found:,}' if found else 'None'} of the {len(among):,} values in "
                    "`among` are ids of objects. Check that they are the ids, as they are stored."
                )

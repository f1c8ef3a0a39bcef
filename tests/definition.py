"""A query's answer by its definition, on NetworkX. It shares no logic with the product."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import combinations, islice
from math import dist, fsum, inf, prod

import networkx as nx

from toss_neo import Query

SCORES = {"sum": fsum, "best": max, "any": lambda some: 1 - prod(1 - one for one in some)}


def remembered(method):
    """Like `cache`, but the answers go with their case."""
    return cached_property(lambda case: cache(partial(method, case)))


@dataclass
class Case:
    """Objects are the integers of `social`, and have the ids o0, o1 and so on.

    Each has the property `level`, which is its number modulo 4, besides its `properties`.
    """

    social: nx.MultiDiGraph
    accuracy: dict[int, dict[str, float]]
    query: Query
    properties: dict[int, dict] = field(default_factory=dict)

    def __repr__(self):
        edges = list(self.social.edges(data=True))
        return f"Case({edges}, {self.accuracy}, {self.query.to_dict()}, {self.properties})"

    def facts(self, v):
        return {"level": v % 4, **self.properties.get(v, {})}

    @cached_property
    def simple(self):
        """The graph that the query's filters leave. An edge has the least `ms` of its links."""
        graph = nx.empty_graph(self.social)
        up = {v for v in self.social if f"o{v}" not in self.query.down}
        for u, v, link in self.social.edges(data=True):
            if u != v and {u, v} <= up and passes(link, self.query.link_where):
                graph.add_edge(u, v)
                if "ms" in link:
                    graph[u][v]["ms"] = min(exactly(link["ms"]), graph[u][v].get("ms", inf))
        return graph

    @cached_property
    def neighbours(self):
        return {v: set(self.simple[v]) for v in self.simple}

    def relays(self, v):
        return passes(self.facts(v), self.query.relay_where)

    @cached_property
    def distances(self):
        onward = nx.DiGraph(self.simple)
        onward.remove_edges_from([edge for edge in onward.edges if not self.relays(edge[0])])
        distances = {v: {} for v in self.simple}
        for v, known in distances.items():
            rings = nx.bfs_layers(onward, list(self.simple[v]))
            known |= {u: hops for hops, ring in enumerate(rings, start=1) for u in ring} | {v: 0}
        return distances

    @remembered
    def lengths(self, v):
        """The least sum of `ms` from one object to each other."""

        def length(u, _, edge):
            return edge.get("ms") if u == v or self.relays(u) else None

        return nx.single_source_dijkstra_path_length(self.simple, v, weight=length)

    def weights(self, v):
        level = self.query.level
        return {
            task: weight
            for task, weight in self.accuracy.get(v, {}).items()
            if task in self.query.tasks
            and weight >= (level.get(task, 0) if isinstance(level, dict) else level)
        }

    @cached_property
    def sites(self):
        """Each as x, y and its weight."""
        sites = [site[:3] for site in self.query.sites]
        if self.query.area:
            (x, y, radius), step = self.query.area, self.query.spacing
            grid = ((x + a * step, y + b * step) for b in range(-9, 10) for a in range(-9, 10))
            sites += [(*point, 1) for point in grid if dist(point, (x, y)) <= radius]
        return sites

    @cached_property
    def demands(self):
        """The exact weight of each task at each site's place in the list."""
        weights = [site[2] for site in self.sites] or [1]
        return {
            (task, place): exactly(self.query.weight(task)) * exactly(weight)
            for task in self.query.tasks
            for place, weight in enumerate(weights)
        }

    def range_of(self, v):
        far = self.query.range
        return self.facts(v).get(far, -1) if isinstance(far, str) else far

    @remembered
    def served(self, v):
        """The accuracy of one object for each demand that it serves."""
        far, here = self.range_of(v), self.position(v)
        seen = [at for at, site in enumerate(self.sites) if here and dist(here, site[:2]) <= far]
        places = seen if self.sites else [0]
        return {(task, at): weight for task, weight in self.weights(v).items() for at in places}

    def serving(self, group):
        """The accuracies of a group's members for each demand."""
        accuracies = {demand: [] for demand in self.demands}
        for v in group:
            for demand, weight in self.served(v).items():
                accuracies[demand].append(weight)
        return accuracies

    def share(self, group):
        served = sum(self.demands[one] for one in set().union(*map(self.served, group)))
        return served / whole if (whole := sum(self.demands.values())) else 1

    def position(self, v):
        facts = self.facts(v)
        return (facts["x"], facts["y"]) if "x" in facts else None

    @cached_property
    def to_gateways(self):
        links = self.query.reach_link_where
        return replace(self, query=replace(self.query, link_where=links)) if links else self

    def reaches(self, v):
        def has_gateway(distances, limit):
            near = (u for u, distance in distances.items() if distance <= limit)
            return any(passes(self.facts(u), self.query.reach) for u in near)

        network, hops, route = self.to_gateways, self.query.reach_hops, self.query.reach_route
        return (hops is None or has_gateway(network.distances[v], hops)) and (
            not route or has_gateway(network.lengths(v), parts(route)[2])
        )

    def passes_filters(self, v):
        query, facts = self.query, self.facts(v)
        needed = [*(parts(total)[0] for total in query.total), *query.per]
        needed += [query.cheapest] * bool(query.cheapest)
        needed += ["x"] * bool(query.near or query.apart is not None)
        return (
            f"o{v}" not in query.exclude + query.down
            and (query.among is None or f"o{v}" in query.among)
            and passes(facts, query.where)
            and all(key in facts for key in needed)
            and (not query.near or dist(self.position(v), query.near[:2]) <= query.near[2])
            and self.reaches(v)
        )

    @remembered
    def is_candidate(self, v):
        weights = self.weights(v).values()
        return (
            (bool(weights) or self.query.allow_idle)
            and all(weight >= self.query.tau for weight in weights)
            and self.passes_filters(v)
        )

    def value(self, group):
        score = SCORES[self.query.score or ("best" if self.sites else "sum")]
        served = self.serving(group).items()
        return fsum(float(self.demands[one]) * score(some) for one, some in served if some)

    def total(self, group, key):
        return sum(exactly(self.facts(v)[key]) for v in group)

    def costs(self, group):
        """The one that counts most comes first."""
        query = self.query
        costs = [len(set(query.keep) - {f"o{v}" for v in group})] * bool(query.keep)
        costs += [len(group)] * query.smallest
        return [*costs, self.total(group, query.cheapest)] if query.cheapest else costs

    def cost(self, group):
        return next(iter(self.costs(group)), None)

    def diameter(self, group):
        return max((self.distances[u].get(v, inf) for u, v in combinations(group, 2)), default=0)

    def broken(self, group):
        """The rules about a group as a whole that it breaks, besides its size."""
        query, group = self.query, set(group)

        def is_connected(some):
            reached = ring = set(islice(some, 1))
            while ring := {u for v in ring for u in self.neighbours[v] & some} - reached:
                reached = reached | ring
            return reached == some

        def sharing(key):
            values = [self.facts(v)[key] for v in group]
            values = [item for one in values for item in (one if isinstance(one, list) else [one])]
            return max(map(values.count, values), default=0)

        tests = {
            "hops": lambda: self.diameter(group) <= query.hops,
            "degree": lambda: all(len(group & self.neighbours[v]) >= query.degree for v in group),
            "include": lambda: set(query.include) <= {f"o{v}" for v in group},
            "cover": lambda: all(self.serving(group).values()),
            "need": lambda: all(
                len(some) >= query.needs.get(task, 0)
                for (task, _), some in self.serving(group).items()
            ),
            "cover_share": lambda: self.share(group) >= exactly(query.cover_share),
            "at_least": lambda: all(
                sum(passes(self.facts(v), [text]) for v in group) >= int(least)
                for least, text in (quota.split(":") for quota in query.at_least)
            ),
            "route": lambda: all(
                self.lengths(u).get(v, inf) <= parts(query.route)[2]
                for u, v in combinations(group, 2)
            ),
            "per": lambda: all(sharing(key) <= most for key, most in query.per.items()),
            "total": lambda: all(
                compares(self.total(group, key), operator, limit)
                for key, operator, limit in map(parts, query.total)
            ),
            "apart": lambda: all(
                dist(*map(self.position, pair)) >= query.apart for pair in combinations(group, 2)
            ),
            "not_together": lambda: all(
                sum(f"o{v}" in ids for v in group) <= 1 for ids in query.not_together
            ),
            "connected": lambda: is_connected(group),
        }
        yield from (rule for rule, holds in tests.items() if getattr(query, rule) and not holds())
        if (losses := query.survive) is not None:
            lost = (set(some) for n in range(losses + 1) for some in combinations(group, n))
            if len(group) < losses + 2 or not all(is_connected(group - some) for some in lost):
                yield "survive"

    def is_valid(self, group):
        group = set(group)
        fits = len(group) in self.query.sizes and all(map(self.is_candidate, group))
        return fits and not any(self.broken(group))

    @cached_property
    def valid_groups(self):
        return list(self.each_valid_group())

    def each_valid_group(self):
        candidates = list(filter(self.is_candidate, self.social))
        return (group for group in self._sets_of(candidates) if not any(self.broken(group)))

    def _sets_of(self, candidates):
        """Every set of an allowed size. Among many candidates, those that can be linked enough."""
        query = self.query
        if len(candidates) <= 20:
            return (group for size in query.sizes for group in combinations(candidates, size))
        # With no hop bound the group must be connected, as one of under 2k + 2 members always is.
        assert query.hops or query.connected or query.size < 2 * query.degree + 2
        allowed, hops = set(candidates), query.hops or 1
        near = {
            v: {u for u, d in self.distances[v].items() if d <= hops} & allowed for v in allowed
        }
        join = set.intersection if query.hops else set.union
        level, found = {frozenset([v]) for v in candidates}, []
        for size in range(1, query.size + 1):
            found += map(tuple, level) if size in query.sizes else ()
            if size < query.size:
                level = {one | {v} for one in level for v in join(*map(near.get, one)) - one}
        return found

    def standing(self, group):
        """The better group has the lesser."""
        if (key := frozenset(group)) not in self._standings:
            self._standings[key] = self.costs(group), -self.value(group)
        return self._standings[key]

    def is_minimal(self, group):
        """Under a score that is no sum, nobody could leave at no loss."""

        def adds(v):
            others = self.serving(group - {v})
            own = (
                (weight, others[one]) for one, weight in self.served(v).items() if self.demands[one]
            )
            if self.query.scored_by == "best":
                return any(weight > max(some, default=0) for weight, some in own)
            return any(1 not in some for _, some in own)

        return self.query.scored_by == "sum" or all(
            adds(v) or self.costs(group - {v}) > self.costs(group) or not self.is_valid(group - {v})
            for v in group
        )

    @cached_property
    def _standings(self):
        return {}

    @cached_property
    def best_values(self):
        """The objectives of the `top` best groups, with no regard to `overlap`."""
        return list(map(self.value, sorted(self.valid_groups, key=self.standing)[: self.query.top]))

    def assert_best(self, groups):
        """Each group is the best that may follow those before it, and none is missing."""
        left = set(filter(self.is_minimal, map(frozenset, self.valid_groups)))
        for group in map(frozenset, groups):
            assert group in left
            (cost, value), (least, best) = self.standing(group), min(map(self.standing, left))
            assert cost == least
            assert value - best <= 1e-9 + 1e-8 * -best
            shared = inf if self.query.overlap is None else self.query.overlap
            left = {other for other in left - {group} if len(other & group) <= shared}
        assert len(groups) == self.query.top or (len(groups) < self.query.top and not left)


@cache
def exactly(number):
    """The decimal that a number is written as."""
    return Fraction(str(number))


@cache
def parts(comparison):
    key, operator, number = re.fullmatch(r"(\w+)([<>]=)(.+)", comparison).groups()
    return key, operator, Fraction(number)


def compares(value, operator, number):
    return value <= number if operator == "<=" else value >= number


def passes(facts, comparisons):
    return all(
        key in facts and compares(facts[key], operator, number)
        for key, operator, number in map(parts, comparisons)
    )

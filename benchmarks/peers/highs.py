"""Covering questions on HiGHS's integer solver, with the textbook model.

`best` has a variable for each pair of a demand and a server (ReVelle and Swain, 1970), and
`connected` is a flow of one commodity (Gavish and Graves, 1978). `any` has no linear model.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations
from math import inf
from typing import Any

import networkx as nx
import numpy as np

from benchmarks.bench import Line
from benchmarks.peers.cpsat_planning import passes
from toss_neo.clock import Clock
from toss_neo.errors import OutOfTimeError
from toss_neo.positions import EARTH_KM
from toss_neo.store.session.database import Database

# Neo4j's globe is a little larger than the product's.
_CANDIDATES = """
    MATCH (task:Task)<-[edge:ACCURACY]-(object) WHERE task.id IN $tasks AND edge.weight >= $level
      AND ($near IS NULL OR point.distance(
        point({latitude: object.latitude, longitude: object.longitude}),
        point({latitude: $near[0], longitude: $near[1]})) * 6371.0088 / 6378140 <= $near[2])
    RETURN id(object) AS node, properties(object) AS facts,
           collect(task.id) AS tasks, collect(edge.weight) AS weights
"""
_LINKS = """
    MATCH (one)-[link:SOCIAL]->(other) WHERE {tests}
    RETURN collect(id(one)) AS sources, collect(id(other)) AS targets,
           collect(link[$key]) AS lengths
"""
_AMONG = "id(one) IN $nodes AND id(other) IN $nodes"
_PASSING = "MATCH (object:SIoTObject) WHERE {tests} RETURN collect(id(object)) AS nodes"

Terms = Mapping[int, float]


def solve(database: Database, line: Line, limit: float) -> tuple[float | None, int | None]:
    """The proven objective and cost. Where only a cost is listed, it breaks no ties."""
    clock, model = Clock(limit), _Model(database, line)
    if not (key := line.get("cheapest")) and "smallest" not in line:
        return model.maximum(model.worth, clock), None
    prices = {at: facts[key] if key else 1 for at, facts in enumerate(model.facts)}
    cost = -round(model.maximum({at: -price for at, price in prices.items()}, clock))
    model.row(prices, most=cost)
    return model.maximum(model.worth, clock) if "objective" in line else 0, cost


class _Model:
    """The first variables say which candidates are members."""

    def __init__(self, database: Database, line: Line) -> None:
        self._database, self._line = database, line
        rows = database.read(_CANDIDATES, {"level": 0, "near": None} | line)
        self._nodes = [row["node"] for row in rows]
        self._graph = self._network()
        if "reach" in line:
            near = self._near(self._passing(line["reach"]), line.get("reach_hops"), "reach_route")
            rows = [row for row in rows if row["node"] in near]  # type: ignore[assignment]
        self._nodes, self.facts = [row["node"] for row in rows], [row["facts"] for row in rows]
        self._upper, self._whole = [1.0] * len(rows), list(range(len(rows)))
        self._rows: list[tuple[Terms, float, float]] = []
        self.worth: dict[int, float] = defaultdict(float)
        self._add_demands(rows)
        self._add_rules()
        if "connected" in line:
            self._add_flow()

    def row(self, terms: Terms, least: float = -inf, most: float = inf) -> None:
        self._rows.append((terms, least, most))

    def maximum(self, profit: Terms, clock: Clock) -> float:
        import highspy

        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0)
        highs.setOptionValue("time_limit", max(clock.left(), 0.001))
        terms, least, most = zip(*self._rows, strict=True)
        starts = np.cumsum([0, *map(len, terms)])
        columns = [column for row in terms for column in row]
        coefficients = [value for row in terms for value in row.values()]
        highs.addVars(len(self._upper), np.zeros(len(self._upper)), self._upper)
        highs.addRows(len(terms), least, most, len(columns), starts[:-1], columns, coefficients)
        highs.changeColsCost(len(profit), list(profit), [-value for value in profit.values()])
        whole = np.array(self._whole)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise OutOfTimeError
        return float(-highs.getInfo().objective_function_value)

    def _variable(self, upper: float = 1) -> int:
        self._upper.append(upper)
        return len(self._upper) - 1

    def _network(self) -> Any:
        line, graph = self._line, nx.empty_graph(self._nodes)
        far = line.keys() & {"h", "route", "reach"}
        if far or line.keys() & {"k", "connected"}:
            tests = [
                *(f"link.{one}" for one in line.get("link_where", ())),
                "true" if far else _AMONG,
            ]
            key = str(line.get("route", line.get("reach_route"))).partition("<=")[0]
            text = _LINKS.format(tests=" AND ".join(tests))
            (links,) = self._database.read(text, {"key": key, "nodes": self._nodes})
            lengths = links["lengths"] or [1] * len(links["sources"])
            graph.add_weighted_edges_from(
                zip(links["sources"], links["targets"], lengths, strict=True)
            )
        self._relays = self._passing(line["relay_where"]) if "relay_where" in line else graph
        return graph

    def _passing(self, comparisons: list[str]) -> set[int]:
        tests = (re.sub(r"(\w+)(!?=)(\w+)", r"object.\1 \2 '\3'", one) for one in comparisons)
        text = _PASSING.format(tests=" AND ".join(tests).replace("!=", "<>"))
        return set(self._database.read(text)[0]["nodes"])

    def _near(self, roots: set[int], hops: int | None, route: str) -> set[int]:
        """The candidates within some hops of the roots, and within the limit of a route."""

        def within(limit: float, *, weighted: bool) -> Iterable[int]:
            def length(node: int, _: int, link: Any) -> Any:
                relays = node in roots or node in self._relays
                return (link["weight"] if weighted else 1) if relays else None

            known = roots & set(self._graph) if len(roots) > 1 else roots
            return nx.multi_source_dijkstra_path_length(self._graph, known, limit, length)

        near = set(self._nodes).intersection(within(hops, weighted=False) if hops else self._nodes)
        if route in self._line:
            limit = float(self._line[route].partition("<=")[2]) + 1e-9
            near.intersection_update(within(limit, weighted=True))
        return near

    def _add_demands(self, rows: Iterable[Any]) -> None:
        line = self._line
        sites = np.array([[*site, 1][:3] for site in line.get("sites", [[0, 0]])], float)
        servers: dict[tuple[str, int], dict[int, float]] = defaultdict(dict)
        for at, row in enumerate(rows):
            seen = _in_range(row["facts"], sites, line["range"]) if "sites" in line else [0]
            for task, weight in zip(row["tasks"], row["weights"], strict=True):
                for site in seen:
                    servers[task, site][at] = weight
        served = {}
        for (task, site), accuracy in servers.items():
            weight = sites[site, 2] * line.get("weights", {}).get(task, 1)
            if line.get("score", "best" if "sites" in line else "sum") == "best":
                shares = {self._variable(): at for at in accuracy}
                for share, at in shares.items():
                    self.row({share: 1, at: -1}, most=0)
                    self.worth[share], served[share] = weight * accuracy[at], weight
                self.row(dict.fromkeys(shares, 1), most=1)
            else:
                for at, own in accuracy.items():
                    self.worth[at] += weight * own
            if "cover" in line:
                self.row(dict.fromkeys(accuracy, 1), least=1)
        if "cover_share" in line:
            tasks = sum(line.get("weights", {}).get(task, 1) for task in line["tasks"])
            self.row(served, least=line["cover_share"] * tasks * sites[:, 2].sum())

    def _add_rules(self) -> None:
        line, facts = self._line, dict(enumerate(self.facts))
        place = {node: at for at, node in enumerate(self._nodes)}
        self.row(dict.fromkeys(facts, 1), line.get("min_size") or line["p"], line["p"])
        for key, _, limit in (one.partition("<=") for one in line.get("total", ())):
            self.row({at: own[key] for at, own in facts.items()}, most=float(limit))
        for key, most in line.get("per", {}).items():
            for value in {own[key] for own in self.facts}:
                self.row({at: 1 for at, own in facts.items() if own[key] == value}, most=most)
        for least, _, text in (one.partition(":") for one in line.get("at_least", ())):
            self.row({at: 1 for at, own in facts.items() if passes(own, [text])}, int(least))
        for node, at in place.items() if line.get("k") else ():
            linked = {place[other]: 1 for other in self._graph[node] if other in place}
            self.row(linked | {at: -line["k"]}, least=0)
        if line.keys() & {"h", "route"}:
            near = {node: self._near({node}, line.get("h"), "route") for node in place}
            for one, other in combinations(place, 2):
                if other not in near[one]:
                    self.row({place[one]: 1, place[other]: 1}, most=1)

    def _add_flow(self) -> None:
        """One root sends a unit to each member, through members only."""
        size, place = self._line["p"], {node: at for at, node in enumerate(self._nodes)}
        balance: list[dict[int, float]] = [{at: -1} for at in place.values()]
        for edge in self._graph.subgraph(place).edges:
            for tail, head in (ends := [place[end] for end in edge]), ends[::-1]:
                flow = self._variable(size - 1)
                balance[head][flow], balance[tail][flow] = 1, -1
                self.row({flow: 1, head: 1 - size}, most=0)
        roots = [self._variable() for _ in balance]
        self._whole += roots
        self.row(dict.fromkeys(roots, 1), 1, 1)
        for at, (terms, root) in enumerate(zip(balance, roots, strict=True)):
            self.row(terms | {root: size}, least=0)
            self.row({root: 1, at: -1}, most=0)


def _in_range(facts: dict[str, Any], sites: Any, far: float) -> list[int]:
    north, east = np.radians(sites[:, :2] - [facts["latitude"], facts["longitude"]]).T / 2
    rings = np.cos(np.radians(facts["latitude"])) * np.cos(np.radians(sites[:, 0]))
    distances = 2 * EARTH_KM * np.arcsin(np.sqrt(np.sin(north) ** 2 + rings * np.sin(east) ** 2))
    return list(np.flatnonzero(distances <= far).tolist())

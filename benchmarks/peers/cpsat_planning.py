"""The planner's queries on OR-Tools CP-SAT, as a careful user would model them.

Cypher fetches the candidates and the links, and NetworkX measures the hops. With many candidates,
one model for all is far too large, so there is a small one for each first member.
"""

import operator
import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import networkx as nx

from benchmarks.bench import BARE_TAU_FILTER, Line
from toss_neo.clock import Clock
from toss_neo.errors import OutOfTimeError
from toss_neo.positions import Axes
from toss_neo.store.session.database import Database

_OBJECTS = """
    MATCH (object:SIoTObject)
    RETURN collect(id(object)) AS nodes, collect(properties(object)) AS properties
"""
_SERVERS = """
    MATCH (task:Task)<-[:ACCURACY]-(object) WHERE task.id IN $tasks
    RETURN task.id AS task, collect(id(object)) AS nodes
"""
_LINKS = """
    MATCH (one)-[link:SOCIAL]->(other) WHERE {tests}
    RETURN collect(id(one)) AS sources, collect(id(other)) AS targets
"""
_OPERATORS = {"<=": operator.le, ">=": operator.ge, "!=": operator.ne, "=": operator.eq}
_GLOBE = Axes(("latitude", "longitude"), geographic=True)
_SCALE = 10**4
_ONE_MODEL = 150

Standing = tuple[int, int]  # Minus the cost, and the objective: the larger is better.


def solve(database: Database, line: Line, limit: float) -> tuple[float | None, int | None]:
    """The proven objective and cost of the first group, or None if there is provably none."""
    problem, earlier = _Problem(database, line, Clock(limit)), list[list[int]]()
    first = None
    for _ in range(line.get("top", 1)):
        if not (found := problem.best(earlier)):
            break
        first = first or found[0]
        earlier.append(found[1])
    return (None, None) if first is None else (first[1] / _SCALE, -first[0])


def passes(facts: dict[str, Any], comparisons: Sequence[str]) -> bool:
    def holds(key: str, sign: str, value: str) -> bool:
        if sign == " in ":
            return facts[key] in value.split(",")
        wanted = value if isinstance(facts[key], str) else float(value)
        return bool(_OPERATORS[sign](facts[key], wanted))

    return all(holds(*re.split(r"( in |[<>!]?=)", one)) for one in comparisons)


class _Problem:
    def __init__(self, database: Database, line: Line, clock: Clock) -> None:
        self.line, self.clock = line, clock
        (found,) = database.read(BARE_TAU_FILTER, {"tasks": line["tasks"], "tau": line["tau"]})
        (objects,) = database.read(_OBJECTS)
        tests = " AND ".join(f"link.{one}" for one in line.get("link_where", ())) or "true"
        (links,) = database.read(_LINKS.format(tests=tests))
        servers = database.read(_SERVERS, line) if line.get("need") or line.get("cover") else []
        self.servers = {row["task"]: set(row["nodes"]) for row in servers}
        self.facts = dict(zip(objects["nodes"], objects["properties"], strict=True))
        self.graph: Any = nx.Graph(zip(links["sources"], links["targets"], strict=True))
        self.graph.add_nodes_from(self.facts)
        down = line.get("down", ())
        self.graph.remove_nodes_from(v for v, facts in self.facts.items() if facts["id"] in down)
        self.relays = {v for v in self.graph if passes(self.facts[v], line.get("relay_where", ()))}
        alpha = dict(zip(found["nodes"], found["alpha"], strict=True))
        admitted = sorted(filter(self._admits, alpha), key=alpha.__getitem__, reverse=True)
        self.alpha = {v: round(alpha[v] * _SCALE) for v in admitted}
        self._near: dict[int, set[int]] = {}

    def _admits(self, v: int) -> bool:
        line = self.line
        return (
            v in self.graph
            and passes(self.facts[v], line.get("where", ()))
            and ("near" not in line or self._distance(v, line["near"][:2]) <= line["near"][2])
            and (
                "reach" not in line
                or any(
                    passes(self.facts[u], line["reach"]) for u in self._ball(v, line["reach_hops"])
                )
            )
        )

    def _distance(self, v: int, place: Any) -> float:
        return _GLOBE.distance(_GLOBE.position(self.facts[v]) or (0, 0), place)

    def _ball(self, v: int, hops: int) -> set[int]:
        ball, ring = {v}, {v}
        for _ in range(hops):
            ring = {u for w in ring if w == v or w in self.relays for u in self.graph[w]} - ball
            ball |= ring
        return ball

    def near(self, v: int) -> set[int]:
        """Whoever may be in a group with v. Members that are connected are at most so far apart."""
        if v not in self._near:
            size = self.line["p"]
            hops = self.line.get("h") or (size - 2) // (self.line.get("survive", 0) + 1) + 1
            self._near[v] = self._ball(v, hops) & self.alpha.keys()
        return self._near[v]

    def cost(self, v: int) -> int:
        line = self.line
        if "keep" in line:
            return -int(self.facts[v]["id"] in line["keep"])
        return int(self.facts[v][line["cheapest"]] if "cheapest" in line else "smallest" in line)

    def best(self, earlier: list[list[int]]) -> tuple[Standing, list[int]] | None:
        best: tuple[Standing, list[int]] | None = None
        base = len(self.line.get("keep", ()))
        for pool, first in self._pools():
            self.clock.check()
            least = sorted(map(self.cost, pool))[: self.line.get("min_size", self.line["p"])]
            hope = -base - sum(least), sum(self.alpha[v] for v in pool[: self.line["p"]])
            if best is None or hope > best[0]:
                best = self._solve(pool, first, earlier, best and best[0]) or best
        return best

    def _pools(self) -> Iterator[tuple[list[int], int | None]]:
        order = list(self.alpha)
        if len(order) <= _ONE_MODEL:
            yield order, None
            return
        place = {v: at for at, v in enumerate(order)}
        for v in order:
            yield (
                sorted((u for u in self.near(v) if place[u] >= place[v]), key=place.__getitem__),
                v,
            )

    def _solve(
        self, pool: list[int], first: int | None, earlier: list[list[int]], floor: Standing | None
    ) -> tuple[Standing, list[int]] | None:
        from ortools.sat.python import cp_model

        line, model = self.line, cp_model.CpModel()
        if len(pool) < (line.get("min_size") or line["p"]):
            return None
        x = {v: model.new_bool_var("") for v in pool}
        self._constrain(model, x, first, earlier)
        step, base = line["p"] * max(self.alpha.values()) + 1, len(line.get("keep", ()))
        worth = sum((self.alpha[v] - step * self.cost(v)) * x[v] for v in pool)
        if floor:
            model.add(worth > floor[1] + step * (floor[0] + base))
        model.maximize(worth)
        while True:  # Connectivity is added by cuts, as a solution breaks it.
            solver = cp_model.CpSolver()
            solver.parameters.max_time_in_seconds = max(self.clock.left(), 0.001)
            solver.parameters.num_workers = 1 if first is not None else 0
            if (status := solver.solve(model)) == cp_model.INFEASIBLE:
                return None
            if status != cp_model.OPTIMAL:
                raise OutOfTimeError
            group = [v for v in pool if solver.value(x[v])]
            if not self._cut(model, x, group):
                cost = base + sum(map(self.cost, group))
                return (-cost, sum(map(self.alpha.__getitem__, group))), group

    def _constrain(self, model: Any, x: Any, first: int | None, earlier: list[list[int]]) -> None:
        line = self.line

        def count(some: Any) -> Any:
            return sum(x[v] for v in some if v in x)

        model.add_linear_constraint(count(x), line.get("min_size", line["p"]), line["p"])
        if first is not None:
            model.add(x[first] == 1)
        degree = max(line.get("k", 0), line.get("survive", -1) + 1, int("connected" in line))
        for v in x:
            far = [u for u in x if u > v and u not in self.near(v)]
            if "apart" in line:
                place = _GLOBE.position(self.facts[v])
                far += [u for u in x if u > v and self._distance(u, place) < line["apart"]]
            model.add_bool_and([~x[u] for u in far]).only_enforce_if(x[v])
            if degree:
                model.add(count(self.graph[v]) >= degree * x[v])
        for task, nodes in self.servers.items():
            model.add(count(nodes) >= line.get("need", {}).get(task, int("cover" in line)))
        for key, sign, limit in (re.split(r"([<>]=)", one) for one in line.get("total", ())):
            model.add(_OPERATORS[sign](sum(self.facts[v][key] * x[v] for v in x), int(limit)))
        for key, most in line.get("per", {}).items():
            for value in {self.facts[v][key] for v in x}:
                model.add(count(v for v in x if self.facts[v][key] == value) <= most)
        for group in earlier:
            model.add(count(group) <= line["overlap"])

    def _cut(self, model: Any, x: Any, group: list[int]) -> bool:
        """If some losses split the group, ask for enough members around each of the parts."""
        if "survive" not in self.line and "connected" not in self.line:
            return False
        losses = self.line.get("survive", 0)
        for lost in combinations(group, losses):
            parts = list(nx.connected_components(self.graph.subgraph({*group} - {*lost})))
            for part, other in zip(parts, parts[1:] + parts[:1], strict=True) if parts[1:] else ():
                border = sum(x[v] for v in nx.node_boundary(self.graph, part) if v in x)
                model.add(border >= (losses + 1) * (x[min(part)] + x[min(other)] - 1))
            if parts[1:]:
                return True
        return False

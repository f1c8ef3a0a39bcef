"""The textbook model on OR-Tools CP-SAT: a Boolean for each candidate."""

from collections import defaultdict

from benchmarks.bench import BARE_TAU_FILTER, Line
from toss_neo.clock import Clock
from toss_neo.errors import OutOfTimeError
from toss_neo.store.session.database import Database

# Expanding is the quicker way up to three hops, and a search for each pair beyond.
NEAR_BY_EXPANDING = """
    UNWIND $nodes AS node MATCH (object) WHERE id(object) = node
    MATCH (object)-[:SOCIAL*1..{hops}]-(other)
    WITH DISTINCT node, id(other) AS near WHERE near > node AND near IN $nodes
    RETURN collect(node) AS sources, collect(near) AS targets
"""
NEAR_BY_PAIRS = """
    MATCH (object) WHERE id(object) IN $nodes WITH collect(object) AS objects
    UNWIND objects AS one UNWIND objects AS other WITH one, other WHERE id(one) < id(other)
    MATCH shortestPath((one)-[:SOCIAL*..{hops}]-(other))
    RETURN collect(id(one)) AS sources, collect(id(other)) AS targets
"""
SCALE = 10**7
# Past this many candidates, a clause for each far pair takes longer to build than to solve.
PAIRWISE = 500


def solve(database: Database, line: Line, limit: float) -> float | None:
    """The proven optimum, or None if there is provably no group."""
    from ortools.sat.python import cp_model

    clock = Clock(limit)
    tasks = {"tasks": line["tasks"], "tau": line["tau"]}
    (found,) = database.read(BARE_TAU_FILTER, tasks, seconds=limit)
    nodes = found["nodes"]

    def near(hops: int) -> dict[int, set[int]]:
        text = (NEAR_BY_EXPANDING if hops <= 3 else NEAR_BY_PAIRS).format(hops=hops)
        (row,) = database.read(text, {"nodes": nodes}, seconds=clock.left())
        linked = defaultdict(set)
        for one, other in zip(row["sources"], row["targets"], strict=True):
            linked[one].add(other)
            linked[other].add(one)
        return linked

    model = cp_model.CpModel()
    x = {node: model.new_bool_var("") for node in nodes}
    model.add(cp_model.LinearExpr.sum(list(x.values())) == line["p"])
    scaled = [round(alpha * SCALE) for alpha in found["alpha"]]
    model.maximize(cp_model.LinearExpr.weighted_sum(list(x.values()), scaled))

    def at_least(count: int, linked: dict[int, set[int]]) -> None:
        for node in nodes:
            clock.check()
            model.add(
                cp_model.LinearExpr.sum([x[other] for other in linked[node]]) >= count * x[node]
            )

    if line.get("k"):
        at_least(line["k"], near(1))
    if line.get("h"):
        linked = near(line["h"])
        at_least(line["p"] - 1, linked)
        for node in nodes if len(nodes) <= PAIRWISE else ():
            far = [~x[other] for other in nodes if other > node and other not in linked[node]]
            model.add_bool_and(far).only_enforce_if(x[node])

    clock.check()
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = clock.left()
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise OutOfTimeError
    return solver.objective_value / SCALE if status == cp_model.OPTIMAL else None

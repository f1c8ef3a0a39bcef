"""Where the candidates went, and the causes that need no search."""

from toss_neo.query import Query
from toss_neo.search.find import pose
from toss_neo.solvers.constraints import Constraints, least_degree
from toss_neo.solvers.exact.idle import with_all_idle
from toss_neo.store.filters.candidates import Filters
from toss_neo.store.session.snapshot import Snapshot


def count(reader: Snapshot, query: Query, funnel: dict[str, int], notes: list[str]) -> None:
    """Fill in the funnel and the notes step by step, so that what is there survives a time-out."""
    filters = Filters(reader, query)
    idle = reader.one("counts")["objects"] - len(filters.having_tasks) if query.allow_idle else 0
    funnel["have_tasks"] = len(filters.having_tasks) + idle
    funnel["pass_tau"] = len(filters.passing_tau.ids) + idle
    problem = pose(reader, filters)
    if query.allow_idle:
        problem = with_all_idle(problem)
    candidates = problem.candidates
    funnel["pass_filters"] = len(candidates)
    core = problem.peeled(degree).candidates if (degree := least_degree(query)) else candidates
    funnel["survive_core"] = len(core)

    admitted, survivors = set(candidates.nodes.tolist()), set(core.nodes.tolist())
    for name, node in zip(query.include, candidates.included, strict=True):
        if node in survivors:
            continue
        if node in admitted:
            cause = f"is not in the candidates' {degree}-core"
        elif node not in filters.having_tasks and not query.allow_idle:
            cause = "has none of the tasks (see --allow-idle)"
        elif node in filters.having_tasks and node not in filters.passing_tau.ids:
            cause = "has an accuracy below tau"
        else:
            cause = "does not pass the filters"
        notes.append(f"{name} is included, but {cause}.")
    left = problem.take(candidates.among(core.nodes)) if len(core) else problem
    notes += (note for constraint in Constraints(left) for note in constraint.notes())
    if query.near and filters.distances == {} and funnel["pass_tau"]:
        notes.append("No candidate is near that place. Check the order and signs of its numbers.")

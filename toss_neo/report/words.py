"""A result in plain words, the same in the terminal and on the page."""

from decimal import ROUND_CEILING, Context
from math import inf

from toss_neo.answer import Answer, Explanation, Suggestion
from toss_neo.query import Query

_STOPS = {
    "time_limit": "the time limit passed",
    "interrupted": "it was interrupted",
    "budget": "its budget ran out",
    None: "this method proves nothing",
}
_REMEDIES = {"time_limit": " Try a longer --time-limit.", "budget": " Try a larger --lambda."}
_STEPS = {
    "have_tasks": "have one of the tasks",
    "pass_tau": "pass tau",
    "pass_filters": "pass the filters",
    "survive_core": "survive the core",
}


def figure(value: float | None) -> str:
    """A number for people to read."""
    return "" if value is None else f"{value:.6g}"


def question(query: Query) -> str:
    """What was asked."""
    tasks = [
        f"{task} (x{figure(query.weights[task])})" if task in query.weights else task
        for task in query.tasks
    ]
    defined = query.definitions()
    stated = "".join(
        f"; {phrase(value)}"
        for name, value in query.in_use().items()
        if (phrase := defined[name].phrase)
    )
    return f"{query.size} objects for {', '.join(tasks)}{stated}"


def verdict(result: Answer) -> tuple[str, str]:
    """A headline that says what is proven, and a sentence that says the rest."""
    objective = figure(result.objective)
    # Rounded up, so that what is said of it stays true.
    bound = figure(float(Context(6, ROUND_CEILING).create_decimal(str(result.upper_bound or 0))))
    stop, remedy = _STOPS[result.stopped], _REMEDIES.get(result.stopped or "", "")
    if result.status == "optimal":
        return "Proven best.", f"Its objective is {objective}, and no valid group does better."
    if result.status == "feasible":
        return "Valid, but not proven best.", (
            f"Its objective is {objective}, and no valid group exceeds {bound}; {stop}.{remedy}"
        )
    if result.status == "relaxed":
        return "This group breaks a constraint:", (
            f"{'; '.join(result.violations)}. Its objective is {objective}. "
            "--method auto finds the best valid group."
        )
    if result.status == "infeasible":
        return "No such group exists.", "That is proven."
    stop = stop if result.stopped else "the graph kept changing"
    return "No group was found.", f"One may exist, worth at most {bound}; {stop}.{remedy}"


def shape(result: Answer) -> str:
    """How closely a group is linked."""
    if result.diameter is None:
        diameter = "not measured in time"
    else:
        far = result.diameter == inf
        diameter = "infinite (some members have no path)" if far else _hops(result.diameter)
    return f"Diameter: {diameter}. Least degree: {result.least_degree}."


def unserved(result: Answer) -> str:
    """A warning of the tasks that no member serves, or nothing."""
    tasks = [task for task, total in result.totals.items() if not total]
    if not tasks or not result.members:
        return ""
    return f"Nobody in this group serves {', '.join(tasks)}. --cover asks that somebody does."


def effort(result: Answer) -> str:
    """What the search cost."""
    count = result.statistics.get("candidates", 0)
    return f"{result.method} took {result.seconds:.2f} s over {count:,} candidates."


def funnel(query: Query, explanation: Explanation) -> list[tuple[str, str]]:
    """Each step's count and what it counts."""
    steps = _STEPS | ({"have_tasks": "objects, idle ones too"} if query.allow_idle else {})
    return [(f"{count:,}", steps[step]) for step, count in explanation.funnel.items()]


def remedies(explanation: Explanation) -> tuple[str, list[tuple[str, str]]]:
    """A heading, then each change as a flag with the group that it gives."""
    if explanation.suggestions:
        heading = "Each of these changes gives a group"
    else:
        heading = "No change to one of tau, hops, degree or size was found to give a group"
    heading += "" if explanation.complete else " (time ran out before all were tried)"
    changes = [(_flag(one), ", ".join(map(str, one.members))) for one in explanation.suggestions]
    return heading + (":" if changes else "."), changes


def _flag(suggestion: Suggestion) -> str:
    return f"--{suggestion.parameter} {figure(suggestion.value)}"


def _hops(count: float | None) -> str:
    return "1 hop" if count == 1 else f"{count} hops"

"""A result in plain words, the same in the terminal and on the page."""

import re
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, Context
from math import inf

from toss_neo.query import COSTS, Id, Query
from toss_neo.query.request import Progress
from toss_neo.query.sites import Site
from toss_neo.query.totals import parse_total
from toss_neo.results.answer import Answer, Breach, Explanation, Member
from toss_neo.text.units import is_currency

_STOPS = {
    "time_limit": "the time limit passed",
    "interrupted": "it was interrupted",
    "budget": "its budget ran out",
    None: "this method proves nothing",
}
_REMEDIES = {"time_limit": " Try a longer --time-limit.", "budget": " Try a larger --lambda."}
_CHEAPER = {"smallest": "has fewer", "cheapest": "costs less", "keep": "keeps more"}
_VALUES = {
    "sum": "the sum of the accuracies",
    "best": "the best accuracy",
    "any": "the chance that at least one succeeds",
}
_MONEY = re.compile(r"(?i)(?<![a-z])(?:price|cost|fee|rent|salary|wage)s?(?![a-z])")
_MANY = 3
_NAMED = 12
_STEPS = {
    "have_tasks": "have one of the tasks",
    "pass_tau": "are accurate enough (--tau)",
    "pass_filters": "pass the filters",
    "survive_core": "have enough neighbours among the others",
}


def figure(value: float | None) -> str:
    """A number for people to read."""
    return "" if value is None else f"{value:.6g}"


def amount(value: float | None) -> str:
    """A cost or a sum, with all its digits."""
    return "" if value is None else f"{value:,}".removesuffix(".0")


def sums(result: Answer) -> dict[str, str]:
    """The totals that mean something: those that the query adds up, and those of money.

    Any other may be a height, a year or a signal's strength, whose sum would only mislead.
    """
    return {
        key: amount(total)
        for key, total in result.property_totals.items()
        if key in result.query.summed
        or (is_currency(result.units[key]) if key in result.units else _MONEY.search(key))
    }


def cost(query: Query, value: float) -> str:
    """A group's cost, as the start of a sentence."""
    return {
        "smallest": f"It has {amount(value)} member{'s' * (value != 1)}",
        "cheapest": f"Its total {query.cheapest} is {amount(value)}",
        "keep": f"It keeps {amount(len(query.keep) - value)} of {len(query.keep)}",
    }[_cost(query)]


def question(result: Answer) -> str:
    """What was asked."""
    return "; ".join([subject(result.query), *conditions(result)])


def subject(query: Query) -> str:
    """How many objects are wanted, and for what."""
    tasks = [
        f"{task} (x{figure(query.weights[task])})" if task in query.weights else task
        for task in query.without_matches().tasks
    ]
    tasks += [f"the tasks like {pattern}" for pattern in query.tasks_like]
    return f"{_objects(query)} for {_some(tasks, 'tasks')}"


def conditions(result: Answer) -> list[str]:
    """The rest of the question, with a phrase for each option."""
    from toss_neo.solvers.constraints import RULES  # They load numpy, which `--help` does without.

    query, phrases = result.query, []
    for name, value in query.in_use().items():
        if name in RULES:
            phrases.append(RULES[name].phrase(query, result.distance_unit))
        elif phrase := query.definitions()[name].phrase:
            phrases.append(phrase(value))
    if result.position not in ((), ("latitude", "longitude"), ("x", "y")):
        phrases.append(f"placed by {' and '.join(result.position)}")
    if result.now:
        phrases.append(f"now is {result.now:%Y-%m-%d %H:%M:%S} UTC")
    return list(filter(None, phrases))


def centres(query: Query) -> str:
    """The middle of each circle that the query names."""
    places = (f"{one[0]:.10g}, {one[1]:.10g}" for one in (query.near, query.area) if one)
    return " and ".join(dict.fromkeys(places))


def glossary(query: Query) -> str:
    """What the figures mean, for a reader who did not ask the question."""
    where = "each task at each site" if query.has_sites else "each task"
    weighted = ", times its weight" * bool(query.weights or query.sites)
    part = "gain" if query.has_sites or query.scored_by != "sum" else "alpha"
    return (
        f"An accuracy runs from 0 to 1. The value of {where} is {_VALUES[query.scored_by]}"
        f"{', among the members in range' * query.has_sites}. The objective adds up each value"
        f"{weighted}. A member's {part} is how far the objective would fall without it."
    )


def verdict(result: Answer) -> tuple[str, str]:
    """A headline that says what is proven, and a sentence that says the rest."""
    objective = figure(result.objective)
    bound = _bound(result.upper_bound or 0)
    stop, remedy = _STOPS[result.stopped], _REMEDIES.get(result.stopped or "", "")
    if result.cost is not None and result.status == "optimal":
        among = "at that cost" if result.query.cheapest else "among those"
        return "Proven best.", (
            f"{cost(result.query, result.cost)}, and no valid group "
            f"{_CHEAPER[_cost(result.query)]}.{_second_cost(result)} "
            f"Its objective is {objective}, the best {among}."
        )
    if result.status == "feasible" and result.upper_bound is None:
        return "Valid today.", f"Its objective is {objective}. A better group may exist."
    if result.cost is not None and result.status == "feasible":
        least = f" No valid group costs less than {amount(result.cost_bound)}."
        return "Valid, but not proven best.", (
            f"{cost(result.query, result.cost)}.{least * (result.cost_bound is not None)} Its "
            f"objective is {objective}, and none at that cost exceeds {bound}; {stop}.{remedy}"
        )
    if result.status == "relaxed" and result.upper_bound is None:
        return "Broken:", f"{'; '.join(result.violations)}. `toss groups repair` can mend it."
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


def progress(so_far: Progress) -> str:
    """How far a search has come."""
    bound = _bound(so_far.upper_bound)
    if so_far.objective is None:
        return "No group yet." + f" None can exceed {bound}." * bool(so_far.upper_bound)
    best = f"The best so far is worth {figure(so_far.objective)}"
    if so_far.cost is None:
        return f"{best}, and none can exceed {bound}."
    return f"{best} and costs {amount(so_far.cost)}. None as cheap can exceed {bound}."


def breaches(broken: Sequence[Breach]) -> list[tuple[str, str]]:
    """Each rule that a saved group breaks, with how, and through which members."""
    lines = []
    for breach in broken:
        named = all(str(member) in breach.reason for member in breach.members)
        who = "" if named else f" ({', '.join(map(str, breach.members))})"
        lines.append((f"{breach.rule}:", f"{breach.reason}{who}"))
    return lines


def shape(result: Answer) -> str:
    """How closely a group is linked."""
    if result.diameter is None:
        diameter = "not measured in time"
    else:
        far = result.diameter == inf
        diameter = "infinite (some members have no path)" if far else _hops(result.diameter)
    said = f"Diameter: {diameter}. Least degree: {result.least_degree}."
    if (limit := result.query.route_limit) and result.route_length is not None:
        said += f" Longest route: {limit.key} {amount(result.route_length)}."
    return said


def percent(share: float) -> str:
    """A share to a tenth of a percent, which is 100% or 0% only if it is all or nothing.

    >>> percent(0.4), percent(0.99999), percent(1)
    ('40%', '99.9%', '100%')
    """
    tenths = min(max(round(1000 * share), share > 0), 1000 - (share < 1))
    return f"{tenths / 10:g}%"


def coverage(result: Answer) -> str:
    """The share that is watched or served, if the query is about that."""
    query, found = result.query, result.coverage
    if not (found and query.is_about_coverage):
        return ""
    sites = len(found.demands) // len(query.tasks)
    what = "the area" if query.has_grid else "the sites" if query.has_sites else "the tasks"
    what += ", by weight" * (len({one.weight for one in found.demands}) > 1)
    verb = "watch" if query.has_sites else "serve"
    said = f"The members {verb} {percent(found.share)} of {what}."
    if found.reachable is not None and found.share < 1:
        said += f" All candidates together would {verb} {percent(found.reachable)}."
    grid = f" A grid of {sites:,} sites stands for it, and any proof is about those."
    return said + grid * query.has_grid


def unserved(result: Answer) -> str:
    """A warning of the tasks or sites that no member serves, or nothing."""
    if not result.coverage:
        return ""
    missed = [one for one in result.coverage.demands if one.best is None]
    if not result.query.has_sites:
        tasks = _some([one.task for one in missed], "tasks")
        return f"Nobody in this group serves {tasks}. --cover asks that somebody does." * bool(
            missed
        )
    by_task: dict[str, list[Site]] = {}
    for task, site, *_ in sorted(missed, key=lambda one: -one.weight):
        by_task.setdefault(task, []).append(site or Site(0, 0))
    parts = []
    for task, sites in by_task.items():
        names = list(dict.fromkeys(site.name for site in sites if site.name))
        named = f" ({_some(names, 'names')})" * bool(names)
        parts.append(f"{task} at {len(sites):,} site{'s' * (len(sites) > 1)}{named}")
    return f"Unwatched: {_some(parts, 'tasks')}." * bool(parts)


def needed_routes(result: Answer) -> list[tuple[Member, ...]]:
    """The routes that a rule asks for. Only `hops` and `route` ask for any between members."""
    between = result.routes if result.query.hops or result.query.route else ()
    return [*between, *result.reach_routes]


def outsiders(result: Answer) -> tuple[list[Member], list[Member]]:
    """The other objects on those routes: the relays, and the gateways at which routes end."""
    on_routes = {step.id: step for route in needed_routes(result) for step in route}
    others = sorted(on_routes.keys() - {member.id for member in result.members}, key=str)
    ends = {route[-1].id for route in result.reach_routes}
    gateways = [on_routes[one] for one in others if one in ends]
    return [on_routes[one] for one in others if one not in ends], gateways


def relays(result: Answer) -> str:
    """The outsiders that pass the group's messages on, or nothing."""
    ids = ", ".join(str(relay.id) for relay in outsiders(result)[0])
    return f"Relays: {ids}." if ids else ""


def reaches(result: Answer) -> str:
    """Which member reaches which of the objects that `reach` names, or nothing."""
    members: dict[Id, list[str]] = {}
    for route in result.reach_routes:
        if len(route) > 1:  # A gateway that is a member need not be said to reach itself.
            members.setdefault(route[-1].id, []).append(str(route[0].id))
    reached = "; ".join(f"{end} by {', '.join(ids)}" for end, ids in members.items())
    return f"Reached: {reached}." if reached else ""


def on_the_map(name: str, labels: Mapping[str, str] | None) -> str:
    """An object by its label on a map, if it has one, and by its id, which may be a number too."""
    label = (labels or {}).get(name)
    return f"{'no. ' * label.isdigit()}{label} (id {name})" if label else name


def weak_points(
    result: Answer, labels: Mapping[str, str] | None = None
) -> tuple[str, list[tuple[str, str]]]:
    """A heading, then each object whose loss breaks a rule, with what would be wrong.

    Relays come first. Many members whose loss does the same harm would bury them, and share a line.
    """
    from toss_neo.solvers.constraints import RULES

    if result.weak_points is None:
        return "Weak points were not looked for: the group is too large, or time ran out.", []
    members = {member.id for member in result.members}
    points = sorted(result.weak_points, key=lambda point: point.id in members)
    alike = {name for name, one in RULES.items() if getattr(one, "weak_points", "") == "together"}
    flags = {name: Query.definitions()[name].flag for name in alike}
    faults = [f"the group fails {flags[p.rule]}" if p.rule in alike else p.reason for p in points]
    sharing: dict[str, dict[str, None]] = {fault: {} for fault in faults}
    for point, fault in zip(points, faults, strict=True):
        sharing[fault][str(point.id)] = None
    reasons: dict[str, list[str]] = {}
    for point, fault in zip(points, faults, strict=True):
        if len(sharing[fault]) < _MANY:
            reasons.setdefault(str(point.id), []).append(point.reason)
    lines = [(name, f"without it, {', and '.join(some)}") for name, some in reasons.items()]
    for fault, ids in sharing.items():
        if len(ids) >= _MANY:
            named = ", ".join(on_the_map(name, labels) for name in ids)
            lines.append((f"{len(ids)} alike", f"{named}: without any one of them, {fault}"))
    return "Weak points:" * bool(lines), lines


def left_out(result: Answer) -> str:
    """Who was no candidate for lack of a property, or nothing."""
    counts = ", ".join(f"{count:,} with no {key}" for key, count in result.left_out.items())
    return f"Objects left out: {counts}." if counts else ""


def clash(query: Query, explanation: Explanation) -> tuple[str, Sequence[str]]:
    """A heading, then the rules that cannot hold together."""
    rules = explanation.clash
    if rules[:1] and rules[0].startswith("--size"):
        return f"There are not {_objects(query)} to choose from.", ()
    what = "this rule" if len(rules) == 1 else "these rules together"
    return f"No group of {_objects(query)} meets {what}:" * bool(rules), rules


def effort(result: Answer) -> str:
    """What the search cost."""
    count = result.statistics.get("candidates", 0)
    return f"{result.method} took {result.seconds:.2f} s over {count:,} candidates."


def funnel(query: Query, explanation: Explanation) -> list[tuple[str, str]]:
    """Each step's count and what it counts, but for the steps that removed nobody."""
    steps = _STEPS | ({"have_tasks": "objects, idle ones too"} if query.allow_idle else {})
    firsts: dict[int, str] = {}
    for step, count in explanation.funnel.items():
        firsts.setdefault(count, steps[step])
    return [(f"{count:,}", step) for count, step in firsts.items()]


def remedies(explanation: Explanation) -> tuple[str, list[tuple[str, str]]]:
    """A heading, then each change as a flag with the group that it gives."""
    changes = [(one.flags, one.members) for one in explanation.suggestions]
    changes += [(f"leave out {one.rule}", one.members) for one in explanation.removals]
    if changes:
        heading = "Each of these changes gives a group"
    else:
        heading = "No change to one rule or to the size was found to give a group"
    heading += "" if explanation.complete else " (there may be others)"
    listed = [(change, ", ".join(map(str, members))) for change, members in changes]
    return heading + (":" if changes else "."), listed


def nearest_changes(result: Answer, explanation: Explanation) -> list[str]:
    """What the suggestions for totals and for the radius say of the graph."""
    sentences = []
    for one in explanation.suggestions:
        if one.parameter.startswith("total:"):
            total = parse_total(one.change["total"][-1])
            side = "least" if total.operator == "<=" else "largest"
            known = "" if explanation.complete else " found so far"
            sentences.append(f"The {side} total {total.key}{known} is {total.limit:,f}.")
        elif one.parameter == "radius":
            radius = f"{amount(one.value)} {result.distance_unit}".strip()
            sentences.append(f"The nearest group lies within {radius} of the place.")
    return sentences


def _some(names: Sequence[str], noun: str) -> str:
    more = f" and {len(names) - _NAMED:,} more {noun}" * (len(names) > _NAMED + 1)
    return ", ".join(names[:_NAMED] if more else names) + more


def _bound(value: float) -> str:
    """Rounded up, so that what is said of it stays true."""
    return figure(float(Context(6, ROUND_CEILING).create_decimal(str(value))))


def _cost(query: Query) -> str:
    return next(name for name in COSTS if getattr(query, name))


def _second_cost(result: Answer) -> str:
    query = result.query
    if not (query.keep and (query.cheapest or query.smallest)):
        return ""
    if not query.cheapest:
        return " None that keeps as many is smaller."
    total = amount(result.property_totals.get(query.cheapest))
    return f" Its total {query.cheapest} is {total}, and none that keeps as many costs less."


def _objects(query: Query) -> str:
    least = f"{query.min_size} to " if len(query.sizes) > 1 else ""
    return f"{least}{query.size} object{'s' * (query.size > 1)}"


def _hops(count: float | None) -> str:
    return "1 hop" if count == 1 else f"{count} hops"

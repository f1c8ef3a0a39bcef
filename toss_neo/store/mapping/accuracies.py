"""Where a graph may keep what its objects can do, with the evidence for each place.

Evidence is counted in points, which are set by hand and only order the choices that a person sees.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from neo4j.time import Date, DateTime

from toss_neo.store.diagnosis import some
from toss_neo.store.mapping.survey import Pattern, Sample, Survey
from toss_neo.store.session.conditions import ISO_TEXT

_TASK = re.compile(
    r"skill|task|capab|compet|abilit|expert|job|topic|service|measur|senses|provid|support|"
    r"offer|feature|technolog|\bcan(\b|_)",
    re.IGNORECASE,
)
_GRADE = re.compile(r"accura|weight|score|level|rating|stars|quality|profic|confid|reliab", re.I)
_END = re.compile(r"(^|_)(end|to|until)($|_)|^end[A-Z]|[a-z](To|Until|End)$|[Ee]xpir|^ended")
_ID = re.compile(r"id$|^(name|code|serial|key|mac|host)", re.IGNORECASE)
_SECONDS_TO_1980 = 315_532_800  # A smaller number is a port or a count of days, and no time.
_SCALES = (1, 5, 10, 100)


class Line(NamedTuple):
    """A line of a schema file, with the counts behind it."""

    key: str
    value: Any
    comment: str


class Choice(NamedTuple):
    """One place for the accuracies, and the lines that say so."""

    points: float
    lines: list[Line]
    pattern: Pattern | None = None


def accuracy_choices(survey: Survey, objects: Sequence[str]) -> list[Choice]:
    """The likeliest first."""
    sample = survey.sample(objects)
    found = [*_on_edges(survey, objects), *_in_lists(sample), *_in_properties(sample)]
    return sorted(found, key=lambda choice: -choice.points)


def id_line(key: str, sample: Sample) -> Line:
    """The property that most of a sample have, each with a value of its own."""

    def standing(name: str) -> tuple[int, bool, bool, str]:
        # People type tasks, so those go by a name. An object's name may change, and its id not.
        usual = name.lower() == ("name" if key == "task_id" else "id")
        return -len(set(sample.values[name])), not usual, not _ID.search(name), name

    if not (ranked := sorted(sample.holding(str, int), key=standing)):
        return Line(key, "id", "No property holds only text or integers, and one must.")
    first, *others = ranked
    count = -standing(first)[0]
    alike = [one for one in others if standing(one)[0] == -count]
    comment = f"{count:,} different values in {sample.size:,} nodes sampled"
    return Line(key, first, comment + f"; or {some(alike, 5)}" * bool(alike))


def current(sample: Sample) -> list[str]:
    """For each property that says whether an edge has ended, the comparison that keeps the rest."""
    found = []
    for key in filter(_END.search, sample.values):
        name = _in_a_comparison(key)
        if key in sample.holding(bool):
            found.append(f"{name} is null or {name}=false")
        elif all(map(_is_a_time, sample.values[key])):
            found.append(f"{name} is null or {name}>now")
    return found


def _in_a_comparison(key: str) -> str:
    return key if key.isidentifier() else f"`{key.replace('`', '``')}`"


def _is_a_time(value: Any) -> bool:
    if isinstance(value, int | float):
        return value > _SECONDS_TO_1980
    return isinstance(value, Date | DateTime) or bool(ISO_TEXT.fullmatch(str(value)))


def _on_edges(survey: Survey, objects: Sequence[str]) -> Iterator[Choice]:
    among = {one.type for one in survey.patterns if {one.start, one.end} <= set(objects)}
    seen = set()
    for pattern in survey.patterns:
        backwards = pattern.end in objects
        own, task = (pattern.end, pattern.start) if backwards else (pattern.start, pattern.end)
        if own not in objects or task in objects or (pattern.type, task) in seen:
            continue
        seen.add((pattern.type, task))
        per_object, per_task = (pattern.fan_out, pattern.fan_in)[:: -1 if backwards else 1]
        grades = _grades(pattern.sample)
        points = 2 * bool(_TASK.search(f"{pattern.type} {task}")) - 3 * bool(_TASK.search(own))
        points += bool(grades) + any(map(_GRADE.search, grades)) + (per_object > 1 < per_task)
        # Many nodes that each hang on one object are its parts or its readings.
        points -= 2 * (per_task == 1 < per_object) + 2 * (
            survey.counts[task] > 5 * survey.counts[own]
        )
        lines = [
            Line("task_label", task, f"{survey.counts[task]:,} nodes"),
            id_line("task_id", survey.sample([task])),
            Line("accuracy_type", pattern.type, str(pattern)),
            *[Line("accuracy_reversed", True, "They run from the task to the object.")] * backwards,
            *_weight_lines(pattern.sample, grades),
        ]
        ungraded = [key for key in grades[:1] if pattern.sample.lacks_a_positive(key)]
        if tests := [*current(pattern.sample)[:1], *(f"{_in_a_comparison(k)}>0" for k in ungraded)]:
            lines.append(Line("accuracy_where", tests, "Some edges have ended, or have no grade."))
        yield Choice(points + 0.5 * (not backwards) - 3 * (pattern.type in among), lines, pattern)


def _grades(sample: Sample) -> list[str]:
    """The properties that could be an edge's weight, the likeliest first."""
    fits = (key for key, (least, most) in sample.ranges().items() if least >= 0 < most <= 100)
    return sorted(fits, key=lambda key: (not _GRADE.search(key), -len(sample.values[key]), key))


def _weight_lines(sample: Sample, grades: Sequence[str]) -> Iterator[Line]:
    if not grades:
        yield Line("weight", False, "No property holds a grade, so each edge counts as 1.")
        return
    (key, *others), (least, most) = grades, sample.ranges()[grades[0]]
    comment = (
        f"from {least:g} to {most:g} in {len(sample.values[key]):,} of {sample.size:,} sampled"
    )
    yield Line("weight", key, f"{comment}; or {some([*others, 'false'], 5)}")
    yield from _scale_line(most)


def _scale_line(most: float) -> list[Line]:
    scale = next(top for top in _SCALES if most <= top)
    return [Line("scale", scale, f"The largest value in the sample is {most:g}.")] * (scale > 1)


def _in_lists(sample: Sample) -> Iterator[Choice]:
    for key in sample.holding(list):
        items = [item for one in sample.values[key] for item in one]
        if {*map(type, items)} in ({str}, {int}):
            names, shared = {*map(str, items)}, len({*items}) < len(items)
            comment = f"{len(sample.values[key]):,} of {sample.size:,} sampled have it, with "
            line = Line("task_list", key, comment + some(list(names), 5))
            yield Choice(1 + shared + 2 * bool(_TASK.search(key)), [line])


def _in_properties(sample: Sample) -> Iterator[Choice]:
    ranges = {
        key: most
        for key, (least, most) in sample.ranges().items()
        if least >= 0 < most <= 100 and not re.search("^(lat|lon|lng)|^[xy]$|id$", key, re.I)
    }
    shares = [key for key, most in ranges.items() if most <= 1]
    rated = [key for key in ranges if _GRADE.search(key) or _TASK.search(key)]
    switches = sample.holding(bool)
    for keys, points in (shares, 1.5), (rated, 1.5), (list(ranges), 0.25), (switches, 0.5):
        if keys:
            most = max(ranges.get(key, 1) for key in keys)
            comment = f"numbers up to {most:g}, or true and false, in {sample.size:,} nodes sampled"
            lines = [
                Line("task_properties", sorted({*keys, *switches}), comment),
                *_scale_line(most),
            ]
            yield Choice(points * min(len(keys), 2), lines)

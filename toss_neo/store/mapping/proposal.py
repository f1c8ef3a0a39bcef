"""Propose a schema file for a database, with the counts behind each line and the other choices."""

import json
import re
from collections.abc import Iterator, Sequence

from neo4j.spatial import CartesianPoint, WGS84Point

from toss_neo.errors import InputError
from toss_neo.options.values import nearest
from toss_neo.store.diagnosis import some
from toss_neo.store.mapping.accuracies import Choice, Line, accuracy_choices, current, id_line
from toss_neo.store.mapping.survey import Pattern, Sample, Survey
from toss_neo.store.session.database import Database

_OTHER_CHOICES = 3
_LINKED = 2  # Points for having links among themselves, as `accuracies.py` counts them.
_AXES = ("lat(itude)?", "lon(gitude)?|lng|long"), ("x", "y"), ("easting", "northing")


def propose(database: Database, objects: Sequence[str]) -> str:
    """The text of the file. With no labels for the `objects`, they are chosen or asked for."""
    survey = Survey(database, objects)
    if not survey.counts:
        raise InputError("The database has no labelled nodes, so there is nothing to describe.")
    for label in objects:
        if label not in survey.counts:
            offer = nearest(label, survey.counts) or f" The labels are {some([*survey.counts])}."
            raise InputError(f"No node has the label {label!r} that --objects names.{offer}")
    objects = objects or _objects(survey)
    sample, choices = survey.sample(objects), accuracy_choices(survey, objects)
    others = [f"{one} ({survey.counts[one]:,})" for one in survey.labels if one not in objects]
    comment = f"{sum(map(survey.counts.__getitem__, objects)):,} nodes"
    comment += f"; or {some(others, 8)}" * bool(others)
    who = [Line("object_label", objects if objects[1:] else objects[0], comment)]
    who += [id_line("object_id", sample), *_position(sample)]
    links = _links(survey, objects, choices[0].pattern if choices else None)
    parts = [
        ["# Who can be a member.", *map(_written, who)],
        ["# How they reach each other.", *map(_written, _link_lines(survey, objects, links))],
        ["# What they can do.", *_accuracy_text(choices)],
        [_comment(hint) for hint in _hints(survey, objects, links)],
    ]
    return "\n\n".join("\n".join(part) for part in parts if part) + "\n"


def _objects(survey: Survey) -> list[str]:
    """The label with clearly the most evidence, and any others that keep accuracies as it does."""
    points, place = {}, {}
    for label in survey.labels:
        best = next(iter(accuracy_choices(survey, [label])), Choice(0, []))
        linked = any(one.start == label == one.end for one in survey.patterns)
        points[label] = best.points + _LINKED * linked
        place[label] = [line[:2] for line in best.lines[:3] if line.key != "scale"]
    first, *others = sorted(points, key=lambda label: -points[label])
    alike = [label for label in others if place[first] and place[label] == place[first]]
    rivals = [one for one in others if one not in alike and points[one] >= points[first] - 1]
    if rivals:
        listed = ", ".join(f"{one} ({survey.counts[one]:,})" for one in [first, *rivals][:10])
        raise InputError(
            f"Cannot tell which nodes are the objects to choose among: {listed}. Name their label "
            "with --objects LABEL."
        )
    return [first, *alike]


def _position(sample: Sample) -> list[Line]:
    numbers = sample.ranges()

    def named(word: str) -> list[tuple[str, str]]:
        """Each number whose name ends in the word, with what comes before that."""
        found = (re.fullmatch(f"(.*?)(?:{word})", key, re.IGNORECASE) for key in numbers)
        return [(one[1], one[0]) for one in found if one]

    found = [[key] for key in sample.holding(WGS84Point, CartesianPoint)]
    found.sort(key=lambda keys: not re.search("loc|pos|coord|geo", keys[0], re.IGNORECASE))
    for first, second in _AXES:
        found += [[a, b] for stem, a in named(first) for own, b in named(second) if own == stem]
    if not found:
        return []
    taken, *others = (keys if keys[1:] else keys[0] for keys in found)
    comment = f"{len(sample.values[found[0][0]]):,} of {sample.size:,} sampled have it"
    return [Line("position", taken, comment + "".join(f"; or {_toml(one)}" for one in others))]


def _links(survey: Survey, objects: Sequence[str], accuracy: Pattern | None) -> list[Pattern]:
    """Those among the objects or, with none, the likeliest way through other nodes."""
    task = {accuracy.start, accuracy.end} - set(objects) if accuracy else set()
    usable = [one for one in survey.patterns if not task & {one.start, one.end}]
    types = {one.type for one in usable if {one.start, one.end} <= set(objects)}
    if not types:
        loops = {one.start: one.type for one in reversed(usable) if one.start == one.end}
        ways = [one for one in usable if {one.start, one.end} & set(objects)]
        ways.sort(key=lambda one: (not loops.keys() & {one.start, one.end}, one.fan_in == 1))
        for way in ways[:1]:
            types = {way.type, *(loops[end] for end in (way.start, way.end) if end in loops)}
    reached, usable = set(objects), [one for one in usable if one.type in types]
    for _ in usable:
        reached.update(*(ends for one in usable if reached & (ends := {one.start, one.end})))
    return [one for one in usable if one.start in reached]


def _link_lines(survey: Survey, objects: Sequence[str], links: list[Pattern]) -> Iterator[Line]:
    types = list(dict.fromkeys(one.type for one in links))
    ends = dict.fromkeys(end for one in links for end in (one.start, one.end))
    others = [
        str(one)
        for one in survey.patterns
        if one.type not in types and {one.start, one.end} & {*objects, *ends}
    ]
    comment = ", ".join(map(str, links[:4])) or "Nothing joins them"
    yield Line("social_types", types, comment + f"; or {', '.join(others[:4])}" * bool(others))
    if relays := [end for end in ends if end not in objects]:
        count = sum(map(survey.counts.__getitem__, relays))
        yield Line("relay_labels", relays, f"{count:,} nodes, each a hop on a path; or []")


def _accuracy_text(choices: Sequence[Choice]) -> Iterator[str]:
    if not choices:
        yield "# Nothing looks like an accuracy. Name some properties, or a list of tasks:"
        yield '# task_properties = ["rain", "wind"]'
        yield '# task_list = "skills"'
        return
    distinct = {repr([line[:2] for line in one.lines]): one.lines for one in reversed(choices)}
    first, *others = sorted(distinct.values(), key=[one.lines for one in choices].index)
    yield from map(_written, first)
    for lines in others[:_OTHER_CHOICES]:
        yield "\n# Or, in place of those:"
        yield from (f"# {_written(line)}" for line in lines)


def _hints(survey: Survey, objects: Sequence[str], links: list[Pattern]) -> Iterator[str]:
    """What a question, and not the schema, may need to say."""
    if labels := survey.other_labels(objects):
        yield f"Some objects also have the labels {some(labels, 8)}."
        yield f"A question can ask for one with --where ':{labels[0]}', or bar it with 'not :'."
    for comparison in dict.fromkeys(text for one in links for text in current(one.sample)):
        yield f"Some links have ended. To use the others, add --link-where '{comparison}'."


def _written(line: Line) -> str:
    return f"{f'{line.key} = {_toml(line.value)}':<34}  {_comment(line.comment)}"


def _toml(value: object) -> str:
    """JSON's text, numbers and lists are TOML too, but for one control character."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _comment(text: str) -> str:
    """A name from the database must not end the comment."""
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)

"""An import's report as lines of text: a few after an import, and all of it for a dry run."""

from collections.abc import Iterator, Sequence

from toss_neo.importers.report import FileReport, PropertyReport, Report, Shape, Some
from toss_neo.query.comparisons import shown
from toss_neo.text.kinds import Kind

_FEW = 8
_MANY = 40
_LONGEST = 40
_WIDTH = 98


def brief(report: Report, *, is_whole: bool) -> Iterator[str]:
    """What a reader could not take for granted. A part of a graph has no shape worth telling."""
    for file in report.files:
        renamed = {role: name for role, name in file.roles.items() if role != name.lower()}
        if said := [*_roles(renamed), *_tasks(file, _FEW), *file.guesses]:
            yield file.name
            yield from (f"  {line}" for line in said)
    for of, title in (("objects", "Properties"), ("links", "Properties of links")):
        if found := [f"{item.name} ({item.type})" for item in report.properties if item.of == of]:
            lines = [f"{title}: {_few(found, most)}." for most in range(_FEW, 0, -1)]
            yield next((line for line in lines if len(line) <= _WIDTH), lines[-1])
    shape = report.shape
    if is_whole and shape.components:
        isolated = f", and {shape.isolated.count:,} with no link" if shape.isolated.count else ""
        yield f"Objects in the largest component: {shape.largest_component:,}{isolated}."


def full(report: Report) -> Iterator[str]:
    """Each file, each property and the graph's shape, in sections."""
    for file in report.files:
        dropped = [f"{cause}: {count:,}" for cause, count in file.dropped.items()]
        lines = [*_roles(file.roles), *_tasks(file, _MANY), *file.guesses]
        lines += dropped if len(report.files) > 1 else []  # The totals stand above.
        yield from _section(file.name, lines)
    for of in ("objects", "links"):
        rows = [_property(item) for item in report.properties if item.of == of]
        yield from _section(f"Properties of {of}", _aligned(rows))
    yield from _section("The graph", [*_shape(report.shape)])
    tasks = sorted(report.shape.objects_per_task.items(), key=lambda item: (-item[1], item[0]))
    lines = _aligned([(_short(task), f"{count:,}") for task, count in tasks[:_MANY]])
    if len(tasks) > _MANY:
        lines.append(f"and {len(tasks) - _MANY:,} more, which --format json lists")
    yield from _section("Objects for each task", lines)


def _section(title: str, lines: Sequence[str]) -> list[str]:
    return ["", title, *(f"  {line}" for line in lines)] if lines else []


def _roles(roles: dict[str, str]) -> list[str]:
    said = ", ".join(f"{role}={name!r}" for role, name in roles.items())
    return [f"Columns: {said}."] if said else []


def _tasks(file: FileReport, most: int) -> list[str]:
    columns = file.task_columns.items()
    said = [repr(name) if task == name else f"{task}={name!r}" for task, name in columns]
    return [f"Tasks: {_few(said, most)}."] if said else []


def _property(item: PropertyReport) -> tuple[str, ...]:
    kind = Kind(item.type, item.unit)
    ends = [
        _short(repr(end) if isinstance(end, str) else shown(end, kind))
        for end in dict.fromkeys([item.low, item.high])
        if end is not None
    ]
    return item.name, item.type, f"on {item.count:,}", " to ".join(ends)


def _shape(shape: Shape) -> Iterator[str]:
    yield f"Components: {shape.components:,}"
    yield f"Objects in the largest: {shape.largest_component:,}"
    yield f"Objects with no link: {_some(shape.isolated)}"
    yield f"Objects with no task: {_some(shape.idle)}"
    for name, objects in shape.only_in.items():
        yield f"Objects only in {name}: {_some(objects)}"


def _some(objects: Some) -> str:
    ids = [_short(repr(name)) for name in objects.ids] + ["..."] * (
        objects.count > len(objects.ids)
    )
    return f"{objects.count:,} ({', '.join(ids)})" if ids else "0"


def _few(items: Sequence[str], most: int) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST else text[: _LONGEST - 3] + "..."


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]

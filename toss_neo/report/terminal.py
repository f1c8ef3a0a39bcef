"""Results as sentences and tables in a terminal."""

from collections.abc import Iterable, Sequence
from typing import Any

from toss_neo.report import words
from toss_neo.report.members import member_columns
from toss_neo.report.screen import Screen
from toss_neo.results.answer import Answer, Explanation

_COLOURS = {
    "optimal": "green",
    "feasible": "yellow",
    "relaxed": "yellow",
    "infeasible": "red",
    "unknown": "red",
}


def show_result(result: Answer) -> None:
    """Print a result to standard output."""
    screen = Screen(_ids_in(result))
    screen.say(words.question(result), "bold")
    if coverage := words.coverage(result):
        screen.say(coverage)
    if result.members:
        _show_members(screen, result)
    headline, detail = words.verdict(result)
    screen.say(headline, f"bold {_COLOURS[result.status]}", rest=detail)
    if result.members:
        screen.say(words.shape(result))
        _show_dependencies(screen, result)
    if left_out := words.left_out(result):
        screen.say(left_out, "yellow")
    if result.query.top > 1 and result.members:
        _show_alternatives(screen, result)
    if result.explanation:
        _show_explanation(screen, result, result.explanation)
    if result.statistics:
        screen.say(words.effort(result), "dim")


def show_lines(lines: Iterable[tuple[str, str]], ids: Iterable[Any] = ()) -> None:
    """Print lines that each begin with a word in bold, and that may name these ids."""
    screen = Screen(ids)
    for start, rest in lines:
        screen.say(start.lstrip(), "bold", rest=rest, indent=len(start) - len(start.lstrip()))


def show_rows(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Print any table to standard output. Its first column and its lists are taken for ids."""
    rows = list(rows)
    listed = (one for row in rows for cell in row if isinstance(cell, list) for one in cell)
    _show_rows(Screen([*(row[0] for row in rows), *listed]), header, rows)


def _ids_in(result: Answer) -> list[Any]:
    query, explanation = result.query, result.explanation
    others = (member for other in result.alternatives for member in other.members)
    ids = [one.id for one in (*result.members, *(result.relays or ()), *others)]
    for change in (explanation.suggestions, explanation.removals) if explanation else ():
        ids += [member for one in change for member in one.members]
    return [*ids, *query.include, *query.exclude, *query.down, *query.keep]


def _show_members(screen: Screen, result: Answer) -> None:
    columns = member_columns(result)
    screen.table(
        [[column.title, *column.cells, column.total] for column in columns],
        right=[at for at, column in enumerate(columns) if column.numeric],
        prose=[at for at, column in enumerate(columns) if column.kind in ("name", "property")],
        totals=True,
    )
    if warning := words.unserved(result):
        screen.say(warning, "yellow" if result.query.has_sites else "bold red")


def _show_dependencies(screen: Screen, result: Answer) -> None:
    heading, points = words.weak_points(result)
    for sentence in filter(None, [words.relays(result), words.reaches(result), heading]):
        screen.say(sentence)
    screen.listing(points)


def _show_alternatives(screen: Screen, result: Answer) -> None:
    costs = result.query.has_cost
    rows = [
        [place, *[words.amount(other.cost)] * costs, other.objective, [m.id for m in other.members]]
        for place, other in enumerate(result.alternatives, start=2)
    ]
    if rows:
        _show_rows(screen, ["next best", *["cost"] * costs, "objective", "members"], rows)
    if result.status == "optimal" and len(rows) + 1 < result.query.top:
        sharing = "" if result.query.overlap is None else " that shares so little with these"
        screen.say(f"No other valid group exists{sharing}.")


def _show_explanation(screen: Screen, result: Answer, explanation: Explanation) -> None:
    def heading(text: str) -> None:
        screen.say("")
        screen.say(text, "bold")

    heading("Where the candidates went:")
    screen.listing(words.funnel(result.query, explanation), right=True)
    for note in explanation.notes:
        screen.say(note)
    clash, rules = words.clash(result.query, explanation)
    if clash:
        heading(clash)
    for rule in rules:
        screen.say(rule, "cyan", indent=2)
    for sentence in words.nearest_changes(result, explanation):
        screen.say(sentence)
    remedy, changes = words.remedies(explanation)
    heading(remedy)
    screen.listing(changes)
    screen.say("")


def _show_rows(screen: Screen, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    columns = [[row[at] for row in rows] for at in range(len(header))]
    screen.table(
        [[title, *map(_spelt, cells)] for title, cells in zip(header, columns, strict=True)],
        right=[
            at
            for at, cells in enumerate(columns)
            if all(isinstance(cell, int | float | None) for cell in cells)
        ],
    )


def _spelt(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(
            f"[{_spelt(one)}]" if isinstance(one, list) else _spelt(one) for one in value
        )
    return words.figure(value) if isinstance(value, float | None) else str(value)

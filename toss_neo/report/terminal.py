"""Results as tables in a terminal. Users' text is never read as markup or as control codes."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.measure import Measurement
from rich.padding import Padding
from rich.segment import Segments
from rich.table import Table
from rich.text import Text

from toss_neo.answer import Answer, Explanation, Member
from toss_neo.report import words
from toss_neo.report.rows import shown_properties

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_UNLIMITED = 100_000
_COLOURS = {
    "optimal": "green",
    "feasible": "yellow",
    "relaxed": "yellow",
    "infeasible": "red",
    "unknown": "red",
}


def inert(text: str) -> str:
    """`text` with its control characters spelt out."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def show_result(result: Answer) -> None:
    """Print a result to standard output."""
    console = _console()
    console.print(_text(words.question(result.query), "bold"))
    if result.members:
        _print(console, _members(result))
        if warning := words.unserved(result):
            console.print(_text(warning, "bold red"))
    headline, detail = words.verdict(result)
    console.print(_text(headline, f"bold {_COLOURS[result.status]}"), _text(detail))
    if result.members:
        console.print(_text(words.shape(result)))
        _show_dependencies(console, result)
    if left_out := words.left_out(result):
        console.print(_text(left_out, "yellow"))
    if result.query.top > 1 and result.members:
        _show_alternatives(console, result)
    if result.explanation:
        _show_explanation(console, result, result.explanation)
    if result.statistics:
        console.print(_text(words.effort(result), "dim"))


def show_lines(lines: Iterable[tuple[str, str]]) -> None:
    """Print lines that each begin with a word in bold."""
    console = _console()
    for start, rest in lines:
        console.print(_text(start, "bold"), _text(rest))


def show_rows(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Print any table to standard output."""
    _print(_console(), _table(header, list(rows)))


def _console() -> Console:
    console = Console(highlight=False, markup=False, emoji=False)
    if not console.is_terminal:  # A file or a pipe has no edge at which to fold an id.
        console.width = _UNLIMITED
    return console


def _print(console: Console, table: Table) -> None:
    """Lines break between words only, so that an id can be copied. A table may be too wide."""
    room = console.options.update_width(_UNLIMITED)
    widths = [
        [Measurement.get(console, room, cell) for cell in (column.header, *column.cells)]
        for column in table.columns
    ]
    least = [max((cell.minimum for cell in column), default=0) for column in widths]
    most = [max((cell.maximum for cell in column), default=0) for column in widths]
    spare = max(console.width - sum(least) - 2 * len(least) - 2, 0)
    for column, low, high in zip(table.columns, least, most, strict=True):
        column.width = min(high, low + spare)
        spare -= column.width - low
    console.print(Segments(console.render(table, room)), crop=False)


def _members(result: Answer) -> Table:
    named, query = any(member.name for member in result.members), result.query
    keys, near = shown_properties(result), bool(query.near)

    def row(member: Member) -> list[Any]:
        accuracies = (member.accuracy.get(task, "-") for task in query.tasks)
        properties = (_stored(member.properties.get(key)) for key in keys)
        distance = [float(f"{member.distance or 0:.3g}")] * near
        names = [str(member.id), *[member.name] * named]
        return [*names, *accuracies, member.alpha, *properties, *distance]

    header = ["id", *["name"] * named, *query.tasks, "alpha", *keys, *["distance"] * near]
    table = _table(header, [row(member) for member in result.members])
    for column in table.columns[1 + named :]:
        column.justify = "right"
    totals = [
        _text(total or "unserved", "" if total else "red") for total in result.totals.values()
    ]
    sums = (_text(words.amount(result.property_totals.get(key))) for key in keys)
    table.add_section()
    table.add_row("total", *[""] * named, *totals, _text(result.objective), *sums, style="bold")
    return table


def _stored(value: Any) -> Any:
    return "-" if value is None else f"{value:.15g}" if isinstance(value, float) else value


def _show_dependencies(console: Console, result: Answer) -> None:
    if relays := words.relays(result):
        console.print(_text(relays))
    heading, points = words.weak_points(result)
    if heading:
        console.print(_text(heading))
    if points:
        console.print(_listing(points, "left"))


def _show_alternatives(console: Console, result: Answer) -> None:
    costs = result.query.has_cost
    rows = [
        [place, *[words.amount(other.cost)] * costs, other.objective, [m.id for m in other.members]]
        for place, other in enumerate(result.alternatives, start=2)
    ]
    if rows:
        _print(console, _table(["next best", *["cost"] * costs, "objective", "members"], rows))
    if result.status == "optimal" and len(rows) + 1 < result.query.top:
        sharing = "" if result.query.overlap is None else " that shares so little with these"
        console.print(f"No other valid group exists{sharing}.")


def _show_explanation(console: Console, result: Answer, explanation: Explanation) -> None:
    console.print("\nWhere the candidates went:", style="bold")
    console.print(_listing(words.funnel(result.query, explanation), "right"))
    for note in explanation.notes:
        console.print(_text(note))
    heading, rules = words.clash(result.query, explanation)
    if heading:
        console.print(_text(""), _text(heading, "bold"), sep="\n")
    for rule in rules:
        console.print(Padding(_text(rule, "cyan"), (0, 2), expand=False))
    for sentence in words.nearest_changes(explanation):
        console.print(_text(sentence))
    heading, changes = words.remedies(explanation)
    console.print(f"\n{heading}", style="bold")
    if changes:
        console.print(_listing(changes, "left"))
    console.print()


def _listing(pairs: list[tuple[str, str]], justify: Any) -> Padding:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(justify=justify, style="cyan", no_wrap=True)
    grid.add_column(overflow="fold")
    for pair in pairs:
        grid.add_row(*map(_text, pair))
    return Padding(grid, (0, 2), expand=False)


def _table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> Table:
    table = Table(box=box.HORIZONTALS, pad_edge=False, collapse_padding=True)
    for place, name in enumerate(header):
        numeric = all(isinstance(row[place], int | float | None) for row in rows)
        table.add_column(_text(name), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_text, row))
    return table


def _text(value: Any, style: str = "") -> Text:
    return Text(inert(_spelt(value)), style)


def _spelt(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(
            f"[{_spelt(one)}]" if isinstance(one, list) else _spelt(one) for one in value
        )
    return words.figure(value) if isinstance(value, float | None) else str(value)

"""Find where a table starts among a file's first rows, and whether it has a header."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from toss_neo.errors import InputError
from toss_neo.importers.accuracy.weights import is_tick
from toss_neo.importers.cells.ids import tidy
from toss_neo.importers.cells.missing import says_nothing
from toss_neo.importers.findings import listed
from toss_neo.importers.link_rules import Sharing
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet, distinct_text, is_blank
from toss_neo.importers.vocabulary import (
    OWNER_WORDS,
    ROLES,
    ROLES_OF,
    TASK_LIST_WORDS,
    TableName,
    best_matches,
    key,
)
from toss_neo.text.dates import read_when
from toss_neo.text.numbers import is_number

ROWS_TO_LOOK_AT = 60  # Chosen to reach past a printed page of titles and comments.
COMMENT = re.compile(r"(?:#+|%+|//)(?:\s|$)|```")
_LIST_START = re.compile(r"\S+:(?:\s|$)")
_OBJECT_WORDS = set().union(*ROLES["object"])
_NUMBERED = re.compile(rf"({'|'.join(sorted(_OBJECT_WORDS))})(?:\d+|[a-z])")


class Start(NamedTuple):
    """The first row of a table.

    Attributes:
        row: Its position among the rows that were looked at.
        header: Whether it is a header, as in `Sheet`.
        roles: How many of its cells name a column that the table may have.
    """

    row: int
    header: Literal["present", "absent", "doubtful"]
    roles: int = 0


def find_start(rows: list[list[str]], reading: Reading, options: Options) -> Start:
    """Look past any title for a header in known words, and failing that for the first full row.

    `rows` holds at least one row, and none that is blank.
    """
    filled = [sum(not is_blank(cell) for cell in row) for row in rows]
    plain = [at for at, row in enumerate(rows) if not _is_comment(row, rows[at + 1 :])] or [0]
    usual = most_common([filled[at] for at in plain])
    first = next(at for at in plain if filled[at] >= min(usual, 2))
    table = reading.table
    if reading.header:
        known = [len(reading.columns.keys() & map(tidy, row)) for row in rows]
        return Start(known.index(max(known)) if any(known) else first, "present")
    words = _known_words(table, options)
    named = [{words[word] for word in map(key, row) if word in words} for row in rows]
    if reading.header is False:
        if reading.is_fixed and len(named[first]) > 1 and not _looks_like_an_edge(rows, first):
            raise InputError(
                f"{reading.name} does not fit the recipe, which has no header: it starts with "
                f"{listed(rows[first])}. Take that line out, or save the recipe again."
            )
        return Start(first, "absent")
    candidates = [
        at
        for at in range(len(rows))
        if len(named[at]) > 1
        or (named[at] and at in plain and _heads_table(rows, at, filled, plain))
    ]
    # `# source target` is a header. `# Source: ...` and `# Edges from A to B` are not.
    candidates = [at for at in candidates if at in plain or filled[at] == usual]
    if table == "social" and not _names_an_end(options):
        if len(named[first]) > 1 and _looks_like_an_edge(rows, first):
            one, other = rows[first][:2]
            raise InputError(
                f"The social table starts with {listed(rows[first])}, which could be a header or "
                f"an edge. If it is a header, use --column source={one} --column target={other}. "
                "If it is an edge, use --no-header social."
            )
        candidates = [at for at in candidates if not _looks_like_an_edge(rows, at)]
    if candidates:
        best = max(candidates, key=lambda at: (len(named[at]), filled[at] >= usual, -at))
        if best <= first or len(named[best]) > 1 or filled[best] > filled[first]:
            return Start(best, "present", len(named[best]))
    return Start(first, _by_shape(rows[first], rows[first + 1 :], table))


def most_common(sizes: list[int]) -> int:
    """The most frequent size, and the largest of those that tie."""
    counts = Counter(sizes)
    return max(counts, key=lambda size: (counts[size], size))


def check_first_rows(sheets: Sequence[tuple[TableName, Sheet]], options: Options) -> None:
    """Refuse a first row that may be a header, unless its ids turn up elsewhere as well."""
    for table, sheet in sheets:
        if sheet.header != "doubtful" or sheet.cells.empty:
            continue
        first = [tidy(cell) for cell in sheet.cells.iloc[0]]
        if table == "social" and (_LIST_START.match(first[0]) or options.social_form == "lists"):
            continue  # A list of neighbours.
        ids = set(first[: 2 if table == "social" else 1])
        elsewhere = (
            distinct_text(other.cells[heading].iloc[int(other is sheet) :].astype(object))[1]
            for _, other in sheets
            for heading in other.headings
        )
        if not any(ids.intersection(map(tidy, texts)) for texts in elsewhere):
            flags = " ".join(f"--column {role}=NAME" for role in ROLES_OF[table][: len(ids)])
            sharing = " To link those who share a value, such as a project, use --sharing NAME."
            raise InputError(
                f"{sheet.place(0)}: {listed(first)} could be a header or data. If it is a "
                f"header, name the columns with {flags}. If it is data, use --no-header {table}."
                + (sharing if table == "social" else "")
            )


def _is_comment(row: list[str], below: list[list[str]]) -> bool:
    """A `#` that stands over 1, 2, 3 and beside `Name` heads a column, and starts no comment."""
    heads_numbers = (
        row[0] == "#"
        and best_matches(row[1:2], [_OBJECT_WORDS, *OWNER_WORDS])
        and all(
            cells[0] == str(at) and len(cells) == len(row)
            for at, cells in enumerate(below[:3], start=1)
        )
    )
    return bool(COMMENT.match(row[0])) and not heads_numbers


def _names_an_end(options: Options) -> bool:
    return bool(options.columns.keys() & {"source", "target"})


def _known_words(table: TableName, options: Options) -> dict[str, str]:
    """The role that each heading shows."""
    words = {word: role for role in ROLES_OF[table] for rank in ROLES[role] for word in rank}
    if table == "objects":
        words["name"] = "name"
    if isinstance(options.links, Sharing) and table == "social":
        words[key(options.links.column)] = "shared"
    given = {role: options.columns.get(role) for role in ROLES_OF[table]}
    if table in ("accuracy", "reports"):
        given |= {f"task {task}": name for task, name in options.tasks.items()}
    for role, name in given.items():
        if isinstance(name, str) and not name.isdigit() and key(name):
            words[key(name)] = role
    return words


def _looks_like_an_edge(rows: list[list[str]], at: int) -> bool:
    """Whether a heading such as `node1` or `device_a` stands among ids such as `node7`."""

    def stems(cells: Iterable[str]) -> set[str]:
        return {found[1] for cell in cells if (found := _NUMBERED.fullmatch(key(cell)))}

    others = (cell for row in rows if row != rows[at] for cell in row[:2])
    return len(rows[at]) > 1 and bool(stems(rows[at][:2]) & stems(others))


def _heads_table(rows: list[list[str]], at: int, filled: list[int], plain: list[int]) -> bool:
    """Whether a row with just one known word is a header, and not data such as `7,sensor,0.5`."""
    row = rows[at]
    is_widest_yet = all(filled[above] < filled[at] for above in plain if above < at)
    has_numbers = any(map(is_number, row[1:]))
    # A matrix may number its tasks, and then its first heading is the known word.
    return is_widest_yet and (not has_numbers or key(row[0]) in _OBJECT_WORDS)


def _by_shape(
    row: list[str], below: list[list[str]], table: TableName
) -> Literal["present", "absent", "doubtful"]:
    """With no known word to go by: words that stand over numbers, dates or ticks are a header."""
    if table == "accuracy" and is_blank(row[0]):
        return "present"  # The corner of a matrix.
    if any(map(is_number, row)):
        return "absent"
    if table != "social" and (
        best_matches(row[:1], OWNER_WORDS) or best_matches(row, TASK_LIST_WORDS)
    ):
        return "present"
    kinds: list[Callable[[str], object]] = [is_number, read_when]
    kinds += [] if table == "social" else [is_tick]  # An id may be `x` or `y`.
    for at, cell in enumerate(row):
        column = {other[at] for other in below if at < len(other) and not says_nothing(other[at])}
        for fits in kinds:
            is_word = not says_nothing(cell) and not any(map(fits, row))
            if is_word and column and all(map(fits, column)):
                return "present"
    return "doubtful"

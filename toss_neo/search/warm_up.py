"""Have a server that has just started do now what would slow its first query.

It has to load its classes, plan each statement, and read from disk. It keeps a plan for each type
of parameter, so real searches leave more of the plans that later ones will use than EXPLAIN does.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from toss_neo.errors import InputError
from toss_neo.results.result import Result
from toss_neo.solvers.kernel import compiler
from toss_neo.store import library
from toss_neo.store.session.faults import CypherError
from toss_neo.store.session.reader import Reader

# Set by hand, to find two tasks of modest size and to end soon.
_TASKS_SEEN = 200
_MOST_OBJECTS = 2_000  # For one task. With more, a search would be work rather than rehearsal.
_SECONDS_A_SEARCH = 5


def warm(reader: Reader, find: Callable[..., Result]) -> None:
    """Run a few small searches with `find`, plan the other statements, and load the kernel."""
    for question in _questions(reader):
        with suppress(InputError):  # A fault in the data is for the user's own query to report.
            result = find(**question, explain=False, time_limit=_SECONDS_A_SEARCH)
            if result.stopped == "interrupted":
                raise KeyboardInterrupt
    for file in library.cypher_files():
        if not file.writes:
            with suppress(CypherError):  # A user may lack the right to list indexes, say.
                reader.plan(file.name, library.example_values(file, reader))
    compiler.load()


def _questions(reader: Reader) -> Iterator[dict[str, Any]]:
    """The usual kinds of question, about the graph's own tasks. An empty graph gives none."""
    rows = reader.rows("tasks", text="", limit=_TASKS_SEEN)  # The best served come first.
    modest = [row for row in rows if 0 < row["objects"] <= _MOST_OBJECTS] or rows[-2:]
    tasks = [row["task"] for row in modest[:2]]
    if tasks:
        yield {"tasks": tasks, "size": 5, "hops": 2, "tau": 0.3}
        yield {"tasks": tasks[:1], "size": 3, "hops": 1}
        yield {"tasks": tasks, "size": 4, "degree": 2}
        yield {"tasks": tasks[:1], "size": 4, "hops": 3}
        yield {"tasks": tasks[:1], "size": 4, "connected": True}

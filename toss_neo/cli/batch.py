"""`toss batch`: a file of queries, one JSON object a line."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Annotated, Any

import typer

import toss_neo
from toss_neo.cli.flags import Flags, Keywords, SearchFlags, with_flags
from toss_neo.cli.output import tell
from toss_neo.errors import InputError
from toss_neo.options.values import whole
from toss_neo.query.json import ignoring, parse_line
from toss_neo.query.request import Settings

Line = tuple[int, dict[str, Any] | InputError, list[str]]  # With the fields that are no options.
Answer = dict[str, Any]

_MOST_JOBS = 64


@with_flags
def batch(
    queries: Annotated[str, typer.Argument(help="A JSON Lines file, or - for standard input.")],
    jobs: Annotated[int, typer.Option("--jobs", "-j", help="How many queries at once.")] = 1,
    *,
    settings: Annotated[Keywords, Flags(Settings, defaults={"explain": False})],
    connection: SearchFlags,
) -> None:
    """Answer a file of queries, with one JSON result a line, in order.

    A line looks like {"tasks": ["rainfall"], "p": 5, "h": 2, "tau": 0.3}. A bad line gets the
    status "error", the others are still answered, and the command then exits with 2.

    Example: toss batch queries.jsonl --jobs 2 > results.jsonl
    """
    from toss_neo.report.json import dumps

    # A slip in the flags or the file's name is refused before any server is started.
    Settings.read(settings)
    whole("--jobs", jobs, 1, _MOST_JOBS)
    lines = _read(queries)
    lines = chain(list(islice(lines, 1)), lines)

    failed = False
    with toss_neo.connect(**connection) as graph:
        for answer in _in_order(lambda line: _answer(graph, line, settings), lines, jobs):
            print(dumps(answer), flush=True)
            if answer["status"] == "error":
                failed = True
                tell("Error", f"line {answer['line']}: {answer['error']}")
            elif answer["stopped"] == "interrupted":
                raise KeyboardInterrupt
    raise typer.Exit(2 if failed else 0)


def _read(path: str) -> Iterator[Line]:
    from toss_neo.text.files import read_lines

    ignored: set[str] = set()
    for number, text in read_lines(path):
        try:
            if isinstance(text, InputError):
                raise text
            if not text.strip():
                continue
            options, others = parse_line(text)
        except InputError as error:
            yield number, error, []
            continue
        if new := [key for key in others if key not in ignored]:
            ignored.update(new)
            tell("Warning", f"Ignoring the fields {', '.join(new)}, first seen on line {number}.")
        yield number, options, others


def _answer(graph: "toss_neo.Graph", line: Line, settings: dict[str, Any]) -> Answer:
    number, options, ignored = line
    try:
        if isinstance(options, InputError):
            raise options
        result = graph.find(**{"tasks": None, "size": None, **options, **settings})
    except InputError as error:
        nothing: Answer = {"objective": None, "upper_bound": None, "members": []}
        return {"line": number, "status": "error", "error": str(error), **nothing}
    answer = {"line": number, **result.to_dict()}
    answer["warnings"] += ignoring(ignored)
    return answer


def _in_order(work: Callable[[Line], Answer], items: Iterable[Line], jobs: int) -> Iterator[Answer]:
    if jobs == 1:  # On the main thread, where Ctrl-C reaches the search.
        yield from map(work, items)
        return
    from multiprocessing.pool import ThreadPool

    # Threads suffice, since a query mostly waits for the server. These do not hold up an exit.
    with ThreadPool(jobs) as pool:
        yield from pool.imap(work, items)

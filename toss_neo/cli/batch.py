"""`toss batch`: a file of queries, one JSON object a line."""

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Annotated, Any

import typer

import toss_neo
from toss_neo.cli import options as shared
from toss_neo.cli import question as ask
from toss_neo.cli.output import tell
from toss_neo.errors import InputError
from toss_neo.options.values import whole
from toss_neo.query import DEFAULT_BUDGET, DEFAULT_TIME_LIMIT, QUERY_FIELDS, SYMBOLS, read_options

Line = tuple[int, dict[str, Any] | InputError]
Answer = dict[str, Any]

_FIELDS = {name: name for name in QUERY_FIELDS} | {sign: name for name, sign in SYMBOLS.items()}
_MOST_JOBS = 64


def batch(
    queries: Annotated[str, typer.Argument(help="A JSON Lines file, or - for standard input.")],
    jobs: Annotated[int, typer.Option("--jobs", "-j", help="How many queries at once.")] = 1,
    explain: Annotated[
        bool, typer.Option("--explain", help="Say why an infeasible query has no group.")
    ] = False,
    method: ask.MethodOption = "auto",
    time_limit: ask.TimeLimit = DEFAULT_TIME_LIMIT,
    budget: ask.Budget = DEFAULT_BUDGET,
    without: ask.Without = None,
    uri: shared.Uri = None,
    user: shared.User = None,
    database: shared.DatabaseName = None,
    schema: shared.SchemaFile = None,
) -> None:
    """Answer a file of queries, with one JSON result a line, in order.

    A line looks like {"tasks": ["rainfall"], "p": 5, "h": 2, "tau": 0.3}. A bad line gets the
    status "error", the others are still answered, and the command then exits with 2.

    Example: toss batch queries.jsonl --jobs 2 > results.jsonl
    """
    settings = ask.options_of(locals())
    from toss_neo.report.json import dumps

    # A slip in the flags or the file's name is refused before any server is started.
    read_options({"tasks": "any", "size": 2, **settings})
    whole("--jobs", jobs, 1, _MOST_JOBS)
    lines = _read(queries)
    lines = chain(list(islice(lines, 1)), lines)

    failed = False
    with toss_neo.connect(uri, user=user, database=database, schema=schema) as graph:
        for answer in _in_order(lambda line: _answer(graph, line, settings), lines, jobs):
            print(dumps(answer), flush=True)
            if answer["status"] == "error":
                failed = True
                tell("Error", f"line {answer['line']}: {answer['error']}")
            elif answer["stopped"] == "interrupted":
                raise KeyboardInterrupt
    raise typer.Exit(2 if failed else 0)


def parse_line(text: str) -> tuple[dict[str, Any], list[str]]:
    """A line's options for `Graph.find`, and the fields that are none."""
    try:
        fields = json.loads(text, object_pairs_hook=_once_each)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        where = (
            f": {error.msg} at column {error.colno}"
            if isinstance(error, json.JSONDecodeError)
            else ""
        )
        raise InputError(f"This is not JSON{where}. Write one object on each line.") from None
    if not isinstance(fields, dict):
        raise InputError('Write a query as an object, such as {"tasks": ["rainfall"], "p": 5}.')
    named = [(_FIELDS.get(key.strip().lower()), key, value) for key, value in fields.items()]
    options = _once_each([(name, value) for name, _, value in named if name])
    return options, [key for name, key, _ in named if not name]


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The field {key!r} is given twice. Keep one.")
        fields[key] = value
    return fields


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
            yield number, error
            continue
        if new := [key for key in others if key not in ignored]:
            ignored.update(new)
            tell("Warning", f"Ignoring the fields {', '.join(new)}, first seen on line {number}.")
        yield number, options


def _answer(graph: "toss_neo.Graph", line: Line, settings: dict[str, Any]) -> Answer:
    number, options = line
    try:
        if isinstance(options, InputError):
            raise options
        result = graph.find(**{"tasks": None, "size": None, **options, **settings})
    except InputError as error:
        nothing: Answer = {"objective": None, "upper_bound": None, "members": []}
        return {"line": number, "status": "error", "error": str(error), **nothing}
    return {"line": number, **result.to_dict()}


def _in_order(work: Callable[[Line], Answer], items: Iterable[Line], jobs: int) -> Iterator[Answer]:
    if jobs == 1:  # On the main thread, where Ctrl-C reaches the search.
        yield from map(work, items)
        return
    from multiprocessing.pool import ThreadPool

    # Threads suffice, since a query mostly waits for the server. These do not hold up an exit.
    with ThreadPool(jobs) as pool:
        yield from pool.imap(work, items)

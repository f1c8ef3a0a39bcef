"""`toss serve`: what HTTP adds to a question, eight clients at once, and memory over time."""

import json
import secrets
import subprocess
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from http.client import HTTPConnection
from statistics import median
from typing import Any
from urllib.parse import urlsplit

import psutil

from benchmarks.bench import Bench, Line, check, keywords, print_table, timed
from benchmarks.processes import TOSS
from toss_neo import Graph

Ask = Callable[[Line], dict[str, Any]]

CLIENTS = 8
QUESTIONS = 2_000
_QUICK_SECONDS = 0.1  # A longer search varies by more than HTTP costs.


def serve(bench: Bench) -> None:
    # Unlike the bench's own, this one keeps what it fetches, as a server does.
    graph = Graph(bench.database)

    def in_python(line: Line) -> float:
        return timed(lambda: graph.find(**keywords(line), explain=False))[0]

    lines = [line for line in bench.lines if min(map(in_python, [line] * 2)) < _QUICK_SECONDS]
    if not lines:
        raise SystemExit(f"No query of {bench.name} is quick enough to show what HTTP costs.")
    with _server(bench) as (process, client):
        with client() as ask:
            alone = list(map(ask, lines))
            for line, result in zip(lines, alone, strict=True):
                check(line, result["status"], result["objective"], result["cost"])
            _overhead(bench, lines, in_python, ask)
        _clients(lines, alone, client)
        with client() as ask:
            _memory(lines, ask, process)


def _overhead(
    bench: Bench, lines: list[Line], in_python: Callable[[Line], float], ask: Ask
) -> None:
    pairs = []
    for line in lines:
        runs = [(in_python(line), timed(partial(ask, line))[0]) for _ in range(7)]
        pairs.append([median(column) for column in zip(*runs, strict=True)])
    medians = [*map(median, zip(*pairs, strict=True)), median(b - a for a, b in pairs)]
    print_table(
        f"{len(lines)} questions of {bench.name} in Python and over HTTP",
        ["Python", "HTTP", "median difference"],
        [[f"{seconds * 1000:.1f} ms" for seconds in medians]],
    )


def _clients(lines: list[Line], alone: list[dict[str, Any]], client: Callable[[], Any]) -> None:
    def one_client(number: int) -> int:
        order = [(at + 5 * number) % len(lines) for at in range(len(lines))]
        with client() as ask:
            return sum(_essence(ask(lines[at])) == _essence(alone[at]) for at in order)

    with ThreadPoolExecutor(CLIENTS) as pool:
        same = sum(pool.map(one_client, range(CLIENTS)))
    asked = CLIENTS * len(lines)
    print_table(f"{CLIENTS} clients at once", ["answers", "the same as alone"], [[asked, same]])
    if same < asked:
        raise SystemExit("An answer depends on how many clients ask.")


def _memory(lines: list[Line], ask: Ask, process: psutil.Process) -> None:
    def rows() -> Iterator[list[str]]:
        for number in range(1, QUESTIONS + 1):
            line = lines[number % len(lines)]
            # No two are equal, so that whatever the server keeps for each question would show.
            ask(line | {"tau": line["tau"] + number * 1e-9})
            if number % (QUESTIONS // 5) == 0:
                yield [f"{number:,}", f"{process.memory_info().rss / 2**20:.0f} MB"]

    print_table("The server's memory", ["questions", "resident"], rows())


def _essence(result: dict[str, Any]) -> list[Any]:
    return [result[key] for key in ("status", "objective", "cost", "members")]


@contextmanager
def _server(bench: Bench) -> Iterator[tuple[psutil.Process, Callable[[], Any]]]:
    """A `toss serve`, and a way to connect a client to it. An error response stops the run."""
    token = secrets.token_urlsafe()

    @contextmanager
    def client() -> Iterator[Ask]:
        def ask(line: Line) -> dict[str, Any]:
            body = json.dumps(keywords(line) | {"explain": False})
            connection.request("POST", "/api/find", body, {"Authorization": f"Bearer {token}"})
            response = connection.getresponse()
            if response.status != 200:
                raise SystemExit(f"HTTP {response.status} for {line}: {response.read()!r}")
            return dict(json.load(response))

        with closing(HTTPConnection(address)) as connection:
            yield ask

    command = [*TOSS, "serve", "--port", "0"]
    environment = bench.environment | {"TOSS_TOKEN": token}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            address = urlsplit(server.stdout.readline().split()[-1]).netloc
            yield psutil.Process(server.pid), client
        finally:
            server.terminate()

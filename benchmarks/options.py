"""Each option alone on the `paper` suite, in turns with the plain query."""

import warnings
from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks.bench import Bench, Line, ms, print_table, proven
from benchmarks.processes import TOSS, run
from toss_neo import Result, TossWarning

# Synthetic properties, scattered by a hash of each node's or link's own number.
_OBJECTS = """
    MATCH (o:SIoTObject) WHERE id(o) % $parts = $part
    WITH o, (id(o) * 2654435761) % 4294967291 AS n
    SET o.price = 50 + n % 400, o.operator = 'operator ' + n / 7 % 6,
        o.role = CASE WHEN n % 97 < 3 THEN 'gateway' WHEN n % 97 < 30 THEN 'end' ELSE 'router' END,
        o.latitude = 32 + n % 10007 / 1000.0, o.longitude = -124 + n % 9973 / 1000.0,
        o.heard = datetime().epochSeconds - n % 2000000,
        o.seen = toString(
          datetime({timezone: '+0' + n % 9 + ':00'}) - duration({seconds: n % 2000000})),
        o.until = CASE WHEN n % 5 = 0 THEN date('2020-01-01') + duration({years: n % 20}) END
    FOREACH (_ IN CASE WHEN n % 11 = 0 THEN [1] END | SET o:Retired)
"""
_LINKS = """
    MATCH ()-[link:SOCIAL]->() WHERE id(link) % $parts = $part
    SET link.rssi = -100 + (id(link) * 2654435761) % 4294967291 % 40,
        link.until = CASE WHEN id(link) % 5 = 0 THEN date({year: 2020 + id(link) % 19}) END
"""


def options(bench: Bench) -> None:
    warnings.simplefilter("ignore", TossWarning)  # Some say how a time was read.
    _add_properties(bench)
    lines = bench.suite("paper")
    plain = [bench.ask(line) for line in lines]
    fallback = [bench.ask(line, size=2, hops=None, degree=0) for line in lines]
    each = [
        _options(line, one if one.members else other)
        for line, one, other in zip(lines, plain, fallback, strict=True)
    ]

    def rows() -> Iterator[list[Any]]:
        for name in each[0]:
            before, results = [], []
            for line, options in zip(lines, each, strict=True):
                bench.ask(line, **options[name], time_limit=1)  # Has the server plan what is new.
                before.append(bench.ask(line).seconds)
                results.append(bench.ask(line, **options[name]))
            seconds = [result.seconds for result in results]
            ratio = f"{median(seconds) / median(before):.1f}x"
            done = f"{proven(results)} of {len(lines)}"
            yield [name, done, ms(median(seconds)), ratio, ms(max(seconds))]

    header = ["option", "proven", "median", "over the plain median", "worst"]
    print_table(f"Options on the paper suite of {bench.name}", header, rows())
    every = [line | one for line, some in zip(lines, each, strict=True) for one in some.values()]
    peak = run(bench, [*TOSS, "batch", "-"], every).megabytes
    print(f"\nOne process that answers all of these peaks at {peak:.0f} MB.")


def _options(line: Line, plain: Result) -> dict[str, dict[str, Any]]:
    """Values that bind: most of them rule out the plain query's own group."""
    size, ids = line["p"], [member.id for member in plain.members]
    return {
        "cover": {"cover": True},
        "connected": {"connected": True},
        "include": {"include": ids[:1]},
        "exclude": {"exclude": ids[:1]},
        "where": {"where": ["price<=400"]},
        "in": {"where": ["role in router,gateway"]},
        "a label": {"where": ["not :Retired"]},
        "is null": {"where": ["until is null"]},
        "or, with now": {"where": ["until is null or until>now"]},
        "a time as a number": {"where": ["heard>=now-2w"]},
        "a time as text": {"where": ["seen>=now-2w"]},
        "a link's type": {"link_where": [":SOCIAL"]},
        "a link's end": {"link_where": ["until is null or until>now"]},
        "not_together": {"not_together": [ids[:2]]},
        "weights": {"weights": {line["tasks"][0]: 2}},
        "top": {"top": 5},
        "allow_idle": {"allow_idle": True},
        "down": {"down": ids[:1]},
        "link_where": {"link_where": ["rssi>=-92"]},
        "relay_where": {"relay_where": ["role!=end"]},
        "near": {"near": [37, -119, 450]},
        "reach": {"reach": ["role=gateway"], "reach_hops": 2},
        "a range of sizes": {"min_size": 3},
        "need": {"need": {line["tasks"][0]: 2}},
        "total": {"total": [f"price<={200 * size}"]},
        "per": {"per": {"operator": 2}},
        "apart": {"apart": 150},
        "survive": {"survive": 1},
        "smallest": {"smallest": True, "min_size": 3},
        "cheapest": {"cheapest": "price"},
        "keep": {"keep": ids, "down": ids[:1]},
        "overlap": {"top": 3, "overlap": 1},
    }


def _add_properties(bench: Bench) -> None:
    if bench.database.read("MATCH (o:SIoTObject) WITH o LIMIT 1 RETURN o.role AS role")[0]["role"]:
        return
    parts = 1 + bench.graph.info()["social_edges"] // 100_000
    for text in (_LINKS, _OBJECTS):
        for part in range(parts):
            bench.database.write(text, {"parts": parts, "part": part})

"""python -m benchmarks DATA_FOLDER [--only PART ...] [--homes FOLDER]

The folder holds three tables and `queries.jsonl`, or several such folders. The suites run on each
graph, and the other parts on the largest. A wrong answer stops the run.
"""

import argparse
from pathlib import Path

from benchmarks import (
    ablation,
    covering,
    first_questions,
    forms,
    importing,
    options,
    own_graph,
    peers,
    processes,
    queries,
    scale,
    serving,
)
from benchmarks.bench import lines_of, serving_folder
from benchmarks.peers import cliquer

ON_THE_LARGEST = {
    "follow-up": queries.follow_up,
    "methods": queries.methods,
    "time-limit": queries.time_limit,
    "memory": processes.memory,
    "start": processes.start,
    "jobs": processes.jobs,
    "cp-sat": peers.cp_sat,
    "cypher": peers.cypher,
    # These add properties to the graph, so they come last.
    "options": options.options,
    "own-graph": own_graph.own_graph,
}
# Each of these runs on every graph that has the suite.
ON_A_SUITE = {
    "planning": ("planning", peers.planning),
    "serve": ("planning", serving.serve),
    "cliquer": ("challenge", cliquer.cliquer),
}
SYNTHETIC = {"growth": scale.growth, "awkward": scale.awkward, "sites": covering.many_sites}
PARTS = ["suites", "ablation", "covering", *ON_A_SUITE, *ON_THE_LARGEST, *SYNTHETIC]
PARTS += ["first", "stopped", "forms", "bulk", "bolt"]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--homes", type=Path, help="keep the imported graphs here for the next run")
    arguments = parser.parse_args()
    files = [*arguments.data.glob("queries.jsonl"), *arguments.data.glob("*/queries.jsonl")]
    if not files:
        parser.error(f"{arguments.data} has no queries.jsonl, and nor has any folder in it")
    folders = sorted((file.parent for file in files), key=_bytes)

    for folder in folders:
        suites = {line["suite"] for line in lines_of(folder)}
        parts = {"suites": queries.suites, "ablation": ablation.ablation}
        parts |= {name: part for name, (suite, part) in ON_A_SUITE.items() if suite in suites}
        parts |= {"covering": covering.covering} if suites & {*covering.SUITES} else {}
        parts |= ON_THE_LARGEST if folder == folders[-1] else {}
        if chosen := [part for name, part in parts.items() if name in arguments.only]:
            with serving_folder(folder, arguments.homes) as bench:
                for part in chosen:
                    part(bench)
        if "first" in arguments.only and suites & {*first_questions.SUITES}:
            first_questions.after_an_import(folder)
    if "stopped" in arguments.only:
        first_questions.from_a_stopped_server()
    for name, synthetic in SYNTHETIC.items():
        if name in arguments.only:
            synthetic(arguments.homes)
    if "forms" in arguments.only:
        forms.growth()
    for path in ("bulk", "bolt"):
        if path in arguments.only:
            importing.compare(path, folders[-1])


def _bytes(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.iterdir())


if __name__ == "__main__":
    main()

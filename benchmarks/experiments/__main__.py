"""python -m benchmarks.experiments DBLP_FOLDER [--out FOLDER] [--homes FOLDER]

Writes Figure 3, on a synthetic RescueTeams graph, and Figure 4, on the folder's graph with the
tasks of its `paper` suite. Each is a PNG and a CSV.
"""

import argparse
import random
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from benchmarks import synthetic
from benchmarks.bench import serving, serving_folder
from benchmarks.experiments.measuring import Experiment
from benchmarks.experiments.panels import FIGURE_3, FIGURE_4, Panel
from benchmarks.experiments.plotting import draw

SAMPLES = 100


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--out", type=Path, default=Path("docs/figures"))
    parser.add_argument("--homes", type=Path, help="keep the imported graphs here for the next run")
    arguments = parser.parse_args()
    if not (arguments.data / "queries.jsonl").exists():
        parser.error(f"{arguments.data} has no queries.jsonl")
    arguments.out.mkdir(parents=True, exist_ok=True)

    tables, tasks = synthetic.rescue_teams()
    chance = random.Random(0)
    with serving("synthetic-rescue-teams", lambda: tables, [], arguments.homes) as bench:
        experiment = Experiment(bench.graph, [chance.sample(tasks, 5) for _ in range(SAMPLES)], 3)
        write("Figure 3 on synthetic RescueTeams", FIGURE_3, experiment, arguments.out / "figure-3")
    with serving_folder(arguments.data, arguments.homes) as bench:
        experiment = Experiment(bench.graph, [line["tasks"] for line in bench.suite("paper")], 5)
        write(f"Figure 4 on {bench.name}", FIGURE_4, experiment, arguments.out / "figure-4")


def write(title: str, panels: Sequence[Panel], experiment: Experiment, stem: Path) -> None:
    rows = pd.DataFrame(row for panel in panels for row in experiment.rows(panel))
    rows = rows.drop_duplicates(["panel", "parameter", "value", "series"])
    rows.round(4).to_csv(stem.with_suffix(".csv"), index=False)
    draw(title, panels, rows, stem.with_suffix(".png"))
    print(f"Wrote {stem}.png and {stem}.csv", flush=True)


if __name__ == "__main__":
    main()

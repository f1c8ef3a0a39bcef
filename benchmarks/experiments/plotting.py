"""Draw a figure from its rows."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from benchmarks.experiments.panels import Panel

AXES = {
    "tasks": "|Q|",
    "size": "p",
    "hops": "h",
    "degree": "k",
    "budget": "lambda",
    "seconds": "median seconds",
    "objective": "mean objective",
    "feasibility": "feasibility ratio",
    "optimality": "share at the optimum",
    "mean_hops": "average hops",
    "mean_degree": "average degree",
    "examined": "objects examined",
}
COLOURS = {
    "auto": "#1d5fa8",
    "auto, hops": "#1d5fa8",
    "auto, degree": "#56b4e9",
    "HAE": "#d55e00",
    "RASS": "#009e73",
    "DpS": "#cc79a7",
    "brute": "#333333",
}
OTHERS = ("#e69f00", "#7b3294", "#8c564b", "#888888")


def draw(title: str, panels: Sequence[Panel], rows: pd.DataFrame, path: Path) -> None:
    """Three panels a row. A point where most queries met the time limit is hollow."""
    figure = Figure(figsize=(12, 1.0 * len(panels) + 0.4), layout="constrained")
    figure.suptitle(title)
    for axes, panel in zip(figure.subplots(len(panels) // 3, 3).flat, panels, strict=True):
        own = rows[(rows["panel"] == panel.title) & (rows["parameter"] == panel.parameter)]
        others = iter(OTHERS)
        for series, marker in zip(panel.series, "os^vDP", strict=False):
            if series == "auto" and panel.measure in ("examined", "expansions"):
                continue  # It only starts with these methods.
            points = own[own["series"] == series]
            look: dict[str, Any] = {"color": COLOURS.get(series) or next(others), "marker": marker}
            line = "--" if "w/o" in series else "-"
            size = 8 if series.startswith("auto") else 5  # Seen behind a series that equals it.
            axes.plot(points["value"], points[panel.measure], line, ms=size, label=series, **look)
            cut = points[2 * points["timed_out"] > points["queries"]]
            axes.plot(cut["value"], cut[panel.measure], ls="", ms=size, mfc="white", **look)
        if panel.parameter == "budget":
            axes.set_xscale("log")
        else:
            axes.set_xticks(panel.values)
        if panel.measure == "seconds":  # One range for all, or noise would look like a trend.
            axes.set(yscale="log", ylim=(0.005, 10))
        elif panel.measure == "expansions":
            axes.set_yscale("log")
        elif panel.measure in ("feasibility", "optimality"):
            axes.set_ylim(-0.05, 1.08)
        else:
            axes.set_ylim(0, 1.15 * axes.get_ylim()[1])
        axes.set_title(panel.title, loc="left", fontsize=10)
        axes.set_xlabel(AXES.get(panel.parameter, panel.parameter))
        axes.set_ylabel(AXES.get(panel.measure, panel.measure))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(alpha=0.25)
        columns = 2 if panel.measure == "seconds" else 1
        axes.legend(fontsize=7.5, framealpha=0.7, edgecolor="none", ncols=columns)
    figure.savefig(path, dpi=90)

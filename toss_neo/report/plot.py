"""A sweep as a chart."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from toss_neo.errors import InputError
from toss_neo.report.files import check_writable, writing

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_FORMATS = (".png", ".svg", ".pdf")
# For each status: its legend, marker, edge colour and fill.
_MARKS = {
    "optimal": ("proven best", "o", "#1d5fa8", "#1d5fa8"),
    "feasible": ("valid, up to its bound", "o", "#1d5fa8", "white"),
    "relaxed": ("breaks a constraint", "s", "#b7791f", "white"),
    "infeasible": ("no group exists", "x", "#c0392b", "#c0392b"),
    "unknown": ("no group found", "$?$", "#5b6673", "#5b6673"),
}


def check_plot(path: str | PathLike[str] | None) -> None:
    """Refuse a plot that cannot be made, before any time is spent on its data."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError("A plot needs matplotlib. Install it: pip install matplotlib") from None
    if path is not None:
        check_writable(path)
        if Path(path).suffix.lower() not in _FORMATS:
            raise InputError(f"Cannot plot to {path}. End its name in {' or '.join(_FORMATS)}.")


def plot_sweep(frame: "pd.DataFrame", title: str, path: str | PathLike[str] | None) -> "Figure":
    """The objective over the frame's first column, and the share that is served if it has that.

    A value with no group is marked at zero.
    """
    check_plot(path)
    from matplotlib.figure import Figure

    parameter = frame.columns[0]
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    *above, axes = figure.subplots(1 + ("share" in frame), sharex=True, squeeze=False)[:, 0]
    for shares in above:
        shares.plot(frame[parameter], 100 * frame["share"].astype(float), "o-", color="#1f8a54")
        shares.set_ylabel("share served (%)")
    axes.plot(frame[parameter], frame["objective"], color="#1d5fa8")
    for status, rows in frame.groupby("status"):
        label, marker, edge, fill = _MARKS[str(status)]
        values, objectives = rows[parameter], rows["objective"].fillna(0)
        if status == "feasible":
            axes.vlines(values, objectives, rows["upper_bound"], color=edge, linestyle=":")
        axes.plot(values, objectives, ls="", marker=marker, mec=edge, mfc=fill, label=label)
    axes.set_xlabel(parameter.replace(":", " "), parse_math=False)
    axes.set_ylabel("objective")
    axes.locator_params("x", integer=bool((frame[parameter] % 1 == 0).all()))
    figure.axes[0].set_title(title, parse_math=False)
    for panel in figure.axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    if path is not None:
        with writing(path):
            figure.savefig(path, dpi=150)
    return figure

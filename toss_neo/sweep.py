"""The best objective over a range of one parameter."""

from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from toss_neo.answer import tidy
from toss_neo.errors import InputError
from toss_neo.query import Query
from toss_neo.report.plot import plot_sweep
from toss_neo.result import Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_PARAMETERS = {
    spelling: name
    for name in ("size", "hops", "degree", "tau")
    for spelling in (name, Query.definitions()[name].symbol)
}


def parameter_named(name: str) -> str:
    """The field of `Query` that a word or one of the paper's symbols stands for."""
    if name not in _PARAMETERS:
        raise InputError(f"Cannot vary {name!r}. Use size (p), hops (h), degree (k) or tau.")
    return _PARAMETERS[name]


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """One result for each value of `parameter`. After Ctrl-C, those that were reached."""

    parameter: str
    results: tuple[Result, ...]

    def to_dicts(self) -> list[dict[str, Any]]:
        """A row for each value. `gain` is the objective's change from the row before."""
        rows = []
        before: float | None = None
        for result in self.results:
            now = result.objective
            rows.append(
                {
                    self.parameter: getattr(result.query, self.parameter),
                    "status": result.status,
                    "objective": now,
                    "gain": None
                    if now is None or before is None
                    else tidy(round(now - before, 12)),
                    "upper_bound": result.upper_bound,
                    "members": [member.id for member in result.members],
                    "seconds": round(result.seconds, 6),
                }
            )
            before = now
        return rows

    def to_frame(self) -> "pd.DataFrame":
        """The rows of `to_dicts` as a data frame."""
        import pandas as pd

        numbers = dict.fromkeys(["objective", "gain", "upper_bound"], float)
        return pd.DataFrame(self.to_dicts()).astype(numbers)

    def plot(self, path: str | PathLike[str] | None = None) -> "Figure":
        """Draw the objective over the parameter, into `path` if given. Needs the `plot` extra."""
        return plot_sweep(self.to_frame(), ", ".join(self.results[0].query.tasks), path)

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(index=False, na_rep="")

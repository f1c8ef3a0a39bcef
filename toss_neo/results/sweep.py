"""The best objective over a range of one parameter."""

from dataclasses import dataclass
from decimal import Decimal
from os import PathLike
from typing import TYPE_CHECKING, Any

from toss_neo.arithmetic import plain_number
from toss_neo.query import Query
from toss_neo.report.plot import plot_sweep
from toss_neo.results.answer import tidy
from toss_neo.results.result import Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """One result for each of the `values` of `parameter`. After Ctrl-C, those that were reached."""

    parameter: str
    results: tuple[Result, ...]
    values: tuple[float, ...] = ()

    def to_dicts(self) -> list[dict[str, Any]]:
        """A row for each value. `gain` is the objective's change from the row before."""
        rows = []
        before: float | None = None
        summed = self.results[0].query.summed if self.results else []
        for place, result in enumerate(self.results):
            now = result.objective
            rows.append(
                {
                    self.parameter: self._value(place),
                    "status": result.status,
                    "objective": now,
                    "gain": None
                    if now is None or before is None
                    else tidy(round(now - before, 12)),
                    "upper_bound": result.upper_bound,
                    "members": [member.id for member in result.members],
                    "seconds": round(result.seconds, 6),
                    **({"cost": result.cost} if result.query.has_cost else {}),
                    **{f"sum of {key}": result.property_totals.get(key) for key in summed},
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

    def _value(self, place: int) -> float:
        if self.parameter in Query.definitions():
            value: float = getattr(self.results[place].query, self.parameter)
            return value
        return plain_number(Decimal(str(self.values[place])))

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(index=False, na_rep="")

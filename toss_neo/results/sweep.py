"""A query over a range of one parameter: its name, its values, and the result at each."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from os import PathLike
from textwrap import shorten
from typing import TYPE_CHECKING, Any

from toss_neo.arithmetic import plain_number
from toss_neo.errors import InputError
from toss_neo.limits import MAX_SWEEP
from toss_neo.query import Query
from toss_neo.report.plot import plot_sweep
from toss_neo.results.answer import tidy
from toss_neo.results.result import Result

_NUMBER = r"(-?\d{1,15}(?:\.\d{1,9})?|\.\d{1,9})"
_RANGE = re.compile(rf"{_NUMBER}(?:\.\.{_NUMBER}(?::{_NUMBER})?)?", re.ASCII)

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from toss_neo.solvers.constraints import Rule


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
        coverage = any(result.query.is_about_coverage for result in self.results)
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
                    **({"share": result.coverage and result.coverage.share} if coverage else {}),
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
        query = self.results[0].query.without_matches()
        title = shorten(", ".join((*query.tasks, *query.tasks_like)), 70)
        return plot_sweep(self.to_frame(), title, path)

    def _value(self, place: int) -> float:
        value = getattr(self.results[place].query, self.parameter, None)
        if isinstance(value, int | float):
            return value
        return plain_number(Decimal(str(self.values[place])))

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(index=False, na_rep="")


def parse_range(text: str) -> tuple[str, list[float]]:
    """Read `NAME=` and then values or ranges `FIRST..LAST[:STEP]`, with commas between them.

    >>> parse_range("tau=0..0.2:0.1,0.5")
    ('tau', [0.0, 0.1, 0.2, 0.5])
    """
    name, _, spans = text.rpartition("=") if "=" in text else (text, "", "")
    parameter, values = parameter_named(name.strip()), list[float]()
    spans = re.sub(r"(\d+(?:\.\d+)?)%", lambda found: f"{Decimal(found[1]) / 100:f}", spans)
    for span in spans.split(","):
        if not (found := _RANGE.fullmatch(span.strip())):
            raise InputError(f"Cannot read --vary {text!r}. Write it as hops=1..4 or p=3,5,8.")
        first, last = Decimal(found[1]), Decimal(found[2] or found[1])
        step = Decimal(found[3] or ("0.1" if parameter in ("tau", "cover_share") else 1))
        if not step or last < first:
            raise InputError(f"The range {span!r} must rise, by a step above 0.")
        count = int((last - first) / step) + 1
        if len(values) + count > MAX_SWEEP:
            raise InputError(f"--vary takes at most {MAX_SWEEP:,} values. Use a larger step.")
        values += [float(first + step * index) for index in range(count)]
    return parameter, values


def parameter_named(name: str) -> str:
    """The parameter that a word, or one of the paper's symbols, stands for."""
    option, colon, key = name.partition(":")
    symbols = {one.symbol: one.name for one in Query.definitions().values()}
    option, rules = symbols.get(option, option.replace("-", "_")), _rules()
    keyed = [parameter for parameter, rule in rules.items() if rule.by_item]
    plain = ["size", "min_size", *(parameter for parameter in rules if parameter not in keyed)]
    may_have_key = option in rules and (option in keyed or option.endswith("route"))
    if not (may_have_key and key) and (colon or option not in (*plain, "need")):
        raise InputError(
            f"Cannot vary {name!r}. Use {', '.join(plain)}, or a task or a property after "
            f"{':, '.join(keyed)}:."
        )
    return option + colon + key


def varied(given: Mapping[str, Any], parameter: str, value: float | Decimal) -> dict[str, Any]:
    """The keyword that gives a parameter this value, among the keywords of a query."""
    option, _, key = parameter.partition(":")
    return rule.varied(given, key, value) if (rule := _rules().get(option)) else {option: value}


def parameters() -> dict[str, str]:
    """Each rule's parameter that can be varied, with the name of that rule's option."""
    return {parameter: rule.name for parameter, rule in _rules().items()}


def _rules() -> "dict[str, type[Rule]]":
    """The rules that have a number, by what that is called."""
    from toss_neo.solvers.constraints import RULES  # They load numpy, which `--help` does without.

    return {rule.parameter: rule for rule in RULES.values() if rule.parameter}

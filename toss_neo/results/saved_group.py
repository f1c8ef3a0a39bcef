"""What becomes of a saved group: a `Check` of it on today's graph, and a `Repair`."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from os import PathLike
from typing import Any

from toss_neo.query import Id
from toss_neo.report.files import write_text
from toss_neo.report.json import plain
from toss_neo.report.words import amount, percent, sums
from toss_neo.results.answer import Breach, tidy
from toss_neo.results.result import Result


@dataclass(frozen=True, kw_only=True)
class Check:
    """Whether a saved group still meets its query. It need not be the best any more.

    Attributes:
        breaches: The rules that it breaks, after the members that are down or gone have left.
        result: Those who are left, as they are today. None if the query can no longer be asked.
    """

    name: str
    breaches: tuple[Breach, ...]
    result: Result | None

    @property
    def valid(self) -> bool:
        """Whether it breaks no rule."""
        return not self.breaches

    def to_dict(self) -> dict[str, Any]:
        """Plain data, which is what `--format json` prints."""
        breaches = plain([asdict(breach) for breach in self.breaches])
        return {"name": self.name, "valid": self.valid, "breaches": breaches}


@dataclass(frozen=True, kw_only=True)
class Repair:
    """The valid group that keeps the most members of a saved one, and the best such.

    Attributes:
        leaves: The ids of the saved members that are not in it. None leave if there is no group.
        joins: The ids of its new members.
        objective_before: The objective that the group was saved with.
        totals_before: Each task's total over the saved members that are still in the graph.
        property_totals_before: Their sums of properties, unless one of them is gone.
        share_before: The share that they served, in a query about coverage.
    """

    name: str
    result: Result
    leaves: tuple[Id, ...]
    joins: tuple[Id, ...]
    objective_before: float | None
    totals_before: Mapping[str, float]
    property_totals_before: Mapping[str, float]
    share_before: float | None = None

    @property
    def lost(self) -> float | None:
        """How far the objective falls. It is negative if the objective rises."""
        if self.objective_before is None or self.result.objective is None:
            return None
        return tidy(round(self.objective_before - self.result.objective, 12))

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data, with the fields of this class and `lost` beside its own."""
        own = {name: value for name, value in vars(self).items() if name != "result"}
        return self.result.to_dict() | dict(plain(own | {"lost": self.lost}))

    def to_html(self, path: str | PathLike[str] | None = None) -> str:
        """The result's report, with what the repair changes. With `path`, it is written there."""
        from toss_neo.report.html import page

        *_, changes = repair_lines(self)
        text = page(self.result, f"Repair of {self.name}", [changes] * bool(self.result.members))
        if path is not None:
            write_text(path, text)
        return text


def repair_lines(repair: Repair) -> list[tuple[str, str]]:
    """Who leaves, who joins and what is lost, in words."""
    result = repair.result
    changes = {"objective": (repair.objective_before, result.objective)}
    if not result.query.is_about_coverage:  # Otherwise a task's accuracies do not add up.
        changes |= {task: (repair.totals_before[task], now) for task, now in result.totals.items()}
    changes |= {
        f"total {key}": (before, result.property_totals.get(key))
        for key, before in repair.property_totals_before.items()
        if key in sums(result)
    }
    texts = {what: tuple(map(amount, pair)) for what, pair in changes.items()}
    if result.coverage and repair.share_before is not None:
        texts = {"coverage": (percent(repair.share_before), percent(result.coverage.share))} | texts
    moved = (f"{what} from {a} to {b}" for what, (a, b) in texts.items() if a != b)
    return [
        ("Leaves:", ", ".join(map(str, repair.leaves)) or "nobody"),
        ("Joins:", ", ".join(map(str, repair.joins)) or "nobody"),
        ("Changes:", ", ".join(moved) or "the objective and the totals stay the same"),
    ]

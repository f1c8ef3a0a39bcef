"""A linear program whose bound is true whatever HiGHS makes of it.

    maximise  profit . z   subject to   lower <= z <= upper,   and some cuts

HiGHS only proposes a multiplier for each cut. The bound is computed from them here (Neumaier and
Shcherbina, 2004), and so is the proof that no solution exists.
"""

from math import inf
from typing import NamedTuple

import highspy
import numpy as np

from toss_neo.arithmetic import margin
from toss_neo.solvers.arrays import Flags, Floats, Ints

# Set by hand: a solve pauses after so many iterations, and a cut is dropped once it has been slack
# in so many solves.
_ITERATIONS = 1_000
_IDLE_SOLVES = 12
_LARGEST_MULTIPLIER = 1e15  # Any will do that keeps the sums finite.


class Rows(NamedTuple):
    """Some cuts: for each, the sum of its terms is at least `least`. Terms are in order of row."""

    rows: Ints
    columns: Ints
    coefficients: Floats
    least: Floats


class Solved(NamedTuple):
    """What one solve has shown.

    Attributes:
        bound: No solution is worth more. It is minus infinity if there is none.
        values: The solution, by column.
        profits: By column, how the bound changes for each unit that the column is forced to move.
        finished: False if the solve was paused.
    """

    bound: float
    values: Floats
    profits: Floats
    finished: bool
    effort: int


class Program:
    """One HiGHS model that serves a whole tree, so that each solve starts from the last basis."""

    def __init__(self, profit: Floats, upper: Floats) -> None:
        self._profit = profit
        self._live = np.arange(len(profit))  # The column behind each of HiGHS's.
        self._rows = self._columns = self._idle = np.zeros(0, np.int64)
        self._coefficients = self._least = np.zeros(0)
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.silent()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", _ITERATIONS)
        self._highs.addVars(len(profit), np.zeros(len(profit)), upper)
        self._highs.changeColsCost(len(profit), self._live, -profit)

    def add(self, cuts: Rows) -> None:
        """Add some cuts."""
        count, places = len(cuts.least), np.full(len(self._profit), -1)
        places[self._live] = np.arange(len(self._live))
        kept = places[cuts.columns] >= 0
        rows, columns, coefficients = cuts.rows[kept], cuts.columns[kept], cuts.coefficients[kept]
        starts, unbounded = rows.searchsorted(np.arange(count)), np.full(count, inf)
        self._highs.addRows(
            count, cuts.least, unbounded, len(rows), starts, places[columns], coefficients
        )
        self._rows = np.concatenate([self._rows, rows + len(self._least)])
        self._columns = np.concatenate([self._columns, columns])
        self._coefficients = np.concatenate([self._coefficients, coefficients])
        self._least = np.concatenate([self._least, cuts.least])
        self._idle = np.concatenate([self._idle, np.zeros(count, np.int64)])

    def drop_columns(self, dropped: Flags) -> None:
        """Fix these columns at 0 for good."""
        gone = np.flatnonzero(dropped[self._live])
        self._highs.deleteCols(len(gone), gone)
        self._live = np.delete(self._live, gone)
        self._keep_terms(~dropped[self._columns])

    def solve(self, lower: Floats, upper: Floats, enough: float, permanent: int) -> Solved:
        """Solve within these bounds. It may stop once its bound is below `enough`.

        The first `permanent` cuts are never dropped.
        """
        highs, live = self._highs, self._live
        self._drop_idle_cuts(permanent)
        highs.changeColsBounds(len(live), np.arange(len(live)), lower[live], upper[live])
        highs.setOptionValue("objective_bound", -enough)
        highs.run()
        status, solution = highs.getModelStatus(), highs.getSolution()
        values = np.zeros(len(self._profit))
        values[live] = np.nan_to_num(solution.col_value or 0)
        bound, profits = self._bound(self._profit, solution.row_dual, lower, upper)
        if status == highspy.HighsModelStatus.kInfeasible:
            _, has_ray, ray = highs.getDualRay()  # type: ignore[attr-defined]
            if has_ray and self._bound(0 * self._profit, ray, lower, upper)[0] < 0:
                bound = -inf
        elif status == highspy.HighsModelStatus.kOptimal:
            slack = np.array(solution.row_value) > self._least + 1e-6
            self._idle = np.where(slack, self._idle + 1, 0)
        terms, iterations = len(self._rows), max(highs.getInfo().simplex_iteration_count, 0)
        effort = 500 + len(live) // 2 + terms // 15 + iterations * (15 + terms // 500)
        finished = status != highspy.HighsModelStatus.kIterationLimit
        return Solved(bound, values, profits, finished, effort)

    def _bound(
        self, profit: Floats, duals: "list[float] | Floats", lower: Floats, upper: Floats
    ) -> tuple[float, Floats]:
        """A solution meets every cut, so adding each cut's surplus to it cannot lower its worth."""
        multipliers = np.zeros(len(self._least))
        multipliers[: len(duals)] = np.nan_to_num(duals).clip(0, _LARGEST_MULTIPLIER)
        terms = multipliers[self._rows] * self._coefficients
        profits = profit + np.bincount(self._columns, terms, len(profit))
        bound = np.maximum(profits * lower, profits * upper).sum() - multipliers @ self._least
        sizes = np.abs(profit) + np.bincount(self._columns, np.abs(terms), len(profit))
        magnitude = (sizes * upper).sum() + (multipliers * np.abs(self._least)).sum()
        # numpy adds an array up in pairs, so no term goes through more than 200 steps there.
        return float(bound + margin(magnitude, int((multipliers > 0).sum()) + 200)), profits

    def _drop_idle_cuts(self, permanent: int) -> None:
        kept = self._idle <= _IDLE_SOLVES
        kept[:permanent] = True
        if 5 * len(dropped := np.flatnonzero(~kept)) > len(kept):
            self._highs.deleteRows(len(dropped), dropped)
            self._keep_terms(kept[self._rows])
            self._rows = (kept.cumsum() - 1)[self._rows]
            self._least, self._idle = self._least[kept], self._idle[kept]

    def _keep_terms(self, kept: Flags) -> None:
        self._rows, self._columns = self._rows[kept], self._columns[kept]
        self._coefficients = self._coefficients[kept]

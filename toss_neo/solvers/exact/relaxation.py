"""The linear relaxation of a query, kept small: HiGHS sees only the rows and columns that matter.

    maximise  alpha . x   subject to   sum(x) = size,   0 <= x <= 1,   and the constraints' cuts

A cut is added when a solution breaks it, and a candidate when its price says that it would help.
HiGHS only proposes the multipliers. The bound is computed from them here, over every candidate,
and is true for any multipliers that are not negative (Neumaier and Shcherbina, "Safe bounds in
linear and mixed-integer linear programming", 2004).
"""

from typing import NamedTuple

import highspy
import numpy as np

from toss_neo.arithmetic import margin
from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.constraints import Constraints, Cut
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.objectives.objective import UNITS

# Set by hand, so that one round stays at a few milliseconds and the other searches get their turns.
_NEW_COLUMNS = 200
_IDLE_ROUNDS = 8
_ITERATIONS = 300
_LARGEST_MULTIPLIER = 1e12  # Any will do that keeps the sums finite.


class Relaxed(NamedTuple):
    """One round's findings. Values are in units of `UNITS`.

    Attributes:
        bound: No group of the node is worth more.
        pool: The ranks in the node's pool.
        losses: For each of these, how far the bound falls if it joins.
        shares: The solution x, by rank.
        final: Whether no further round would change it.
    """

    bound: float
    pool: Ints
    losses: Floats
    shares: Floats
    final: bool
    effort: int


class Relaxation:
    """One HiGHS model that serves a whole tree, so that each solve starts from the last basis."""

    def __init__(self, constraints: Constraints) -> None:
        self._constraints = constraints
        self._problem = problem = constraints.problem
        self._alpha = problem.candidates.alpha / UNITS
        self._ranks = np.zeros(0, dtype=np.int64)  # The rank behind each column but the first.
        self._column = np.zeros(len(self._alpha), dtype=np.int64)  # And back; 0 if it has none.
        # The cuts' terms as (cut, rank, coefficient), then each cut's right side and idle rounds.
        self._cut = self._rank = self._idle = np.zeros(0, dtype=np.int64)
        self._coefficient = self._least = np.zeros(0)

        size = problem.query.size
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.silent()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_iteration_limit", _ITERATIONS)
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self._highs.addRow(size, size, 0, self._ranks, self._least)
        # Column 0 is an artificial variable with a large penalty, so the model is never infeasible.
        price = 100 * size * (self._alpha[0] + 1)
        self._highs.addCol(-price, 0, highspy.kHighsInf, 0, self._ranks, self._least)

    def round(self, node: Partial) -> Relaxed:
        """Solve for a node, then add the cuts and the columns that the solution calls for."""
        members, pool = np.array(node.members, dtype=np.int64), bits.unpack(node.pool)
        self._add_columns(np.concatenate([members, pool[: node.need + 10]]))
        self._confine(members, pool)
        self._highs.run()
        solution = self._highs.getSolution()
        duals = np.nan_to_num(solution.row_dual)
        shares = np.zeros(len(self._alpha))
        shares[self._ranks] = solution.col_value[1:]

        # A valid group meets every cut, so adding each cut's surplus to its value cannot lower
        # that. What results is a constant and a profit a member, and the best profits bound it.
        multipliers = (-duals[1:]).clip(0, _LARGEST_MULTIPLIER)
        terms = multipliers[self._cut] * self._coefficient
        profit = self._alpha + np.bincount(self._rank, terms, len(self._alpha))
        offered = profit[pool]
        top = -np.partition(-offered, node.need - 1)[: node.need]
        bound = profit[members].sum() + top.sum() - multipliers @ self._least
        # The bound less a loss is made of `size` + 2 profits, and the cuts' right sides.
        largest = self._alpha[0] + np.bincount(self._rank, np.abs(terms)).max(initial=0)
        count = self._problem.query.size + 2
        magnitude = count * largest + multipliers @ np.abs(self._least)
        bound += margin(magnitude, len(multipliers) + count + 8)

        iterations = self._highs.getInfo().simplex_iteration_count
        effort = 700 + len(pool) // 50 + len(terms) // 20
        effort += max(iterations, 0) * (25 + self._highs.getNumNz() // 300)
        final = False
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
            wanted = pool[(offered > duals[0] + 1e-7) & (self._column[pool] == 0)]
            cuts = self._constraints.cuts(shares)
            self._drop_idle_cuts(np.array(solution.row_value[1:]) > self._least + 1e-6)
            self._add_cuts(cuts)
            self._add_columns(wanted[np.argsort(-profit[wanted], kind="stable")[:_NEW_COLUMNS]])
            final = not len(wanted) and (not cuts or solution.col_value[0] > 1e-6)
        return Relaxed(float(bound), pool, top.min() - offered, shares, final, effort)

    def _confine(self, members: Ints, pool: Ints) -> None:
        lower, upper = np.zeros((2, len(self._ranks) + 1))
        upper[self._column[pool]] = 1
        lower[self._column[members]] = upper[self._column[members]] = 1
        columns = np.arange(1, len(upper))
        self._highs.changeColsBounds(len(columns), columns, lower[1:], upper[1:])

    def _add_columns(self, ranks: Ints) -> None:
        ranks = ranks[self._column[ranks] == 0]
        if not (count := len(ranks)):
            return
        start = len(self._ranks) + 1
        self._column[ranks] = start + np.arange(count)
        self._ranks = np.concatenate([self._ranks, ranks])
        columns = self._column[self._rank] - start
        new = columns >= 0
        matrix = _compress(count, columns[new], self._cut[new] + 1, self._coefficient[new])
        self._highs.addCols(count, self._alpha[ranks], np.zeros(count), np.ones(count), *matrix)

    def _add_cuts(self, cuts: list[Cut]) -> None:
        if not (count := len(cuts)):
            return
        self._problem.statistics["cuts"] += count
        rows = np.repeat(np.arange(count), [len(cut.ranks) for cut in cuts])
        ranks = np.concatenate([cut.ranks for cut in cuts])
        coefficients = np.concatenate([cut.coefficients for cut in cuts])
        least = np.array([cut.least for cut in cuts], dtype=float)
        columns = self._column[ranks]
        held = columns > 0
        matrix = _compress(count, rows[held], columns[held], coefficients[held])
        self._highs.addRows(count, least, np.full(count, highspy.kHighsInf), *matrix)
        self._cut = np.concatenate([self._cut, rows + len(self._least)])
        self._rank = np.concatenate([self._rank, ranks])
        self._coefficient = np.concatenate([self._coefficient, coefficients])
        self._least = np.concatenate([self._least, least])
        self._idle = np.concatenate([self._idle, np.zeros(count, dtype=np.int64)])

    def _drop_idle_cuts(self, slack: np.ndarray) -> None:
        self._idle = np.where(slack, self._idle + 1, 0)
        kept = self._idle <= _IDLE_ROUNDS
        dropped = np.flatnonzero(~kept)
        if len(dropped) < 30:
            return
        self._highs.deleteRows(len(dropped), dropped + 1)
        terms = kept[self._cut]
        self._cut = (kept.cumsum() - 1)[self._cut[terms]]
        self._rank, self._coefficient = self._rank[terms], self._coefficient[terms]
        self._least, self._idle = self._least[kept], self._idle[kept]


def _compress(
    count: int, lines: Ints, places: Ints, values: Floats
) -> tuple[int, Ints, Ints, Floats]:
    """Rows or columns as HiGHS takes them, each with a 1 at place 0."""
    lines = np.concatenate([np.arange(count), lines])
    order = lines.argsort(kind="stable")
    places = np.concatenate([np.zeros(count, dtype=np.int64), places])[order]
    values = np.concatenate([np.ones(count), values])[order]
    return len(lines), lines[order].searchsorted(np.arange(count)), places, values

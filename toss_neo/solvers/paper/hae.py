"""HAE: Hop-bounded Accuracy-optimized SIoT Extraction.

Algorithm 1 of Shen, Shuai, Hsu and Chen, "Task-Optimized Group Search for Social Internet of
Things" (EDBT 2017). Comments give its line numbers. The code departs from it in three ways:

- Line 2 removes objects from the candidates only. They still relay, or Theorem 3 would fail.
- Skipped objects enter no list L, so Accuracy Pruning can change the answer, within Theorem 3.
- S_v is never listed whole, since at six hops it is most of the graph. Only its best members are
  looked up, and the lists L are filled for a window of candidates that grows with the visit.
"""

import numpy as np

from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem


def hae(
    problem: Problem,
    best: Incumbents,
    *,
    itl: bool = True,
    ap: bool = True,
    visits: int | None = None,
) -> None:
    """Find a group that is no worse than the optimum, with a diameter of at most 2h (Theorem 3).

    Args:
        problem: Its candidates are what line 2 leaves.
        best: The paper's S*.
        itl: Incident Weight Ordering with Top-p Objects Lookup. Without it the order is
            arbitrary and the lists stay empty.
        ap: Accuracy Pruning.
        visits: Stop after this many objects, and so without the theorem.
    """
    p, count, statistics = problem.query.size, len(problem.candidates), problem.statistics
    if count < p or problem.query.hops is None:  # With no bound, every S_v holds everyone.
        if count >= p:
            problem.offer(range(p), best)
        best.cap(best.floor)
        return
    lists = _Lists(problem)
    order = range(count) if itl else np.random.default_rng(0).permutation(count).tolist()

    for v in order[:visits]:  # Line 4
        problem.clock.check()
        if ap and itl and lists.fullest_bound(v) <= best.floor:
            statistics["pruned_by_ap"] += count - v  # Alpha only falls from here on.
            break
        if ap and lists.bound(v) <= best.floor:  # Lines 5-6
            statistics["pruned_by_ap"] += 1
            continue
        statistics["examined"] += 1
        top = problem.reach.best_near(v, problem.everyone, p)  # Lines 7 and 12
        if len(top) < p:  # Lines 8-9
            continue
        problem.offer(top, best)  # Lines 13-14
        if itl:
            lists.add(v)  # Lines 10-11

    if visits is None:
        best.cap(best.floor)  # Theorem 3


class _Lists:
    """The length and the value of each L_u: the first p examined objects within h hops of u."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._examined: list[int] = []
        self._window = 0
        self._length = np.zeros(len(problem.candidates), dtype=np.int64)
        self._value = np.zeros_like(self._length)

    def add(self, v: int) -> None:
        """Put v on the list of each later candidate in its reach that has room."""
        self._examined.append(v)
        self._enter(v, v + 1, self._window)

    def bound(self, v: int) -> int:
        """Lemma 2: Omega(L_v) + (p - |L_v|) alpha(v).

        A skipped object is on no list, so this can be less than S_v would give. At the optimum's
        best member it is still at least p times that member's alpha, which keeps Theorem 3.
        """
        p = self._problem.query.size
        if self._examined and v >= self._window:
            self._window = min(2 * v + p, len(self._length))
            for earlier in self._examined:
                self._enter(earlier, v, self._window)
        return int(self._value[v] + (p - self._length[v]) * self._problem.alpha[v])

    def fullest_bound(self, v: int) -> int:
        """What `bound` would be if every examined object were within reach of v."""
        p = self._problem.query.size
        listed = self._examined[:p]
        return self._problem.value(listed) + (p - len(listed)) * self._problem.alpha[v]

    def _enter(self, v: int, start: int, stop: int) -> None:
        problem = self._problem
        problem.clock.check()
        with_room = bits.pack(start + np.flatnonzero(self._length[start:stop] < problem.query.size))
        problem.reach.settle(v, with_room)
        near = bits.unpack(problem.reach.near(v, with_room))
        self._length[near] += 1
        self._value[near] += problem.alpha[v]

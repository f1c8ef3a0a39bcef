"""RASS: Robustness-Aware SIoT Selection.

Algorithm 2 of Shen, Shuai, Hsu and Chen, "Task-Optimized Group Search for Social Internet of
Things" (EDBT 2017). Comments give its line numbers. The code corrects it in these ways:

- The Inner Degree Condition averages over the solution set, and is loosened by *raising* mu.
- Line 13 takes the best candidate that passes the condition, as the paper's example does.
- Line 15 checks the degree constraint too.
- The loop also ends when the queue is empty, and the answer is then optimal.
- Partial solutions share their candidate sets, which would take quadratic memory as copies.
"""

from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from math import inf

from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.problem import Problem


def rass(
    problem: Problem,
    best: Incumbents,
    *,
    budget: int | None,
    crp: bool = True,
    aro: bool = True,
    aop: bool = True,
    rgp: bool = True,
) -> None:
    """Find a good group in which every member has k neighbours.

    Args:
        problem: Its candidates are what line 2 leaves.
        best: The paper's S*.
        budget: The paper's lambda: how many partial solutions to expand, or None for all.
        crp: Core-based Robustness Pruning.
        aro: Accuracy-oriented Robustness-aware Ordering. Without it, plain Accuracy Ordering.
        aop: Accuracy-Optimization Pruning.
        rgp: Robustness-Guaranteed Pruning.
    """
    if crp or not problem.edges:
        before = len(problem.candidates)
        problem = problem.peeled(problem.query.degree if crp else 0)  # Line 4
        problem.statistics["pruned_by_crp"] += before - len(problem.candidates)
    best.cap(problem.ceiling())
    search = _Search(problem, best, aro=aro, aop=aop, rgp=rgp)
    search.run(inf if budget is None else budget)
    best.cap(search.bound())


@dataclass(frozen=True, slots=True, eq=False)
class _Without:
    """A candidate set C: another one less a rank, or with no other, all the later ranks."""

    rank: int
    other: "_Without | None" = None


@dataclass(frozen=True, slots=True)
class _Sigma:
    """A partial solution: the solution set S, its value, and the candidate set C."""

    members: tuple[int, ...]
    value: int
    candidates: _Without


class _Search:
    def __init__(
        self, problem: Problem, best: Incumbents, *, aro: bool, aop: bool, rgp: bool
    ) -> None:
        self._problem, self._best = problem, best
        self._aro, self._aop, self._rgp = aro, aop, rgp
        self._p, self._k = problem.query.size, problem.query.degree
        self._neighbours = problem.neighbours.set
        # The queue U. Ordered by mu first, so mu is raised only when nothing passes without that.
        self._queue: list[tuple[int, int, int, _Sigma]] = []
        self._arrivals = count()
        self._recent: dict[_Without, int] = {}
        self._unstarted = 0
        self._start_next()

    def run(self, budget: float) -> None:
        statistics, expansions = self._problem.statistics, 0
        while self._queue and expansions < budget:  # Line 7
            self._problem.clock.check()
            mu, _, _, sigma = heappop(self._queue)  # Line 9
            if sigma.members[0] + 1 == self._unstarted:
                self._start_next()
            candidates = self._set(sigma.candidates)
            passing = self._passing(sigma, candidates, mu) if self._aro else candidates
            if not passing:
                self._push(sigma, mu + 1)
                continue
            expansions += 1  # Line 8
            statistics["expansions"] += 1
            if self._aop and self._accuracy_bound(sigma, candidates) <= self._best.floor:
                statistics["pruned_by_aop"] += 1  # Lines 10-11
            elif self._rgp and self._cannot_be_robust(sigma, candidates):
                statistics["pruned_by_rgp"] += 1
            else:
                self._expand(sigma, candidates, bits.first(passing, 1)[0])  # Line 13

    def bound(self) -> int:
        """No group that the queue can still lead to is worth more."""
        alpha, bounds = self._problem.alpha, [NOTHING]
        for *_, sigma in self._queue:  # Candidates all rank after the first member.
            bounds.append(sigma.value + (self._p - len(sigma.members)) * alpha[sigma.members[0]])
        if self._unstarted + self._p <= len(alpha):
            bounds.append(self._p * alpha[self._unstarted])
        return max(bounds)

    def _start_next(self) -> None:
        """Lines 5-6, one object at a time: each waits behind the one before it in any case."""
        v = self._unstarted
        if v + self._p <= len(self._problem.alpha):
            self._unstarted += 1
            self._push(_Sigma((v,), self._problem.alpha[v], _Without(v)))

    def _expand(self, sigma: _Sigma, candidates: int, u: int) -> None:
        rest = _Without(u, sigma.candidates)
        if len(sigma.members) + candidates.bit_count() - 1 >= self._p:  # Line 12
            self._push(_Sigma(sigma.members, sigma.value, rest))
        grown = _Sigma((*sigma.members, u), sigma.value + self._problem.alpha[u], rest)  # Line 14
        if len(grown.members) < self._p:  # Lines 17-18
            self._push(grown)
        elif min(self._inner_degrees(grown)) >= self._k:  # Lines 15-16
            self._problem.offer(grown.members, self._best)

    def _passing(self, sigma: _Sigma, candidates: int, mu: int) -> int:
        """The candidates u for which S + u meets the Inner Degree Condition.

        With s = |S| + 1, that is: average inner degree >= s - (mu s + p - 1) / (p - 1).
        """
        p, s = self._p, len(sigma.members) + 1
        lacking = s * ((s - 1) * (p - 1) - mu * s) - (p - 1) * sum(self._inner_degrees(sigma))
        links = -(-lacking // (2 * (p - 1)))  # Each link from u to S adds two to the degrees.
        if links >= s:
            return 0
        return bits.in_at_least(links, map(self._neighbours, sigma.members), candidates)

    def _accuracy_bound(self, sigma: _Sigma, candidates: int) -> int:
        """Lemma 5: no member to come is better than the best candidate."""
        (u,) = bits.first(candidates, 1)
        return sigma.value + (self._p - len(sigma.members)) * self._problem.alpha[u]

    def _cannot_be_robust(self, sigma: _Sigma, candidates: int) -> bool:
        """Lemma 6: a member cannot reach k, or the candidates' degrees are too few in all."""
        to_come = self._p - len(sigma.members)
        if to_come + min(self._inner_degrees(sigma)) < self._k:
            return True
        present, lacking = candidates | bits.of(sigma.members), self._k * to_come
        while lacking > 0 and candidates:
            (v,) = bits.first(candidates, 1)
            candidates ^= 1 << v
            lacking -= (self._neighbours(v) & present).bit_count()
        return lacking > 0

    def _inner_degrees(self, sigma: _Sigma) -> list[int]:
        members = bits.of(sigma.members)
        return [(self._neighbours(v) & members).bit_count() for v in sigma.members]

    def _push(self, sigma: _Sigma, mu: int | None = None) -> None:
        mu = self._p - self._k - 1 if mu is None else mu
        heappush(self._queue, (mu, -sigma.value, next(self._arrivals), sigma))

    def _set(self, candidates: _Without) -> int:
        """C as a bit set. The search mostly goes on from a recent one, so some are remembered."""
        link, removed = candidates, 0
        while link not in self._recent and link.other:
            link, removed = link.other, removed | 1 << link.rank
        later = self._recent.get(link)
        if later is None:
            later = self._problem.everyone & ~bits.below(link.rank + 1)
        if len(self._recent) > 1000:
            self._recent.clear()
        found = self._recent[candidates] = later & ~removed
        return found

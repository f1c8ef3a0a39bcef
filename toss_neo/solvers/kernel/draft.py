"""Turn some candidates, and what the constraints ask of them, into a model for the kernel."""

from collections.abc import Callable, Generator

import numpy as np

from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.kernel.bit_rows import Words
from toss_neo.solvers.kernel.graph_power import within_hops
from toss_neo.solvers.kernel.model import Model, flags, matrix_of, pack
from toss_neo.solvers.model.problem import Problem

# Set by hand: each set is read at every node.
_MOST_SETS = 64


class Draft:
    """Each constraint writes here what the kernel can prune by. The rest is checked afterwards.

    Attributes:
        ranks: The candidates, in ascending order.
        pair_tests: Given a rank and some others, each says which may be in a group with it.
        sets: Ranks, with the least and the most of them that a group holds.
        limits: The amount of every rank, and what a group's amounts may add up to.
    """

    def __init__(self, problem: Problem, ranks: Ints) -> None:
        self._problem = problem
        self.ranks = ranks
        self.hops = self.degree = 0
        self.connected = False
        self.pair_tests: list[Callable[[int, Ints], Flags]] = []
        self.sets: list[tuple[Ints, int, int]] = []
        self.limits: list[tuple[Ints, int]] = []

    def build(self) -> Generator[int, None, Model]:
        """Yield the effort of each step before it is taken, so that a costly one can wait."""
        problem, ranks = self._problem, self.ranks
        count, size = len(ranks), problem.query.size
        compatible = adjacent = pack(np.zeros((0, count), bool))
        if self.degree or self.connected or self.hops == 1:
            adjacent = yield from self._adjacent()
        if self.hops == 1:  # In a clique, everyone has all the neighbours there are.
            compatible, adjacent, self.degree, self.connected = adjacent, compatible, 0, False
        elif self.hops:
            nodes = problem.candidates.nodes[ranks]
            compatible = yield from within_hops(problem.network, nodes, self.hops, problem.clock)
        if self.pair_tests:
            compatible = yield from self._tested(compatible)
        sets = self._binding_sets()
        amounts = np.array([one[ranks] for one, _ in self.limits], np.int64).reshape(-1, count)
        return Model(
            size=size,
            degree=self.degree,
            connected=self.connected,
            alpha=problem.candidates.alpha[ranks],
            compatible=compatible,
            adjacent=adjacent,
            sets=pack(np.array([held for held, _, _ in sets], bool).reshape(-1, count)),
            least=np.array([least for _, least, _ in sets], np.int64),
            most=np.array([most for _, _, most in sets], np.int64),
            amounts=amounts,
            room=np.array([room for _, room in self.limits], np.int64),
            scales=np.abs(amounts).max(axis=1, initial=1).astype(float),
        )

    def _adjacent(self) -> Generator[int, None, Words]:
        problem, count = self._problem, len(self.ranks)
        yield count * count // 20_000 + (0 if problem.edges else problem.network.quote(count))
        some = problem.take(self.ranks)
        edges = some.edges or some.peeled(0).edges
        assert edges
        return matrix_of((count, count), edges.sources, edges.targets)

    def _tested(self, compatible: Words) -> Generator[int, None, Words]:
        count = len(self.ranks)
        tested = (
            compatible if len(compatible) else np.zeros((count, compatible.shape[1]), np.uint64)
        )
        for vertex, rank in enumerate(self.ranks.tolist()):
            self._problem.clock.check()
            row = (
                flags(compatible[vertex], count) if len(compatible) else np.arange(count) != vertex
            )
            yield 20 + int(row.sum()) // 30
            for test in self.pair_tests:
                row[row] = test(rank, self.ranks[row])
            tested[vertex] = pack(row)
        return tested

    def _binding_sets(self) -> list[tuple[Flags, int, int]]:
        """Each set costs time at every node, so of very many only the largest are kept."""
        sets = [one for one in self.sets if one[1] or len(one[0]) > one[2]]
        sets = sorted(sets, key=lambda one: (not one[1], -len(one[0])))[:_MOST_SETS]
        return [(np.isin(self.ranks, ranks), least, most) for ranks, least, most in sets]

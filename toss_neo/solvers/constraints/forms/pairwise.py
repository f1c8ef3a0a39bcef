"""The form of a rule under which certain pairs cannot both be members."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence

import numpy as np

from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints.forms.rule import TINY, Constraint, Cut
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

# Set by hand. Comparing takes a look-up for each pair, and a wide cut slows the linear program.
_MOST_COMPARED = 80
_WIDEST_CUT = 30


class Pairwise(Constraint):
    turn = 0

    @abstractmethod
    def compatible(self, rank: int, others: int) -> int:
        """Those in the set `others` that are not known to clash with `rank`, which never does."""

    def look_up(self, ranks: list[int]) -> None:
        """Make `compatible` exact among these ranks."""

    def narrow(self, node: Partial) -> bool:
        """The pool shrinks to those who are compatible with every member."""
        later = node.chosen
        for member in node.members:
            later ^= 1 << member
            if self.compatible(member, later) != later:
                return False
            node.pool = self.compatible(member, node.pool)
        return True

    def restrict(self, members: Sequence[int], pool: int) -> int:
        for member in members:
            pool = self.compatible(member, pool)
        return pool

    def is_hereditary(self) -> bool:
        return True

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """Clique cuts (Padberg, 1973): of candidates that all clash, a group holds at most one."""
        everyone, used = self.problem.everyone, np.flatnonzero(shares > TINY)
        order = used[np.argsort(-shares[used], kind="stable")[:_MOST_COMPARED]].tolist()
        self.look_up(order)
        covered = 0
        for seed in order:
            if covered >> seed & 1:
                continue
            rivals, clashing = [seed], everyone ^ self.compatible(seed, everyone)
            for rank in order:
                if clashing >> rank & 1:
                    rivals.append(rank)
                    clashing ^= self.compatible(rank, clashing)
            if shares[rivals].sum() > 1 + TINY:
                covered |= bits.of(rivals)
                # Lift it with unused candidates, to which the next solution would otherwise turn.
                while clashing and len(rivals) < _WIDEST_CUT:
                    rivals += bits.first(clashing, 1)
                    clashing ^= self.compatible(rivals[-1], clashing)
                yield Cut(np.array(rivals), np.full(len(rivals), -1.0), -1)

"""At most so many members share a value of a property. Each item of a list is such a value."""

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints.forms.rule import TINY, Change, Constraint, Cut, Lookups
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

# Each kept set has a bit for each candidate, so this is 25 MB among 100,000.
_MOST_SETS = 2_000


class Per(Constraint):
    name = parameter = "per"
    strength = 15
    by_item = True
    turn = 2

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "at most " + ", ".join(f"{most} per {key}" for key, most in query.per.items())

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        return Change(f"per:{item}", range(lookups.query.per[item] + 1, lookups.query.size + 1))

    def narrow(self, node: Partial) -> bool:
        return all(self._narrow(node, classes) for classes in self._classes)

    def _narrow(self, node: Partial, classes: "Classes") -> bool:
        taken = Counter(label for member in node.members for label in classes.labels[member])
        for label, count in taken.items():
            if count > classes.most:
                return False
            if count == classes.most:
                node.pool &= ~classes.set(label)
        # Counting each newcomer in its first class only makes a partition matroid, and a looser
        # rule. In a matroid, the greedy choice is optimal (Edmonds, 1971).
        left, value = node.pool, node.value
        for _ in range(node.need):
            if not left:
                return False
            (rank,) = bits.first(left, 1)
            left, value = left ^ 1 << rank, value + self.problem.alpha[rank]
            label = classes.labels[rank][0]
            taken[label] += 1
            if taken[label] == classes.most:
                left &= ~classes.set(label, first=True)
        self.problem.note("matroid", value <= node.floor)
        node.bound = min(node.bound, value)
        return True

    def is_hereditary(self) -> bool:
        return True

    def describe(self, draft: Draft) -> None:
        for classes in self._classes:
            crowded = (ranks for ranks in classes.ranks if len(ranks) > classes.most)
            draft.sets += [(np.array(ranks), 0, classes.most) for ranks in crowded]

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        used = np.flatnonzero(shares > TINY).tolist()
        for classes in self._classes:
            for label in sorted({label for rank in used for label in classes.labels[rank]}):
                ranks = np.array(classes.ranks[label])
                if shares[ranks].sum() > classes.most + TINY:
                    yield Cut(ranks, np.full(len(ranks), -1.0), -classes.most)

    @cached_property
    def _classes(self) -> list["Classes"]:
        """Those of each capped property."""
        problem, nodes = self.problem, self.problem.candidates.nodes.tolist()
        return [
            Classes([problem.attributes.values[key][node] for node in nodes], most)
            for key, most in problem.query.per.items()
        ]


class Classes:
    """The candidates that share each value of one property. A *label* is a value's number."""

    def __init__(self, stored: list[Any], most: int) -> None:
        self.most = most
        numbers: dict[Hashable, int] = {}
        self.labels = [
            [numbers.setdefault(value, len(numbers)) for value in _values(one)] for one in stored
        ]
        self.ranks: list[list[int]] = [[] for _ in numbers]
        for rank, labels in enumerate(self.labels):
            for label in labels:
                self.ranks[label].append(rank)
        self._sets: dict[tuple[int, bool], int] = {}

    def set(self, label: int, *, first: bool = False) -> int:
        """All who have a label, or only those whose first label it is."""
        if (label, first) not in self._sets:
            if len(self._sets) > _MOST_SETS:
                self._sets.clear()
            ranks = [r for r in self.ranks[label] if not first or self.labels[r][0] == label]
            self._sets[label, first] = bits.pack(np.array(ranks, dtype=np.int64))
        return self._sets[label, first]


def _values(stored: Any) -> list[tuple[bool, Hashable]]:
    """The distinct values in a property. Python takes true for 1, so they are marked apart."""
    items = stored if isinstance(stored, list) else [stored] * (stored is not None)
    hashable = (item if isinstance(item, Hashable) else repr(item) for item in items)
    return list(dict.fromkeys((isinstance(item, bool), item) for item in hashable))

"""The one shape that every constraint has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

from toss_neo.query import Query
from toss_neo.results.answer import Breach
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model.bits import Floats, Ints
from toss_neo.solvers.model.evidence import Evidence
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem

# A share of the relaxation below this is none, and a cut broken by less is not worth adding.
TINY = 1e-4
BY_NAME: dict[str, type["Constraint"]] = {}


class Cut(NamedTuple):
    """`sum(coefficients * x[ranks]) >= least`, where x is 1 for members and 0 for others."""

    ranks: Ints
    coefficients: Floats
    least: float


class Constraint(ABC):
    """A condition on a group as a whole.

    It has two sides that share no logic. The solvers call an instance, which works on ranks. The
    verifier calls `breach`, which works on what the database says about the finished group.

    Attributes:
        name: Its field in `Query`. It is in force when that field is set.
        separable: Whether a group meets it exactly when each of its connected parts does.
        reads_properties: Whether it needs a candidate's properties or position. If no rule does,
            idle objects are all alike, and need not all be fetched.
        turn: Constraints narrow a node in this order. Those that read the pool that the others
            leave, or that are slow, come late.
    """

    name: ClassVar[str]
    separable: ClassVar[bool] = False
    reads_properties: ClassVar[bool] = True
    turn: ClassVar[int] = 1

    def __init_subclass__(cls) -> None:
        if "name" in vars(cls):
            BY_NAME[cls.name] = cls

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @staticmethod
    @abstractmethod
    def breach(query: Query, group: Evidence) -> Breach | None:
        """How a group breaks the constraint, or None if it does not."""

    @staticmethod
    def implies(query: Query) -> dict[str, Any]:
        """Other options that every valid group meets too, and that a search should prune by."""
        return {}

    @staticmethod
    def least_degree(query: Query) -> int:
        """How many neighbours in the group this implies for every member."""
        return 0

    @abstractmethod
    def narrow(self, node: Partial) -> bool:
        """Shrink the node's pool and state its demands. Return False if no valid group is left.

        It may lower the node's bound too. It must lose no valid group that exceeds the node's
        floor, and must be exact when the node needs no more members.
        """

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """Inequalities that every valid group meets and `shares` breaks. They only add speed."""
        return iter(())

    def describe(self, draft: Draft) -> None:  # noqa: B027
        """Tell the compiled search what to prune by. This too only adds speed."""

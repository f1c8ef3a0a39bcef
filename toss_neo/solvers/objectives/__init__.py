"""What a group is worth, one score a file."""

from toss_neo.solvers.objectives.any import Any
from toss_neo.solvers.objectives.best import Best
from toss_neo.solvers.objectives.objective import Objective
from toss_neo.solvers.objectives.sum import Sum

__all__ = ["SCORES", "Objective", "Sum"]

SCORES: dict[str, type[Objective]] = {"sum": Sum, "best": Best, "any": Any}

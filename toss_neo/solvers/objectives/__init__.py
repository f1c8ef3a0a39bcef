"""What a group is worth, one score a file."""

from toss_neo.solvers.objectives.objective import Objective
from toss_neo.solvers.objectives.sum import Sum

__all__ = ["Objective", "Sum"]

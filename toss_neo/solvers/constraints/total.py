"""The members' sum of a property is within a limit."""

from collections.abc import Sequence
from math import ceil, floor

from toss_neo.arithmetic import EXACT
from toss_neo.query import Query
from toss_neo.query.totals import parse_total
from toss_neo.solvers.constraints.forms.linear import Linear
from toss_neo.solvers.constraints.forms.rule import (
    Change,
    Extreme,
    Lookups,
    Threshold,
)
from toss_neo.solvers.model.linear_limit import Limit


class Total(Linear, Threshold):
    name = parameter = "total"
    strength = 20
    usual_side = "<"
    weak_points = "together"

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"total {' and '.join(query.total)}"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        """The sum of the cheapest group or, for a lower limit, of the dearest."""
        key, operator, _ = parse_total(item)
        both = sum(other.key == key for other in lookups.query.totals) > 1
        return Change(f"total:{key}{operator * both}", Extreme(key, 1 if operator == "<=" else -1))

    def limits(self) -> Sequence[Limit]:
        limits = []
        for total in self.problem.query.totals:
            amounts, places = self.problem.attributes.integers(total.key)
            # Sums are whole numbers, so the limit may be rounded towards them.
            limit = total.limit.scaleb(places, EXACT)
            if total.operator == "<=":
                limits.append(Limit(amounts, floor(limit)))
            else:
                limits.append(Limit(amounts, ceil(limit)).reversed())
        return limits

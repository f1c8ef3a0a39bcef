"""The members' sum of a property is within a limit."""

from collections.abc import Sequence
from math import ceil, floor

from toss_neo.arithmetic import EXACT, exact_sum, is_amount, written
from toss_neo.query import Query
from toss_neo.results.answer import Breach
from toss_neo.solvers.constraints.forms.linear import Linear
from toss_neo.solvers.model.evidence import Evidence
from toss_neo.solvers.model.linear_limit import Limit


class Total(Linear):
    name = "total"

    @staticmethod
    def breach(query: Query, group: Evidence) -> Breach | None:
        reasons = []
        for total in query.totals:
            stored = (member.properties.get(total.key, "") for member in group.members.values())
            amount = exact_sum(value for value in stored if is_amount(value))
            if not total.holds(amount):
                side = "above" if amount > total.limit else "below"
                reasons.append(
                    f"the total {total.key} is {written(amount)}, {side} {written(total.limit)}"
                )
        return Breach(rule="total", reason=", and ".join(reasons)) if reasons else None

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

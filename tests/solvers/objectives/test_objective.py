"""The searches know no more of an objective than its interface says."""

from dataclasses import replace

from hypothesis import given

from tests.graphs import ONE_STAGE, cases, seeded
from tests.memory import pose
from toss_neo.solvers.exact.auto import auto
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.objectives import Objective


class TwoBest(Objective):
    def value(self, ranks):
        return sum(sorted(self.alpha[list(ranks)].tolist())[-2:])


@seeded(100)
@given(case=cases(options=True, planning=True, most=10, **ONE_STAGE))
def test_a_new_score_needs_only_its_value(case):
    problem, best = pose(case), Incumbents()
    problem = replace(problem, candidates=replace(problem.candidates, score=TwoBest))
    auto(problem, best)
    values = sorted(map(problem.candidates.value, case.valid_groups))
    assert best.proven
    assert [group.value for group in best.groups] == values[-1:]

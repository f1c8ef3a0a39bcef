"""What the solvers rely on in every constraint, checked against brute force."""

import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import ONE_STAGE, covering_case, random_case, seeded
from tests.judge import NO_RULES as NO_RULE_IN_FORCE
from tests.memory import pose
from toss_neo import Query
from toss_neo.search.verifier.rules import CHECKS
from toss_neo.solvers import constraints
from toss_neo.solvers.constraints.forms.rule import Unnumbered
from toss_neo.solvers.exact.idle import placeholders_suffice
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

CONSTRAINTS = {
    n: one for n, one in constraints.RULES.items() if issubclass(one, constraints.Constraint)
}
# These say what is asked for or what is best. They rule no group out, or belong to another option.
NO_RULES = "tasks size min_size allow_idle weights smallest keep top overlap show"
NO_RULES += " tasks_like level score"
MANUAL = (Path(__file__).parents[3] / "docs" / "asking.md").read_text("utf-8")


@pytest.mark.parametrize("name", sorted(Query.definitions().keys() - NO_RULES.split()))
def test_every_rule_has_all_its_parts(name):
    (rule,) = [one for one in constraints.RULES.values() if name in one.companions] or [
        constraints.RULES[name]
    ]
    assert not rule.__abstractmethods__
    assert [one.strength for one in constraints.RULES.values()].count(rule.strength) == 1
    assert (rule.name in CHECKS) == (rule.name in CONSTRAINTS)
    assert rule.parameter or issubclass(rule, Unnumbered)
    assert Query.definitions()[name].flag in MANUAL
    assert name in NO_RULE_IN_FORCE or not rule.optional  # The long run's judge knows it.


def one_stage(seed):
    if seed % 3:
        return random_case(seed, options=True, planning=True, **ONE_STAGE)
    return covering_case(seed, **ONE_STAGE)


def valid_rank_sets(case, problem):
    return [set(problem.candidates.among(np.array(g)).tolist()) for g in case.valid_groups]


@seeded(1000)
@given(st.integers(0, 2**32).map(one_stage), st.integers(0, 999), st.booleans())
def test_narrowing_loses_no_valid_group_and_its_demands_hold(case, seed, with_edges):
    chance = random.Random(seed)
    problem = pose(case).peeled(0) if with_edges else pose(case)
    for group in valid_rank_sets(case, problem)[:: 1 + len(case.valid_groups) // 5]:
        members = chance.sample(sorted(group), chance.randint(0, len(group)))
        rest = bits.of(group) ^ bits.of(members)
        pool = (chance.getrandbits(len(problem.candidates)) | rest) & ~bits.of(members)
        value, need = problem.summed(members), len(group) - len(members)
        node = Partial(tuple(members), bits.of(members), value, need, pool)
        node.floor = problem.value(list(group)) - 1

        assert constraints.Constraints(problem).narrow(node)
        assert rest & node.pool == rest
        assert node.bound > node.floor
        assert all((rest & among).bit_count() >= least for among, least in node.demands)


def test_every_valid_group_meets_every_cut_and_every_constraint_cuts():
    cutting = set()
    for seed in range(1200):
        case = one_stage(seed)
        problem, chance = pose(case), np.random.default_rng(seed)
        shares = chance.random(len(problem.candidates)) * (
            chance.random(len(problem.candidates)) < 0.6
        )
        for constraint in constraints.Constraints(problem):
            for cut in constraint.cuts(shares):
                assert shares[cut.ranks] @ cut.coefficients < cut.least
                for group in valid_rank_sets(case, problem):
                    assert np.isin(cut.ranks, list(group)) @ cut.coefficients >= cut.least
                    cutting.add(type(constraint))
    assert cutting == set(CONSTRAINTS.values())


def test_a_rule_that_does_not_say_what_it_reads_is_shown_every_idle_object(monkeypatch):
    query = Query(tasks="a", size=2, hops=1, allow_idle=True)
    assert placeholders_suffice(query)
    monkeypatch.delattr(constraints.RULES["hops"], "reads_properties")
    assert not placeholders_suffice(query)

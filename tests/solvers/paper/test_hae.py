import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import cases, drawn_case, seeded
from tests.memory import run
from toss_neo.solvers.model import reach

# Figure 1 as the paper's text implies it. It fixes only the sum of alpha(1) and alpha(3).
FIGURE_1 = drawn_case(
    [(1, 2), (1, 3), (1, 4), (1, 5), (3, 4)],
    {1: 1.2, 2: 0.8, 3: 1.5, 4: 0.7, 5: 0.6},
    size=3,
    hops=1,
    tau=0.25,
)


def test_figure_1_gives_the_papers_group_which_breaks_the_bound():
    problem, best = run(FIGURE_1, method="hae")
    (group,) = best.groups
    assert group.nodes == {1, 2, 3}
    assert FIGURE_1.value(group.nodes) == pytest.approx(3.5)
    assert FIGURE_1.diameter(group.nodes) == 2
    assert problem.statistics["pruned_by_ap"] >= 1


def test_figure_1_has_another_optimum():
    (group,) = run(FIGURE_1)[1].groups
    assert group.nodes == {1, 3, 4}
    assert FIGURE_1.value(group.nodes) == pytest.approx(3.4)


@pytest.mark.parametrize("without", [(), ("ap",), ("itl",), ("itl", "ap")])
@seeded(300)
@given(case=cases(hops=True, degree=False), by_pairs=st.booleans())
def test_theorem_3(without, case, by_pairs, monkeypatch):
    monkeypatch.setattr(reach, "_WINDOW", 0 if by_pairs else 32)
    problem, best = run(case, method="hae", without=without)
    assert best.proven
    for group in best.groups:
        assert len(group.nodes) == case.query.size
        assert all(map(case.is_candidate, group.nodes))
        assert case.diameter(group.nodes) <= 2 * case.query.hops
    if case.best_values:
        assert case.value(best.groups[0].nodes) >= case.best_values[0] - 1e-9
    if "ap" in without:
        assert not problem.statistics["pruned_by_ap"]


def algorithm_1(case, order):
    """The paper's pseudocode as it stands, with whole neighbourhoods and real lists."""
    p, best, examined = case.query.size, [], 0
    lists = {v: [] for v in order}
    for v in order:
        bound = case.value(lists[v]) + (p - len(lists[v])) * case.value([v])
        if best and bound <= case.value(best) + 1e-10:
            continue
        examined += 1
        sieve = [u for u in order if case.distances[v].get(u, 99) <= case.query.hops]
        if len(sieve) < p:
            continue
        for u in sieve:
            if len(lists[u]) < p:
                lists[u].append(v)
        if not best or case.value(sieve[:p]) > case.value(best) + 1e-10:
            best = sieve[:p]
    return best, examined


@seeded(300)
@given(case=cases(hops=True, degree=False, most=30))
def test_lazy_lists_change_nothing_in_algorithm_1(case):
    problem, best = run(case, method="hae")
    expected, examined = algorithm_1(case, problem.candidates.nodes.tolist())
    assert sum(case.value(g.nodes) for g in best.groups) == pytest.approx(case.value(expected))
    if len(problem.candidates) >= case.query.size and not has_thirds(case):
        assert problem.statistics["examined"] == examined


def has_thirds(case):
    """Thirds are rounded in the solver, so a bound that ties here can differ there."""
    weights = (w for tasks in case.accuracy.values() for w in tasks.values())
    return any(w in (1 / 3, 2 / 3) for w in weights)


def test_a_disqualified_object_still_relays():
    case = drawn_case([(1, 2), (2, 3)], {1: 1.0, 2: 0.1, 3: 1.0}, size=2, hops=2, tau=0.3)
    assert run(case, method="hae")[1].groups[0].nodes == {1, 3}

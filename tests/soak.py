"""A long seeded run of the solvers against brute force: `python3 dev.py soak [CASES [FIRST_SEED]]`.

It fails if an answer or a bound is wrong, or if some option or pruning rule was never exercised.
"""

import sys
from collections import Counter
from contextlib import contextmanager
from multiprocessing import get_context

import pytest

from tests.graphs import clustered_case, covering_case, priced_case, random_case
from tests.judge import assert_explained
from tests.memory import assert_bounds_are_true, assert_optimal, explained, run
from toss_neo import Query
from toss_neo.solvers import constraints
from toss_neo.solvers.constraints.forms.rule import BY_NAME
from toss_neo.solvers.covering import Covering
from toss_neo.solvers.exact import auto, idle, kernel_search, portfolio
from toss_neo.solvers.exact.branch_and_bound import BranchAndBound
from toss_neo.solvers.exact.branch_and_cut import BranchAndCut
from toss_neo.solvers.exact.subtree_search import SubtreeSearch
from toss_neo.solvers.exact.swap_search import SwapSearch
from toss_neo.solvers.exact.tabu_search import TabuSearch
from toss_neo.solvers.kernel import compiler, graph_power
from toss_neo.solvers.kernel.model import RULES
from toss_neo.solvers.model import reach

CONSTRAINTS = [name for name, rule in BY_NAME.items() if issubclass(rule, constraints.Constraint)]
OTHER_RULES = (
    "accuracy demand core common_neighbours distance separator matroid relaxation "
    "reduced_cost components placeholders model_core gains benders "
    "benders_reduced_cost"
)
SUGGESTED = (
    "size min_size hops degree tau radius reach_hops apart survive need per total link_where "
    "range cover_share route reach_route"
)
EXPECTED = [
    *(f"option {name}" for name in Query.definitions() if name not in ("show", "site_weight")),
    *(f"pruned_by_{name}" for name in (*CONSTRAINTS, *OTHER_RULES.split())),
    *(f"pruned_by_{name}_cut" for name in CONSTRAINTS),
    *(f"pruned_by_kernel_{name}" for name in RULES),
    *("kernel_neighbourhoods", "kernel_windows"),
    *("all accuracies equal", "over 64 candidates", "explanations"),
    *(f"suggested {name}" for name in SUGGESTED.split()),
]
MOST_EXPLAINED = 10  # Objects. The judge enumerates the groups of some twenty queries.
SEARCHES = {BranchAndBound, BranchAndCut, kernel_search.KernelSearch, SubtreeSearch, TabuSearch}
SEARCHES |= {Covering, SwapSearch}
WAYS = ("as shipped", "as on a large graph", "by the kernel", "by the kernel", "by the relaxation")


@contextmanager
def searching(way, most_vertices=110):
    """Shrink the thresholds, so that small graphs take a large one's paths, or one search."""
    with pytest.MonkeyPatch.context() as patch:
        if way != "as shipped":
            patch.setattr(auto, "FEW", 4)
            patch.setattr(auto, "_FIRST_LOOK", 4)
            patch.setattr(auto, "_FIRST_EFFORT", 200)
            patch.setattr(portfolio, "MILLISECOND", 0)  # No head starts.
            patch.setattr(idle, "_FIRST_BATCH", 1)
            patch.setattr(reach, "_OBJECTS_A_PAIR", 3)
            patch.setattr(reach, "_WINDOW", 0)
            patch.setattr(graph_power, "_WORDS_AT_ONCE", 1)
            patch.setattr(kernel_search, "MOST_VERTICES", most_vertices)
            patch.setattr(kernel_search, "FIRST_WINDOW", 3)
        if way in ("by the kernel", "by the relaxation"):
            patch.setattr(auto, "_start", lambda problem, best: None)
            chosen = {kernel_search.KernelSearch} if "kernel" in way else {BranchAndCut, Covering}
            for search in SEARCHES - chosen:
                patch.setattr(search, "step", _reluctant(search.step))
        yield


def _reluctant(step):
    """A step that is taken only once the other searches have had very many."""

    def take(search):
        search.turns = getattr(search, "turns", 0) + 1
        return 10**6 if search.turns == 1 else step(search)

    return take


def case_of(seed):
    if seed % 7 == 0:
        return clustered_case(seed)
    if seed % 7 == 1:
        return priced_case(seed)
    if seed % 7 in (2, 3):
        return covering_case(seed)
    return random_case(seed, options=seed % 2, planning=seed % 3, most=13 if seed % 23 else 200)


def check(seed):
    """Solve one case, and count what it exercised."""
    case, way = case_of(seed), WAYS[seed % len(WAYS)]
    with searching(way, 110 if seed % 11 else 6):
        problem, ranking = run(case)
        why = None if ranking.groups or len(case.social) > MOST_EXPLAINED else explained(case)
    try:
        assert_optimal(case, ranking)
        assert_bounds_are_true(case, problem, ranking)
        if why:
            assert_explained(case, why)
    except AssertionError as error:
        raise AssertionError(f"Seed {seed} is answered wrongly {way}: {case}") from error
    counts = problem.statistics + Counter(f"option {name}" for name in case.query.in_use())
    counts["all accuracies equal"] = len(set(problem.alpha)) == 1
    counts["over 64 candidates"] = len(problem.alpha) > 64
    counts["with a group"] = bool(ranking.groups)
    counts["explanations"] = bool(why)
    for one in why.suggestions if why else ():
        counts[f"suggested {one.parameter.partition(':')[0]}"] += 1
    return counts


def check_all(seeds):
    compiler.load()
    return sum(map(check, seeds), Counter())


def never_exercised(counts):
    return [name for name in EXPECTED if not counts[name]]


def main(cases=100_000, first=0):
    compiler.compile_once()
    batches = [range(at, min(at + 500, first + cases)) for at in range(first, first + cases, 500)]
    with get_context("spawn").Pool() as pool:
        counts = sum(pool.imap_unordered(check_all, batches), Counter())
    for name in ("with a group", *EXPECTED):
        print(f"{counts[name]:>12,}  {name}")
    if missed := never_exercised(counts):
        sys.exit(f"Never exercised: {', '.join(missed)}. Run more cases.")
    print(f"All {cases:,} cases agree with brute force.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""The kernel on its own: compiled and interpreted, on graphs whose answers are known."""

import os
import shutil
import subprocess
import sys
import time
from math import inf

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.definition import Case
from tests.graphs import ONE_STAGE, cases, seeded
from tests.memory import Fuse, assert_ceiling_is_true, assert_optimal, pose, run
from toss_neo import Query
from toss_neo.clock import Clock
from toss_neo.solvers.exact import kernel_search
from toss_neo.solvers.kernel import compiler
from toss_neo.solvers.kernel.graph_power import within_hops
from toss_neo.solvers.kernel.model import flags
from toss_neo.solvers.model.incumbents import Incumbents


def tied(graph, **query):
    accuracy = {v: {"a": 1.0} for v in graph}
    return Case(nx.MultiDiGraph(graph.edges), accuracy, Query(tasks=["a"], **query))


def exhaust(case):
    problem, best = pose(case), Incumbents(case.query.top)
    search = kernel_search.KernelSearch(problem, best)
    efforts = []
    while (effort := search.step()) is not None:
        efforts.append(effort)
        best.cap(search.bound())
    best.cap(search.bound())
    return problem, best, efforts


@seeded(300)
@given(case=cases(options=True, planning=True, **ONE_STAGE))
def test_it_takes_the_same_path_compiled_or_not(case):
    compiler.load()
    problem, best, efforts = exhaust(case)
    assert_optimal(case, best)
    assert_ceiling_is_true(case, problem, best)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiler, "_compiled", None)
        patch.setattr(kernel_search, "_WORTH_LOADING", inf)
        _, slow, slow_efforts = exhaust(case)
    assert (slow.groups, slow_efforts) == (best.groups, efforts)


@seeded(200)
@given(case=cases(planning=True, most=20) | cases(planning=True, most=150), hops=st.integers(2, 7))
def test_the_power_of_the_graph(case, hops):
    nodes = np.array(list(case.social)[::-2])
    steps = within_hops(pose(case).network, nodes, hops, Clock(inf))
    with pytest.raises(StopIteration) as end:
        while True:
            next(steps)
    near = [[0 < case.distances[u].get(v, inf) <= hops for v in nodes] for u in nodes]
    assert flags(end.value.value, len(nodes)).tolist() == near


@pytest.mark.parametrize("seed", range(3))
def test_the_largest_clique_of_a_dense_graph_is_proven(seed):
    graph = nx.gnp_random_graph(130, 0.55, seed=seed)
    largest = nx.max_weight_clique(graph, weight=None)[1]
    for size in (largest, largest + 1):
        case = tied(graph, size=size, hops=1)
        _, best, _ = exhaust(case)
        assert best.proven
        assert [case.is_valid(group.nodes) for group in best.groups] == [True] * (size == largest)


def test_the_clock_reaches_into_the_kernel():
    compiler.load()
    case = tied(nx.gnp_random_graph(300, 0.9, seed=0), size=48, hops=1)
    problem, ranking = run(case, Fuse(3_000, KeyboardInterrupt))
    assert problem.statistics["kernel_nodes"]
    assert (problem.clock.stopped, ranking.proven) == ("interrupted", False)


def test_the_first_compile_does_not_count_against_the_limit(monkeypatch, tmp_path):
    monkeypatch.setattr(compiler, "_folder", lambda: tmp_path / "never compiled")
    monkeypatch.setattr(compiler, "_loading", None)
    monkeypatch.setattr(compiler, "load", lambda: time.sleep(3))
    whole = Clock(2)
    compiler.wait_for_compiled(whole.share(1))
    assert whole.left() > 0


def test_a_small_query_loads_no_compiler():
    code = (
        "import sys; from tests.graphs import random_case; from tests.memory import run\n"
        "assert all(run(random_case(seed))[1].proven for seed in range(50))\n"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def loaded_in_a_new_process(**variables):
    """What a hard query gives there, whether the kernel was compiled, and the warnings."""
    code = (
        "import networkx as nx; from tests.solvers.kernel import test_kernel as t\n"
        "t.compiler.load(); case = t.tied(nx.wheel_graph(70), size=3, hops=1)\n"
        "print(t.exhaust(case)[1].proven, bool(t.compiler.compiled()))"
    )
    ran = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | variables, capture_output=True, text=True
    )
    return ran.stdout.split(), ran.stderr


@pytest.mark.once
def test_damaged_machine_code_is_made_again(tmp_path):
    compiler.compile_once()
    copy = shutil.copytree(compiler._folder(), tmp_path / "kernel" / compiler._folder().name)
    (code,) = copy.rglob("*.nbc")
    code.write_bytes(b"")
    assert loaded_in_a_new_process(TOSS_CACHE=str(tmp_path)) == (["True", "True"], "")
    assert code.read_bytes()


def test_without_a_compiler_it_still_answers():
    answer, warning = loaded_in_a_new_process(NUMBA_DISABLE_JIT="1")
    assert answer == ["True", "False"]
    assert "hard queries are slower" in warning

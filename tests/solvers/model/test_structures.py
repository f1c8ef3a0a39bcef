import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import cases, seeded
from tests.memory import pose
from toss_neo import Query
from toss_neo.solvers.model import bits, candidates, neighbours
from toss_neo.solvers.model.neighbours import Adjacency

ranks = st.sets(st.integers(0, 60) | st.integers(0, 10_000), max_size=80)


@seeded(200)
@given(ranks, st.integers(0, 90))
def test_bit_sets_list_their_ranks_in_order(chosen, count):
    packed = bits.pack(np.array(sorted(chosen), dtype=np.int64))
    assert packed == bits.of(chosen)
    assert bits.unpack(packed).tolist() == sorted(chosen)
    assert bits.first(packed, count) == sorted(chosen)[:count]


@seeded(200)
@given(st.lists(ranks, max_size=5), ranks, st.integers(-1, 6))
def test_counting_across_bit_sets(sets, among, count):
    expected = {rank for rank in among if sum(rank in one for one in sets) >= count}
    assert bits.in_at_least(count, map(bits.of, sets), bits.of(among)) == bits.of(expected)


@seeded(200)
@given(cases(most=40), st.integers(0, 4))
def test_cores_and_components_agree_with_networkx(case, degree):
    ends = np.array(list(case.social.edges()))
    edges = Adjacency(len(case.social), ends[:, 0], ends[:, 1])
    assert set(edges.core(degree)) == set(nx.k_core(case.simple, degree))
    parts = sorted(part.tolist() for part in edges.components())
    assert parts == sorted(map(sorted, nx.connected_components(case.simple)))


@seeded(50)
@given(case=cases(most=30))
def test_rows_that_were_dropped_for_room_are_fetched_again(case, monkeypatch):
    monkeypatch.setattr(neighbours, "MOST_HELD", 3)
    problem = pose(case)
    whole = problem.peeled(0).neighbours
    for rank in [*range(len(problem.candidates))] * 2:
        assert problem.neighbours.row(rank).tolist() == whole.row(rank).tolist()


@pytest.mark.parametrize("alphabet", ["01", "ab é", "abcdefgh\0"])
@pytest.mark.parametrize("longest", [8, 20, 40])
def test_many_ties_go_by_id_however_ids_are_spelt(alphabet, longest):
    chance = random.Random(0)
    lengths = chance.choices(range(1, longest + 1), k=4000)
    names = {"".join(chance.choices(alphabet + "xy", k=length)) for length in lengths}
    ids = dict(enumerate(sorted(names, key=lambda name: name[::-1])))
    ranked = candidates.rank(Query(tasks="a", size=2), ids, {})
    assert [ids[node] for node in ranked.nodes] == sorted(names)

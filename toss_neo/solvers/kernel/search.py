"""The depth-first search: take a vertex, and when that is exhausted, go on without it."""

from toss_neo.solvers.kernel.bit_rows import (
    assign,
    count,
    first,
    flip,
    intersect,
    shared,
    subtract,
    unpack,
)
from toss_neo.solvers.kernel.bounds import by_colouring, by_partition, by_prices
from toss_neo.solvers.kernel.model import DEMANDS, DEPTH, NODES, WORK, Model, State
from toss_neo.solvers.kernel.propagators import (
    MOST_WORDS,
    by_accuracy,
    by_connection,
    by_degree,
    by_distance,
    by_limit,
    by_sets,
)

PAUSED, FOUND, EXHAUSTED = range(3)
# Set by hand: how often the propagators are repeated, and how few branches count as forced.
_ROUNDS = 3
_FEW_WAYS = 3


def advance(model: Model, state: State, target: int, work: int) -> int:
    """Look for a group that is worth at least `target`, until the count of work is at `work`.

    On `FOUND`, the members are such a group.
    """
    depth, outcome = state.counters[DEPTH], PAUSED
    while outcome == PAUSED and state.counters[WORK] < work:
        vertex = _expand(model, state, depth, target) if depth < model.size else -1
        if vertex < 0 and depth == state.base:
            outcome = EXHAUSTED
        elif vertex < 0:
            depth -= 1
            _move(model, state, state.members[depth], -1)
        else:
            _descend(model, state, depth, vertex)
            depth += 1
            outcome = FOUND if depth == model.size else PAUSED
    state.counters[DEPTH] = depth
    return outcome


def _descend(model: Model, state: State, depth: int, vertex: int) -> None:
    flip(state.pools[depth], vertex)
    assign(state.pools[depth + 1], state.pools[depth])
    if len(model.compatible):
        intersect(state.pools[depth + 1], model.compatible[vertex])
    state.members[depth], state.prices[depth] = vertex, 0
    state.values[depth + 1] = state.values[depth] + model.alpha[vertex]
    state.bounds[depth + 1] = state.bounds[depth]
    _move(model, state, vertex, 1)


def _move(model: Model, state: State, vertex: int, change: int) -> None:
    """Have a vertex join the members or leave them."""
    flip(state.chosen, vertex)
    if model.degree:
        neighbours = state.lists[0]
        size = unpack(model.adjacent[vertex], len(neighbours), neighbours)
        for neighbour in neighbours[:size]:
            state.inside[neighbour] += change
        state.counters[WORK] += 3 * size + len(state.chosen)


def _expand(model: Model, state: State, depth: int, target: int) -> int:
    """The vertex to take next, or -1 if no group at this depth can reach the target."""
    pool, need = state.pools[depth], model.size - depth
    state.counters[NODES] += 1
    state.counters[WORK] += 100 + 8 * len(pool) + 4 * need
    if state.bounds[depth] < target or not _narrow(model, state, depth, target):
        return -1
    if need == 1:
        return first(pool)
    small = count(pool) * len(pool) <= MOST_WORDS
    if state.counters[DEMANDS] and not by_partition(model, state, depth, target):
        return -1
    if state.counters[DEMANDS] > 1 or len(model.room):
        if not by_prices(model, state, depth, target):
            return -1
        if not by_accuracy(model, state, depth, target):
            return -1

    # Branch on the shortest list of which a group must take one.
    vertex, ways = first(pool), _leading(model, state, depth, target)
    for number in range(state.counters[DEMANDS]):
        here = shared(state.among[number], pool) - state.wanted[number] + 1
        if here <= 0:
            return -1
        if here < ways:
            assign(state.rows[0], state.among[number])
            intersect(state.rows[0], pool)
            vertex, ways = first(state.rows[0]), here
    if 2 * model.degree >= model.size and small and ways > _FEW_WAYS:
        vertex, ways = _least_linked(model, state, depth), _FEW_WAYS
    if len(model.compatible) and small:
        rest = state.rows[3]
        if not by_colouring(model, state, depth, target, rest):
            return -1
        if count(rest) < ways:
            vertex = state.lists[0][unpack(rest, ways, state.lists[0]) - 1]
    return vertex


def _narrow(model: Model, state: State, depth: int, target: int) -> bool:
    """Apply the rules, and again while they shrink the pool."""
    pool = state.pools[depth]
    state.counters[DEMANDS] = 0
    if not by_accuracy(model, state, depth, target):
        return False
    if not (model.degree or model.connected or len(model.sets) or len(model.room)):
        return True
    for _ in range(_ROUNDS):
        before, state.counters[DEMANDS] = count(pool), 0
        if not by_sets(model, state, depth):
            return False
        if model.degree and not by_degree(model, state, depth):
            return False
        if model.connected and depth:
            by_distance(model, state, depth)
            if not by_connection(model, state, depth):
                return False
        for limit in range(len(model.room)):
            if not by_limit(model, state, depth, limit):
                return False
        if count(pool) == before:
            break
        if not by_accuracy(model, state, depth, target):
            return False
    return True


def _leading(model: Model, state: State, depth: int, target: int) -> int:
    """How many of the pool's best vertices cannot all be done without, as far as a few tell."""
    need, listed = model.size - depth, state.lists[0]
    size = unpack(state.pools[depth], need + 64, listed)
    value = state.values[depth]
    for vertex in listed[:need]:
        value += model.alpha[vertex]
    for skipped in range(size - need):
        value += model.alpha[listed[skipped + need]] - model.alpha[listed[skipped]]
        if value < target:
            return skipped + 1
    return count(state.pools[depth]) - need + 1


def _least_linked(model: Model, state: State, depth: int) -> int:
    """Where most pairs must be adjacent, the vertex with fewest neighbours decides most.

    It is taken from outside the demand that has least room, whose room it then uses up.
    """
    pool, choice, listed = state.pools[depth], state.rows[0], state.lists[0]
    tightest, most = -1, 0
    for number in range(state.counters[DEMANDS]):
        outside = count(pool) - shared(pool, state.among[number])
        room = model.size - depth - state.wanted[number]
        if outside > room and 1024 * state.wanted[number] + outside > most:
            tightest, most = number, 1024 * state.wanted[number] + outside
    assign(choice, pool)
    if tightest >= 0:
        subtract(choice, state.among[tightest])
    least, fewest = -1, len(model.alpha)
    for vertex in listed[: unpack(choice, len(listed), listed)]:
        links = state.inside[vertex] + shared(model.adjacent[vertex], pool)
        state.counters[WORK] += 3 + len(pool)
        if links <= fewest:
            least, fewest = vertex, links
    return least
